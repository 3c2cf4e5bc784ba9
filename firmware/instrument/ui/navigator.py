"""The open screens: gives the top one the buttons and the canvas, and shows notices.

Only the reading's view or one module of `screens` is in RAM. Those passed on the way are remembered
by name, and opened again on the way back.
"""

from drivers.buttons import BACK, DOWN, OK, REPEAT, UP
from instrument.borrowing import Borrowing
from instrument.modules import load
from instrument.ticks import IDLE_MS, after, between
from instrument.ui.canvas import WIDTH, Canvas
from instrument.ui.screen import Screen

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.app import Instrument
    from instrument.measure.reading import Reading

_NOTICE_MS = 5000


class Navigator:
    def __init__(self, instrument: "Instrument", notices: list[str]) -> None:
        self.instrument = instrument
        self.canvas = Canvas(instrument.display.buffer)
        self._no_view = Screen(self)
        self.screens = [self._no_view]  # the reading's view, then those of the open module
        self.held: "Reading | None" = None  # shown in place of the live one
        self.stale = True  # the picture must be drawn again
        self._notices = notices
        self._notice_ends_ms: int | None = None
        self._trail: list[list] = []  # each module's name, arguments and selected row
        self._opening = False  # the last of the trail is yet to be shown
        # Drivers and the like that load meanwhile belong to others.
        self._screens_code = Borrowing(
            "instrument.ui.screens.", "instrument.ui.widgets.", "instrument.ui.views."
        )
        self._helpers_code = Borrowing(
            "instrument.storage.settings_",
            "instrument.calibration_",
            "instrument.sensing.self",
            "boards.wires",
            "drivers.ds3231",
            "humidair.",
        )
        self._used_helpers = False
        self._pressed_on: Screen | None = None

    def open(self, name: str, *arguments: object) -> None:
        """Load a module of `screens` and call its `show`."""
        if len(self.screens) > 1:
            self._trail[-1][2] = self.screens[1].selected
        else:
            del self._trail[-1:]  # it closed itself first, and so is not returned to
        self._trail.append([name, arguments, 0])
        self._opening = True
        del self.screens[1:]

    def push(self, screen: Screen) -> None:
        self.screens.append(screen)

    def close(self) -> None:
        self.screens.pop()

    def home(self) -> None:
        del self.screens[1:]
        self._trail.clear()

    def drop_reading(self) -> None:
        """The mode has changed."""
        self.screens[0], self.held = self._no_view, None

    def wake(self) -> None:
        """The display comes on. If a button did that, its repeats must do nothing either."""
        self.stale = True
        self._pressed_on = None
        self._notice_ends_ms = None  # one that the dark cut short gets its whole time

    def press(self, event: int) -> None:
        key, screen = event & ~REPEAT, self.screens[-1]
        if screen is self._no_view:
            return  # it came during the start, before there was a screen
        self.stale = self._used_helpers = True
        if not event & REPEAT:
            if self._notice_ends_ms is not None:
                self._pressed_on = None
                self._end_notice()
                return
            self._pressed_on = screen
            self._acknowledge()
            self._helpers_code.release()  # those of the reading, whose room the press needs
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
        if len(self.screens) == 1 and (self._trail or self.screens[0] is self._no_view):
            self._change_module()
        if self._notice_ends_ms is not None and between(now_ms, self._notice_ends_ms) <= 0:
            self._end_notice()
        if self._notices and self._notice_ends_ms is None:
            self._notice_ends_ms = after(now_ms, _NOTICE_MS)
            self.stale = True
        busy = self.screens[-1].work()
        if self.stale:
            self.stale = False
            self.canvas.wipe()
            if self._notices:
                self.canvas.notice(self._notices[0])
            else:
                self.screens[-1].draw(self.canvas)
            self.instrument.display.show()
            if self._used_helpers or len(self.screens) > 1:
                self.free_helpers()
        if busy:
            return 0
        return IDLE_MS if self._notice_ends_ms is None else between(now_ms, self._notice_ends_ms)

    def _acknowledge(self) -> None:
        """Three dots in the corner, at once: loading code can take a fifth of a second."""
        self.canvas.fill_rect(WIDTH - 18, 0, 18, 8, 0)
        for x in (WIDTH - 12, WIDTH - 7, WIDTH - 2):
            self.canvas.fill_rect(x, 3, 2, 2, 1)
        self.instrument.display.show()

    def _end_notice(self) -> None:
        del self._notices[0]
        self._notice_ends_ms = None
        self.stale = True

    def _change_module(self) -> None:
        """Done here, not in the press, so that nothing holds on to the old one while this loads."""
        self._pressed_on = None
        if not self._opening:
            del self._trail[-1:]
        self._opening = False
        self.screens[0] = self._no_view
        self._screens_code.release()
        if self._trail:
            name, arguments, selected = self._trail[-1]
            load("instrument.ui.screens." + name).show(self, *arguments)
            self.free_helpers()
            if selected:
                self.screens[1].selected = selected
        else:
            mode = self.instrument.settings["mode"]
            if mode in ("air", "process"):
                self.screens[0] = load("instrument.ui.views.home").Home(self)
            else:
                self.screens[0] = load("instrument.ui.views." + mode).View(self)
        self._used_helpers = True

    def free_helpers(self) -> None:
        """Tables and solvers are quick to load again, and the log may need their room."""
        self._used_helpers = False
        self._helpers_code.release()
        self.instrument.recorder.release()
