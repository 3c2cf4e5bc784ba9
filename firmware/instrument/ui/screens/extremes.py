"""Minimum, maximum and mean since the last reset."""

from drivers import const
from instrument.ui.canvas import HEIGHT
from instrument.ui.formats import duration
from instrument.ui.widgets.series_screen import SeriesScreen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.history import Series
    from instrument.ui.canvas import Canvas
    from instrument.ui.formats import Format

_NUMBERS_RIGHT = const(80)


class Extremes(SeriesScreen):
    def draw_series(self, canvas: "Canvas", series: "Series", form: "Format") -> None:
        rows = (("Max", series.highest), ("Mean", series.mean()), ("Min", series.lowest))
        for index, (label, value) in enumerate(rows):
            y = 16 + 12 * index
            canvas.write(label, 0, y)
            canvas.write_right(form.number(value), y, _NUMBERS_RIGHT)
            canvas.write(form.unit, _NUMBERS_RIGHT + 4, y)
        canvas.write("last " + duration(series.duration_ms() // 1000), 0, HEIGHT - 8)
        canvas.write_right("OK: clear", HEIGHT - 8)
