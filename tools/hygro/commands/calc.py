"""`hygro calc`: every property of humid air from any two."""

import argparse
import json
from typing import Any

import humidair
from humidair import formulations
from humidair.formula_air import formula_air
from hygro.calculator import comparison, options, pocket_run
from hygro.calculator.table import FLAG_MEANINGS, Style, aligned, quantity_rows
from hygro.errors import UserError

_HOTTEST_WEATHER_C = 65  # nobody looks for the heat index of an oven


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "hygro calc --t 25 --rh 65 [options]\n       hygro calc --compare [--plot FILE]"
    options.add_properties(parser)
    options.add_pressure(parser)
    options.add_output(parser)
    group = parser.add_argument_group("other people's formulas")
    names = (*formulations.NAMES, "pocket")
    group.add_argument(
        "--formula", choices=names, type=str.lower, metavar="NAME", help=", ".join(names)
    )
    group.add_argument(
        "--steps", action="store_true", help="with --formula pocket: show each bisection step"
    )
    group.add_argument(
        "--compare", action="store_true", help="print each formula's error against the reference"
    )
    group.add_argument("--plot", metavar="FILE", help="plot those errors too: .svg, .png or .pdf")


def run(arguments: argparse.Namespace) -> int:
    if arguments.compare or arguments.plot:
        return _compare(arguments)
    if arguments.steps and arguments.formula != "pocket":
        raise UserError("--steps shows the pocket program's bisections; add --formula pocket")
    two, pressure_pa = options.read_pair(arguments), options.read_pressure(arguments)
    unit_names = arguments.units or ("mmHg" if arguments.formula == "pocket" else None)
    style = Style(options.parse_units(unit_names), options.read_ambient(arguments))

    if arguments.formula == "pocket":
        letter, answer = pocket_run.solve(pressure_pa, two)
        found = pocket_run.as_dict(letter, answer, arguments.steps)
        heading = f"Humid Air, entry {letter}\n\n" + pocket_run.steps_text(answer) * arguments.steps
        text = heading + aligned(quantity_rows([found], style, pocket_run.KEYS))
    else:
        found = _solve(arguments.formula, pressure_pa, two)
        text = aligned(quantity_rows([found], style))
    print(json.dumps(found) if arguments.json else text, flush=True)
    _remark_on(arguments, two, found["flags"])
    if found.get("heat_index_c", 0) is None and found["t_c"] < _HOTTEST_WEATHER_C:
        options.remark("no heat index: this air is beyond the table that its formula was fitted to")
    return 0


def _solve(formula: str | None, pressure_pa: float, two: dict[str, float]) -> dict[str, Any]:
    if formula:
        return formula_air(formula, pressure_pa, **two).as_dict()
    return humidair.air(pressure_pa, **two).as_dict()


def _remark_on(arguments: argparse.Namespace, two: dict[str, float], flags: list[str]) -> None:
    for flag in flags:
        if flag in FLAG_MEANINGS:
            options.remark(FLAG_MEANINGS[flag])
    # A fraction is valid as a percentage too, so it can only be asked about.
    if 0 < two.get("rh_pct", 0) < 1 and "%" not in arguments.rh_pct:
        rh_pct = two["rh_pct"]
        options.remark(
            f"--rh is taken as {rh_pct:g} %; for {100 * rh_pct:g} % type {100 * rh_pct:g}"
        )


def _compare(arguments: argparse.Namespace) -> int:
    if options.given_properties(arguments) or arguments.formula:
        raise UserError("--compare covers every formula over its whole range; give it alone")
    if arguments.plot:
        from hygro.chart.error_plot import plot_errors
        from hygro.chart.saving import save

        save(plot_errors(), arguments.plot)
    print(json.dumps(comparison.as_dict()) if arguments.json else comparison.table())
    return 0
