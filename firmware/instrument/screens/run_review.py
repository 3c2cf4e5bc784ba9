"""Looking through a stored run, reading by reading or as a graph."""

from array import array

from instrument.clock import time_text
from instrument.history import POINTS
from instrument.measure.reading import Reading
from instrument.ui.figures import Figures, draw_figure
from instrument.ui.formats import Format, duration
from instrument.ui.screen import Screen
from instrument.widgets.graph import draw_graph

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.runs import Run
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

_GAP = float("nan")


def show(ui: "Navigator", run: "Run", as_graph: bool) -> None:
    ui.push(RunGraph(ui, run) if as_graph else RunReadings(ui, run))


def _load(run: "Run", index: int, reading: Reading) -> str | None:
    """Fill `reading` from the run, and say when it was taken. None if it cannot be read."""
    try:
        for time, elapsed_s, sample, setup in run.readings(index):
            reading.update(sample, setup)
            if time is None:
                return "time unknown" if run.spot else "after " + duration(elapsed_s)
            return (time_text(time) or "").replace("T", " ")
    except OSError:
        pass
    return None


class RunReadings(Screen):
    """UP and DOWN step through it; OK changes the size of the step."""

    # compile: on demand
    def __init__(self, ui: "Navigator", run: "Run") -> None:
        super().__init__(ui)
        self._run = run
        self._reading = Reading()
        self._index = 0
        self._stride = 1
        self._figures = Figures(self.settings)
        self._when = _load(run, 0, self._reading)

    def move(self, step: int) -> None:
        self._index = (self._index + step * self._stride) % max(self._run.count, 1)
        self._when = _load(self._run, self._index, self._reading)

    def choose(self) -> None:
        self._stride = self._stride * 10 if self._stride * 10 < self._run.count else 1

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(f"{self._index + 1}/{self._run.count}", f"step {self._stride}")
        canvas.write(self._when or "This part cannot be read", 0, 13)
        reading = self._reading
        if not self._when:
            return
        if reading.fault:
            canvas.write(reading.fault, 0, 34)
            return
        shown = self._figures.of(reading, reading.mode.SHOWN)
        for index, figure in enumerate(shown):
            draw_figure(canvas, figure, 25 + 10 * index)


class RunGraph(Screen):
    """Evenly spaced readings, fetched one a step so that measuring goes on. UP, DOWN: quantity."""

    # compile: on demand
    def __init__(self, ui: "Navigator", run: "Run") -> None:
        super().__init__(ui)
        self._run = run
        self._reading = Reading()
        self._keys = self._reading.mode.SHOWN if _load(run, 0, self._reading) else ("rh_pct",)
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
        known = _load(self._run, index, reading) and not reading.is_bound(key)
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
