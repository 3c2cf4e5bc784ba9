"""Results as text for people: aligned columns, in the units that they chose."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from humidair import units
from humidair.quantities import AIR_KEYS, quantity

MISSING = "-"
_ONLY_WHEN_COLD_OR_MILD = ("rh_ice_pct", "frost_point_c", "heat_index_c")
_CAN_BE_TINY = ("vapour", "ratio", "concentration", "ppm", "share", "percent")
_PER_DRY_AIR = ("mixing_ratio_g_kg", "enthalpy_kj_kg", "specific_volume_m3_kg")

FLAG_MEANINGS = {
    "ice_bulb": "the wet bulb is below 0 °C, so it is that of a frozen wick",
    "ill_conditioned": "these two properties barely fix the state: a small error in either "
    "moves the answer a long way, so use another pair if you have one",
    "dew_point_below_range": "the dew point is below -100 °C, where the model ends",
    "outside_formula": "what is left blank lies outside this formula's range",
}


@dataclass(frozen=True)
class Style:
    chosen: Mapping[str, str]  # a unit for each kind that has a choice
    ambient_pa: float = units.STANDARD_PRESSURE_PA

    def unit(self, kind: str) -> str:
        return self.chosen.get(kind) or units.default(kind)

    def number(self, value: float | None, kind: str) -> str:
        """One digit more than a handheld shows, and three that count in the driest air."""
        if value is None:
            return MISSING
        unit = self.unit(kind)
        shown = units.to_unit(value, kind, unit, self.ambient_pa)
        places = units.decimals(kind, unit) + (kind != "ppm" and (kind, unit) != ("pressure", "Pa"))
        if kind in _CAN_BE_TINY and shown > 0:
            places = max(places, 2 - math.floor(math.log10(shown)))
        return f"{round(shown, places) + 0.0:.{places}f}"

    def difference(self, value: float, kind: str) -> str:
        """Whatever the unit's zero, it cancels."""
        unit = self.unit(kind)
        places = units.decimals(kind, unit) + 1
        return f"{round(value / units.size(kind, unit), places) + 0.0:.{places}f}"


def quantity_rows(
    states: Sequence[Mapping[str, Any]], style: Style, keys: Iterable[str] = AIR_KEYS
) -> list[list[str]]:
    """A label, a number for each state, and the unit."""
    rows = []
    for key in keys:
        values = [state[key] for state in states]
        if key in _ONLY_WHEN_COLD_OR_MILD and all(value is None for value in values):
            continue
        _, label, _, kind, _ = quantity(key)
        unit = style.unit(kind) + " dry air" * (key in _PER_DRY_AIR)
        rows.append([label, *(style.number(value, kind) for value in values), unit])
    return rows


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Words in the first and last column stand to the left, and numbers between to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = []
    for first, *middle, last in rows:
        numbers = [cell.rjust(width) for cell, width in zip(middle, widths[1:])]
        lines.append("  ".join([first.ljust(widths[0]), *numbers, last]).rstrip())
    return "\n".join(lines)
