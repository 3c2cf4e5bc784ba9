import math
import runpy
from pathlib import Path

import pytest

from humidair import constants

GENERATOR = runpy.run_path(str(Path(__file__).parents[3] / "tools/generate/humidair_tables.py"))


def test_the_committed_tables_are_current():
    assert GENERATOR["OUTPUT"].read_text(encoding="utf-8") == GENERATOR["source"]()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("LOG_TEN", 10),
        ("LOG_MOLAR_MASS_RATIO", 0.621945),
        ("LOG_GAS_CONSTANT", 287.042),
        ("LOG_VAPOUR_DENSITY", 2.16674),
        ("LOG_WETTEST", 1.001 / (1.001 + 0.621945)),
    ],
)
def test_the_written_out_logs(name, value):
    assert getattr(constants, name) == round(math.log2(value) * 2**24)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("EPSILON", 0.621945),
        ("LIGHTNESS", (1 - 0.621945) * 1.28),
        ("AIR_CAPACITY", 1006 / 0.621945 / 2000),
        ("VAPOUR_CAPACITY", 1860 / 2000),
        ("PER_GAS_CONSTANT", 128e9 / 287.042 / 2**29),
    ],
)
def test_the_written_out_shares(name, value):
    assert getattr(constants, name) == round(value * 2**29)
