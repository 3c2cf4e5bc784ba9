"""MAX31855K thermocouple amplifier, corrected to ITS-90. It converts all the time."""

from drivers.thermocouple import OPEN, OUT_OF_RANGE, SHORTED, Amplifier
from drivers.type_k import emf_at, temperature_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import SPI, Output, Waits

_POWER_UP_MS = 200

_RESERVED_HIGH = 0x02  # in the second byte, as is the next
_ANY_FAULT = 0x01
_RESERVED_LOW = 0x08  # in the last byte, as are the next two
_SHORTED = 0x06
_OPEN = 0x01

_NV_PER_K = 41_276  # the chip takes type K to have this slope throughout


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
        cold = (frame[2] ^ 0x80) - 0x80 << 4 | frame[3] >> 4
        self.uncorrected_t = hot * 1000 >> 4
        self.cold_junction_t = cold * 1000 >> 4
        if frame[1] & _ANY_FAULT:
            self.fault = OPEN if frame[3] & _OPEN else SHORTED
            return
        emf_nv = (hot - cold) * (_NV_PER_K // 4) // 4 + emf_at(self.cold_junction_t)
        self.t = temperature_at(emf_nv)
        if self.t is None:
            self.fault = OUT_OF_RANGE

    def _read_frame(self) -> bytearray:
        frame = self._frame
        self._transfer(b"", frame)
        consistent = bool(frame[1] & _ANY_FAULT) == bool(frame[3] & (_SHORTED | _OPEN))
        # All zeros would be 0 °C at both junctions, but is far more often a dead chip.
        if frame[1] & _RESERVED_HIGH or frame[3] & _RESERVED_LOW or not (consistent and any(frame)):
            self._running = False
            raise OSError("no MAX31855")
        return frame
