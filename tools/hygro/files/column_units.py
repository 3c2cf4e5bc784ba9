"""Works out each column's unit: from what the file says, else from what its numbers allow."""

import re
from collections import Counter
from collections.abc import Callable
from statistics import median

from humidair import AirError, State, units
from hygro.calculator.spellings import plain
from hygro.errors import UserError
from hygro.files import inch_pound, vocabulary
from hygro.files.agreement import pressure_units
from hygro.files.cells import Column, is_marker, is_plausible, kind_of
from hygro.files.grids import Cells, column_cells
from hygro.files.header import Header
from hygro.files.numbers import find_decimal_mark, parse_number
from hygro.files.options import ROLE_NAMES, Options
from hygro.files.unit_labels import Unit, exact_unit, labelled_unit, speaks_of_tenths, written_scale

_CELSIUS, _FAHRENHEIT, _KELVIN = Unit("°C"), Unit("°F"), Unit("K")
_HOTTEST_WEATHER_C = 50


class UnitFinder:
    def __init__(
        self,
        header: Header,
        chosen: dict[str, int],
        sample: list[Cells],
        options: Options,
        say: Callable[[str], None],
    ) -> None:
        self._header, self._chosen, self._sample = header, chosen, sample
        self._options, self._say = options, say
        self._mark = options.decimal_mark or find_decimal_mark(
            cell for index in chosen.values() for cell in column_cells(sample[:300], index)
        )

    def column(self, key: str, role: str | None = None) -> tuple[Column, str]:
        """The column chosen for `key`, read as `role`, and the evidence for its unit."""
        role = role or key
        unit_index = None if role in self._options.units else self._unit_column(key, role)
        unit, evidence = self._unit(key, role, unit_index)
        missing = self._options.missing + self._markers(key, role, unit)
        return Column(role, self._chosen[key], unit, unit_index, self._mark, missing), evidence

    def _unit(self, key: str, role: str, unit_index: int | None) -> tuple[Unit, str]:
        kind, index = kind_of(role), self._chosen[key]
        if typed := self._options.units.get(role):
            if unit := exact_unit(typed, kind):
                return unit, "as given"
            spellings = ", ".join(map(plain, units.names(kind)))
            raise UserError(f"--column-unit {typed} does not fit its role; use one of {spellings}")
        title = self._header.titles[index]
        if vocabulary.own_key(title):
            converted = inch_pound.titled(title)
            return Unit(converted.unit if converted else units.names(kind)[0]), ""
        unit = self._unit_in_cells(index, unit_index, kind) or self._unit_in_title(title, kind)
        numbers = self._numbers(index, kind)
        if unit and numbers and not is_plausible(unit.to_key(median(numbers), kind), kind):
            raise self._unknown(key, role, f"says {unit}, which {median(numbers):g} cannot be")
        if unit:
            return unit, ""
        if kind == "temperature":
            return self._temperature_unit(key, numbers)
        if kind == "pressure":
            return self._pressure_unit(key, numbers), "by its size"
        if kind == "percent":
            return self._percent_unit(key, numbers), ""
        raise self._unknown(key, role, "has no unit")

    def _unit_in_title(self, title: str, kind: str) -> Unit | None:
        """A lone letter that the RH's title has too, as in "Hall F", is part of their names."""
        if kind == "temperature" and not written_scale(title):
            others = [self._chosen[key] for key in ("rh_pct", "pressure_pa") if key in self._chosen]
            for index in others:
                for letter in {"c", "f", "k"} & {
                    *vocabulary.fold(self._header.titles[index]).split()
                }:
                    title = re.sub(rf"(?i)(?<![a-z(\[]){letter}(?![a-z])", "", title, count=1)
        return labelled_unit(title, kind)

    def _unknown(self, key: str, role: str, cause: str, choices: str = "") -> UserError:
        choices = choices or "|".join(map(plain, units.names(kind_of(role))))
        return UserError(
            f"{self._header.label(self._chosen[key])} {cause}; give its unit with "
            f"--column-unit {ROLE_NAMES.get(role, role)}={choices}"
        )

    def _numbers(self, index: int, kind: str) -> list[float]:
        grouping = ("," if self._mark == "." else ".") if kind == "pressure" else None
        cells = set(column_cells(self._sample, index)) - set(self._options.missing)
        numbers = [number.value for cell in cells if (number := parse_number(cell, grouping))]
        return [number for number in numbers if not is_marker(number)] or [
            number for number in numbers if 0 < number < 1000 and kind == "pressure"
        ]

    def _markers(self, key: str, role: str, unit: Unit) -> tuple[str, ...]:
        """99.9 °C is a real temperature in a kiln, but "no value" among those of the weather."""
        if unit != _CELSIUS:
            return ()
        numbers = self._numbers(self._chosen[key], kind_of(role))
        return ("99.9", "99.99") if max(numbers, default=0) < 70 else ()

    def _unit_column(self, key: str, role: str) -> int | None:
        """A column of units: the next one, or for temperatures any that is titled so."""
        kind, after = kind_of(role), self._chosen[key] + 1
        for index, title in sorted(enumerate(self._header.titles), key=lambda x: x[0] != after):
            titled = bool(re.search(r"\b(unit\w*|einheit|scale)\b", vocabulary.fold(title)))
            if index == after or (titled and kind == "temperature"):
                cells = set(column_cells(self._sample, index))
                # A lone C or F may as well be a quality code.
                clear = titled or not title or all(len(cell) > 1 for cell in cells)
                if cells and clear and all(exact_unit(cell, kind) for cell in cells):
                    return index
        return None

    def _unit_in_cells(self, index: int, unit_index: int | None, kind: str) -> Unit | None:
        if unit_index is not None:
            return exact_unit(column_cells(self._sample, unit_index)[0], kind)
        numbers = [
            n for cell in column_cells(self._sample[:50], index) if (n := parse_number(cell))
        ]
        common = Counter(number.suffix for number in numbers).most_common(1)
        return exact_unit(common[0][0], kind) if common and common[0][0] else None

    def _percent_unit(self, key: str, numbers: list[float]) -> Unit:
        if numbers and median(numbers) > 105:
            raise self._unknown(key, key, f"has no unit, and {median(numbers):g} is no %", "0.1%")
        if numbers and 0 < max(numbers) <= 1.05:
            cause = "has no unit, and never passes 1"
            raise self._unknown(key, key, cause, "fraction|percent")
        return Unit("%")

    def _pressure_unit(self, key: str, numbers: list[float]) -> Unit:
        level = median(numbers or [0])
        fitting = pressure_units(level)
        above = {exact_unit(word, "pressure") for word in self._header.preamble.split()[:500]}
        fitting = [unit for unit in fitting if unit in above] or fitting
        if len(fitting) == 1:
            return fitting[0]
        choices = "|".join(plain(unit.name) for unit in fitting)
        cause = f"has no unit, and {level:g} does not settle it"
        raise self._unknown(key, "pressure_pa", cause, choices)

    def _temperature_unit(self, key: str, numbers: list[float]) -> tuple[Unit, str]:
        if key != "t_c" and "t_c" in self._chosen:
            return self.column("t_c")[0].unit, "like the temperature"
        level, top = median(numbers or [0]), sorted(numbers or [0])[len(numbers) * 9 // 10]
        if unit := self._unit_by_physics():
            return unit, "as only then do its humidity columns agree"
        if 210 < level < 340 and not all(number.is_integer() for number in numbers):
            return _KELVIN, "by its size"
        if unit := written_scale(" ".join(self._header.titles)):
            return unit, "like other columns"
        if unit := self._unit_in_preamble():
            return unit, "as said above the table"
        if level < 135 and self._has_inches():
            self._warn_assumed(key, "°F, since the pressure is in inches", "C")
            return _FAHRENHEIT, "assumed"
        if top <= _HOTTEST_WEATHER_C - (0 if self._mark == "," else 10):
            self._warn_assumed(key, "°C", "F")
            return _CELSIUS, "assumed"
        raise self._unknown(key, key, f"has no unit, and {level:g} does not settle it")

    def _warn_assumed(self, key: str, assumed: str, other: str) -> None:
        self._say(
            f"warning: {self._header.label(self._chosen[key])} has no unit; assuming {assumed}. "
            f"If it is not, give --column-unit {ROLE_NAMES.get(key, key)}={other}"
        )

    def _unit_in_preamble(self) -> Unit | None:
        preamble = self._header.preamble
        if speaks_of_tenths(preamble):  # which may or may not be meant for this column
            return None
        match = re.search(r"(?i:units?|scale)\W+([CF])\b", preamble)
        return exact_unit(match[1], "temperature") if match else written_scale(preamble)

    def _has_inches(self) -> bool:
        keys = [key for key in ("pressure_pa", vocabulary.SEA_LEVEL) if key in self._chosen]
        levels = [median(self._numbers(self._chosen[key], "pressure") or [0]) for key in keys]
        return any(20 < level < 32 for level in levels)

    def _unit_by_physics(self) -> Unit | None:
        """A degree of dew-point depression means a different RH on each scale."""
        for key in ("dew_point_c", "wet_bulb_c"):
            if all(needed in self._chosen for needed in ("t_c", "rh_pct", key)):
                scales = (_CELSIUS, _FAHRENHEIT, _KELVIN, Unit("°C", 0.1))
                misses = sorted((self._miss(key, unit), unit) for unit in scales)
                if misses[0][0] < 1.2 and misses[1][0] > 2 * misses[0][0] + 0.3:
                    return misses[0][1]
        return None

    def _miss(self, key: str, unit: Unit) -> float:
        """How far the file's own dew point or wet bulb is from ours, typically, in kelvin."""
        state, misses = State(), []
        indexes = [self._chosen[name] for name in ("t_c", "rh_pct", key)]
        for cells in self._sample[:: len(self._sample) // 100 + 1]:
            numbers = [n.value for i in indexes if i < len(cells) and (n := parse_number(cells[i]))]
            if len(numbers) < 3 or any(map(is_marker, numbers)) or not 0 < numbers[1] <= 100:
                continue
            t_c, stated_c = (unit.to_key(number, "temperature") for number in numbers[::2])
            try:
                state.from_rh(round(t_c * 1000), round(numbers[1] * 1000), 101325)
                misses.append(abs((state.value(key) or 0) - stated_c))
            except AirError:
                misses.append(100)
        return median(misses or [100])
