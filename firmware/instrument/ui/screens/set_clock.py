"""Setting the date and time by hand."""

from drivers.civil import civil_from_unix, unix_from_civil
from instrument.ui.canvas import HEIGHT, LINE
from instrument.ui.fonts import MEDIUM
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.sensing.clock import Clock
    from instrument.ui.canvas import Canvas
    from instrument.ui.navigator import Navigator

# Year, month, day, hour and minute: lowest, highest, x, y, and what follows it.
_FIELDS = (
    (2025, 2099, 17, 13, "-"),
    (1, 12, 64, 13, "-"),
    (1, 31, 91, 13, ""),
    (0, 23, 42, 34, ":"),
    (0, 59, 65, 34, ""),
)


class ClockEditor(Screen):
    def __init__(self, ui: "Navigator", clock: "Clock") -> None:
        super().__init__(ui)
        self._clock = clock
        now = clock.now()
        self._known = now is not None
        self._values = [2027, 1, 1, 12, 0] if now is None else list(civil_from_unix(now)[:5])
        self._cursor = 0

    def move(self, step: int) -> None:
        values, cursor = self._values, self._cursor
        lowest, highest = _FIELDS[cursor][:2]
        if cursor == 2:
            highest = self._days_in_month()
        values[cursor] = lowest + (values[cursor] - step - lowest) % (highest - lowest + 1)
        values[2] = min(values[2], self._days_in_month())

    def choose(self) -> None:
        self._cursor += 1
        if self._cursor == len(_FIELDS):
            self.choose_held()

    def choose_held(self) -> None:
        year, month, day, hour, minute = self._values
        self._clock.set(unix_from_civil(year, month, day, hour, minute, 0))
        self.ui.close()

    def back(self) -> None:
        if self._cursor:
            self._cursor -= 1
        else:
            self.ui.close()

    def draw(self, canvas: "Canvas") -> None:
        canvas.heading("Clock", "" if self._known else "not set")
        for index, (_, _, x, y, separator) in enumerate(_FIELDS):
            end = canvas.write(f"{self._values[index]:02}", x, y, MEDIUM)
            canvas.write(separator, end, y, MEDIUM)
            if index == self._cursor:
                canvas.fill_rect(x, y + 16, end - x - 1, 2, 1)
        last = self._cursor == len(_FIELDS) - 1
        canvas.write_centred("OK: done" if last else "OK: next   Hold OK: done", HEIGHT - LINE + 1)

    def _days_in_month(self) -> int:
        year, month = self._values[:2]
        if month == 2:
            return 28 if year % 4 else 29
        return 30 if month in (4, 6, 9, 11) else 31
