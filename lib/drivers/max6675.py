"""MAX6675 amplifier for type K: 0 to 1023.75 °C, in quarter degrees."""

from drivers import const, frames
from drivers.thermocouple import OPEN, OUT_OF_RANGE, Amplifier

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import SPI, Output, Waits

_CONVERSION_MS = const(230)  # 220 at most; a read before then abandons it and gives the old value
_OPEN = const(0x0004)
_FULL_SCALE = const(0xFFF)
_NEAR_ZERO = const(20)  # quarter degrees


class MAX6675(Amplifier):
    name = "max6675"

    def __init__(self, spi: "SPI", chip_select: "Output") -> None:
        super().__init__(spi, chip_select)
        self._frame = bytearray(4)  # twice its length, which shows up a MAX31855
        self._was_near_zero = False

    def measure(self) -> "Waits":
        self.t = self.fault = None
        self._read_word()  # as old as the last read, but reading starts a new conversion
        yield _CONVERSION_MS
        word = self._read_word()
        quarters = word >> 3
        if word & _OPEN:
            self.fault = OPEN
        elif 0 < quarters < _FULL_SCALE:
            self.t = quarters * 250
            self._was_near_zero = quarters <= _NEAR_ZERO
        elif quarters or self._was_near_zero:
            self.fault = OUT_OF_RANGE
        else:
            # Zero is any frost, and also a dead chip: only the way down to it tells them apart.
            raise OSError("the MAX6675 is dead, or below 0 °C")

    def fits(self, air_t: int) -> bool:
        return not (frames.could_be_either(self._frame) and frames.is_as_warm(self._frame, air_t))

    def _read_word(self) -> int:
        frame = self._frame
        self._transfer(b"", frame)
        if not frames.could_be_max6675(frame):
            raise OSError("no MAX6675")
        return frame[0] << 8 | frame[1]
