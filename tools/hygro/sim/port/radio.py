"""The board's radio and what is in range of it. wireless/ has the modules that drive it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.port.circuit import Circuit
    from hygro.sim.port.core import Core

MODULES = "/lib/hygro/sim/port/wireless"  # on the path of a board that has a radio
FAULTS = ("out_of_range", "no_dns", "no_memory")
_SELECT_PIN, _CLOCK_PIN = 25, 29  # a Pico W's
_POWER_UP_MS = 800


def is_fitted(declaration: "dict[str, Any]") -> bool:
    return declaration["PORT"] == "esp32" or declaration["MICROPYTHON_BOARD"].endswith("_W")


class Radio:
    def __init__(self, core: "Core", circuit: "Circuit") -> None:
        self.core = core
        self.fault: "str | None" = None
        self.access_point: "tuple[str, str] | None" = None  # without one, any name and password do
        self.latency_ms = 0  # added to all that comes from the network
        self.upsets: list[str] = []  # what the firmware did that a real radio does not survive
        self.ble: "Any" = None  # these two are made by their modules
        self.wlan: "Any" = None
        self.sockets: "dict[int, Any]" = {}
        self.sockets_made = 0
        self.requests: "list[list[Any]]" = []  # for hygro.sim.relay
        self._circuit = circuit
        self._chip_on = False  # a Pico W's chip stays on until `WLAN.deinit`

    @property
    def powered(self) -> bool:
        return self._chip_on or any(part and part.active() for part in (self.ble, self.wlan))

    def power_up(self) -> None:
        if self.fault == "no_memory":
            raise MemoryError if self.core.port == "rp2" else OSError(12)
        if self.core.port == "rp2" and not self._chip_on:
            self.core.spend(_POWER_UP_MS)
            self._chip_on = True
            self._circuit.pad(_CLOCK_PIN).pull = "down"  # and the driver leaves it so

    def power_down(self) -> None:
        self._chip_on = False
        for part in (self.ble, self.wlan):
            if part:
                part.active(False)
        for socket in list(self.sockets.values()):
            socket.close()

    def holds(self, pin: "int | str") -> bool:
        return self._chip_on and pin in (_SELECT_PIN, _CLOCK_PIN)

    def upset(self, cause: str) -> None:
        """Break every link, if the radio is on."""
        if not self.powered:
            return
        if cause not in self.upsets:
            self.upsets.append(cause)
        if self.ble:
            self.ble.lose_central()
        if self.wlan and self.wlan.active():
            self.wlan.disconnect()

    def set_fault(self, kind: "str | None") -> None:
        self.fault = kind
        if kind == "out_of_range" and self.wlan and self.wlan.active():
            self.wlan.disconnect()
