"""Bosch BMP280 and BME280, after their datasheets: the compensation formulas, run backwards."""

import struct

from hygro.sim.models.chip import NUMBER, Lag, clamp
from hygro.sim.models.registers import RegisterChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World

_TRIM, _ID, _RESET, _HUMIDITY_CONTROL = 0x88, 0xD0, 0xE0, 0xF2
_STATUS, _CONTROL, _CONFIGURATION, _DATA = 0xF3, 0xF4, 0xF5, 0xF7
_MEASURING, _LOADING_TRIM = 0x08, 0x01
_SKIPPED = 0x80000
_SKIPPED_HUMIDITY = b"\x80\x00"
_START_UP_MS = 2
_NORMAL_MODE = 3
_TRIM_BYTES = 24
_PART_OF_TRIM = 18  # without its last three words, the pressure is wrong but believable

# The BMP280 datasheet's worked example, and typical humidity trim.
_T1, _T2, _T3 = 27504, 26435, -1000
_P = (36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000)
_H1, _H2, _H3, _H4, _H5, _H6 = 75, 362, 0, 313, 50, 30


def _samples(code: int) -> int:
    return 1 << min(code - 1, 4) if code else 0


def _fine(raw_t: float) -> float:
    difference = raw_t / 16 - _T1
    return difference * _T2 / 1024 + difference * difference * _T3 / 2**26


def _raw_temperature(t_c: float) -> float:
    raw_t = _T1 * 16.0
    for _ in range(5):  # nearly linear, so each round gains a factor of 100
        raw_t += (t_c * 5120 - _fine(raw_t)) * 16384 / _T2
    return raw_t


def _raw_pressure(pressure_pa: float, fine: float) -> float:
    p1, p2, p3, p4, p5, p6, p7, p8, p9 = _P
    u = fine / 2 - 64000
    offset = p4 * 65536.0 + p5 * u / 2 + p6 * u * u / 2**17
    gain = p1 * (1 + (p2 * u + p3 * u * u / 2**19) / 2.0**34)
    linear = target = min(pressure_pa, 200_000.0)
    for _ in range(4):
        linear = target - (p9 * linear * linear / 2.0**31 + p8 * linear / 2**15 + p7) / 16
    return 2**20 - offset / 4096 - linear * gain / 6250


def _raw_humidity(rh_pct: float, fine: float) -> float:
    v = fine - 76800
    g = 1 + _H3 * v / 2**26
    linear = rh_pct
    for _ in range(4):
        linear = rh_pct / (1 - _H1 * linear / 2**19)
    return linear / (_H2 / 65536 * g * (1 + _H6 * v * g / 2**26)) + 64 * _H4 + _H5 * v / 2**14


def _twenty_bits(count: int) -> bytes:
    return struct.pack(">I", count << 4)[1:]


class Bmp280(RegisterChip):
    name = "bmp280"
    role = "pressure"
    settings = {"address": int, "pressure_error_pa": NUMBER, "needs_reset": (False, True)}
    address = 0x76
    pressure_error_pa = 0.0
    needs_reset = False  # its trim is wrong until a soft reset (esphome/issues 3383)

    _chip_id = 0x58
    _has_humidity = False
    _groups = (
        (_DATA, "raw pressure and temperature"),
        (_CONFIGURATION, "filter and standby time"),
        (_CONTROL, "oversampling and mode"),
        (_STATUS, "status"),
        (_HUMIDITY_CONTROL, "humidity oversampling"),
        (_RESET + 1, "humidity trim"),
        (_RESET, "reset"),
        (_ID, "chip id"),
        (_TRIM, "factory trim"),
        (0, "no register"),
    )

    def power_up(self) -> None:
        registers = self._registers = bytearray(256)
        registers[_ID] = self._chip_id
        registers[_STATUS] = _LOADING_TRIM
        self._was_reset = False
        registers[_DATA : _DATA + 6] = _twenty_bits(_SKIPPED) * 2
        registers[_DATA + 6] = 0x80 if self._has_humidity else 0
        self._humidity_samples = 0
        self._done_ms = self.clock.ms + _START_UP_MS
        self._inputs: "tuple | None" = None
        self._result = b""

    def write(self, data: bytes) -> bool:
        # Unlike reads, writes do not advance: they are pairs of register and value.
        for index in range(0, len(data), 2):
            self._pointer = data[index]
            if index + 1 < len(data):
                self._store(data[index], data[index + 1])
        return True

    def _store(self, register: int, value: int) -> None:
        registers = self._registers
        if register == _RESET and value == 0xB6:
            self.power_up()
            self._was_reset = True
        elif register == _CONFIGURATION or (register == _HUMIDITY_CONTROL and self._has_humidity):
            registers[register] = value
        elif register == _CONTROL:
            registers[_CONTROL] = value
            self._humidity_samples = _samples(registers[_HUMIDITY_CONTROL] & 7)
            if value & 3:
                self._start_conversion()

    def _catch_up(self) -> None:
        registers = self._registers
        busy = self.clock.ms < self._done_ms
        if registers[_STATUS] & _LOADING_TRIM:
            self._load_trim(whole=not busy and (self._was_reset or not self.needs_reset))
        if busy:
            return
        if registers[_CONTROL] & 3 == _NORMAL_MODE:
            self._convert()
        elif registers[_STATUS] & _MEASURING:
            registers[_CONTROL] &= ~3
        registers[_DATA : _DATA + len(self._result)] = self._result
        registers[_STATUS] = 0

    def _load_trim(self, whole: bool) -> None:
        count = _TRIM_BYTES if whole else _PART_OF_TRIM
        words = struct.pack("<HhhHhhhhhhhh", _T1, _T2, _T3, *_P)
        self._registers[_TRIM : _TRIM + count] = words[:count]
        if self._has_humidity:
            self._registers[0xA1] = _H1
            nibbles = (_H5 & 15) << 4 | _H4 & 15
            trim = (_H2, _H3, _H4 >> 4, nibbles, _H5 >> 4, _H6)
            struct.pack_into("<hBbBbb", self._registers, _RESET + 1, *trim)

    def _start_conversion(self) -> None:
        control = self._registers[_CONTROL]
        busy_ms = 1.25 + 2.3 * _samples(control >> 5)
        for samples in (_samples(control >> 2 & 7), self._humidity_samples):
            busy_ms += 2.3 * samples + 0.575 if samples else 0
        self._done_ms = self.clock.ms + busy_ms
        self._registers[_STATUS] |= _MEASURING
        self._convert()

    def _convert(self) -> None:
        world = self.world
        world.refresh()
        control = self._registers[_CONTROL]
        t_c, rh_pct = self._air()
        noise_pa = self.noise(3.3 / (_samples(control >> 2 & 7) or 1) ** 0.5)
        pressure_pa = world.pressure_pa + self.pressure_error_pa + noise_pa
        inputs = (t_c, pressure_pa, rh_pct, control >> 2, self._registers[_CONFIGURATION])
        if inputs == self._inputs:
            return
        self._inputs = inputs
        raw_t = self._quantised(_raw_temperature(t_c), control >> 5)
        fine = _fine(raw_t) if control >> 5 else t_c * 5120
        raw_p = self._quantised(_raw_pressure(pressure_pa, fine), control >> 2 & 7)
        self._result = _twenty_bits(raw_p) + _twenty_bits(raw_t)
        if rh_pct is not None:
            self._result += struct.pack(">H", clamp(_raw_humidity(rh_pct, fine), 0, 65535))
        elif self._has_humidity:
            self._result += _SKIPPED_HUMIDITY

    def _air(self) -> "tuple[float, float | None]":
        """The temperature and, if it is being measured, the humidity that the chip finds."""
        return self.world.board_t_c(), None

    def _quantised(self, raw: float, oversampling: int) -> int:
        """16 bits from one sample, up to 20 from sixteen or through the filter."""
        if not oversampling:
            return _SKIPPED
        step = 1 if self._registers[_CONFIGURATION] & 0x1C else 16 // _samples(oversampling)
        return clamp(raw / step, 0, 0xFFFFF // step) * step


class Bme280(Bmp280):
    name = "bme280"
    _chip_id = 0x60
    _has_humidity = True
    settings = {"t_error_k": NUMBER, "rh_error_pct": NUMBER, "rh_gain": NUMBER}
    settings.update(Bmp280.settings)
    t_error_k = 0.0
    rh_error_pct = 0.0
    rh_gain = 1.0

    def __init__(self, world: "World") -> None:
        self._t_lag = Lag(world, 5.0)
        self._rh_lag = Lag(world, 1.0)
        super().__init__(world)

    def _air(self) -> "tuple[float, float | None]":
        world = self.world
        t_c = self._t_lag.follow(world.board_t_c() + world.sensor_warming_k)
        rh_pct = None
        if self._humidity_samples:
            rh_pct = self._rh_lag.follow(world.sensor_rh_pct(t_c)) * self.rh_gain
            rh_pct += self.rh_error_pct + self.noise(0.07 / self._humidity_samples**0.5)
        return t_c + self.t_error_k, rh_pct


class Bmp180(RegisterChip):
    """Bought by mistake for a BMP280. Only its id is modelled."""

    name = "bmp180"
    role = "pressure"
    address = 0x77
    _chip_id = 0x55
    _groups = ((_ID + 1, "not modelled"), (_ID, "chip id"), (0, "not modelled"))

    def power_up(self) -> None:
        self._registers = bytearray(256)
        self._registers[_ID] = self._chip_id

    def write(self, data: bytes) -> bool:
        self._pointer = data[0] if data else self._pointer
        return True


class Bme680(Bmp180):
    name = "bme680"
    _chip_id = 0x61
