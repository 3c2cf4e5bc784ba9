"""The `time` module that the firmware imports: virtual time, in the port's epoch."""

from hygro.sim.models.clock import from_unix, to_unix
from hygro.sim.port.core import DELAY
from hygro.sim.port.hardware import Hardware

_core = Hardware.current.core
_EPOCH_S = to_unix(1970 if _core.port == "rp2" else 2000, 1, 1, 0, 0, 0)
_TICKS_MASK = (1 << 30) - 1
_HALF = 1 << 29

ticks_ms = _core.ticks_ms
ticks_us = ticks_cpu = _core.ticks_us


def ticks_add(ticks: int, delta: int) -> int:
    if not -_HALF < delta < _HALF:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) & _TICKS_MASK


def ticks_diff(later: int, earlier: int) -> int:
    return (((later - earlier) & _TICKS_MASK) ^ _HALF) - _HALF


def sleep(seconds: float) -> None:
    _core.sleep(seconds * 1000, DELAY)


def sleep_ms(ms: int) -> None:
    _core.sleep(_whole(ms), DELAY)


def sleep_us(us: int) -> None:
    _core.spend(max(_whole(us), 0) / 1000)


def time() -> int:
    return _core.unix_ms() // 1000 - _EPOCH_S


def time_ns() -> int:
    return (_core.unix_ms() - _EPOCH_S * 1000) * 1_000_000


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    return from_unix((time() if seconds is None else seconds) + _EPOCH_S)


localtime = gmtime


def mktime(fields: "tuple[int, ...]") -> int:
    if len(fields) not in (8, 9):
        raise TypeError("mktime needs a tuple of length 8 or 9")
    return to_unix(*fields[:6]) - _EPOCH_S


def _whole(value: int) -> int:
    if isinstance(value, float):
        raise TypeError("can't convert float to int")
    return value
