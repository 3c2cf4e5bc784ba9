"""MAX31856 thermocouple amplifier. It converts on request and idles in between."""

from drivers import const
from drivers.thermocouple import BEYOND_RAILS, OPEN, OUT_OF_RANGE, Amplifier

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import SPI, Output, Waits

TYPES = "BEJKNRST"  # in the order of the chip's codes

_WRITE_FROM_CR0 = const(0x80)
_READ_FROM_CR0 = b"\x00"
_TEMPERATURE = const(0x0C)
_STATUS = const(0x0F)

_LATE_MS = const(30)

# In CR0.
_ONE_SHOT = const(0x40)
_OPEN_TEST = const(0x10)  # for leads under 5 kΩ; after a reset there is no such test
_REJECT_50_HZ = const(0x01)

# In the status.
_OUT_OF_RANGE = const(0xC0)
_OVER_OR_UNDER_VOLTAGE = const(0x02)
_OPEN = const(0x01)


class MAX31856(Amplifier):
    name = "max31856"
    phase = 1

    def __init__(
        self, spi: "SPI", chip_select: "Output", probe_type: str = "K", mains_hz: int = 50
    ) -> None:
        if len(probe_type) != 1 or probe_type not in TYPES:
            raise ValueError("the thermocouple's type must be one of " + TYPES)
        super().__init__(spi, chip_select)
        control = _ONE_SHOT | _OPEN_TEST | (_REJECT_50_HZ if mains_hz == 50 else 0)
        self._start = bytes((_WRITE_FROM_CR0, control, TYPES.index(probe_type)))
        self._conversion_ms = 200 if mains_hz == 50 else 170  # at most, with the open test
        self._registers = bytearray(_STATUS + 1)

    def measure(self) -> "Waits":
        self.t = self.fault = None
        self._transfer(self._start, None)
        self._read_registers()  # so as not to wait for a chip that is not there
        yield self._conversion_ms
        if self._read_registers()[0] & _ONE_SHOT:
            yield _LATE_MS
            self._read_registers()
        data = self._registers
        if data[_STATUS] & _OPEN:
            self.fault = OPEN
        elif data[_STATUS] & _OVER_OR_UNDER_VOLTAGE:
            self.fault = BEYOND_RAILS
        elif data[0] & _ONE_SHOT:
            raise OSError("the conversion did not finish")
        elif data[_STATUS] & _OUT_OF_RANGE:
            self.fault = OUT_OF_RANGE
        else:
            high = (data[_TEMPERATURE] ^ 0x80) - 0x80
            steps = high << 11 | data[_TEMPERATURE + 1] << 3 | data[_TEMPERATURE + 2] >> 5
            self.t = steps * 1000 >> 7

    def _read_registers(self) -> bytearray:
        data = self._registers
        self._transfer(_READ_FROM_CR0, data)
        # A dead chip, or one that has just lost power, reads 0 °C with no fault.
        if data[0] | _ONE_SHOT != self._start[1] or data[1] != self._start[2]:
            raise OSError("no MAX31856")
        return data
