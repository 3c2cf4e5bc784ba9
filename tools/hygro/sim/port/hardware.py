"""One simulated board with everything wired to it. An interpreter has exactly one."""

import boards
from hygro.sim.models.clock import Clock
from hygro.sim.models.rig import Rig
from hygro.sim.port.circuit import KEYS, Circuit
from hygro.sim.port.console import Console
from hygro.sim.port.core import LIGHT_SLEEP, POLL, Core
from hygro.sim.port.flash import FAULTS, Flash
from hygro.sim.port.processors import FIRMWARE_BLOCKS, LIMITS
from hygro.sim.port.radio import FAULTS as RADIO_FAULTS
from hygro.sim.port.radio import Radio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_POWER_UP_MS = 300  # the chips have power this long before main.py runs
_INLINE_BYTES = {"rp2": 512, "esp32": 128}
_FAULTS = {"flash": FAULTS, "host": ("not_reading",), "radio": RADIO_FAULTS}
_FAULTS.update(dict.fromkeys(KEYS, ("stuck",)))


class Hardware:
    current: "Hardware"  # for `machine` and the other modules that the firmware imports

    def __init__(self, options: "dict[str, Any]") -> None:
        Hardware.current = self
        self.name = options["board"]
        self.declaration = declaration = boards.declaration(self.name)
        self.port = declaration["PORT"]
        self.limits = LIMITS[declaration["PROCESSOR"]]
        realism = {key: options[key] for key in ("noise", "lag", "seed")}
        clock = Clock(-_POWER_UP_MS)
        self.rig = Rig(options["chips"], self.port, clock=clock, **realism)
        clock.advance(_POWER_UP_MS)
        self.core = Core(clock, self.port, declaration["PROCESSOR"])
        self.circuit = Circuit(self.rig, declaration, options["wiring"] or {})
        self.circuit.reset()
        self.console = Console(self.limits.console, lambda: clock.ms, self.core.spend)
        blocks = options["flash_blocks"] or declaration["FLASH_BLOCKS"] - FIRMWARE_BLOCKS
        self.flash = Flash("/flash", blocks, _INLINE_BYTES[self.port], self.core.spend)
        self.radio = Radio(self.core, self.circuit)
        own_bytes = ((0x5E2A21 + options["seed"]) & 0xFFFFFF).to_bytes(3, "big")
        self.unique_id = b"\xe6\x61\x41\x04\x03"[: 5 if self.port == "rp2" else 3] + own_bytes
        self._stuck_keys: set[str] = set()

    def reset(self, cause: str) -> None:
        self.flash.session += 1
        self.flash.chdir("/")
        if cause == "soft":
            self.circuit.forget_interrupts()
            return
        self.radio.power_down()
        self.circuit.reset()
        self.console.reset()
        if cause == "power":
            self.rig.power_cycle()
            self.rig.clock.advance(_POWER_UP_MS)
        self.core.reset(cause)

    def set_key(self, key: str, down: bool) -> None:
        if key not in KEYS:
            raise ValueError(f"no such button: {key}; there are {', '.join(KEYS)}")
        self._drive(key, 0 if down or key in self._stuck_keys else None)

    def set_usb(self, plugged: bool) -> None:
        self.circuit.usb = plugged
        self._drive("usb_sense", int(plugged))

    def receive(self, data: bytes, interruptible: bool) -> None:
        if data and not self.core.deaf():
            self.console.receive(data, interruptible)
            self.core.wake(POLL, LIGHT_SLEEP)

    def fault(self, name: str, kind: "str | None") -> None:
        if name not in _FAULTS:
            self.rig.fault(name, kind)
        elif kind is not None and kind not in _FAULTS[name]:
            raise ValueError(f"{name} has no fault {kind}; it has {', '.join(_FAULTS[name])}")
        elif name == "flash":
            self.flash.set_fault(kind)
        elif name == "radio":
            self.radio.set_fault(kind)
        elif name == "host":
            self.console.set_host_reading(kind is None)
        else:
            (self._stuck_keys.add if kind else self._stuck_keys.discard)(name)
            self.set_key(name, False)

    def faults(self) -> dict[str, str]:
        parts = [self.rig.i2c, self.rig.spi] + list(self.rig.chips.values())
        faults = {part.name: part.fault for part in parts}
        faults["flash"] = self.flash.fault
        faults["radio"] = self.radio.fault
        faults["host"] = None if self.console.host_reading else "not_reading"
        faults.update(dict.fromkeys(self._stuck_keys, "stuck"))
        return {name: kind for name, kind in faults.items() if kind}

    def _drive(self, signal: str, level: "int | None") -> None:
        interrupt = self.circuit.force(signal, level)
        if interrupt and not self.core.deaf():
            self.core.wake(LIGHT_SLEEP)
            interrupt()
