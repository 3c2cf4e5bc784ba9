"""A stored run as a graph."""

from array import array

from drivers import const
from instrument.measure.history import POINTS
from instrument.measure.reading import Reading
from instrument.measure.setup import mode_named
from instrument.ui.canvas import HEIGHT
from instrument.ui.formats import Format, duration
from instrument.ui.screen import Screen
from instrument.ui.widgets.graph import draw_graph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.runs import Run
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

_GAP = float("nan")
_COARSE_POINTS = const(12)


class RunGraph(Screen):
    """A few evenly spaced readings first, then one for each column. UP, DOWN: the quantity.

    They are fetched one a step, so that measuring and the buttons go on.
    """

    def __init__(self, ui: "Navigator", run: "Run") -> None:
        super().__init__(ui)
        self._run = run
        self._reading = Reading()
        self._keys = mode_named(run.mode).SHOWN if run.mode else ("rh_pct",)
        self._formats = [Format(key, self.settings) for key in self._keys]
        self._choice = 0
        self._columns = min(run.count, POINTS)
        self._begin()

    def move(self, step: int) -> None:
        self._choice = (self._choice + step) % len(self._keys)
        self._begin()

    def work(self) -> bool:
        if len(self._points) == self._columns:
            return False
        run, reading, key = self._run, self._reading, self._keys[self._choice]
        gaps = max(self._wanted - 1, 1)
        index = len(self._fetched) * (run.count - 1) // gaps
        # Any reading since the point before will do, but the run's last is shown as it is.
        slack = run.count // gaps - 1 if index < run.count - 1 else 0
        known = run.recall(index, reading, max(slack, 0)) and not reading.is_bound(key)
        value = reading.value(key) if known else None
        self._fetched.append(_GAP if value is None else value)
        if len(self._fetched) == self._wanted:
            self._points, self._fetched, self._wanted = self._fetched, array("f"), self._columns
            self.ui.stale = True
        return True

    def draw(self, canvas: "Canvas") -> None:
        run, form = self._run, self._formats[self._choice]
        canvas.heading(form.label)
        span = f"{run.count} readings" if run.spot else duration(run.count * run.interval_s)
        draw_graph(canvas, self._points, form, span)
        if len(self._points) < self._columns:
            canvas.write("coarse" if self._points else "reading", 0, HEIGHT - 8)

    def _begin(self) -> None:
        self._points = array("f")  # those that are shown
        self._fetched = array("f")
        self._wanted = min(self._columns, _COARSE_POINTS)
