"""Turns the cells of one column into values in its key's unit."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from humidair import units
from humidair.quantities import quantity
from hygro.files.header import shortened
from hygro.files.numbers import is_missing, parse_number
from hygro.files.reading_cells import MODE_COLUMNS
from hygro.files.unit_labels import Unit, exact_unit

# The values that air can have, by kind of quantity, in the key's unit.
PLAUSIBLE = {"temperature": (-100, 200), "percent": (0, 105), "pressure": (30e3, 2.2e6)}
_SUSPECT_MARKS = ("s", "*", "?", "!", "#", "e", "E", ")", "]")
# Nines, or the ends of a 16-bit counter, stand for "no value" wherever they are no possible value.
_MARKER = re.compile(r"-?9{2,}(\.9*)?|-?(6999|7999|8888|888\.8|3276[78]|3276\.[78]|6553\.?5)")


class BadCell(ValueError):
    """Its row is reported and left out."""


def kind_of(key: str) -> str:
    return quantity(key).kind


def is_plausible(value: float, kind: str) -> bool:
    lowest, highest = PLAUSIBLE.get(kind, (-1e9, 1e9))
    return lowest <= value <= highest


def is_marker(number: float) -> bool:
    return bool(_MARKER.fullmatch(f"{number:.10g}"))


@dataclass
class Column:
    key: str
    index: int
    unit: Unit
    unit_index: int | None  # the column that gives the unit row by row
    decimal_mark: str
    missing: tuple[str, ...]

    def __post_init__(self) -> None:
        self.kind = kind_of(self.key)
        self._missing_numbers = {n.value for text in self.missing if (n := parse_number(text))}
        self._grouping_mark = None
        if self.kind in ("pressure", "vapour", "line") and self.unit.to_key(1, self.kind) <= 1000:
            self._grouping_mark = "," if self.decimal_mark == "." else "."
        self._parse_cached = lru_cache(maxsize=4096)(self._parse)  # loggers repeat themselves

    def read(self, cells: list[str]) -> tuple[float, bool] | None:
        """The row's value and whether the file marks it as suspect, or None if it has none."""
        if self.index >= len(cells):
            return None
        if self.unit_index is None or self.unit_index >= len(cells):
            return self._parse_cached(cells[self.index])
        return self._parse_cached(cells[self.index], cells[self.unit_index])

    def text(self, value: float, cells: list[str]) -> str:
        """A value that is passed on. A mode's keeps the digits that the instrument gave it."""
        places = 3
        if self.key in MODE_COLUMNS:
            written = re.split("[.,]", cells[self.index].strip() + ".")[1]
            places = len(written) - math.ceil(math.log10(units.size(self.kind, self.unit.name)))
        return f"{value:.{max(places, 0)}f}"

    def _parse(self, cell: str, unit_cell: str = "") -> tuple[float, bool] | None:
        number = parse_number(cell, self._grouping_mark)
        if cell.strip() in self.missing or (number is None and is_missing(cell)):
            return None
        if number is None:
            raise self._bad(cell, "is not a number")
        if number.value in self._missing_numbers:
            return None
        suspect = number.suffix in _SUSPECT_MARKS
        spelling = unit_cell.strip() if suspect or not number.suffix else number.suffix
        unit = exact_unit(spelling, self.kind) if spelling.strip("°º") else self.unit
        if unit is None:
            raise self._bad(cell, "is not a number with a known unit")
        value = unit.to_key(number.value, self.kind)
        if self._grouping_mark and not is_plausible(value, self.kind):
            # No pressure is 1.013 hPa, whichever mark the other columns use.
            value = unit.to_key((parse_number(cell, self.decimal_mark) or number).value, self.kind)
        is_nines = number.value in (-99, -99.9, -99.99) and self.key not in MODE_COLUMNS
        if is_plausible(value, self.kind) and not is_nines:
            return value, suspect
        if is_marker(number.value) or (self.kind == "pressure" and number.value == 0):
            return None
        raise self._bad(cell, f"is out of range in {unit}")

    def _bad(self, cell: str, problem: str) -> BadCell:
        return BadCell(f'{quantity(self.key).label.lower()} "{shortened(cell.strip())}" {problem}')
