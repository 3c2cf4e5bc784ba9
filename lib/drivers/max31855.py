"""MAX31855K thermocouple amplifier, corrected to ITS-90. It converts all the time."""

from drivers import const, frames
from drivers.thermocouple import OPEN, OUT_OF_RANGE, SHORTED, Amplifier
from drivers.type_k import emf_at, temperature_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import SPI, Output, Waits

_POWER_UP_MS = const(200)

_NV_PER_K = const(41_276)  # the chip takes type K to have this slope throughout


class MAX31855(Amplifier):
    name = "max31855"

    def __init__(self, spi: "SPI", chip_select: "Output") -> None:
        super().__init__(spi, chip_select)
        self.uncorrected_t = 0
        self.cold_junction_t = 0
        self._frame = bytearray(4)
        self._running = False

    def measure(self) -> "Waits":
        self.t = self.fault = None
        if not self._running:
            self._read_frame()
            yield _POWER_UP_MS  # it may have only just been plugged in
        frame = self._read_frame()
        self._running = True
        # Both are signed, and here in sixteenths of a kelvin.
        hot = (frame[0] ^ 0x80) - 0x80 << 8 | frame[1] & 0xFC
        cold = frames.cold_junction(frame)
        self.uncorrected_t = hot * 1000 >> 4
        self.cold_junction_t = cold * 1000 >> 4
        if frame[1] & frames.ANY_FAULT:
            self.fault = OPEN if frame[3] & frames.OPEN else SHORTED
            return
        emf_nv = (hot - cold) * (_NV_PER_K // 4) // 4 + emf_at(self.cold_junction_t)
        self.t = temperature_at(emf_nv)
        if self.t is None:
            self.fault = OUT_OF_RANGE

    def fits(self, air_t: int) -> bool:
        return not frames.could_be_either(self._frame) or frames.is_as_warm(self._frame, air_t)

    def _read_frame(self) -> bytearray:
        frame = self._frame
        self._transfer(b"", frame)
        if not frames.could_be_max31855(frame):
            self._running = False
            raise OSError("no MAX31855")
        return frame
