"""The Calculator tab: what `hygro calc` and `hygro process` work out, from the page's form.

An entry of the form is (key, number, unit). An answer is tables of text, and marks for the chart.
"""

import humidair
from humidair import formulations, pocket, processes, units
from humidair.formula_air import formula_air
from humidair.quantities import quantity
from hygro.sim.page.bridge import chart, tables

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from humidair.floats import Air
    from humidair.processes import Process

_PROPERTIES = ("t_c", "rh_pct", "wet_bulb_c", "dew_point_c", "frost_point_c", "rh_ice_pct")
_PROPERTIES += ("vapour_pressure_pa", "mixing_ratio_g_kg", "enthalpy_kj_kg", "density_kg_m3")
_POCKET_ENTRIES = {
    "rh_pct": pocket.entry_a,
    "wet_bulb_c": pocket.entry_b,
    "vapour_pressure_pa": pocket.entry_c,
}
_POINTS_ALONG_SATURATION = 12


def describe_form() -> dict:
    described = [quantity(key) for key in _PROPERTIES + ("pressure_pa",)]
    return {
        "quantities": {one.key: (one.label, units.names(one.kind)) for one in described},
        "properties": _PROPERTIES,
        "formulas": formulations.NAMES + ("pocket",),
    }


def calculate(form: dict) -> dict:
    task, formula = form["task"], form["formula"]
    if task == "compare":
        return {"tables": tables.formula_errors()}
    pressure_pa, two = _value(form["pressure"]), _pair(form["air"])
    # Pressures are given back in the unit in which the last one was entered.
    entries = [entry for entry in (form["pressure"], form["target"]) if entry[0] == "pressure_pa"]
    style = tables.Style(form["system"], {"pressure": entries[-1][2]})
    if task == "state" and formula == "pocket":
        return {"tables": _pocket(pressure_pa, two, style)}
    if task == "state":
        air = (
            formula_air(formula, pressure_pa, **two)
            if formula
            else humidair.air(pressure_pa, **two)
        )
        found = {"tables": [tables.states([("", air)], style)], "marks": [_point(air)], "path": []}
    else:
        air = humidair.air(pressure_pa, **two)
        process = _process(task, air, form)
        found = dict(_drawn(task, process), tables=tables.process(process, style))
    return dict(found, flags=air.flags, pressure_pa=round(pressure_pa))


def _value(entry: list) -> float:
    key, number, unit = entry
    return units.from_unit(number, quantity(key).kind, unit)


def _pair(entries: list) -> dict[str, float]:
    two = {entry[0]: _value(entry) for entry in entries}
    if len(two) < 2:
        raise ValueError("choose two different properties")
    return two


def _process(task: str, inlet: "Air", form: dict) -> "Process":
    if task == "mix":
        second = humidair.air(inlet.pressure_pa, **_pair(form["second"]))
        return processes.mix(inlet, second, form["share_pct"] / 100)
    return getattr(processes, task)(inlet, **{form["target"][0]: _value(form["target"])})


def _pocket(pressure_pa: float, two: dict[str, float], style: tables.Style) -> list[dict]:
    pa_per_mmhg = units.size("pressure", "mmHg")
    for key, entry in _POCKET_ENTRIES.items():
        if key in two and "t_c" in two:
            second = two[key] / (pa_per_mmhg if key == "vapour_pressure_pa" else 1)
            return tables.pocket_run(entry(pressure_pa / pa_per_mmhg, two["t_c"], second), style)
    raise ValueError("the pocket program takes a temperature with RH, wet bulb or vapour pressure")


def _point(air: "Air") -> tuple[float, float]:
    return air.t_c, air.mixing_ratio_g_kg


def _drawn(task: str, process: "Process") -> "dict[str, Any]":
    """Nothing for a change of pressure, since a chart holds for one."""
    if task == "compress":
        return {}
    inlet, outlet, second = process.inlet, process.outlet, process.second_inlet
    marks = [_point(air) for air in (inlet, second, outlet) if air]
    path = [marks[0], marks[2], marks[1]] if second else list(marks)
    start_c = inlet.dew_point_c
    if task == "cool" and process.condensate_g_kg and start_c is not None:
        for step in range(_POINTS_ALONG_SATURATION):
            t_c = start_c + (outlet.t_c - start_c) * step / _POINTS_ALONG_SATURATION
            saturated = chart.ratio_g_kg(t_c, 100, inlet.pressure_pa) or 0
            path.insert(-1, (t_c, saturated))
    return {"marks": marks, "path": path}
