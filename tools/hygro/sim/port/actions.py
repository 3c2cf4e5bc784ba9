"""All that can be done to the simulator from outside. Arguments and results are JSON values.

An action that lets time pass is a generator, so that its caller can collect garbage meanwhile.
"""

import binascii

from hygro.sim.port.engine import RUNNING, Engine
from hygro.sim.port.inspection import Inspection
from hygro.sim.port.radio_actions import RadioActions, to_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator
    from typing import Any

DEFAULTS = {
    "board": "pico",
    "chips": None,
    "noise": False,
    "lag": False,
    "seed": 0,
    "air": None,
    "faults": None,
    "wiring": None,
    "ticks_ms": 0,
    "clock": None,
    "usb": None,
    "battery_mv": None,
    "flash_blocks": None,
    "crashes": "raise",
    "boot": True,
}
_PRESS_MS = 60


class Actions(Inspection, RadioActions):
    def start(self, given: "dict[str, Any]") -> None:
        for name in given:
            if name not in DEFAULTS:
                raise ValueError(f"no such option: {name}")
        options = dict(DEFAULTS, **given)
        if options["crashes"] not in ("raise", "restart"):
            raise ValueError('crashes is "raise" or "restart"')
        self._engine = engine = Engine(options)
        self._hardware, self._rig, self._world = engine.hardware, engine.rig, engine.rig.world
        self._names: "dict[str, Any]" = {"engine": engine, "rig": engine.rig}
        engine.core.set_ticks(options["ticks_ms"])
        if options["clock"] is not None:
            engine.core.set_time(options["clock"])
            if "clock" in self._rig.chips:
                self._rig.chip("clock").set_time(options["clock"])
        self.set_air(options["air"] or {})
        self.set_battery(options["battery_mv"])
        if options["usb"] is not None:
            self.set_usb(options["usb"])
        for name, kind in (options["faults"] or {}).items():
            self.fault(name, kind)
        engine.boot()

    # Time and buttons.

    def wait(self, seconds: float) -> "Iterator[None]":
        if not 0 <= seconds < 1e9:
            raise ValueError(f"cannot wait for {seconds} seconds")
        return self._engine.run(seconds * 1000)

    def key(self, key: str, down: bool) -> None:
        self._hardware.set_key(key, down)

    def press(self, key: str, hold_s: float = 0) -> "Iterator[None]":
        self.key(key, True)
        try:
            yield from self._engine.run(max(hold_s * 1000, _PRESS_MS))
        finally:
            self.key(key, False)
        yield from self._engine.run(_PRESS_MS)

    # The world and the chips.

    def set_air(self, values: "dict[str, Any]") -> None:
        self._world.set_air(**values)

    def set_probe(self, values: "dict[str, Any]") -> None:
        self._world.set_probe(**values)

    def set_sensor(self, values: "dict[str, Any]") -> None:
        self._world.set_sensor(**values)

    def truth(self) -> "dict[str, Any]":
        return self._world.truth()

    def fit(self, name: str, attributes: "dict[str, Any] | None" = None) -> None:
        self._rig.fit(name, **(attributes or {}))

    def adjust(self, name: str, attributes: "dict[str, Any]") -> None:
        self._rig.adjust(name, **attributes)

    def fault(self, name: str, kind: "str | None") -> None:
        self._hardware.fault(name, kind)

    # Power.

    def set_battery(self, mv: "int | None") -> None:
        """Run from a battery of this voltage; with None, from USB."""
        if mv is not None and not 0 <= mv <= 6000:
            raise ValueError(f"a battery has from 0 to 6000 mV, not {mv}")
        self._hardware.circuit.battery_mv = mv
        self.set_usb(mv is None)

    def set_usb(self, plugged: bool) -> None:
        self._hardware.set_usb(plugged)

    def reset(self) -> None:
        """As `machine.reset()`: the chips keep their power and their state."""
        self._engine.reset("reset")
        self._engine.boot()

    def power_cut(self) -> None:
        self._engine.reset("power")
        self._engine.boot()

    # What comes out.

    def frame(self) -> str:
        display = self._rig.chips.get("display")
        return to_base64(display.frame() if display else bytes(1024))

    def status(self) -> "dict[str, Any]":
        engine, hardware = self._engine, self._hardware
        display = self._rig.chips.get("display")
        return {
            "ms": self._rig.clock.ms,
            "asleep_ms": engine.core.asleep_ms,
            "stalled_ms": hardware.console.stalled_ms,
            "state": engine.state,
            "running": engine.state == RUNNING,
            "turns": engine.turns,
            "resets": engine.resets,
            "crashes": len(engine.crashes),
            "watchdog_ms": engine.core.watchdog_timeout_ms,
            "led": hardware.circuit.is_high("led"),
            "buzzer": hardware.circuit.is_high("buzzer"),
            "usb": hardware.circuit.usb,
            "battery_mv": hardware.circuit.battery_mv,
            "display_on": bool(display and display.on and not display.fault),
            "contrast": display.contrast if display else None,
            "flash_version": hardware.flash.version,
            "chips": sorted(chip.name for chip in self._rig.chips.values()),
            "faults": hardware.faults(),
        }

    def write_serial(self, base64: str) -> None:
        self._hardware.receive(binascii.a2b_base64(base64), self._engine.state == RUNNING)

    def read_serial(self) -> str:
        console = self._hardware.console
        data, console.to_host = console.to_host, bytearray()
        return to_base64(data)

    def wait_for_line(self, text: str, seconds: float) -> "Generator[None, None, bool]":
        """Wait until a whole line of the unread serial output holds `text`; say if one does."""
        console, wanted = self._hardware.console, text.encode()

        def arrived() -> bool:
            start = console.to_host.find(wanted)
            return start >= 0 and console.to_host.find(b"\n", start) >= 0

        yield from self._engine.run(seconds * 1000, arrived)
        return arrived()

    def write_file(self, path: str, base64: str) -> None:
        self._hardware.flash.put(path, binascii.a2b_base64(base64))
