"""Sensirion SHT30, SHT31, SHT35 and SHT85 humidity sensors."""

from drivers import const
from drivers.sensirion import Sensor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import Waits

_STOP_PERIODIC_MODE = b"\x30\x93"
_HEATER_OFF = b"\x30\x66"
_READ_STATUS = b"\xf3\x2d"
_READ_SERIAL_NUMBER = b"\x36\x82"
_MEASURE = b"\x24\x00"  # high repeatability, without stretching the clock

_COMMAND_MS = const(2)
_SERIAL_NUMBER_MS = const(5)
_MEASURE_MS = const(16)
_HEATER_ON = const(0x20)  # in the status word's first byte
_NOT_NUMBERS = ("00000000", "FFFFFFFF")


class SHT3x(Sensor):
    name = "sht3x"

    def identify(self) -> "Waits":
        """Stop whatever another program left running, and read `serial_number`.

        That command is not in the datasheet. Copies refuse it or answer with junk, and have None.
        """
        self._i2c.writeto(self.address, _STOP_PERIODIC_MODE)
        yield _MEASURE_MS  # it first finishes the measurement in progress
        yield from self._ask(_READ_STATUS, _COMMAND_MS, bytearray(3))
        # A number counts once it has come twice. The third try makes up for a damaged answer.
        heard = [self.serial_number]
        for _ in range(3):
            try:
                yield from self._ask(_READ_SERIAL_NUMBER, _SERIAL_NUMBER_MS, self._answer)
            except OSError:
                continue
            number = self._answered_number()
            if number in heard and number not in _NOT_NUMBERS:
                self.serial_number = number
                return
            heard.append(number)
        self.serial_number = None

    def measure(self) -> "Waits":
        """Read `t` and `rh`, and turn the heater off if it is on: it has no timer."""
        # Asking for the status also proves that this is still an SHT3x. To an SHT4x plugged in
        # meanwhile, the first byte of the measuring command would mean "heat".
        status = bytearray(3)
        yield from self._ask(_READ_STATUS, _COMMAND_MS, status)
        self.was_heated = bool(status[0] & _HEATER_ON)
        if self.was_heated:
            self._i2c.writeto(self.address, _HEATER_OFF)
            yield _COMMAND_MS
        yield from self._ask(_MEASURE, _MEASURE_MS, self._answer)
        self._take_measurement(0, 100_000)
