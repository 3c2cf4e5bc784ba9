"""Entering a number digit by digit, so that none is more than a few presses away."""

from instrument.ui.canvas import HEIGHT, LINE, WIDTH
from instrument.ui.fonts import MEDIUM
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.scale import Scale


class NumberEditor(Screen):
    """UP and DOWN turn the digit, carrying into the others; OK and BACK go right and left."""

    def __init__(
        self,
        ui: "Navigator",
        title: str,
        scale: "Scale",
        value: float,
        limits: tuple[float, float],
        done: "Callable[[float], object]",
    ) -> None:
        super().__init__(ui)
        self._title = title
        self._scale = scale
        self._limits = limits
        self._done = done
        self._value = value
        self._lowest, self._highest = scale.count(limits[0]), scale.count(limits[1])
        self._count = min(max(scale.count(value), self._lowest), self._highest)
        widest = len(str(max(-self._lowest, self._highest)))
        self._digits = max(widest, scale.places + 1)
        # Start on the first digit that is not zero. Those before it are reached by the carry,
        # or by BACK.
        used = len(str(abs(self._count))) if self._count else scale.places + 1
        self._cursor = self._digits - max(used, scale.places + 1)

    def move(self, step: int) -> None:
        count = self._count - step * 10 ** (self._digits - 1 - self._cursor)
        self._count = min(max(count, self._lowest), self._highest)

    def choose(self) -> None:
        self._cursor += 1
        if self._cursor == self._digits:
            self.choose_held()

    def choose_held(self) -> None:
        value = self._value
        if self._count != self._scale.count(value):  # else keep the digits that are not shown
            value = self._scale.value(self._count)
        self.ui.close()
        self._done(min(max(value, self._limits[0]), self._limits[1]))

    def back(self) -> None:
        if self._cursor:
            self._cursor -= 1
        else:
            self.ui.close()

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading(self._title)
        digits = str(abs(self._count))
        digits = "0" * (self._digits - len(digits)) + digits
        point_at = self._digits - self._scale.places
        unit = self._scale.unit
        x = max((WIDTH - 10 * self._digits - canvas.measure(unit) - 6) // 2, 8)
        if self._count < 0:
            canvas.write_right("-", 21, x - 1, MEDIUM)
        for index, digit in enumerate(digits):
            if index == point_at:
                x = canvas.write(".", x, 21, MEDIUM)
            if index == self._cursor:
                canvas.fill_rect(x, 39, 9, 2, 1)
            x = canvas.write(digit, x, 21, MEDIUM)
        canvas.write(unit, x + 2, 29)
        last = self._cursor == self._digits - 1
        canvas.write_centred("OK: done" if last else "OK: next   Hold OK: done", HEIGHT - LINE + 1)
