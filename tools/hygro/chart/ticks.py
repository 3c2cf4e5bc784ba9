"""Round numbers, in the units that the reader sees."""

import math
from dataclasses import dataclass

from humidair import units

MINUS = "\N{MINUS SIGN}"


def round_step(smallest: float) -> float:
    """The first of 1, 2, 5, 10, 20, ... (or their tenths) that is at least `smallest`."""
    decade = 10 ** math.floor(math.log10(smallest))
    return next(m * decade for m in (1, 2, 5, 10) if m * decade >= smallest * (1 - 1e-9))


def finer_step(step: float, smallest: float) -> float:
    """A round part of `step`, as small as `smallest` allows."""
    parts = {"1": (10, 5, 2), "2": (4, 2), "5": (5,)}[f"{step:e}"[0]]
    return next((step / count for count in parts if step / count >= smallest), step)


def coarser_step(step: float, times: float) -> float:
    """A round multiple of `step`, at least so many times as large."""
    coarser = round_step(step * max(times, 1))
    return 2 * coarser if round(coarser / step, 6) % 1 else coarser


@dataclass(frozen=True)
class Measure:
    """A kind of quantity in one unit. Steps are in that unit, values in the key's."""

    kind: str
    unit: str

    @classmethod
    def of(cls, kind: str, system: str) -> "Measure":
        return cls(kind, units.default(kind, system))

    def step(self, smallest: float) -> float:
        """A round step no smaller than this difference of values."""
        return round_step(smallest / units.size(self.kind, self.unit))

    def ticks(self, lowest: float, highest: float, step: float) -> list[float]:
        first = math.ceil(self._shown(lowest) / step - 1e-6)
        last = math.floor(self._shown(highest) / step + 1e-6)
        return [self._value(count * step) for count in range(first, last + 1)]

    def is_round(self, value: float, step: float) -> bool:
        return not round(self._shown(value) / step, 6) % 1

    def round_down(self, value: float, step: float) -> float:
        return self._value(math.floor(self._shown(value) / step + 1e-6) * step)

    def round_up(self, value: float, step: float) -> float:
        return self._value(math.ceil(self._shown(value) / step - 1e-6) * step)

    def number(self, value: float, step: float) -> str:
        """With as many decimals as the step needs."""
        places = max(0, -math.floor(math.log10(step) + 1e-9))
        text = f"{round(self._shown(value), places) + 0.0:.{places}f}"
        return text.replace("-", MINUS)

    def label(self, value: float, step: float) -> str:
        return f"{self.number(value, step)} {self.unit}"

    def _shown(self, value: float) -> float:
        return units.to_unit(value, self.kind, self.unit)

    def _value(self, shown: float) -> float:
        return units.from_unit(shown, self.kind, self.unit)
