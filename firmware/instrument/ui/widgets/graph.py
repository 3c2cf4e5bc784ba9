"""A quantity against time."""

from drivers import const
from instrument.measure.history import POINTS
from instrument.ui.canvas import HEIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from instrument.ui.canvas import Canvas
    from instrument.ui.formats import Format

_LEFT = WIDTH - POINTS
_TOP = const(12)
_BOTTOM = const(52)
_LEAST_DIGITS = const(
    10
)  # of the last place across the plot, so that noise does not look like weather


def draw_graph(canvas: "Canvas", points: "Sequence[float]", form: "Format", caption: str) -> None:
    """Up to POINTS values in the key's unit, with NaN for a gap."""
    canvas.vline(_LEFT - 1, _TOP, _BOTTOM - _TOP + 3, 1)
    canvas.hline(_LEFT - 1, _BOTTOM + 2, POINTS + 1, 1)
    canvas.write(form.unit, 0, (_TOP + _BOTTOM) // 2 - 3)
    canvas.write_right(caption, HEIGHT - 8)
    known = [point for point in points if point == point]
    if not known:
        return
    lowest, highest = min(known), max(known)
    digit = form.size / 10**form.places
    lacking = max(_LEAST_DIGITS * digit - (highest - lowest), highest / 1e4 - highest + lowest, 0)
    lowest = max(lowest - lacking / 2, 0) if lowest >= 0 else lowest - lacking / 2
    highest += lacking / 2
    canvas.write_right(form.number(highest), _TOP, _LEFT - 3)
    canvas.write_right(form.number(lowest), _BOTTOM - 6, _LEFT - 3)
    rows_per_unit = (_BOTTOM - _TOP) / (highest - lowest)
    last = None
    for index, point in enumerate(points):
        here = None
        if point == point:
            x = _LEFT + index * (POINTS - 1) // max(len(points) - 1, 1)
            here = x, _BOTTOM - int((point - lowest) * rows_per_unit + 0.5)
            start = last or here
            canvas.line(start[0], start[1], here[0], here[1], 1)
        last = here
