"""Text to read, and perhaps to agree to."""

from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator


class Page(Screen):
    """OK closes it and then calls `done`, which `prompt` names."""

    def __init__(
        self,
        ui: "Navigator",
        title: str,
        text: str,
        prompt: str = "",
        done: "Callable[[], object] | None" = None,
    ) -> None:
        super().__init__(ui)
        self._title = title
        self._prompt = prompt
        self._done = done
        self._lines = ui.canvas.wrap(text, WIDTH - 4)
        self._shown = 4 if prompt else 5
        self._first = 0

    def move(self, step: int) -> None:
        self._first = max(min(self._first + step, len(self._lines) - self._shown), 0)

    def choose(self) -> None:
        self.ui.close()
        if self._done:
            self._done()

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(self._title)
        for index, line in enumerate(self._lines[self._first : self._first + self._shown]):
            canvas.write(line, 0, 13 + index * (LINE + 1))
        canvas.scroll_bar(self._first, self._shown, len(self._lines))
        if self._prompt:
            canvas.banner("OK: " + self._prompt, HEIGHT - LINE)
