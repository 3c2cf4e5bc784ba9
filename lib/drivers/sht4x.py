"""Sensirion SHT40, SHT41 and SHT45 humidity sensors."""

from drivers import const
from drivers.sensirion import Sensor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import Waits

PULSE_MS = 1110  # the longest pulse, and the measurement that ends it

_READ_SERIAL_NUMBER = b"\x89"
_MEASURE = b"\xfd"  # high repeatability: 8.3 ms at most
_HEAT = b"\x39"  # 200 mW for one second
_ANSWER_MS = const(10)


class SHT4x(Sensor):
    name = "sht4x"

    def identify(self) -> "Waits":
        """Read `serial_number`. Harmless to an SHT3x at the same address, which does not answer."""
        yield from self._ask(_READ_SERIAL_NUMBER, _ANSWER_MS, self._answer)
        self.serial_number = self._answered_number()

    def measure(self) -> "Waits":
        """Read `t` and `rh`. The humidity is not clamped: it spans -6 to 119 %."""
        yield from self._ask(_MEASURE, _ANSWER_MS, self._answer)
        self._take_measurement(-6000, 125_000)

    def heat(self) -> "Waits":
        """Run one heater pulse, which ends by itself. `t` and `rh` are then the hot chip's."""
        yield from self._ask(_HEAT, PULSE_MS, self._answer)
        self._take_measurement(-6000, 125_000)
