"""SSD1306, SSD1315 and SH1106 displays of 128 by 64 pixels, on I2C.

They cannot be told apart, so whichever is named, all three light up and can be read: only the
place of the picture differs. An SH1106 takes the others' own commands for nothing or for a
column's address, and its charge pump is on from the start.

All are written in page mode, the only one that the SH1106 has. A page is eight rows of pixels,
one byte a column, as in `framebuf.MONO_VLSB`.
"""

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import I2C

_WIDTH = const(128)
_PAGES = const(8)

# The first byte of a transfer says what the rest are.
_COMMANDS = b"\x00"
_PIXELS = b"\x40"

_SET_UP = (
    b"\xd5\x80"  # clock
    b"\xa8\x3f"  # 64 rows
    b"\xd3\x00"  # no vertical offset
    b"\x40"  # start at row 0
    b"\xda\x12"  # how the rows are wired
    b"\xa4"  # show the memory
    b"\xa6"  # not inverted
    b"\x2e"  # no scrolling
    b"\x20\x02"  # page mode
)
_SET_UP_SSD1306 = (
    b"\xd9\xf1"  # precharge
    b"\xdb\x30"  # deselect level
)
_UPRIGHT = b"\xa1\xc8"
_UPSIDE_DOWN = b"\xa0\xc0"
_NO_OPERATION = b"\xe3"


class Oled:
    def __init__(
        self, i2c: "I2C", address: int = 0x3C, chip: str = "ssd1306", upside_down: bool = False
    ) -> None:
        self.address = address
        self.chip = chip
        self._i2c = i2c
        self._upside_down = upside_down
        self._position = bytearray(3)

    def set_up(self) -> None:
        """Needed after every power-up, as is a whole frame: the memory starts as noise."""
        self._command(_SET_UP + (_UPSIDE_DOWN if self._upside_down else _UPRIGHT))
        if self.chip == "ssd1306":
            self._command(_SET_UP_SSD1306)

    def set_power(self, on: bool) -> None:
        """Off stops the charge pump too, which leaves a few microamperes."""
        self._command(b"\x8d\x14\xaf" if on else b"\xae\x8d\x10")

    def set_contrast(self, contrast: int) -> None:
        self._command(bytes((0x81, contrast)))

    def ping(self) -> None:
        self._command(_NO_OPERATION)

    def show(self, frame: bytearray, shown: bytearray | None = None) -> None:
        """Send `frame`. Given `shown`, what the display holds, send only what differs from it."""
        pixels = memoryview(frame)
        for page in range(_PAGES):
            start, end = page * _WIDTH, (page + 1) * _WIDTH
            if shown is not None:
                start = _first_difference(frame, shown, start, end)
                if start == end:
                    continue
                end = _last_difference(frame, shown, end) + 1
            # The SH1106 has 132 columns, and the glass shows the middle ones.
            column = start % _WIDTH + (0 if self.chip == "ssd1306" else 2)
            position = self._position
            position[0] = 0xB0 | page
            position[1] = column & 0x0F
            position[2] = 0x10 | column >> 4
            self._command(position)
            self._i2c.writevto(self.address, (_PIXELS, pixels[start:end]))

    def _command(self, commands: bytes | bytearray) -> None:
        self._i2c.writevto(self.address, (_COMMANDS, commands))


# compile: viper
def _first_difference(frame: bytearray, shown: bytearray, start: int, end: int) -> int:
    """`end` if there is none."""
    while start < end and frame[start] == shown[start]:
        start += 1
    return start


# compile: viper
def _last_difference(frame: bytearray, shown: bytearray, end: int) -> int:
    """There must be one before `end`."""
    end -= 1
    while frame[end] == shown[end]:
        end -= 1
    return end
