"""Saturation over water and over ice, and its inverse: the dew point and the frost point."""

from humidair.constants import ICE, TABLE_START, TRIPLE_POINT, WATER, WHOLE
from humidair.fixed import interpolate, multiply, share_of
from humidair.roots import find_root
from humidair.tables import ALPHA, BETA, SATURATION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_CURVES_MEET = -500  # m°C; pressure lowers the point where they cross, but never this far


# compile: viper
def log_saturation(t: int, pressure: int, log_pressure: int, curve: int) -> int:
    """The log of f·e in Pa: what air at this pressure holds when saturated over `curve`."""
    if t > TRIPLE_POINT:
        curve = WATER
    offset = curve + t - TABLE_START
    log = interpolate(SATURATION, offset << 7)
    if log < log_pressure:
        # Greenspan's enhancement factor, ln f = (1 - e/p)(α + β p/e).
        alphas: array[int] = ALPHA
        betas: array[int] = BETA
        row = offset >> 12
        fraction = offset & 0xFFF
        alpha = (alphas[row] << 2) + ((alphas[row + 1] - alphas[row]) * fraction >> 10)
        beta = (betas[row] << 2) + ((betas[row + 1] - betas[row]) * fraction >> 10)
        log += multiply(alpha + multiply(beta, pressure << 7), WHOLE - share_of(log - log_pressure))
    if curve == ICE and t > _CURVES_MEET:
        # Ice that would hold more vapour than water has melted.
        over_water = log_saturation(t, pressure, log_pressure, WATER)
        if over_water < log:
            return over_water
    return log


# compile: viper
def _excess(t: int, pressure: int, log_pressure: int, curve: int, log_vapour: int, _: int) -> int:
    return log_saturation(t, pressure, log_pressure, curve) - log_vapour


# compile: viper
def saturation_point(log_vapour: int, pressure: int, log_pressure: int, curve: int) -> int:
    """The dew point or the frost point; `TABLE_START` where that is colder than the tables."""
    table: array[int] = SATURATION
    first = curve >> 11
    low = first + 1
    high = ICE >> 11 if curve == WATER else first + 2 - (TABLE_START >> 11)
    if log_vapour < table[low]:
        return TABLE_START
    # Bisect the table of e. The enhancement factor then lowers the answer, by less than two rows.
    while high - low > 1:
        middle = low + high >> 1
        if table[middle] > log_vapour:
            high = middle
        else:
            low = middle
    slope = table[high] - table[low] >> 11
    start = TABLE_START + (low - first << 11)
    guess = start + (log_vapour - table[low]) // slope
    coldest = start - 4096 if start > TABLE_START + 4096 else TABLE_START
    return find_root(
        _excess, guess, slope, coldest, start + 4096, pressure, log_pressure, curve, log_vapour, 0
    )
