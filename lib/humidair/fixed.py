"""Fixed-point arithmetic in which no intermediate needs more than 31 bits, sign included."""

from humidair.constants import LOG_TWO, LOG_WHOLE, WHOLE
from humidair.tables import LOGS, POWERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array


# compile: viper
def multiply(value: int, share: int) -> int:
    """`value` times a share between -1 and 1, as three products of halves; right to 2 counts."""
    upper = value >> 15
    return (
        upper * (share >> 14)
        + (upper * (share & 0x3FFF) >> 14)
        + ((value & 0x7FFF) * (share >> 14) >> 15)
    )


# compile: viper
def interpolate(table: "array[int]", position: int) -> int:
    """The parabola through three rows. `position` counts rows, with 18 bits of fraction."""
    row = position >> 18
    fraction = position & 0x3FFFF
    rise = table[row + 1] - table[row]
    bend = table[row + 2] - table[row + 1] - rise
    rise += bend * ((fraction >> 7) - 2048) >> 12
    return table[row] + ((rise >> 12) * fraction + ((rise & 0xFFF) * fraction >> 12) >> 6)


# compile: viper
def log2(number: int) -> int:
    """The log of a positive integer."""
    exponent = 29
    shift = 16
    while shift:
        if number >> (30 - shift) == 0:
            number <<= shift
            exponent -= shift
        shift >>= 1
    return exponent * LOG_TWO + interpolate(LOGS, number - WHOLE >> 5)


# compile: viper
def exp2(log: int) -> int:
    """The nearest integer to the number whose log this is, which must be under 2**30."""
    exponent = log >> 24
    if exponent < -1:
        return 0
    mantissa = interpolate(POWERS, log & (LOG_TWO - 1))
    if exponent >= 28:
        return mantissa << (exponent - 28)
    return (mantissa >> (27 - exponent)) + 1 >> 1


# compile: viper
def share_of(log: int) -> int:
    """The share whose log this is, but at most the whole."""
    if log >= 0:
        return WHOLE
    return exp2(log + LOG_WHOLE)


def decimal(value: int, places: int) -> str:
    """A scaled integer as text: `decimal(21450, 3)` is "21.450"."""
    digits = str(abs(value))
    if places:
        digits = "0" * (places + 1 - len(digits)) + digits
        digits = digits[:-places] + "." + digits[-places:]
    return "-" + digits if value < 0 else digits
