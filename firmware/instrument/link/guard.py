"""What a Bluetooth connection may do. Anyone in range can make one, so the rest needs a press."""

from drivers import const
from instrument.ticks import between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# The commands that change nothing. A new one is locked until it is listed here.
_HARMLESS_ALONE = ("time", "log", "calibration", "crash", "places", "sample")
_HARMLESS_BEGINNINGS = ("help", "info", "read", "stream", "get", "radio", "log list", "log read")
_USB_ONLY = ("network",)  # the link is not encrypted

_ASKING_MS = const(30_000)
_READING_MS = const(1000)  # a press sooner than this was meant for the screen before


class Guard:
    """Each connection has its own."""

    def __init__(self, ticks_ms: "Callable[[], int]", hang_up: "Callable[[], None]") -> None:
        self.unlocked = False
        self.asking = False  # the user, on the screen
        self._ticks_ms = ticks_ms
        self._hang_up = hang_up
        self._asked_ms = 0
        self._shown = True

    def refusal(self, words: list[str]) -> dict | None:
        """The fields of the reply to a command that may not run."""
        if words[0] in _USB_ONLY:
            return {"error": "the network is set up over USB only"}
        if self.unlocked or _is_harmless(words):
            return None
        if not self.asking:
            self.asking, self._shown, self._asked_ms = True, False, self._ticks_ms()
        error = "press OK on the instrument to allow changes, then send it again"
        return {"error": error, "locked": True}

    def has_new_question(self) -> bool:
        """True once for each time that the user must be asked."""
        new, self._shown = not self._shown, True
        return new

    def step(self, now_ms: int) -> None:
        if self.asking and between(self._asked_ms, now_ms) >= _ASKING_MS:
            self.asking = False

    def allow(self) -> None:
        if self.asking and between(self._asked_ms, self._ticks_ms()) >= _READING_MS:
            self.unlocked, self.asking = True, False

    def deny(self) -> None:
        self.asking = False
        self._hang_up()


def _is_harmless(words: list[str]) -> bool:
    if words[0] in _HARMLESS_BEGINNINGS or " ".join(words[:2]) in _HARMLESS_BEGINNINGS:
        return True
    return len(words) == 1 and words[0] in _HARMLESS_ALONE
