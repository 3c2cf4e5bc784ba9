"""Telling a MAX31855 from a MAX6675 by the 32 bits that it sends.

Their first 16 bits look alike, but one counts in steps twice the other's. A MAX31855 goes on with
its own temperature. What a MAX6675 sends after its 16 is not specified: zeros, ones, or the same
again are all allowed for.
"""

from drivers import const

# Of a MAX31855.
_RESERVED_HIGH = const(0x02)  # in the second byte, as is the next
ANY_FAULT = 0x01
_RESERVED_LOW = const(0x08)  # in the last byte, as are the next two
_FAULTS = const(0x07)
OPEN = 0x01

_AS_WARM = const(5000)  # mK between the air and a chip in the same instrument


def could_be_max31855(frame: bytearray) -> bool:
    if frame[1] & _RESERVED_HIGH or frame[3] & _RESERVED_LOW:
        return False
    # All zeros would be 0 °C at both junctions, but is far more often a dead chip.
    return bool(frame[1] & ANY_FAULT) == bool(frame[3] & _FAULTS) and any(frame)


def could_be_max6675(frame: bytearray) -> bool:
    if frame[0] & 0x80 or frame[1] & 0x02:  # its two bits that are always 0
        return False
    return not any(frame[2:]) or frame[2:] == frame[:2] or not could_be_max31855(frame)


def could_be_either(frame: bytearray) -> bool:
    """Whether both could have sent it as a temperature. A MAX31855 at just 0 °C does that."""
    return not frame[1] & ANY_FAULT and could_be_max31855(frame) and could_be_max6675(frame)


def cold_junction(frame: bytearray) -> int:
    """A MAX31855's own temperature, in sixteenths of a kelvin."""
    return (frame[2] ^ 0x80) - 0x80 << 4 | frame[3] >> 4


def is_as_warm(frame: bytearray, air_t: int) -> bool:
    """Whether a MAX31855 that sent this would be about as warm as the air."""
    return abs((cold_junction(frame) * 1000 >> 4) - air_t) < _AS_WARM
