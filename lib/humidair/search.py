"""Bisection in floats."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_HALVINGS = 26  # a 32-bit float has no more to give


def bisect(is_past: "Callable[[float], bool]", low: float, high: float) -> float:
    """Where `is_past` turns from false to true; the nearer end if it does not in between."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if is_past(middle):
            high = middle
        else:
            low = middle
    return (low + high) / 2
