"""What the buses share: a clock, a fault, and a record of the traffic."""

import binascii

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.models.clock import Clock

_TRACE_LIMIT = 2000


class Bus:
    name = ""
    faults: "tuple[str, ...]" = ()

    def __init__(self, clock: "Clock") -> None:
        self.clock = clock
        self.fault: "str | None" = None
        self.trace: "list[dict[str, Any]] | None" = None

    def set_fault(self, kind: "str | None") -> None:
        self.fault = kind

    def _record(self, chip: str, direction: str, data: bytes, meaning: str) -> None:
        trace = self.trace
        if trace is None:
            return
        if len(trace) >= _TRACE_LIMIT:  # nobody is collecting it
            del trace[: _TRACE_LIMIT // 2]
        digits = binascii.hexlify(data, " ").decode().upper()
        entry = {"ms": self.clock.ms, "bus": self.name, "chip": chip, "direction": direction}
        entry.update({"data": digits, "meaning": meaning})
        trace.append(entry)
