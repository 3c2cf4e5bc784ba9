"""`hygro process`: what heating, cooling, humidifying, compressing or mixing does to air."""

import argparse
import json

import humidair
from humidair import processes
from humidair.floats import Air
from humidair.processes import Process
from hygro.calculator import options
from hygro.calculator.table import FLAG_MEANINGS, Style, aligned, quantity_rows
from hygro.calculator.typed import parse_quantity
from hygro.errors import UserError

_SUMMARIES = {
    "heat": "warm the air; its water stays the same",
    "cool": "cool the air, and condense what it can no longer hold",
    "humidify": "evaporate water into the air, adiabatically; with no target, until saturated",
    "compress": "compress or expand the air, and find its new pressure dew point",
    "mix": "mix the air with a second stream",
}
_SHOWN = (
    "t_c",
    "rh_pct",
    "rh_ice_pct",
    "pressure_pa",
    "wet_bulb_c",
    "dew_point_c",
    "frost_point_c",
)
_SHOWN += ("vapour_pressure_pa", "mixing_ratio_g_kg", "absolute_humidity_g_m3", "enthalpy_kj_kg")
_SHOWN += ("density_kg_m3", "specific_volume_m3_kg")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choices = parser.add_subparsers(dest="process", metavar="PROCESS", required=True)
    for name, summary in _SUMMARIES.items():
        aliases = ["expand"] if name == "compress" else []
        process = choices.add_parser(name, aliases=aliases, help=summary, description=summary)
        process.set_defaults(process=name, efficiency=None, to_t=None)
        options.add_properties(process)
        options.add_pressure(process)
        _add_targets(process, name)
        options.add_output(process)


def _add_targets(parser: argparse.ArgumentParser, name: str) -> None:
    group = parser.add_argument_group("the process")
    if name == "mix":
        group.add_argument(
            "--with", dest="second", required=True, metavar="STATE", help="as in t=5,rh=80"
        )
        group.add_argument(
            "--share", default="50%", help="the second stream's part of the dry air (default: 50%%)"
        )
        return
    either = group.add_mutually_exclusive_group(required=name != "humidify")
    target = "pressure" if name == "compress" else "temperature"
    either.add_argument("--to", action=options.Once, metavar="V", help=f"the outlet's {target}")
    either.add_argument("--to-rh", action=options.Once, metavar="V", help="or its RH")
    if name == "humidify":
        either.add_argument("--efficiency", metavar="V", help="or the humidifier's, as 0.8 or 80%%")
    if name == "compress":
        group.add_argument("--to-t", metavar="V", help="the outlet's temperature (default: as --t)")


def run(arguments: argparse.Namespace) -> int:
    style = Style(options.parse_units(arguments.units), options.read_ambient(arguments))
    inlet = humidair.air(options.read_pressure(arguments), **options.read_pair(arguments))
    process = _process(arguments, inlet)
    print(json.dumps(process.as_dict()) if arguments.json else _table(process, style), flush=True)
    if any(air and "ill_conditioned" in air.flags for air in (inlet, process.second_inlet)):
        options.remark(FLAG_MEANINGS["ill_conditioned"])
    return 0


def _process(arguments: argparse.Namespace, inlet: Air) -> Process:
    if arguments.process == "mix":
        second = humidair.air(inlet.pressure_pa, **options.parse_state(arguments.second, "--with"))
        return processes.mix(inlet, second, options.parse_share(arguments.share, "--share"))
    if arguments.to is not None and "%" in arguments.to:
        raise UserError(f"--to is not for a relative humidity; use --to-rh {arguments.to}")
    rh_pct = _optional(arguments.to_rh, "rh_pct", "--to-rh")
    if arguments.process == "compress":
        pressure_pa = None
        if arguments.to is not None:
            ambient_pa = options.read_ambient(arguments)
            pressure_pa = options.parse_pressure(arguments.to, "--to", ambient_pa)
        t_c = _optional(arguments.to_t, "t_c", "--to-t")
        return processes.compress(inlet, pressure_pa, rh_pct, t_c)
    t_c = _optional(arguments.to, "t_c", "--to")
    if arguments.process == "humidify":
        typed = arguments.efficiency
        efficiency = None if typed is None else options.parse_share(typed, "--efficiency")
        return processes.humidify(inlet, t_c, rh_pct, efficiency)
    return (processes.heat if arguments.process == "heat" else processes.cool)(inlet, t_c, rh_pct)


def _optional(text: str | None, key: str, flag: str) -> float | None:
    return None if text is None else parse_quantity(text, key, flag)


def _table(process: Process, style: Style) -> str:
    columns = {
        "Inlet": process.inlet,
        "Second": process.second_inlet,
        "Outlet": process.outlet,
        "Limit": process.limit if process.efficiency != 1 else None,
    }
    states = {title: air.as_dict() for title, air in columns.items() if air}
    rows = [["", *states, ""], *quantity_rows(list(states.values()), style, _SHOWN)]
    return aligned(rows) + "\n\n" + aligned(_balance(process, style))


def _balance(process: Process, style: Style) -> list[list[str]]:
    amounts = [("Enthalpy change", process.enthalpy_change_kj_kg, "enthalpy")]
    if process.limit:
        amounts.append(("Water added", process.water_added_g_kg, "ratio"))
    else:
        frozen = process.condensate_g_kg and process.outlet.t_c < 0
        name = "Fog" if process.second_inlet else "Frost" if frozen else "Condensate"
        amounts.append((name, process.condensate_g_kg, "ratio"))
    rows = [
        [label, style.difference(value, kind), f"{style.unit(kind)} dry air"]
        for label, value, kind in amounts
    ]
    if process.efficiency is not None:
        rows.append(["Efficiency", f"{process.efficiency:.3f}", ""])
    return rows
