"""Humid air: `State` in integers for instruments, `air` in plain units for people.

What an instrument may never need is imported where it is used, and takes no RAM until then.
"""

from humidair.constants import (
    CLIPPED,
    CONDENSED,
    DEW_POINT_BELOW_RANGE,
    ICE_BULB,
    ILL_CONDITIONED,
)
from humidair.errors import AirError
from humidair.fixed import decimal
from humidair.state import State, aspirated_coefficient

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.floats import Air

__all__ = [
    "CLIPPED",
    "CONDENSED",
    "DEW_POINT_BELOW_RANGE",
    "ICE_BULB",
    "ILL_CONDITIONED",
    "AirError",
    "State",
    "air",
    "aspirated_coefficient",
    "decimal",
    "pressure_at_altitude",
    "saturation_pressure_pa",
]


def air(pressure_pa: float = 101325, **two: float) -> "Air":
    """Air from any two properties: `air(t_c=25, rh_pct=65).wet_bulb_c`."""
    from humidair import floats

    return floats.air(pressure_pa, two)


def saturation_pressure_pa(
    t_c: float, ice: bool = False, pressure_pa: float | None = None
) -> float:
    """Over pure water or ice; given a pressure, in air, with the enhancement factor."""
    from humidair import relations

    return relations.saturation_pressure_pa(t_c, ice, pressure_pa)


def pressure_at_altitude(altitude_m: float) -> int:
    """The standard atmosphere, in Pa."""
    from humidair import altitude

    return altitude.pressure_at_altitude(altitude_m)
