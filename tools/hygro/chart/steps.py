"""Adds typed states and processes to a chart: `Outside:t=5,rh=80`, then `heat=21`."""

import humidair
from humidair import processes
from humidair.floats import Air
from hygro.calculator.options import parse_share, parse_state
from hygro.calculator.typed import parse_quantity
from hygro.chart.contents import Chart, Mark
from hygro.errors import UserError

_STEPS = {"heat": processes.heat, "cool": processes.cool, "humidify": processes.humidify}


def add_state(chart: Chart, text: str) -> None:
    name, _, properties = text.rpartition(":")
    _mark(chart, name, humidair.air(chart.pressure_pa, **parse_state(properties, "--state")))


def add_process(chart: Chart, text: str) -> None:
    """A target with a percent sign is a relative humidity, or for `mix` a share."""
    name, _, step = text.rpartition(":")
    verb, _, target = (part.strip() for part in step.partition("="))
    flag = f"--process {verb}"
    if verb not in (*_STEPS, "mix") or (verb in ("heat", "cool") and not target):
        raise UserError("--process takes a step such as heat=50, cool=90%, humidify or mix=30%")
    if len(chart.marks) < 1 + (verb == "mix"):
        needed = "two states" if verb == "mix" else "a state"
        raise UserError(f"{flag} needs {needed} to start from; put --state t=25,rh=65 before it")
    inlet = chart.marks[-1].air
    if verb == "mix":
        process = processes.mix(chart.marks[-2].air, inlet, parse_share(target or "50%", flag))
    else:
        key = "rh_pct" if "%" in target else "t_c"
        process = _STEPS[verb](
            inlet, **({key: parse_quantity(target, key, flag)} if target else {})
        )
    chart.processes.append(process)
    _mark(chart, name, process.outlet)


def _mark(chart: Chart, name: str, air: Air) -> None:
    chart.marks.append(Mark(name.strip() or str(len(chart.marks) + 1), air))
