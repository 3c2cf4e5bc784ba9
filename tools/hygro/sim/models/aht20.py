"""Aosong AHT20, after its datasheet of May 2021, and the older one's two further commands."""

from hygro.sim.models.chip import NUMBER, I2CChip, Lag, clamp
from hygro.sim.models.sht import crc8

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World

_BUSY, _CALIBRATED, _AT_REST = 0x80, 0x08, 0x10
_POWER_UP_MS, _RESET_MS, _LOAD_MS, _MEASURE_MS = 100, 20, 10, 80
_COUNTS = 1 << 20
_MEANINGS = {
    b"": "is anyone there?",
    b"\x71": "ask for the status",
    b"\xac\x33\x00": "measure",
    b"\xba": "reset",
    b"\xbe\x08\x00": "load the calibration",
}


class Aht20(I2CChip):
    name = "aht20"
    role = "humidity"
    faults = ("unplugged", "bad_crc")
    settings = {
        "t_error_k": NUMBER,
        "rh_error_pct": NUMBER,
        "rh_gain": NUMBER,
        "starts_calibrated": (True, False),
    }
    address = 0x38
    t_error_k = 0.0
    rh_error_pct = 0.0
    rh_gain = 1.0
    starts_calibrated = True

    def __init__(self, world: "World") -> None:
        self._t_lag = Lag(world, 5.0)
        self._rh_lag = Lag(world, 8.0)
        super().__init__(world)

    def power_up(self) -> None:
        self._awake_ms = self._done_ms = self.clock.ms + _POWER_UP_MS
        self._loaded = False
        self._result = self._converting = bytes(5)
        self._outgoing = b""

    def select(self, reading: bool) -> bool:
        busy = self.clock.ms < self._done_ms
        if not busy:
            self._result = self._converting
        calibrated = self._loaded or self.starts_calibrated
        status = _AT_REST | (_BUSY if busy else 0) | (_CALIBRATED if calibrated else 0)
        frame = bytearray((status,)) + self._result
        frame.append(crc8(*frame))
        if self.fault == "bad_crc":
            frame[1] ^= 0x04
        self._outgoing = bytes(frame)
        return self.clock.ms >= self._awake_ms

    def write(self, data: bytes) -> bool:
        meaning = _MEANINGS.get(data)
        if meaning == "measure":
            self._measure()
        elif meaning == "reset":
            self.power_up()
            self._awake_ms = self._done_ms = self.clock.ms + _RESET_MS
        elif meaning == "load the calibration":
            self._loaded = True
            self._done_ms = self.clock.ms + _LOAD_MS
        return meaning is not None

    def read(self, count: int) -> bytes:
        data, self._outgoing = self._outgoing[:count], self._outgoing[count:]
        return data + b"\xff" * (count - len(data))

    def describe(self, data: bytes, reading: bool) -> str:
        if not reading:
            return _MEANINGS.get(data, "not a command of this chip")
        if len(data) < 7 or data[0] & _BUSY:
            return "status"
        rh_count, t_count = divmod(int.from_bytes(data[1:6], "big"), _COUNTS)
        t_c, rh_pct = 200 * t_count / _COUNTS - 50, 100 * rh_count / _COUNTS
        return f"{t_c:.2f} °C, {rh_pct:.2f} %RH, CRC {'bad' if crc8(*data[:7]) else 'good'}"

    def _measure(self) -> None:
        world = self.world
        world.refresh()
        t_c = self._t_lag.follow(world.t_c + world.sensor_warming_k)
        rh_pct = self._rh_lag.follow(world.sensor_rh_pct(t_c)) * self.rh_gain
        t_c += self.t_error_k + self.noise(0.1 / 3)  # the repeatability, taken for three sigma
        rh_pct += self.rh_error_pct + self.noise(0.1 / 3)
        t_count = clamp((t_c + 50) * _COUNTS / 200, 0, _COUNTS - 1)
        rh_count = clamp(rh_pct * _COUNTS / 100, 0, _COUNTS - 1)
        self._converting = (rh_count * _COUNTS + t_count).to_bytes(5, "big")
        self._done_ms = self.clock.ms + _MEASURE_MS
