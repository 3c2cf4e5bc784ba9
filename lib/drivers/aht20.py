"""Aosong AHT20 humidity sensor. The AHT21, AHT25 and DHT20 speak alike; the AHT10 has no CRC."""

from drivers import const
from drivers.sensirion import ChecksumError, crc_between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import I2C, Waits

_LOAD_CALIBRATION = b"\xbe\x08\x00"
_MEASURE = b"\xac\x33\x00"
_LOAD_MS = const(10)
_MEASURE_MS = const(80)
_LATE_MS = const(40)

# In the status, which is the first byte of every answer.
_BUSY = const(0x80)
_CALIBRATED = const(0x08)


class AHT20:
    name = "aht20"
    serial_number = None
    was_heated = False

    def __init__(self, i2c: "I2C", address: int = 0x38) -> None:
        self.address = address
        self.t = 0
        self.rh = 0
        self._i2c = i2c
        self._answer = bytearray(7)

    def measure(self) -> "Waits":
        """Read `t` and `rh`. More often than once a second, the chip warms itself."""
        if not self._read()[0] & _CALIBRATED:
            self._i2c.writeto(self.address, _LOAD_CALIBRATION)
            yield _LOAD_MS
        self._i2c.writeto(self.address, _MEASURE)
        yield _MEASURE_MS
        data = self._read()
        if data[0] & _BUSY:
            yield _LATE_MS
            self._read()
        if crc_between(data, 0, 6) != data[6]:
            raise ChecksumError("bad CRC")
        rh_count = data[1] << 12 | data[2] << 4 | data[3] >> 4
        t_count = (data[3] & 0x0F) << 16 | data[4] << 8 | data[5]
        # A count of 0 would be -50 °C, beyond its range: it has lost power since the command.
        if data[0] & (_BUSY | _CALIBRATED) != _CALIBRATED or not t_count:
            raise OSError("no measurement")
        # 100 % and 200 K to 2**20 counts. The two lowest bits go, to keep to small integers.
        self.rh = (rh_count >> 2) * 3125 + 4096 >> 13
        self.t = ((t_count >> 2) * 3125 + 2048 >> 12) - 50_000

    def _read(self) -> bytearray:
        self._i2c.readfrom_into(self.address, self._answer)
        return self._answer
