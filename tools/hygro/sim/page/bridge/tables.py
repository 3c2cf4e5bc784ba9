"""The calculator's answers as tables of text, with the digits that the `hygro` command prints."""

import math

from humidair import pocket, saturation_pressure_pa, units
from humidair.formulations import FORMULATIONS
from humidair.quantities import AIR_KEYS, quantity

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from humidair.processes import Process

_MISSING = "—"
_CAN_BE_TINY = ("vapour", "ratio", "concentration", "ppm", "share", "percent")
_PER_DRY_AIR = ("mixing_ratio_g_kg", "enthalpy_kj_kg", "specific_volume_m3_kg")
_COMPARED_C = (-40, -20, 0, 25, 60, 100)


class Style:
    def __init__(self, system: str, chosen: dict[str, str]) -> None:
        """`chosen` has a unit for any kind that is not to be in the system's usual one."""
        self.chosen = chosen
        self._system = system

    def unit(self, kind: str) -> str:
        return self.chosen.get(kind) or units.default(kind, self._system)

    def number(self, value: float | None, kind: str) -> str:
        if value is None:
            return _MISSING
        unit = self.unit(kind)
        shown = units.to_unit(value, kind, unit)
        places = units.decimals(kind, unit) + (kind != "ppm" and (kind, unit) != ("pressure", "Pa"))
        if kind in _CAN_BE_TINY and shown > 0:
            places = max(places, 2 - math.floor(math.log10(shown)))
        return _fixed(shown, places)

    def amount(self, label: str, value: float, kind: str) -> list[str]:
        """A row for a change, in which the unit's zero cancels."""
        unit = self.unit(kind)
        number = _fixed(value / units.size(kind, unit), units.decimals(kind, unit) + 1)
        return [label, number, unit + " dry air"]


def states(columns: "list[tuple[str, Any]]", style: Style) -> dict:
    """A column for each title and air. What none of them has is left out."""
    rows = []
    for key in AIR_KEYS:
        values = [getattr(air, key, None) for _, air in columns]
        if any(value is not None for value in values):
            _, label, _, kind, _ = quantity(key)
            unit = style.unit(kind) + " dry air" * (key in _PER_DRY_AIR)
            rows.append([label] + [style.number(value, kind) for value in values] + [unit])
    head = [""] + [title for title, _ in columns] + [""] if len(columns) > 1 else None
    return {"head": head, "rows": rows}


def process(done: "Process", style: Style) -> list[dict]:
    rows = [style.amount("Enthalpy change", done.enthalpy_change_kj_kg, "enthalpy")]
    if done.limit:
        rows.append(style.amount("Water added", done.water_added_g_kg, "ratio"))
    else:
        frozen = done.condensate_g_kg and done.outlet.t_c < 0
        name = "Fog" if done.second_inlet else "Frost" if frozen else "Condensate"
        rows.append(style.amount(name, done.condensate_g_kg, "ratio"))
    if done.efficiency is not None:
        rows.append(["Efficiency", _fixed(done.efficiency, 3), ""])
    columns = zip(
        ("Inlet", "Second", "Outlet", "Limit"),
        (done.inlet, done.second_inlet, done.outlet, done.limit),
    )
    return [{"rows": rows}, states([column for column in columns if column[1]], style)]


def pocket_run(answer: "Any", style: Style) -> list[dict]:
    """Its results, and each step of its bisections."""
    wanted_mmhg = answer.vapour_pressure_mmhg
    answer.vapour_pressure_pa = units.from_unit(wanted_mmhg, "vapour", "mmHg")
    style.chosen["vapour"] = "mmHg"
    found = [states([("", answer)], style)]
    for name, steps in (("dew point", answer.dew_point_steps), ("wet bulb", answer.wet_bulb_steps)):
        rows = [
            [str(count)]
            + [_fixed(value, 3) for value in step]
            + ["too high" if step.vapour_pressure_mmhg > wanted_mmhg else "too low"]
            for count, step in enumerate(steps, 1)
        ]
        if rows:
            caption = f"The search for the {name}, which gives {wanted_mmhg:.3f} mmHg"
            head = ["Step", "Low", "High", "Middle, °C", "Gives", ""]
            found.append({"caption": caption, "head": head, "rows": rows})
    return found


def formula_errors() -> list[dict]:
    def pocket_pa(t_c: float) -> float:
        return units.from_unit(pocket.saturation_pressure_mmhg(t_c), "vapour", "mmHg")

    rows = [_error_row(one.name, one.saturation_pressure_pa) for one in FORMULATIONS]
    return [
        {
            "caption": "Error of the saturation pressure over water, %",
            "head": ["°C"] + [_fixed(t_c, 0) for t_c in _COMPARED_C] + [""],
            "rows": rows + [_error_row("pocket", pocket_pa)],
        }
    ]


def _error_row(name: str, pressure_pa: "Callable[[float], float]") -> list[str]:
    cells = []
    for t_c in _COMPARED_C:
        try:
            cells.append(_fixed(100 * (pressure_pa(t_c) / saturation_pressure_pa(t_c) - 1), 2))
        except ValueError:
            cells.append(_MISSING)  # outside the formula's range
    return [name] + cells + [""]


def _fixed(value: float, places: int) -> str:
    digits = "%.*f" % (places, abs(value))
    return "−" + digits if value < 0 and float(digits) else digits
