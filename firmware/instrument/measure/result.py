"""What a mode makes of one set of inputs: a state of the air, and the mode's own quantities."""

from humidair import CLIPPED, CONDENSED, AirError, State, decimal
from instrument.measure.inputs import Unavailable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.measure.inputs import Inputs


class Result:
    def __init__(self, air_keys: set[str]) -> None:
        self._air_keys = air_keys
        self.state = State()
        self.has_state = False
        self.limited = False  # something was held at the end of its range
        self.extras: dict[str, int | None] = {}  # Pa, or thousandths of the key's unit

    def solve(self, mode: "Any", inputs: "Inputs", setup: dict) -> tuple[str, str] | None:
        """Find what can be found. Returns the flag and the words for what could not."""
        self.has_state = False
        self.limited = inputs.rh is not None and not 0 < inputs.rh <= 100_000
        extras = self.extras
        for key in extras:  # cheaper than an empty dictionary, which would have to grow again
            extras[key] = None
        # What was measured stands even when no state of the air follows from it.
        extras["t_c"] = inputs.t
        extras["probe_c"] = inputs.probe
        extras["pressure_pa"] = inputs.pressure if inputs.pressure_measured else None
        try:
            mode.solve(self, inputs, setup)
        except Unavailable as fault:
            return fault.args
        except AirError as error:
            self.has_state = False
            return "out_of_range", error.reason
        if self.state.flags & (CLIPPED | CONDENSED):
            self.limited = True
        return None

    def from_sensor(self, inputs: "Inputs", pressure: int) -> None:
        """The state of the air at the SHT."""
        inputs.need_humidity()
        self.state.from_rh(inputs.t, inputs.rh, pressure)
        self.has_state = True

    def value(self, key: str) -> float | None:
        if self.has_state and key in self._air_keys:
            return self.state.value(key)
        number = self.extras.get(key)
        return number if number is None or key.endswith("_pa") else number / 1000

    def text(self, key: str) -> str | None:
        if self.has_state and key in self._air_keys:
            return self.state.text(key)
        number = self.extras.get(key)
        if number is None:
            return None
        return str(number) if key.endswith("_pa") else decimal(number, 3)
