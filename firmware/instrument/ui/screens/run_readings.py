"""Looking through a stored run, reading by reading."""

from instrument.measure.reading import Reading
from instrument.measure.setup import mode_named
from instrument.sensing.clock import time_text
from instrument.ui.canvas import WIDTH
from instrument.ui.figures import Figures, draw_figure
from instrument.ui.formats import duration
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.runs import Run
    from instrument.ui.canvas import Canvas
    from instrument.ui.figures import Figure
    from instrument.ui.navigator import Navigator


class RunReadings(Screen):
    """UP and DOWN step through it; OK changes the size of the step."""

    def __init__(self, ui: "Navigator", run: "Run") -> None:
        super().__init__(ui)
        self._run = run
        self._reading = Reading()
        self._figures = Figures(self.settings)
        if run.mode:  # slow work, which is better not added to that of the first reading
            self._figures.formats(mode_named(run.mode).SHOWN[:4])
        self._index = 0
        self._stride = 1
        self._recalled: int | None = None  # the index that `_reading` and these two belong to
        self._when: tuple[int | None, int] | None = None
        self._shown: "list[Figure]" = []

    def move(self, step: int) -> None:
        self._index = (self._index + step * self._stride) % max(self._run.count, 1)

    def choose(self) -> None:
        self._stride = self._stride * 10 if self._stride * 10 < self._run.count else 1

    def work(self) -> bool:
        if self._recalled != self._index:
            self._recalled, self._shown = self._index, []
            self._when = self._run.recall(self._index, self._reading)
            if self._when and not self._reading.fault:
                keys = self._reading.mode.SHOWN[: 3 if self._run.place else 4]
                self._shown = self._figures.of(self._reading, keys)
        return False

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(f"{self._index + 1}/{self._run.count}", f"step {self._stride}")
        if self._when is None:
            canvas.write("This part cannot be read", 0, 13)
            return
        time, elapsed_s = self._when
        unknown = "time unknown" if self._run.spot else "after " + duration(elapsed_s)
        canvas.write((time_text(time) or unknown).replace("T", " "), 0, 13)
        if self._run.place:
            from instrument.ui.widgets.names import fitted

            canvas.write(fitted(canvas, self._run.place, WIDTH), 0, 55)
        if self._reading.fault:
            canvas.write(self._reading.fault, 0, 34)
        for index, figure in enumerate(self._shown):
            draw_figure(canvas, figure, 25 + 10 * index)
