"""Working the I2C wires by hand, to free or to test them."""

import time

import machine
from machine import Pin
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board

_HALF_PERIOD_US = const(5)
_RISE_US = const(100)  # ample for a pull-up resistor and a metre of cable
_KNOWN_ADDRESSES = (0x38, 0x3C, 0x3D, 0x44, 0x45, 0x46, 0x68, 0x76, 0x77)


def free_i2c(board: "Board") -> bool:
    """Release a chip that was cut off in mid-byte and holds SDA low. True if both wires are high.

    Nine clock pulses let it finish the byte and see no acknowledgement (NXP UM10204, 3.1.16).
    """
    sda = Pin(board.wiring["SDA"], Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    scl = Pin(board.wiring["SCL"], Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    pulses = ((scl, 0), (scl, 1)) * 9
    stop = ((scl, 0), (sda, 0), (scl, 1), (sda, 1))
    for pin, level in pulses + stop:
        pin.value(level)
        time.sleep_us(_HALF_PERIOD_US)
    time.sleep_us(_RISE_US)
    free = bool(sda.value() and scl.value())
    board.open_i2c()
    return free


def find_i2c_fault(board: "Board", in_use: bool) -> str | None:
    """Says "joined", "swapped", or which wire is "low" or "floats". `in_use`: some chip answers."""
    sda, scl = board.wiring["SDA"], board.wiring["SCL"]
    try:
        if not free_i2c(board):
            high = _level(sda, Pin.PULL_UP) + 2 * _level(scl, Pin.PULL_UP)
            return ("both low", "SCL low", "SDA low", None)[high]
        # Talking crosswise is noise to chips that are wired correctly, so spare them it.
        if not in_use:
            if _joined(sda, scl):
                return "joined"
            if _answers_crosswise(sda, scl):
                return "swapped"
        pulled_up = _has_pull_up(sda) + 2 * _has_pull_up(scl)
        return ("both float", "SCL floats", "SDA floats", None)[pulled_up]
    finally:
        free_i2c(board)  # the tests may have looked like the start of a transfer


def _level(pin: int, pull: int) -> int:
    line = Pin(pin, Pin.IN, pull)
    time.sleep_us(_RISE_US)
    return line.value()


def _has_pull_up(pin: int) -> bool:
    """A breakout's resistor (2 to 10 kΩ) beats the processor's own pull-down (about 50 kΩ)."""
    # Pulled low first, since an RP2350 input that has been high can stay so (erratum E9).
    Pin(pin, Pin.OPEN_DRAIN, Pin.PULL_DOWN, value=0)
    high = _level(pin, Pin.PULL_DOWN)
    _level(pin, Pin.PULL_UP)
    return bool(high)


def _joined(sda: int, scl: int) -> bool:
    clock = Pin(scl, Pin.OPEN_DRAIN, Pin.PULL_UP, value=0)
    follows = not _level(sda, Pin.PULL_UP)
    clock.value(1)
    return follows


def _answers_crosswise(sda: int, scl: int) -> bool:
    bus = machine.SoftI2C(scl=Pin(sda), sda=Pin(scl), freq=100_000)
    for address in _KNOWN_ADDRESSES:
        try:
            bus.writeto(address, b"")
        except OSError:
            continue
        return True
    return False
