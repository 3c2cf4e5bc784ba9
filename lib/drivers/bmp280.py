"""Bosch BMP280 barometer, and a BME280 used as one. drivers/bme280.py reads its humidity too."""

import struct

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from drivers.buses import I2C, Waits

_TRIM = const(0x88)
_CHIP_ID = const(0xD0)
_RESET = const(0xE0)
_STATUS = const(0xF3)  # followed by the control and filter registers, a gap, and the results
_CONTROL = 0xF4

_BME280_ID = const(0x60)
_BMP280_IDS = (0x56, 0x57, 0x58)
_RESET_WORD = b"\xb6"
_COPYING_TRIM = const(0x01)
_MEASURING = const(0x08)
_OVERSAMPLING = const(0x28)  # temperature once, pressure twice
_MEASURE_ONCE = b"\x29"  # that, in forced mode, after which the chip sleeps
_START_UP_MS = const(2)
_START_UP_TRIES = const(5)

# The chip has no checksum. Far outside its range of 300 to 1100 hPa, the bytes were damaged.
_LOWEST_PA = const(20_000)
_HIGHEST_PA = const(130_000)


class BMP280:
    _measure_ms = 10  # 8.7 at most
    _register_count = 10

    def __init__(self, i2c: "I2C", address: int = 0x76) -> None:
        chip_id = self._chip_id = i2c.readfrom_mem(address, _CHIP_ID, 1)[0]
        if chip_id != _BME280_ID and chip_id not in _BMP280_IDS:
            raise OSError("not a BMP280 or BME280")
        self.name = "bme280" if chip_id == _BME280_ID else "bmp280"
        self.address = address
        self.pressure = 0
        self._i2c = i2c
        self._trim: "tuple[int, ...]" = ()
        self._t_count = 0
        self._registers = bytearray(self._register_count)

    def measure(self) -> "Waits":
        """Read `pressure`."""
        # A chip without our settings has lost power, or is another one with a trim of its own.
        if not self._trim or self._read_byte(_CONTROL) & 0xFC != _OVERSAMPLING:
            self._trim = ()
            yield from self._reset()
            self._read_trim()
        self._start()
        yield self._measure_ms
        data = self._registers
        self._i2c.readfrom_mem_into(self.address, _STATUS, data)
        # The results' reset value, 0x80000, is also a real reading (about 820 hPa), so a chip
        # that lost power is recognised by its control register instead.
        if data[0] & _MEASURING or data[1] & 0xFC != _OVERSAMPLING:
            raise OSError("no measurement")
        pressure_count = data[4] << 12 | data[5] << 4 | data[6] >> 4
        self._t_count = data[7] << 12 | data[8] << 4 | data[9] >> 4
        pressure = compensate(self._trim, self._t_count, pressure_count)
        if not _LOWEST_PA <= pressure <= _HIGHEST_PA:
            raise OSError("impossible pressure")
        self.pressure = pressure

    def _reset(self) -> "Waits":
        """Have the trim copied afresh. A bad copy gives a pressure that is wrong but believable."""
        if self._read_byte(_CHIP_ID) != self._chip_id:
            raise OSError("another kind of chip")
        self._i2c.writeto_mem(self.address, _RESET, _RESET_WORD)
        for _ in range(_START_UP_TRIES):
            yield _START_UP_MS
            if not self._read_byte(_STATUS) & _COPYING_TRIM:
                return
        raise OSError("the trim is not ready")

    def _read_trim(self) -> None:
        self._trim = struct.unpack("<HhhHhhhhhhhh", self._read_twice(_TRIM, 24))

    def _read_twice(self, register: int, count: int) -> bytes:
        """For the trim, in which a damaged bit would spoil every reading to come."""
        data = self._i2c.readfrom_mem(self.address, register, count)
        if data != self._i2c.readfrom_mem(self.address, register, count):
            raise OSError("the trim was damaged")
        return data

    def _read_byte(self, register: int) -> int:
        return self._i2c.readfrom_mem(self.address, register, 1)[0]

    def _start(self) -> None:
        self._i2c.writeto_mem(self.address, _CONTROL, _MEASURE_ONCE)


def fine_temperature(trim: tuple[int, ...], t_count: int) -> int:
    """In 1/5120 °C."""
    rise = t_count - (trim[0] << 4)
    return rise * ((trim[1] << 20) + rise * trim[2]) >> 34


def compensate(trim: tuple[int, ...], t_count: int, pressure_count: int) -> int:
    """Pa, by the datasheet's polynomials. Long integers give the same digits on every port."""
    p1, p2, p3, p4, p5, p6, p7, p8, p9 = trim[3:]
    above_25 = fine_temperature(trim, t_count) - 128_000
    offset = (p4 << 35) + above_25 * ((p5 << 17) + above_25 * p6)
    sensitivity = p1 * ((1 << 55) + above_25 * ((p2 << 20) + above_25 * p3))
    if not sensitivity:
        return 0
    counts = (0x100000 - pressure_count << 31) - offset
    linear = (counts * 6250 << 32) // sensitivity  # in 1/256 Pa, as is the next
    curvature = (linear * (linear * p9 + (p8 << 24)) >> 43) + (p7 << 4)
    return linear + curvature + 128 >> 8
