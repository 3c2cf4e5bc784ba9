"""The one way in which this library refuses."""

from humidair.constants import COLDEST_AIR, HIGHEST_PRESSURE, HOTTEST, LOWEST_PRESSURE


class AirError(ValueError):
    """Air that cannot exist, or lies outside the range. `reason` fits a line of the display."""

    def __init__(self, message: str, reason: str = "Impossible air") -> None:
        super().__init__(message)
        self.reason = reason


# compile: native
def check_range(t: int, pressure: int) -> None:
    if not LOWEST_PRESSURE <= pressure <= HIGHEST_PRESSURE:
        raise AirError("the pressure must be from 30 kPa to 2.2 MPa", "p out of range")
    if not COLDEST_AIR <= t <= HOTTEST:
        raise AirError("the temperature must be from -60 to 200 °C", "T out of range")


def too_wet(log_share: int) -> None:
    """Refuse air in which the vapour's share of the pressure has this log."""
    if log_share < 0:
        raise AirError("the mixing ratio would be over 1000 g/kg", "Over 1000 g/kg")
    raise AirError("the vapour would reach the total pressure: water boils", "Above boiling")
