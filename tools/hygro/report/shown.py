"""A quantity in the unit that the page shows it in."""

import math
from dataclasses import dataclass
from typing import TypeVar

from humidair import units
from humidair.quantities import quantity
from hygro.report.gaps import Floats

Values = TypeVar("Values", float, Floats)


@dataclass(frozen=True)
class Shown:
    key: str
    system: str = "si"

    @property
    def label(self) -> str:
        return quantity(self.key).label

    @property
    def kind(self) -> str:
        return quantity(self.key).kind

    @property
    def unit(self) -> str:
        return units.default(self.kind, self.system)

    @property
    def size(self) -> float:
        return units.size(self.kind, self.unit)

    @property
    def places(self) -> int:
        return units.decimals(self.kind, self.unit)

    def convert(self, values: Values) -> Values:
        return units.to_unit(0, self.kind, self.unit) + values / self.size

    @property
    def difference_unit(self) -> str:
        return units.default("difference", self.system) if self.kind == "temperature" else self.unit

    def number(self, value: float | None) -> str:
        return signed(math.nan if value is None else self.convert(value), self.places)

    def spread(self, difference: float, plus: bool = False) -> str:
        return signed(difference / self.size, self.places, plus)

    def difference(self, difference: float) -> str:
        return f"{self.spread(difference)} {self.difference_unit}"

    def text(self, value: float) -> str:
        return f"{self.number(value)} {self.unit}"


def signed(value: float, places: int, plus: bool = False) -> str:
    """With a real minus sign, and no sign before a zero. No value is a dash."""
    if math.isnan(value):
        return "–"
    sign = "+" if plus and round(value, places) > 0 else ""
    return f"{sign}{value:z.{places}f}".replace("-", "\N{MINUS SIGN}")


def temperature_text(t_c: float) -> str:
    """As ISO 8573 writes one: always with its sign."""
    return f"{signed(t_c, 1, plus=True)} °C"


def rounded_up(value: float) -> float:
    """To a tenth, for a bound or a ±. The model's own few thousandths do not raise it."""
    return math.ceil(round(value * 10, 1)) / 10
