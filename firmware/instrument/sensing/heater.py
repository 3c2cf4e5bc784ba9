"""Drying an SHT4x with its heater, and knowing when it has cooled.

The datasheet allows a duty of 10 %, air below 65 °C and a chip below 125 °C. A new drying cannot
start until the last has cooled, and a file on flash carries that across a reset, so no order
of presses and resets can exceed the duty, or get a hot reading shown as the air's.
"""

from drivers import const
from drivers.sht4x import PULSE_MS, SHT4x
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from drivers.buses import Waits
    from instrument.sensing.channels import Humidity
    from instrument.storage.flash import Flash

_PULSES = const(5)
_PERIOD_MS = const(12_000)
_COOLING_MS = const(60_000)  # the chip takes seconds, but the breakout under it is slower
_HOTTEST_AIR = const(65_000)
_HOTTEST_CHIP = const(110_000)  # leaves a margin for the next pulse to end hotter


class Heater:
    def __init__(self, board: "Board", flash: "Flash", file_name: str) -> None:
        self.pulsing = False
        self.left_s = 0
        self._board = board
        self._flash = flash
        self._file_name = file_name
        self._sensor: SHT4x | None = None
        self._pulse: "Waits | None" = None
        self._pulses_left = 0
        self._due = self._next_pulse_at = self._cool_at = board.ticks_ms()

    def dry(self, humidity: "Humidity", now_ms: int) -> str | None:
        """Plan the pulses, or return the reason for not doing so."""
        sensor = humidity.driver
        if not isinstance(sensor, SHT4x) or humidity.flags:
            return "No humidity sensor"
        if sensor.t >= _HOTTEST_AIR:
            return "Air is above 65 °C"
        try:
            self._flash.write(self._file_name, b"hot")
        except OSError:
            return "Flash is full"
        # A driver of its own, so that a hot result never lands where the air's are read.
        self._sensor = SHT4x(self._board.i2c, sensor.address)
        self._pulses_left = _PULSES
        self._next_pulse_at = now_ms
        self._plan(now_ms)
        return None

    def cool(self) -> None:
        """Wait out heat of unknown age, such as a pulse that a reset has left running."""
        now_ms = self._board.ticks_ms()
        self._await(iter((PULSE_MS,)))
        self._cool_at = after(now_ms, PULSE_MS + _COOLING_MS)
        self._plan(now_ms)

    def stop(self) -> None:
        self._pulses_left = 0
        self._plan(self._board.ticks_ms())

    def step(self, now_ms: int, sensor_is_free: bool) -> int:
        if self._pulse and between(now_ms, self._due) <= 0:
            self._await(self._pulse)
        if self._sensor and self._pulses_left and between(now_ms, self._next_pulse_at) <= 0:
            if not sensor_is_free:
                return IDLE_MS  # the step that ends the measurement comes here too
            self._pulses_left -= 1
            self._await(self._sensor.heat())
            started_at = self._board.ticks_ms()
            self._next_pulse_at = after(started_at, _PERIOD_MS)
            self._cool_at = after(started_at, PULSE_MS + _COOLING_MS)
        self._plan(now_ms)
        if not self.left_s:
            self._remove_file()
            return IDLE_MS
        if self._pulse:
            return between(now_ms, self._due)
        return between(now_ms, self._next_pulse_at if self._pulses_left else self._cool_at)

    def _await(self, pulse: "Waits") -> None:
        try:
            self._due = after(self._board.ticks_ms(), next(pulse) + 1)
            self._pulse = pulse
        except StopIteration:
            self._pulse = None
            if self._sensor and self._sensor.t > _HOTTEST_CHIP:
                self._pulses_left = 0
        except OSError:  # unplugged, or reset by the dip in its supply
            self._pulse = None
            self._pulses_left = 0
        self.pulsing = self._pulse is not None

    def _plan(self, now_ms: int) -> None:
        if self._pulses_left:
            left_ms = max(0, between(now_ms, self._next_pulse_at))
            left_ms += (self._pulses_left - 1) * _PERIOD_MS + PULSE_MS + _COOLING_MS
        else:
            left_ms = max(0, between(now_ms, self._cool_at))
        self.left_s = (left_ms + 999) // 1000

    def _remove_file(self) -> None:
        try:
            self._flash.remove(self._file_name)
        except OSError:
            pass  # the only cost is a needless wait after the next reset
