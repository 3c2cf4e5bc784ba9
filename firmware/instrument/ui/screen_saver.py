"""On battery the display dims and then goes off, which lets the board sleep between readings."""

from drivers import const
from instrument.ticks import IDLE_MS, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.storage.settings import Settings
    from instrument.ui.display import Display

_DIMMED = const(1)
_SHORTEST_MS = const(10_000)  # any less, and the user could not reach the setting to undo it


class ScreenSaver:
    def __init__(self, display: "Display", settings: "Settings", now_ms: int) -> None:
        self._display = display
        self._settings = settings
        self.on = True
        self._used_ms = now_ms
        self._contrast: int | None = None

    def wake(self, now_ms: int) -> None:
        self._used_ms = now_ms
        if not self.on:
            self.on = True
            self._display.set_power(True)

    def step(self, now_ms: int) -> int:
        if not self.on:
            return IDLE_MS
        off_ms = self._settings["display_off_s"] * 1000
        off_ms = off_ms and max(off_ms, _SHORTEST_MS)
        idle_ms = between(self._used_ms, now_ms)
        dim = 0 < off_ms <= 2 * idle_ms
        # The eye sees about the square root of the current.
        contrast = _DIMMED if dim else self._settings["contrast"] ** 2 * 255 // 100
        if contrast != self._contrast:
            self._contrast = contrast
            self._display.set_contrast(contrast)
        if dim and idle_ms >= off_ms:
            self.on = False
            self._display.set_power(False)
            return IDLE_MS
        return (off_ms if dim else off_ms // 2) - idle_ms if off_ms else IDLE_MS
