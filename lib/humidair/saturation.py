"""Saturation over water and ice, and where air reaches it: dew point, frost point and wet bulb."""

from humidair.constants import (
    AIR_CAPACITY,
    ALPHA,
    BETA,
    EVAPORATION_HEAT,
    ICE,
    ICE_HEAT_CAPACITY,
    LOG_TWO,
    MELTING_HEAT,
    NO_EVAPORATION,
    POWERS,
    SATURATION,
    TABLE_START,
    TRIPLE_POINT,
    VAPOUR_CAPACITY,
    VAPOUR_HEAT_CAPACITY,
    WATER_HEAT_CAPACITY,
    WHOLE,
)
from humidair.fixed import interpolate, multiply, share_of
from humidair.tables import TABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_DRY_SLOPE = AIR_CAPACITY >> 20  # what `heat_shortfall` gains by the mK in cold, dry air
_ROW = 2048  # mK between rows of the saturation table
_SHORT_STEP = 1000  # mK; a secant no longer than this is as good as the tangent
_MOST_STEPS = 24


# compile: inline
def _linear(tables: "array[int]", table: int, position: int) -> int:
    """The line through two rows. `position` counts rows, with 12 bits of fraction."""
    row = table + (position >> 12)
    return tables[row] + ((tables[row + 1] - tables[row]) * (position & 0xFFF) >> 12)


# compile: inline
def _rough_ratio(tables: "array[int]", log: int) -> int:
    """2**15 times the ratio, below 1, whose log this is."""
    ratio = 0
    if log > -15 * LOG_TWO:
        row = POWERS + ((log >> 18) & 63)
        mantissa = tables[row] + ((tables[row + 1] - tables[row]) >> 12) * ((log >> 6) & 0xFFF)
        ratio = mantissa >> (13 - (log >> 24))
    return ratio


# compile: inline
def _log_saturation(
    tables: "array[int]", t: int, pressure: int, log_pressure: int, curve: int
) -> int:
    offset = t - TABLE_START
    if t <= TRIPLE_POINT:  # above it, ice has melted
        offset += curve
    log = interpolate(tables, SATURATION, offset << 7)
    if log < log_pressure:
        # Greenspan's enhancement factor, ln f = (1 - e/p)(α + β p/e), is small: 15 bits do.
        alpha = _linear(tables, ALPHA, offset)
        beta = _linear(tables, BETA, offset)
        strength = (alpha << 2) + (beta * (pressure >> 7) >> 7)
        log += strength - ((strength >> 7) * _rough_ratio(tables, log - log_pressure) >> 8)
    return log


# compile: viper
def log_saturation(t: int, pressure: int, log_pressure: int, curve: int) -> int:
    """The log of f·e in Pa: what air at this pressure holds when saturated over `curve`."""
    tables: array[int] = TABLES
    return _log_saturation(tables, t, pressure, log_pressure, curve)


# compile: inline
def heat_shortfall(wet_bulb: int, wick_share: int, curve: int, t: int, vapour_share: int) -> int:
    """The heat it takes to saturate air at `wet_bulb`, less what it gives in cooling to there.

    This is the enthalpy balance h(t, x) + (xs - x) hw = h(tw, xs), written in shares of the
    pressure: (ys - y) L = (1 - ys) c (t - tw), which has no pole at the boiling point.
    The unit is 1/256 J/kg.
    """
    latent_heat = EVAPORATION_HEAT
    capacity_lost = WATER_HEAT_CAPACITY - VAPOUR_HEAT_CAPACITY
    if curve == ICE:
        latent_heat = EVAPORATION_HEAT + MELTING_HEAT
        capacity_lost = ICE_HEAT_CAPACITY - VAPOUR_HEAT_CAPACITY
    latent_heat -= capacity_lost * wet_bulb // 1000
    capacity = AIR_CAPACITY + multiply(VAPOUR_CAPACITY - AIR_CAPACITY, vapour_share)
    given = multiply(multiply((t - wet_bulb) << 9, capacity), WHOLE - wick_share)
    return multiply(latent_heat << 8, wick_share - vapour_share) - given


# compile: inline
def _row_below(tables: "array[int]", first: int, rows: int, log_vapour: int) -> int:
    """Bisect the saturation table for the last row whose e is at most this vapour pressure."""
    row = 0
    while rows - row > 1:
        middle = (row + rows) >> 1
        if tables[first + middle] > log_vapour:
            rows = middle
        else:
            row = middle
    return row


# compile: viper
def saturation_point(
    log_vapour: int, pressure: int, log_pressure: int, curve: int, dry_bulb: int, vapour_share: int
) -> int:
    """The temperature at which air saturates over `curve` as it cools, to the nearest mK.

    Cooled from `dry_bulb` by evaporation, that is the wet bulb. With `NO_EVAPORATION` it is the
    dew or frost point, or `TABLE_START` if colder than the tables.
    """
    tables: array[int] = TABLES
    first = SATURATION + curve // _ROW
    rows = 2 - TABLE_START // _ROW if curve == ICE else ICE // _ROW - 1
    row = _row_below(tables, first, rows, log_vapour)
    # The first guess leaves out the enhancement factor, which lowers the point by under two rows.
    guess = low = high = TABLE_START + row * _ROW
    slope = (tables[first + row + 1] - tables[first + row]) // _ROW
    if row:
        guess += (log_vapour - tables[first + row]) // slope
        low -= _ROW if row == 1 else 2 * _ROW
        high += 2 * _ROW
    if dry_bulb != NO_EVAPORATION:
        # Take the saturation curve for straight, rising by 6 % a kelvin at the dew point.
        slope = _DRY_SLOPE + (vapour_share >> 14)
        guess += (dry_bulb - guess) * _DRY_SLOPE // slope
        high = dry_bulb + _ROW  # an ice bulb may lie above the dry bulb

    # Secant steps, with a bisection whenever one would leave the bracket.
    step = miss = 0
    for _ in range(_MOST_STEPS):
        last_miss = miss
        log = _log_saturation(tables, guess, pressure, log_pressure, curve)
        if dry_bulb == NO_EVAPORATION:
            miss = log - log_vapour
        else:
            wick_share = share_of(tables, log - log_pressure)
            miss = heat_shortfall(guess, wick_share, curve, dry_bulb, vapour_share)
        if miss > 0:
            high = guess
        else:
            low = guess
        if step:
            slope = (miss - last_miss) // step
            if slope < 1:  # beyond the boiling point
                slope = 1
        long_secant = step > _SHORT_STEP or step < -_SHORT_STEP
        step = ((slope >> 1) - miss) // slope
        if step <= 1 and step >= -1:
            if not long_secant:
                return guess + step
            step = -2 if miss > 0 else 2  # its slope is not to be trusted: take a short one
        if guess + step < low or guess + step > high:
            step = ((low + high) >> 1) - guess
            if step == 0:
                break
        guess += step
    return guess
