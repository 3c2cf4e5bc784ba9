"""What the trend and the extremes share: UP and DOWN pick a tracked quantity, OK starts afresh."""

from instrument.measure.history import Series
from instrument.ui.figures import Figures, large_key
from instrument.ui.screen import Screen
from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.history import History
    from instrument.measure.reading import Reading
    from instrument.ui.canvas import Canvas
    from instrument.ui.formats import Format
    from instrument.ui.navigator import Navigator


class SeriesScreen(Screen):
    def __init__(self, ui: "Navigator", reading: "Reading", history: "History") -> None:
        super().__init__(ui)
        self._reading = reading
        self._history = history
        self._key = large_key(reading, self.settings)
        self._figures = Figures(self.settings)

    def move(self, step: int) -> None:
        keys = sorted(self._history.series)
        if keys:
            index = keys.index(self._key) + step if self._key in keys else 0
            self._key = keys[index % len(keys)]

    def choose(self) -> None:
        text = "Clear the minimum, maximum, mean and trend? The log is not touched."
        self.ui.push(Page(self.ui, "Start afresh", text, "clear", self._history.reset))

    def draw(self, canvas: "Canvas") -> None:
        form, number, spread = self._figures.of(self._reading, (self._key,))[0]
        canvas.heading(form.symbol, f"{number} {form.unit} {spread}".strip())
        self.draw_series(canvas, self._history.series.get(self._key) or Series(), form)

    def draw_series(self, canvas: "Canvas", series: Series, form: "Format") -> None:
        raise NotImplementedError
