"""A stored run as a graph."""

from array import array

from instrument.measure.history import POINTS
from instrument.measure.reading import Reading
from instrument.ui.formats import Format, duration
from instrument.ui.screen import Screen
from instrument.ui.widgets.graph import draw_graph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.runs import Run
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

_GAP = float("nan")


def show(ui: "Navigator", run: "Run") -> None:
    ui.push(RunGraph(ui, run))


class RunGraph(Screen):
    """Evenly spaced readings, fetched one a step so that measuring goes on. UP, DOWN: quantity."""

    def __init__(self, ui: "Navigator", run: "Run") -> None:
        super().__init__(ui)
        self._run = run
        self._reading = Reading()
        self._keys = self._reading.mode.SHOWN if run.recall(0, self._reading) else ("rh_pct",)
        self._choice = 0
        self._wanted = min(run.count, POINTS)
        self._points = array("f")

    def move(self, step: int) -> None:
        self._choice = (self._choice + step) % len(self._keys)
        self._points = array("f")

    def work(self) -> bool:
        done, key, reading = len(self._points), self._keys[self._choice], self._reading
        if done == self._wanted:
            return False
        index = done * (self._run.count - 1) // max(self._wanted - 1, 1)
        known = self._run.recall(index, reading) and not reading.is_bound(key)
        value = reading.value(key) if known else None
        self._points.append(_GAP if value is None else value)
        self.ui.stale = self.ui.stale or done + 1 == self._wanted
        return True

    def draw(self, canvas: "Canvas") -> None:
        run, form = self._run, Format(self._keys[self._choice], self.settings)
        canvas.heading(form.label)
        if len(self._points) < self._wanted:
            canvas.write_centred(f"Reading, {100 * len(self._points) // self._wanted} %", 30)
            return
        span = f"{run.count} readings" if run.spot else duration(run.count * run.interval_s)
        draw_graph(canvas, self._points, form, span)
