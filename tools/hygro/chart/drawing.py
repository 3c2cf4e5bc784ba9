"""Lays out the page, and draws its parts in the order in which their labels get first choice."""

from humidair import units
from humidair.relations import Lines
from hygro.chart.contents import Chart
from hygro.chart.curves import Curves, mixing_ratio_g_kg
from hygro.chart.families import Family, draw_families
from hygro.chart.fitting import fit_extent
from hygro.chart.geometry import Point
from hygro.chart.overlays import READINGS_PEN, draw_marks, draw_process, draw_readings
from hygro.chart.plane import Plane
from hygro.chart.scales import draw_scales
from hygro.chart.sheet import Sheet, Text, beside
from hygro.errors import UserError

# Room around the frame, for scales and the labels of enthalpy: left, bottom, right, top.
_BORDERS = {"carrier": (48, 36, 96, 40), "mollier": (42, 34, 52, 90)}
_PRINTERS_MARGIN = 24
_HEADING_HEIGHT = 22
_KEY_HEIGHT = 26


def draw(chart: Chart, embedded: bool = False) -> Sheet:
    """An `embedded` chart is part of another page, so it has no margin and no title."""
    sheet = Sheet(*(chart.size[::-1] if chart.layout == "mollier" else chart.size))
    margin = 1 if embedded else _PRINTERS_MARGIN
    readings = _mixing_ratios(chart)
    states = [(mark.air.t_c, mark.air.mixing_ratio_g_kg) for mark in chart.marks]
    left, bottom, right, top = _BORDERS[chart.layout]
    plane = Plane.within(
        chart.layout,
        fit_extent(chart, states + readings, closely=bool(readings)),
        complex(margin + left, margin + bottom + _KEY_HEIGHT),
        complex(sheet.width - margin - right, sheet.height - margin - top - _HEADING_HEIGHT),
    )
    for mark, state in zip(chart.marks, states):
        if not plane.holds(plane.point(*state)):
            raise UserError(
                f"state {mark.name} is off the chart; widen --t-min, --t-max or --x-max"
            )
    curves = Curves(plane, chart.pressure_pa)
    points = list(filter(plane.holds, (plane.point(*reading) for reading in readings)))

    _draw_heading(sheet, chart, margin, embedded)
    sheet.keep_clear([complex(x, margin + _KEY_HEIGHT / 2) for x in (0, sheet.width)], _KEY_HEIGHT)
    draw_scales(sheet, curves, chart.system, blank="saturation" not in chart.lines)
    dots = draw_readings(sheet, points)
    for process in chart.processes:
        draw_process(sheet, curves, process)
    draw_marks(sheet, curves, chart.marks, chart.system)
    families = draw_families(sheet, curves, chart.lines, chart.system, dots)
    _draw_key(sheet, families, _readings_title(chart, len(points) < len(readings)), margin)
    return sheet


def _mixing_ratios(chart: Chart) -> list[tuple[float, float]]:
    """Readings keep their temperature and RH, at whatever pressure they were taken."""
    lines = Lines(chart.pressure_pa)
    return [
        (t_c, mixing_ratio_g_kg(lines.share("rh_pct", rh_pct, t_c)))
        for t_c, rh_pct in chart.readings.points()
    ]


def _readings_title(chart: Chart, cropped: bool) -> str | None:
    if not chart.readings.count:
        return None
    name = Text(chart.readings.name).shortened(150).words
    return f"{name} ({chart.readings.count}{', some off the chart' if cropped else ''})"


def _draw_heading(sheet: Sheet, chart: Chart, margin: float, embedded: bool) -> None:
    height = sheet.height - margin - _HEADING_HEIGHT / 2
    pressure = Text(_pressure_text(chart), 8.5)
    sheet.write(pressure, [beside(pressure.box(), complex(sheet.width - margin, height), -1)])
    if not embedded:
        room = sheet.width - 2 * margin - pressure.box().width - 12
        title = Text(chart.title, 13, bold=True).shortened(room)
        sheet.write(title, [beside(title.box(), complex(margin, height), 1)])


def _pressure_text(chart: Chart) -> str:
    """Absolute, and for compressed air as its gauge shows it too."""
    if chart.pressure_pa < 1.2 * units.STANDARD_PRESSURE_PA:
        names = ("inHg", "psia") if chart.system == "ip" else ("hPa",)
    else:
        names = ("psia", "psig") if chart.system == "ip" else ("bar", "bar(e)")
    values = [round(units.to_unit(chart.pressure_pa, "pressure", name), 2) for name in names]
    return "Pressure " + " = ".join(f"{value:g} {name}" for value, name in zip(values, names))


def _draw_key(sheet: Sheet, families: list[Family], readings: str | None, margin: float) -> None:
    """Along the foot of the page, in two rows if need be."""
    entries = [(family.title, family.pen) for family in families]
    entries += [(readings, READINGS_PEN)] if readings else []
    start: Point = complex(margin, margin + 0.72 * _KEY_HEIGHT)
    for title, pen in entries:
        text = Text(title, 7)
        if start.real + 22 + text.box().width > sheet.width - margin:
            start = complex(margin, start.imag - 11)
        if pen is READINGS_PEN:
            sheet.dots([start + 6, start + 11, start + 16], pen)
        else:
            sheet.lines([[start, start + 20]], pen)
        sheet.put(text, beside(text.box(), start + 22, 1))
        start += 22 + text.box().width + 9
