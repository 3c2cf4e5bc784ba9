"""A list to choose from."""

from drivers import const
from instrument.ui.canvas import WIDTH
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

    # The label, the text at the right, and what OK does, if anything.
    Row = tuple[str, str, Callable[[], object] | None]

MORE = "›"
CURRENT = "●"
_ROWS = const(5)
_PITCH = const(10)


class Menu(Screen):
    """`row(item)` is asked each time that a row is drawn, so values are always current."""

    def __init__(
        self,
        ui: "Navigator",
        title: str,
        items: "Sequence | Callable[[], Sequence]",
        row: "Callable[..., Row]",
        selected: int = 0,
    ) -> None:
        super().__init__(ui)
        self.title = title
        self.selected = selected
        self._items = items
        self._row = row
        self._first = selected - _ROWS // 2

    def items(self) -> "Sequence":
        items = self._items() if callable(self._items) else self._items
        self.selected = min(self.selected, len(items) - 1)
        return items

    def move(self, step: int) -> None:
        self.selected = (self.selected + step) % len(self.items())

    def choose(self) -> None:
        action = self._row(self.items()[self.selected])[2]
        if action:
            action()

    def draw(self, canvas: "Canvas") -> None:
        items = self.items()
        first = min(max(self._first, self.selected - _ROWS + 1), self.selected)
        first = self._first = max(min(first, len(items) - _ROWS), 0)
        right = WIDTH - 4 if len(items) > _ROWS else WIDTH
        canvas.heading(self.title)
        for index in range(first, min(first + _ROWS, len(items))):
            label, value, _ = self._row(items[index])
            y = 13 + (index - first) * _PITCH
            if index == self.selected:
                canvas.fill_rect(0, y - 1, right, _PITCH, 1)
            canvas.write(label, 2, y)
            canvas.write_right(value, y, right - 2)
        canvas.scroll_bar(first, _ROWS, len(items))


def pick(
    ui: "Navigator",
    title: str,
    choices: "Sequence",
    current: object,
    done: "Callable[..., object]",
    name: "Callable[..., str]" = str,
) -> None:
    """Offer choices; close, then pass the one chosen to `done`."""

    def chosen(choice: object) -> None:
        ui.close()
        done(choice)

    def row(choice: object) -> "Row":
        return name(choice), CURRENT if choice == current else "", lambda: chosen(choice)

    ui.push(Menu(ui, title, choices, row, choices.index(current) if current in choices else 0))
