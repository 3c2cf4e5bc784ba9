"""How far humid air is from an ideal gas, by its second virial coefficient B.

With y the vapour's share, B = (1 - y)² Baa + 2y(1 - y) Baw + y² Bww. The tables hold the same
polynomial by powers of y, each for a pressure of 2**22 Pa.
"""

from humidair.constants import (
    COLDEST_AIR,
    DEPARTURE,
    STANDARD_PRESSURE,
    VIRIAL_DRY,
    VIRIAL_LINEAR,
    VIRIAL_SQUARE,
    ZERO_CELSIUS,
)
from humidair.fixed import interpolate, multiply
from humidair.tables import TABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


# compile: inline
def _at(tables: "array[int]", table: int, t: int) -> int:
    return interpolate(tables, table, (t - COLDEST_AIR) << 5)


# compile: inline
def gas_temperature(tables: "array[int]", t: int, pressure: int, share: int) -> int:
    """Z T = T + B p/R in 1/1024 mK, which takes the place of T in the ideal gas law."""
    virial = _at(tables, VIRIAL_LINEAR, t) + multiply(_at(tables, VIRIAL_SQUARE, t) << 6, share)
    virial = _at(tables, VIRIAL_DRY, t) + multiply(virial, share)
    return ((t + ZERO_CELSIUS) << 10) + (multiply(virial, pressure << 7) << 4)


# compile: inline
def enthalpy_departure(tables: "array[int]", t: int, pressure: int) -> int:
    """What dry air holds at this pressure beyond that at 101325 Pa, in 1/128 J/kg."""
    return multiply(_at(tables, DEPARTURE, t), (pressure - STANDARD_PRESSURE) << 7)


# compile: viper
def look_up(table: int, t: int) -> int:
    """One of those four tables, for the solver in floats."""
    tables: array[int] = TABLES
    return _at(tables, table, t)
