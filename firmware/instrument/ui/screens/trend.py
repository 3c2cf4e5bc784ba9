"""The trend since the last reset."""

from instrument.ui.formats import duration
from instrument.ui.widgets.graph import draw_graph
from instrument.ui.widgets.series_screen import SeriesScreen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.history import Series
    from instrument.ui.canvas import Canvas
    from instrument.ui.formats import Format


class Trend(SeriesScreen):
    def draw_series(self, canvas: "Canvas", series: "Series", form: "Format") -> None:
        caption = "last " + duration(series.count * series.period_ms // 1000)
        draw_graph(canvas, series.points[: series.count], form, caption)
