"""Fixed-point arithmetic in which no intermediate needs more than 31 bits, sign included."""

from humidair.constants import LOG_TWO, LOG_WHOLE, LOGS, POWERS, WHOLE
from humidair.tables import TABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


# compile: inline
def multiply(value: int, share: int) -> int:
    """`value` times a share between -1 and 1, as three products of halves; right to 2 counts."""
    upper = value >> 15
    return (
        upper * (share >> 14)
        + (upper * (share & 0x3FFF) >> 14)
        + ((value & 0x7FFF) * (share >> 14) >> 15)
    )


# compile: inline
def divide(part: int, whole: int) -> int:
    """`part` as a share, under 1.9, of a `whole` from 2**27 to 2**29: long division."""
    coarse = part // (whole >> 14) << 15
    return coarse + ((part - multiply(coarse, whole)) << 13) // (whole >> 16)


# compile: inline
def interpolate(tables: "array[int]", table: int, position: int) -> int:
    """The parabola through three rows. `position` counts rows, with 18 bits of fraction."""
    row = table + (position >> 18)
    fraction = position & 0x3FFFF
    start = tables[row]
    rise = tables[row + 1] - start
    bend = tables[row + 2] - start - (rise << 1)
    rise += bend * ((fraction >> 7) - 2048) >> 12
    return start + (((rise >> 12) * fraction + ((rise & 0xFFF) * fraction >> 12)) >> 6)


# compile: inline
def share_of(tables: "array[int]", log: int) -> int:
    """The share whose log this is, but at most the whole."""
    share = WHOLE
    if log < -LOG_WHOLE:
        share = 0
    elif log < 0:
        share = interpolate(tables, POWERS, log & (LOG_TWO - 1)) >> (-1 - (log >> 24))
    return share


# compile: viper
def log2(number: int) -> int:
    """The log of a positive integer."""
    tables: array[int] = TABLES
    exponent = 29
    shift = 16
    while shift:
        if number >> (30 - shift) == 0:
            number <<= shift
            exponent -= shift
        shift >>= 1
    return exponent * LOG_TWO + interpolate(tables, LOGS, (number - WHOLE) >> 5)


# compile: viper
def exp2(log: int) -> int:
    """The nearest integer to the number whose log this is, which must be under 2**30."""
    tables: array[int] = TABLES
    exponent = log >> 24
    if exponent < -1:
        return 0
    mantissa = interpolate(tables, POWERS, log & (LOG_TWO - 1))
    if exponent >= 28:
        return mantissa << (exponent - 28)
    return ((mantissa >> (27 - exponent)) + 1) >> 1


def decimal(value: int, places: int) -> str:
    """A scaled integer as text: `decimal(21450, 3)` is "21.450"."""
    if not places:
        return str(value)
    one = 10**places
    if value < 0:
        return "-%d.%0*d" % (-value // one, places, -value % one)
    return "%d.%0*d" % (value // one, places, value % one)
