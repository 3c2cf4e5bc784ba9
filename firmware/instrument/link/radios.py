"""Starts and stops Bluetooth and MQTT as their settings say. It exists only while one is on."""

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
_SETTLE_MS = 500  # starting blocks and stopping hangs up, so the screen and the reply go first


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
        for part in self._running.values():
            wait_ms = min(wait_ms, part.step(now_ms))
        for key in _TITLES:
            if self._applied[key] != self._settings[key]:
                if self._apply_ms is None:
                    self._apply_ms = after(now_ms, _SETTLE_MS)
                if between(now_ms, self._apply_ms) > 0:
                    return min(wait_ms, between(now_ms, self._apply_ms))
                self._apply(key, self._settings[key])
                return 0
        self._apply_ms = None
        return wait_ms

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
            problem = "Too little memory for %s." % _TITLES[key]
        except OSError:
            problem = "The radio did not start."
        self._problems[key] = problem
        self._recorder.notify(problem)

    def _start(self, key: str, value: str) -> "Any":
        board, meter, battery = self._board, self._meter, self._battery
        if key == "bluetooth":
            from instrument.link.bluetooth_link import BluetoothLink

            parts = board.ticks_ms, meter, battery, self._open_session
            return BluetoothLink(board.open_radio(), value == "link", *parts)
        from instrument.link.mqtt.publisher import Publisher

        return Publisher(board, self._clock, meter, battery, self._recorder)

    def _stop(self, key: str) -> None:
        self._problems.pop(key, None)
        if key in self._running:
            self._running.pop(key).stop()
