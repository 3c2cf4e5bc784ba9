"""Runs the pocket-calculator program on typed values, and shows its bisections."""

from typing import Any

from humidair import pocket, units
from hygro.calculator.table import aligned
from hygro.errors import UserError

_PA_PER_MMHG = units.size("pressure", "mmHg")
KEYS = ("pressure_pa", "t_c", "wet_bulb_c", "dew_point_c", "rh_pct", "vapour_pressure_pa")
KEYS += ("mixing_ratio_g_kg", "enthalpy_kj_kg", "density_kg_m3")
_ENTRIES = {
    "rh_pct": ("A", pocket.entry_a, 1),
    "wet_bulb_c": ("B", pocket.entry_b, 1),
    "vapour_pressure_pa": ("C", pocket.entry_c, _PA_PER_MMHG),
}


def solve(pressure_pa: float, two: dict[str, float]) -> tuple[str, pocket.Answer]:
    """The pair picks the entry."""
    for key, (letter, entry, size) in _ENTRIES.items():
        if set(two) == {"t_c", key}:
            return letter, entry(pressure_pa / _PA_PER_MMHG, two["t_c"], two[key] / size)
    raise UserError(
        "the pocket program takes --t with --rh (entry A), --wet-bulb (B) or --vapour-pressure (C)"
    )


def as_dict(letter: str, answer: pocket.Answer, with_steps: bool) -> dict[str, Any]:
    """In the keys' units, like any other answer."""
    values = {key: _value(answer, key) for key in KEYS}
    flags = ["outside_formula"] * (None in values.values() and answer.rh_pct > 0)
    found = values | {"flags": flags, "entry": letter}
    if with_steps:
        found["steps"] = {
            "dew_point_c": [step._asdict() for step in answer.dew_point_steps],
            "wet_bulb_c": [step._asdict() for step in answer.wet_bulb_steps],
        }
    return found


def steps_text(answer: pocket.Answer) -> str:
    wanted_mmhg = answer.vapour_pressure_mmhg
    searches = (
        ("Dew point: where e(t)", answer.dew_point_steps, answer.dew_point_c),
        ("Wet bulb: where the psychrometer equation", answer.wet_bulb_steps, answer.wet_bulb_c),
    )
    blocks = []
    for title, steps, found_c in searches:
        rows = [["step", "low °C", "high °C", "middle °C", "gives mmHg", ""]]
        for number, step in enumerate(steps, 1):
            verdict = "too high" if step.vapour_pressure_mmhg > wanted_mmhg else "too low"
            rows.append([f"{number:4}", *(f"{value:.3f}" for value in step), verdict])
        if steps:
            blocks.append(
                f"{title} gives {wanted_mmhg:.3f} mmHg\n{aligned(rows)}\n"
                f"The bracket is now under 0.05 K. Its middle is {found_c:.3f} °C.\n\n"
            )
    return "".join(blocks)


def _value(answer: pocket.Answer, key: str) -> float | None:
    if key.endswith("_pa"):
        return float(f"{getattr(answer, key.replace('_pa', '_mmhg')) * _PA_PER_MMHG:.7g}")
    value = getattr(answer, key)
    return None if value is None else float(f"{value:.7g}")
