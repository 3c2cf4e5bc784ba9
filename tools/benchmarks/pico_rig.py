"""The whole instrument on the emulated Pico, worked by its buttons and read off its glass."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from host_tests.support.picture import Picture
from hygro.emulator.pico import Pico
from hygro.emulator.wiring import Wiring

CHIPS = ("sht4x", "max31856", "bmp280", "ssd1306", "ds3231")

_PRESS_MS = 40
_HOLD_MS = 800
_QUIET_MS = 20
_IDLE_SHARE = 0.1  # of the processor's time; waiting for a button takes far less
_BURST_GAP_MS = 5  # the rows of one picture follow each other closer than this
_CONVERSION_MS = 220  # of the slowest chip


class Handheld:
    def __init__(self, image: Path, files: Mapping[str, bytes] | None, noise: bool = False) -> None:
        self.pico = Pico(image, files)
        self.wiring = Wiring(self.pico, list(CHIPS), noise)
        self.press_ms, self.hold_ms = _PRESS_MS, _HOLD_MS
        self.world = self.wiring.rig.world
        # From each timed press to the end of the first picture it caused, and of the last.
        self.delays_ms: list[tuple[float, float]] = []

    def look(self) -> Picture:
        return Picture(self.wiring.frame())

    def wait_until(
        self, condition: Callable[[Picture], object], timeout_ms: float = 30_000
    ) -> float:
        """Returns the time at which that picture was complete."""
        writes = self.wiring.display_writes_ms
        end_ms = self.pico.time_ms + timeout_ms
        while self.pico.time_ms < end_ms:
            writes.clear()
            self.pico.run_until(lambda: writes, timeout_ms)
            complete_ms = self._end_of_picture()
            if condition(self.look()):
                return complete_ms
        raise TimeoutError(f"the screen still shows {self.look()}")

    def wait_for_reading(self) -> float:
        return self.wait_until(lambda picture: (picture.large_number() or "-")[-1].isdigit())

    def settle(self) -> None:
        """Run until the firmware has nothing to do."""
        while True:
            before_ms = self.pico.busy_ms + self.wiring.bus_ms
            self.pico.run(_QUIET_MS)
            if self.pico.busy_ms + self.wiring.bus_ms - before_ms < _IDLE_SHARE * _QUIET_MS:
                return

    def finish_reading(self) -> None:
        """Run to just after the next reading, so that what follows is not mixed up with one."""
        sensor = self.wiring.rig.chip("humidity")
        conversions = sensor.conversions
        while sensor.conversions == conversions:
            self.pico.run(_QUIET_MS)
        self.pico.run(_CONVERSION_MS)
        self.settle()

    def press(self, key: str, timed: bool = False) -> None:
        if timed:
            self.finish_reading()
        writes = self.wiring.display_writes_ms
        writes.clear()
        pressed_ms = self.pico.time_ms
        self._hold(key, self.press_ms)
        if timed and writes:
            self.delays_ms.append((self._end_of_picture() - pressed_ms, writes[-1] - pressed_ms))

    def go_home(self) -> None:
        self._hold("back", self.hold_ms)

    def choose(self, label: str, timed: bool = False) -> None:
        for _ in range(30):
            if self.look().is_selected(label):
                return self.press("ok", timed)
            self.press("down")
        raise LookupError(f"no {label!r} in the menu {self.look()}")

    def command(self, line: str) -> dict[str, Any]:
        serial = self.pico.serial
        serial.take()
        serial.write(line.encode() + b"\r")
        self.pico.run_until(lambda: b"\n" in serial.received.partition(b'{"ok"')[2], 30_000)
        reply = json.loads(next(row for row in serial.take().splitlines() if b'{"ok"' in row))
        if not reply["ok"]:
            raise RuntimeError(f"{line}: {reply['error']}")
        return reply

    def _hold(self, key: str, duration_ms: float) -> None:
        self.settle()
        self.wiring.set_key(key, True)
        self.pico.run(duration_ms)
        self.wiring.set_key(key, False)
        self.settle()
        self.pico.run(_PRESS_MS)
        self.settle()

    def _end_of_picture(self) -> float:
        writes = self.wiring.display_writes_ms
        while self.pico.time_ms - writes[-1] < _BURST_GAP_MS:
            self.pico.run(_BURST_GAP_MS)
        gaps = (a for a, b in zip(writes, writes[1:]) if b - a > _BURST_GAP_MS)
        return next(gaps, writes[-1])
