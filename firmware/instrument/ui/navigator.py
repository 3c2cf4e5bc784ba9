"""The stack of open screens: gives the top one the buttons and the canvas, and shows notices."""

import gc
import sys

from drivers.buttons import BACK, DOWN, OK, REPEAT, UP
from instrument.modules import forget, load
from instrument.ticks import IDLE_MS, after, between
from instrument.ui.canvas import HEIGHT, LINE, WIDTH, Canvas

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.app import Instrument
    from instrument.ui.screen import Screen

_NOTICE_MS = 5000
# Drivers and modes that a screen happens to load first belong to the instrument, and stay.
_KEPT = ("drivers", "instrument.measure")


class Navigator:
    def __init__(self, instrument: "Instrument", notices: list[str]) -> None:
        self.instrument = instrument
        self.canvas = Canvas(instrument.display.buffer)
        self.screens: list["Screen"] = []
        self.stale = True  # the picture must be drawn again
        self._notices = notices
        self._notice_ends_ms: int | None = None
        self._loaded: list[tuple[int, str]] = []  # depth of the screen that needed it, and module
        self._pressed_on: "Screen | None" = None

    def open(self, name: str, *arguments: object) -> None:
        """Load a module of `screens` and call its `show`."""
        depth, before = len(self.screens), set(sys.modules)
        module = load("instrument.screens." + name)
        for loaded in sys.modules:
            if loaded not in before and not any(loaded.startswith(kept) for kept in _KEPT):
                self._loaded.append((depth, loaded))
        module.show(self, *arguments)

    def push(self, screen: "Screen") -> None:
        self.screens.append(screen)

    def close(self) -> None:
        self.screens.pop()

    def replace(self, screen: "Screen") -> None:
        self.screens[-1] = screen

    def home(self) -> None:
        del self.screens[1:]

    def press(self, event: int) -> None:
        key, screen = event & ~REPEAT, self.screens[-1]
        self.stale = True
        if not event & REPEAT:
            if self._notice_ends_ms is not None:
                self._pressed_on = None
                self._end_notice()
                return
            self._pressed_on = screen
        elif key == BACK:
            self.home()
            return
        elif screen is not self._pressed_on:
            return  # the press that opened this screen is still down
        if key in (UP, DOWN):
            screen.move(1 if key == DOWN else -1)
        elif key != OK:
            screen.back()
        elif event & REPEAT:
            screen.choose_held()
        else:
            screen.choose()

    def step(self, now_ms: int) -> int:
        if self._notice_ends_ms is not None and between(now_ms, self._notice_ends_ms) <= 0:
            self._end_notice()
        if self._notices and self._notice_ends_ms is None:
            self._notice_ends_ms = after(now_ms, _NOTICE_MS)
            self.stale = True
        busy = self.screens[-1].work()
        if self.stale:
            self.stale = False
            self.canvas.fill(0)
            if self._notices:
                self._draw_notice(self._notices[0])
            else:
                self.screens[-1].draw(self.canvas)
            self.instrument.display.show()
        self._free_modules()
        if busy:
            return 0
        return IDLE_MS if self._notice_ends_ms is None else between(now_ms, self._notice_ends_ms)

    def _end_notice(self) -> None:
        del self._notices[0]
        self._notice_ends_ms = None
        self.stale = True

    def _draw_notice(self, text: str) -> None:
        canvas = self.canvas
        canvas.rect(0, 0, WIDTH, HEIGHT, 1)
        lines = canvas.wrap(text, WIDTH - 10)[:6]
        top = (HEIGHT + 2 - LINE * len(lines)) // 2
        for index, line in enumerate(lines):
            canvas.write_centred(line, top + LINE * index)

    def _free_modules(self) -> None:
        loaded, count = self._loaded, len(self._loaded)
        while loaded and loaded[-1][0] >= len(self.screens):
            forget(loaded.pop()[1])
        if len(loaded) < count:
            self._pressed_on = None
            gc.collect()  # now, while the picture is already out, not during the next press
