"""What Sensirion's SHT4x and SHT3x have in common: words with CRCs, a die, and its heater."""

import math

from hygro.sim.models.chip import NUMBER, I2CChip, Lag, clamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World

# Kelvin per watt and time constant in ms, of the die and of the board under it. The datasheets
# give neither: these make a 200 mW pulse of one second warm it by 25 K and linger for a minute.
_THERMAL_PATHS = ((180, 1000), (150, 12_000))


def _crc_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = (crc << 1) ^ 0x131 if crc & 0x80 else crc << 1
    return crc


_CRC_TABLE = bytes(_crc_of_byte(byte) for byte in range(256))


def crc8(*data: int) -> int:
    crc = 0xFF
    for byte in data:
        crc = _CRC_TABLE[crc ^ byte]
    return crc


class Heater:
    def __init__(self) -> None:
        self.total_ms = 0.0
        self._excess_k = [0.0, 0.0]
        self._at_ms = 0.0
        self._watts = 0.0
        self._off_ms = 0.0

    def switch(self, now_ms: float, watts: float, duration_ms: float = 1e15) -> None:
        self.excess_k(now_ms)
        self._watts, self._off_ms = watts, now_ms + duration_ms

    def excess_k(self, now_ms: float) -> float:
        """How much warmer the die is than it would have been."""
        if self._watts and now_ms >= self._off_ms:
            self._run_until(self._off_ms)
            self._watts = 0.0
        self._run_until(now_ms)
        return sum(self._excess_k)

    def forecast_k(self, at_ms: float) -> float:
        """The excess at a later time, if nothing is switched before then."""
        state = (self.total_ms, list(self._excess_k), self._at_ms, self._watts)
        excess_k = self.excess_k(at_ms)
        self.total_ms, self._excess_k, self._at_ms, self._watts = state
        return excess_k

    def _run_until(self, now_ms: float) -> None:
        elapsed_ms = now_ms - self._at_ms
        if elapsed_ms <= 0:
            return
        self._at_ms = now_ms
        if self._watts:
            self.total_ms += elapsed_ms
        elif self._excess_k[1] < 1e-5:
            self._excess_k[0] = self._excess_k[1] = 0.0
            return
        for path, (kelvin_per_watt, time_constant_ms) in enumerate(_THERMAL_PATHS):
            final_k = self._watts * kelvin_per_watt
            left = math.exp(-elapsed_ms / time_constant_ms)
            self._excess_k[path] = final_k + (self._excess_k[path] - final_k) * left


class Sht(I2CChip):
    role = "humidity"
    faults = ("unplugged", "bad_crc")
    settings = {
        "address": int,
        "serial_number": int,
        "t_error_k": NUMBER,
        "rh_error_pct": NUMBER,
        "rh_gain": NUMBER,
        "foreign_command": ("nack", "ignore"),
    }
    address = 0x44
    serial_number = 0x0F3A5C71
    t_error_k = 0.0
    rh_error_pct = 0.0
    rh_gain = 1.0
    # The datasheets do not say whether an unknown command fails on the write ("nack") or only on
    # the read that follows ("ignore").
    foreign_command = "nack"

    _rh_scale = (0, 100)  # %RH at count 0, and the span
    _rh_response_s = 8.0
    _noise = (0.02, 0.033)  # one sigma at high repeatability, in K and %RH

    def __init__(self, world: "World") -> None:
        self.conversions = 0
        self._heater = Heater()
        self._t_lag = Lag(world, 5.0)
        self._rh_lag = Lag(world, self._rh_response_s)
        self._meaning = ""
        self._words: "tuple[int, ...]" = ()
        self._words_are = ""
        self._outgoing = b""
        super().__init__(world)

    @property
    def heater_ms(self) -> float:
        """How long the heater has been on in all."""
        self._heater.excess_k(self.clock.ms)
        return self._heater.total_ms

    def power_up(self) -> None:
        self._heater.switch(self.clock.ms, 0.0)
        self._answer(1.0, "")

    def general_call(self, data: bytes) -> bool:
        if data == b"\x06":
            self.power_up()
        return True

    def read(self, count: int) -> bytes:
        data, self._outgoing = self._outgoing[:count], self._outgoing[count:]
        return data + b"\xff" * (count - len(data))

    def describe(self, data: bytes, reading: bool) -> str:
        if not reading:
            return self._meaning
        if self._words_are != "measurement" or len(data) < 6:
            return self._words_are
        t_c = -45 + 175 * (data[0] << 8 | data[1]) / 65535
        rh_pct = self._rh_scale[0] + self._rh_scale[1] * (data[3] << 8 | data[4]) / 65535
        good = crc8(data[0], data[1]) == data[2] and crc8(data[3], data[4]) == data[5]
        return f"{t_c:.2f} °C, {rh_pct:.2f} %RH, CRC {'good' if good else 'bad'}"

    def _busy(self) -> bool:
        return self.clock.ms < self._ready_ms

    def _answer(self, busy_ms: float, meaning: str, *words: int) -> None:
        self._ready_ms = self.clock.ms + busy_ms
        self._words, self._words_are = words, meaning

    def _answer_serial_number(self) -> None:
        self._answer(0.5, "serial number", self.serial_number >> 16, self.serial_number & 0xFFFF)

    def _start_reading(self) -> bool:
        """A result can be read once, when it is ready."""
        if self._busy() or not self._words:
            return False
        frame = bytearray()
        for word in self._words:
            frame.extend(bytes((word >> 8, word & 0xFF, crc8(word >> 8, word & 0xFF))))
        if self.fault == "bad_crc":
            frame[0] ^= 0x04  # one bit flipped on the wire: a believable, wrong value
        self._outgoing, self._words = bytes(frame), ()
        return True

    def _measure(self, busy_ms: float, noise_factor: float = 1.0, heated_ms: float = 0.0) -> None:
        world = self.world
        world.refresh()
        self.conversions += 1
        cold_c = world.t_c + world.sensor_warming_k
        heater, now_ms = self._heater, self.clock.ms
        excess_k = heater.forecast_k(now_ms + heated_ms) if heated_ms else heater.excess_k(now_ms)
        t_c = self._t_lag.follow(cold_c) + excess_k
        rh_pct = self._rh_lag.follow(world.sensor_rh_pct(t_c))
        t_c += self.t_error_k + self.noise(self._noise[0] * noise_factor)
        rh_pct = rh_pct * self.rh_gain + self.rh_error_pct
        rh_pct += self.noise(self._noise[1] * noise_factor)
        t_count = clamp((t_c + 45) * 65535 / 175, 0, 65535)
        rh_count = clamp((rh_pct - self._rh_scale[0]) * 65535 / self._rh_scale[1], 0, 65535)
        self._answer(heated_ms + busy_ms, "measurement", t_count, rh_count)

    def _refuse(self) -> bool:
        self._meaning = "not a command of this chip"
        return self.foreign_command == "ignore"
