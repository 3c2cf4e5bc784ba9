"""Arithmetic on `time.ticks_ms()` values, which wrap every 12.4 days. Also runs on CPython."""

from drivers import const

_MASK = const((1 << 30) - 1)
_HALF = const(1 << 29)

IDLE_MS = 3_600_000  # what a `step` returns when it has nothing planned


def after(ticks: int, delay_ms: int) -> int:
    # Shifted down first, so that the sum stays a small integer and allocates nothing.
    return (((ticks - _HALF) + delay_ms) & _MASK) ^ _HALF


def between(earlier: int, later: int) -> int:
    """Milliseconds from one tick to the other: signed, and right for up to 6.2 days."""
    return (((later - earlier) & _MASK) ^ _HALF) - _HALF
