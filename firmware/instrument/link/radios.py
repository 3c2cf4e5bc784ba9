"""Starts and stops Bluetooth and MQTT as their settings say. It exists only while one is on."""

from drivers import const
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from boards.board import Board
    from instrument.link.guard import Guard
    from instrument.log.recorder import Recorder
    from instrument.measure.meter import Meter
    from instrument.sensing.battery import Battery
    from instrument.sensing.clock import Clock
    from instrument.storage.settings import Settings

_TITLES = {"bluetooth": "Bluetooth", "mqtt": "MQTT"}
_SETTLE_MS = const(
    500
)  # starting blocks and stopping hangs up, so the screen and the reply go first
_BLOCKING_MS = const(3000)  # allowed for the chip to start, or for a step of a TLS handshake
_ROOMY_S = const(5)  # the shortest interval of the log that has room for that
_SHORT_OF_MEMORY = "Too little memory for %s."


class Radios:
    def __init__(
        self,
        board: "Board",
        settings: "Settings",
        clock: "Clock",
        meter: "Meter",
        battery: "Battery",
        recorder: "Recorder",
        open_session: "Callable",
    ) -> None:
        self._board = board
        self._settings = settings
        self._clock = clock
        self._meter = meter
        self._battery = battery
        self._recorder = recorder
        self._open_session = open_session
        self._applied = dict.fromkeys(_TITLES, "off")
        self._running: "dict[str, Any]" = {}
        self._problems: dict[str, str] = {}  # why a part that is wanted is not running
        self._apply_ms: int | None = None

    @property
    def guard(self) -> "Guard | None":
        """Of the Bluetooth connection, if there is one."""
        return self._running["bluetooth"].guard if "bluetooth" in self._running else None

    @property
    def streaming(self) -> bool:
        return self.guard is not None and self._running["bluetooth"].session.wants_readings()

    def is_over(self) -> bool:
        return all(self._applied[key] == self._settings[key] == "off" for key in _TITLES)

    def status(self, key: str) -> dict:
        if key in self._running:
            return self._running[key].status()
        return {
            "state": self._problems.get(key, "off" if self._settings[key] == "off" else "starting")
        }

    def restart_mqtt(self) -> None:
        self._stop("mqtt")
        if self._applied["mqtt"] != "off":
            self._applied["mqtt"] = "changed"

    def publish(self) -> None:
        """Call after each reading."""
        for part in self._running.values():
            part.publish()

    def step(self, now_ms: int) -> int:
        wait_ms = IDLE_MS
        for key in _TITLES:
            try:
                if key in self._running:
                    wait_ms = min(wait_ms, self._running[key].step(now_ms))
            except MemoryError:  # the measuring matters more
                self._give_up(key, _SHORT_OF_MEMORY % _TITLES[key])
        for key in _TITLES:
            if self._applied[key] != self._settings[key]:
                if self._apply_ms is None:
                    self._apply_ms = after(now_ms, _SETTLE_MS)
                if between(now_ms, self._apply_ms) > 0:
                    return min(wait_ms, between(now_ms, self._apply_ms))
                if key == "bluetooth" and not self._may_block(now_ms):
                    return wait_ms  # MQTT holds back by itself, having noted where the log is
                self._apply(key, self._settings[key])
                return 0
        self._apply_ms = None
        return wait_ms

    def _may_block(self, now_ms: int) -> bool:
        """Not just before a logged reading, if the log leaves any better time."""
        recorder = self._recorder
        return recorder.due_in_ms(now_ms) > _BLOCKING_MS or recorder.interval_s < _ROOMY_S

    def _apply(self, key: str, value: str) -> None:
        self._stop(key)
        self._applied[key] = value
        if value == "off":
            if key == "mqtt":
                from instrument.link.mqtt import backlog

                backlog.forget(self._recorder.flash)
            return
        self._board.feed_watchdog()
        try:
            self._running[key] = self._start(key, value)
            return
        except ImportError:
            problem = "This board has no radio."
        except MemoryError:
            problem = _SHORT_OF_MEMORY % _TITLES[key]
        except OSError:
            problem = "The radio did not start."
        self._give_up(key, problem)

    def _give_up(self, key: str, problem: str) -> None:
        self._stop(key)
        self._problems[key] = problem
        self._recorder.notify(problem)

    def _start(self, key: str, value: str) -> "Any":
        board, meter, battery = self._board, self._meter, self._battery
        if key == "bluetooth":
            from instrument.link.bluetooth_link import BluetoothLink

            parts = board.ticks_ms, meter, battery, self._open_session
            return BluetoothLink(board.open_radio(), value == "link", *parts)
        from instrument.link.mqtt.publisher import Publisher

        return Publisher(board, self._clock, meter, battery, self._recorder, self._may_block)

    def _stop(self, key: str) -> None:
        self._problems.pop(key, None)
        if key in self._running:
            self._running.pop(key).stop()
