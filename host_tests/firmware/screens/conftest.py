import pytest

from host_tests.support.user import User

MARCH_FIRST = 1772357400  # 2026-03-01 09:30


@pytest.fixture
def user_of(device):
    def make(**options):
        return User(device(**{"air": {"t_c": 25, "rh_pct": 65}, "clock": MARCH_FIRST} | options))

    return make


@pytest.fixture
def user(user_of):
    """In the air of the worked case: dew point 17.97 °C, wet bulb 20.22 °C, 12.96 g/kg."""
    return user_of()
