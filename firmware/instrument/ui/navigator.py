"""The open screens: gives the top one the buttons and the canvas, and shows notices."""

from drivers import const
from drivers.buttons import BACK, DOWN, OK, REPEAT, UP
from instrument.ticks import IDLE_MS, after, between
from instrument.ui.canvas import Canvas

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading
    from instrument.storage.settings import Settings
    from instrument.ui.display import Display
    from instrument.ui.screen import Screen

_NOTICE_MS = const(5000)
_MOST_NOTICES = const(4)


class Notices:
    """Sentences for the user, which wait for the display and then take the whole of it in turn."""

    def __init__(self, first: list[str]) -> None:
        self.waiting = list(first)

    def add(self, text: str) -> None:
        if text not in self.waiting and len(self.waiting) < _MOST_NOTICES:
            self.waiting.append(text)


class Navigator:
    def __init__(self, display: "Display", settings: "Settings", notices: Notices) -> None:
        self.settings = settings
        self.notify = notices.add
        self.canvas = Canvas(display.buffer)
        self.screens: "list[Screen]" = []  # the reading's view, then those opened over it
        self.held: "Reading | None" = None  # shown in place of the live one
        self.stale = True  # the picture must be drawn again
        self._display = display
        self._drawn = False
        self._notices = notices.waiting
        self._notice_ends_ms: int | None = None
        self._pressed_on: "Screen | None" = None

    def set_view(self, view: "Screen") -> None:
        self.screens[:1] = [view]
        self.held = None

    def push(self, screen: "Screen") -> None:
        self.screens.append(screen)

    def close(self) -> None:
        self.screens.pop()

    def home(self) -> None:
        del self.screens[1:]

    def wake(self) -> None:
        """The display comes on. If a button did that, its repeats must do nothing either."""
        self.stale = True
        self._pressed_on = None
        self._notice_ends_ms = None  # one that the dark cut short gets its whole time

    def press(self, event: int) -> None:
        if not self._drawn:
            return  # it came during the start, and was not meant for any screen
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
        if self._pressed_on is not self.screens[-1]:
            self._pressed_on = None  # or a closed screen would be kept
        if self._notice_ends_ms is not None and between(now_ms, self._notice_ends_ms) <= 0:
            self._end_notice()
        if self._notices and self._notice_ends_ms is None:
            self._notice_ends_ms = after(now_ms, _NOTICE_MS)
            self.stale = True
        busy = self.screens[-1].work()
        if self.stale:
            self.stale, self._drawn = False, True
            self.canvas.wipe()
            if self._notices:
                self.canvas.notice(self._notices[0])
            else:
                self.screens[-1].draw(self.canvas)
            self._display.show()
        if busy:
            return 0
        return IDLE_MS if self._notice_ends_ms is None else between(now_ms, self._notice_ends_ms)

    def _end_notice(self) -> None:
        del self._notices[0]
        self._notice_ends_ms = None
        self.stale = True
