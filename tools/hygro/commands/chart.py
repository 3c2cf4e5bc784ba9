"""`hygro chart`: a psychrometric chart, with states, processes or a file laid over it."""

import argparse
import os
import statistics
import sys
import warnings
from collections import Counter
from pathlib import Path

from humidair import units
from hygro.calculator import options
from hygro.calculator.typed import parse_quantity
from hygro.chart.contents import LINES, PAPERS, Chart, Readings
from hygro.chart.plane import LAYOUTS
from hygro.chart.steps import add_process, add_state
from hygro.errors import UserError
from hygro.files import options as file_options

_PLOTTED = ("t_c", "rh_pct", "pressure_pa")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a log or file of readings to show")
    parser.add_argument(
        "--out", "-o", default="chart.svg", metavar="FILE", help=".svg, .png or .pdf (chart.svg)"
    )
    page = parser.add_argument_group("the page")
    page.add_argument("--layout", choices=LAYOUTS, type=str.lower, default="carrier")
    page.add_argument("--units", choices=units.SYSTEMS, type=str.lower, default="si")
    page.add_argument("--paper", choices=PAPERS, type=str.lower, help="a4; letter with --units ip")
    page.add_argument("--title", default="Psychrometric chart", metavar="TEXT")
    page.add_argument("--t-min", metavar="V", help="the cold end")
    page.add_argument("--t-max", metavar="V", help="the hot end")
    page.add_argument("--x-max", metavar="V", help="the highest mixing ratio")
    either = page.add_mutually_exclusive_group()
    either.add_argument("--lines", metavar="LIST", help="only some of " + ",".join(LINES))
    either.add_argument("--blank", action="store_true", help="grid and scales, to be completed")
    overlays = parser.add_argument_group("overlays", "Repeat them; they are taken in order.")
    for flag, add, metavar, examples in (
        ("--state", add_state, "STATE", "two properties: t=25,rh=65 or Outside:t=5,dew-point=1"),
        (
            "--process",
            add_process,
            "STEP",
            "from the last state: heat=50, cool=90%%, humidify, humidify=70%%, or mix=30%% of it "
            "into the one before",
        ),
    ):
        overlays.add_argument(
            flag,
            dest="overlays",
            action="append",
            type=lambda text, add=add: (add, text),
            metavar=metavar,
            help=examples,
        )
    options.add_pressure(parser)
    file_options.add_arguments(parser, pressure=False)


def run(arguments: argparse.Namespace) -> int:
    from hygro.chart.drawing import draw
    from hygro.chart.saving import kind_of, save

    kind_of(arguments.out)  # before a long file is read
    chart = Chart(
        pressure_pa=options.read_pressure(arguments),
        layout=arguments.layout,
        system=arguments.units,
        size=PAPERS[arguments.paper or ("letter" if arguments.units == "ip" else "a4")],
        title=arguments.title,
        lines=() if arguments.blank else _lines(arguments.lines),
        lowest_c=_limit(arguments.t_min, "t_c", "--t-min"),
        highest_c=_limit(arguments.t_max, "t_c", "--t-max"),
        highest_g_kg=_limit(arguments.x_max, "mixing_ratio_g_kg", "--x-max"),
    )
    if arguments.file is not None:
        _add_file(chart, arguments)
    for add, text in arguments.overlays or ():
        add(chart, text)
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph")
        save(draw(chart).figure, arguments.out)
    if any("Glyph" in str(warning.message) for warning in caught):
        options.remark("the chart's font lacks some of the letters typed; they may show as boxes")
    print(f"wrote {arguments.out}", file=sys.stderr)
    return 0


def _lines(text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    names = tuple(text.lower().replace(",", " ").split())
    if not set(names) <= set(LINES):
        raise UserError(f"--lines {text} names a line that the chart lacks; use " + ",".join(LINES))
    return names


def _limit(text: str | None, key: str, flag: str) -> float | None:
    return None if text is None else parse_quantity(text, key, flag)


def _add_file(chart: Chart, arguments: argparse.Namespace) -> None:
    """Unless a pressure was given, the chart is drawn for the file's own median."""
    from hygro.files.header import shortened
    from hygro.files.reader import open_air

    paths = arguments.file, arguments.out
    if all(map(os.path.exists, paths)) and os.path.samefile(*paths):
        raise UserError(f"the chart would overwrite {arguments.file}; choose another --out")
    how = file_options.from_arguments(arguments)
    given = arguments.pressure is not None or arguments.altitude is not None
    if given:
        how.pressure_pa = round(chart.pressure_pa)
    pressures: Counter[int] = Counter()
    with open_air(arguments.file, how, times=False) as readings:
        for row in readings.rows(_PLOTTED):
            t_c, rh_pct, pressure_pa = map(row.value, _PLOTTED)
            if t_c is not None and rh_pct is not None and pressure_pa is not None:
                if row.place and row.place not in chart.places:
                    chart.places[row.place] = Readings(shortened(row.place))
                chart.places.get(row.place or "", chart.readings).add(t_c, rh_pct)
                pressures[round(pressure_pa)] += 1
    if not pressures:
        raise UserError(f"no row of {arguments.file} has both a temperature and a humidity to plot")
    if arguments.file != "-":
        chart.readings.name = Path(arguments.file).name
    if not given:
        chart.pressure_pa = statistics.median_low(pressures.elements())
