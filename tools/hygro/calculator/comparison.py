"""How far each named formula's saturation pressure lies from the reference.

The reference is the instrument's own curve for pure vapour: IAPWS over water from 0.01 °C, and
Sonntag's over supercooled water and over ice.
"""

from typing import Any

from humidair import pocket, saturation_pressure_pa, units
from humidair.formulations import FORMULATIONS, Curve, Formulation
from hygro.calculator.table import MISSING, aligned

_POCKET = Curve(
    lambda t_c: units.from_unit(pocket.saturation_pressure_mmhg(t_c), "vapour", "mmHg"),
    pocket.LOWEST_C,
    pocket.HIGHEST_C,
)
COMPARED = (*FORMULATIONS, Formulation("pocket", _POCKET))
SURFACES = {"water": False, "ice": True}
_COLUMNS_C = {"water": (-40, -20, 0, 20, 40, 60, 100, 150, 200), "ice": (-80, -60, -40, -20, 0)}

Errors = dict[int, float]  # in percent, at each whole °C of the formula's range


def errors_pct(surface: str) -> dict[str, Errors]:
    ice = SURFACES[surface]
    return {
        formula.name: {
            t_c: 100
            * (formula.saturation_pressure_pa(t_c, ice) / saturation_pressure_pa(t_c, ice) - 1)
            for t_c in range(-100, 201)
            if formula.covers(t_c, ice)
        }
        for formula in COMPARED
        if formula.ice or not ice
    }


def as_dict() -> dict[str, Any]:
    return {
        surface: {
            name: {"t_c": list(errors), "error_pct": [round(e, 4) for e in errors.values()]}
            for name, errors in errors_pct(surface).items()
        }
        for surface in SURFACES
    }


def table() -> str:
    blocks = []
    for surface, columns_c in _COLUMNS_C.items():
        rows = [["°C", *map(str, columns_c), "worst", "range"]]
        for name, errors in errors_pct(surface).items():
            cells = [errors.get(t_c) for t_c in columns_c] + [max(errors.values(), key=abs)]
            numbers = [MISSING if cell is None else f"{round(cell, 2) + 0.0:.2f}" for cell in cells]
            rows.append([name, *numbers, f"{min(errors)} to {max(errors)}"])
        blocks.append(f"Error of the saturation pressure over {surface}, %\n{aligned(rows)}")
    return "\n\n".join(blocks)
