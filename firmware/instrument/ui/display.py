"""The screen's frame buffer, and a display that may be absent or unplugged at any moment."""

from drivers import const
from drivers.oled import Oled
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.storage.settings import Settings

_ADDRESSES = (0x3C, 0x3D)
_CHECK_MS = const(2000)
# A loose wire can reset the display between two transfers, and it cannot be asked about that.
_REFRESH_MS = const(60_000)


class Display:
    """Draw into `buffer` (128 by 64, MONO_VLSB), then `show`. No method raises on a fault."""

    def __init__(self, board: "Board", settings: "Settings") -> None:
        self.buffer = bytearray(1024)
        self.present = False
        self._board = board
        self._settings = settings
        self._shown = bytearray(1024)
        self._oled: Oled | None = None  # None until it has been set up
        self._on = True
        self._contrast = 0x7F
        self._check_at = self._refresh_at = board.ticks_ms()

    def show(self) -> None:
        """Send what has changed."""
        if not self._on:
            return
        now_ms = self._board.ticks_ms()
        self._check_at = after(now_ms, _CHECK_MS)
        chip = self._settings["display_chip"]
        if chip == "auto":
            chip = self._board.wiring["DISPLAY_CHIP"]
        if not self._board.i2c_ready():
            self.present = False
            self._refresh_at = now_ms
            return
        if not self._update(chip, now_ms):
            self._connect(chip)
            self._refresh_at = after(now_ms, _REFRESH_MS)
        self.present = self._oled is not None
        self._shown[:] = self.buffer

    def set_contrast(self, contrast: int) -> None:
        if contrast != self._contrast:
            self._contrast = contrast
            try:
                if self._oled:
                    self._oled.set_contrast(contrast)
            except OSError:
                self._refresh_at = self._board.ticks_ms()

    def set_power(self, on: bool) -> None:
        """It comes on at the next `show` or `step`, so that it never shows an old reading."""
        if on == self._on:
            return
        self._on = on
        self._refresh_at = self._check_at = self._board.ticks_ms()
        if not on:
            self._switch_off()

    def step(self, now_ms: int) -> int:
        """Notice a display that comes or goes while nothing is being drawn."""
        if not self._on:
            if self._oled:  # the bus was stuck, and an old reading is still lit
                self._switch_off()
            return _CHECK_MS if self._oled else IDLE_MS
        if between(now_ms, self._check_at) <= 0:
            self.show()
        return between(now_ms, self._check_at)

    def _switch_off(self) -> None:
        if self._oled and self._board.i2c_ready():
            try:
                self._oled.set_power(False)
            except OSError:
                self.present = False
            self._oled = None

    def _update(self, chip: str, now_ms: int) -> bool:
        oled = self._oled
        if (
            oled is None
            or oled.chip != chip
            or not 0 < between(now_ms, self._refresh_at) <= _REFRESH_MS
        ):
            return False
        try:
            if self.buffer == self._shown:
                oled.ping()
            else:
                oled.show(self.buffer, self._shown)
        except OSError:
            return False
        return True

    def _connect(self, chip: str) -> None:
        self._oled = None
        for address in _ADDRESSES:
            oled = Oled(self._board.i2c, address, chip, self._board.wiring["DISPLAY_UPSIDE_DOWN"])
            try:
                oled.set_up()
                oled.set_contrast(self._contrast)
                oled.show(self.buffer)
                oled.set_power(True)
            except OSError:
                continue
            self._oled = oled
            return
