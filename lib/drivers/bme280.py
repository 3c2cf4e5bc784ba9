"""Bosch BME280: a BMP280 that measures humidity too."""

import struct

from drivers import const
from drivers.bmp280 import BMP280, fine_temperature

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import Waits

_FIRST_TRIM = const(0xA1)
_OTHER_TRIM = const(0xE1)
_HUMIDITY_CONTROL = const(0xF2)
_EIGHT_SAMPLES = b"\x04"  # the noise of one would keep a salt jar from ever being steady
_ONE = const(1 << 26)


class BME280(BMP280):
    serial_number = None
    was_heated = False
    t = 0
    rh = 0

    _measure_ms = 29  # 27.7 at most
    _register_count = 12

    def measure(self) -> "Waits":
        """Read `pressure`, `t` and `rh`. The humidity is not clamped."""
        if self.name != "bme280":
            raise OSError("a BMP280 has no humidity sensor")
        yield from super().measure()
        fine = fine_temperature(self._trim, self._t_count)
        self.t = fine * 25 // 128
        count = self._registers[10] << 8 | self._registers[11]
        self.rh = humidity(self._humidity_trim, fine, count)

    def _read_trim(self) -> None:
        h1 = self._read_twice(_FIRST_TRIM, 1)[0]
        others = self._read_twice(_OTHER_TRIM, 7)
        h2, h3, h4, nibbles, h5, h6 = struct.unpack("<hBbBbb", others)
        self._humidity_trim = (h1, h2, h3, h4 << 4 | nibbles & 15, h5 << 4 | nibbles >> 4, h6)
        super()._read_trim()

    def _start(self) -> None:
        # Each time, since a chip that has lost power for a moment would skip the humidity.
        self._i2c.writeto_mem(self.address, _HUMIDITY_CONTROL, _EIGHT_SAMPLES)
        super()._start()


def humidity(trim: tuple[int, ...], fine: int, count: int) -> int:
    """Thousandths of a percent, by the datasheet's polynomial, with fractions in 26 bits."""
    h1, h2, h3, h4, h5, h6 = trim
    above_15 = fine - 76_800
    counts = (count - 64 * h4 << 14) - h5 * above_15  # in 1/16384
    gain = _ONE + h3 * above_15
    gain = gain * (_ONE + (h6 * above_15 * gain >> 26)) >> 26
    linear = counts * h2 * gain * 1000 >> 56
    return linear - (h1 * linear * linear // 1000 >> 19)
