"""Lays out the page, and draws its parts in the order in which their labels get first choice."""

from humidair import units
from humidair.relations import Lines
from hygro.chart import key, overlays
from hygro.chart.contents import Chart, Readings, usual_lines
from hygro.chart.curves import Curves, mixing_ratio_g_kg
from hygro.chart.enthalpy_scale import draw_enthalpy_scale
from hygro.chart.families import FAMILIES, ICE_SATURATION, draw_families
from hygro.chart.fitting import fit_extent
from hygro.chart.geometry import Point
from hygro.chart.plane import Plane
from hygro.chart.protractor import draw_protractor
from hygro.chart.scales import draw_scales
from hygro.chart.sheet import Sheet, Text, beside
from hygro.errors import UserError

# Room around the frame, for its scales: left, bottom, right, top.
_BORDERS = {"carrier": (48, 36, 96, 40), "mollier": (42, 34, 52, 90)}
_PRINTERS_MARGIN = 24
_HEADING_HEIGHT = 22

State = tuple[float, float]  # temperature and mixing ratio


def draw(chart: Chart, embedded: bool = False) -> Sheet:
    """An `embedded` chart is part of another page, so it has no margin and no title."""
    sheet = Sheet(*(chart.size[::-1] if chart.layout == "mollier" else chart.size))
    margin = 1 if embedded else _PRINTERS_MARGIN
    lines = usual_lines(chart.layout) if chart.lines is None else chart.lines
    groups = overlays.groups_with_pens(chart)
    readings = [_mixing_ratios(chart, group.points()) for group, _ in groups]
    corners = _mixing_ratios(chart, chart.limits.corners() if chart.limits else [])
    states = [(mark.air.t_c, mark.air.mixing_ratio_g_kg) for mark in chart.marks]

    # What the key will hold is known only at the end, so it gets room for the most it could.
    most = [(family.title, family.pen) for name, family in FAMILIES.items() if name in lines]
    most += [(ICE_SATURATION.title, ICE_SATURATION.pen), overlays.LIMITS_ENTRY]
    most += [(_readings_title(group, cropped=True), pen) for group, pen in groups]
    key_height = key.ROW_HEIGHT * max(len(key.in_rows(most, sheet.width - 2 * margin)), 2) + 4

    left, bottom, right, top = _BORDERS[chart.layout]
    plane = Plane.within(
        chart.layout,
        fit_extent(chart, sum(readings, states + corners), closely=bool(groups)),
        complex(margin + left, margin + bottom + key_height),
        complex(sheet.width - margin - right, sheet.height - margin - top - _HEADING_HEIGHT),
    )
    for mark, state in zip(chart.marks, states):
        if not plane.holds(plane.point(*state)):
            raise UserError(
                f"state {mark.name} is off the chart; widen --t-min, --t-max or --x-max"
            )
    curves = Curves(plane, chart.pressure_pa)

    _draw_heading(sheet, chart, margin, embedded)
    sheet.keep_clear([complex(x, margin + key_height / 2) for x in (0, sheet.width)], key_height)
    draw_scales(sheet, curves, chart.system, blank="saturation" not in lines)
    if "enthalpy" in lines:
        draw_enthalpy_scale(sheet, curves, chart.system)
    if "protractor" in lines and not embedded:
        draw_protractor(sheet, curves)
    dots: list[Point] = []
    entries: list[key.Entry] = []
    for (group, pen), its_states in zip(groups, readings):
        points = list(filter(plane.holds, (plane.point(*state) for state in its_states)))
        dots += overlays.draw_readings(sheet, points, pen, len(groups))
        entries.append((_readings_title(group, len(points) < len(its_states)), pen))
    if chart.limits:
        overlays.draw_limits(sheet, curves, chart.limits)
        entries.append(overlays.LIMITS_ENTRY)
    for process in chart.processes:
        overlays.draw_process(sheet, curves, process)
    overlays.draw_marks(sheet, curves, chart.marks, chart.system)
    families = draw_families(sheet, curves, lines, chart.system, dots)
    entries = [(family.title, family.pen) for family in families] + entries
    key.draw_key(sheet, key.in_rows(entries, sheet.width - 2 * margin), margin, margin + key_height)
    return sheet


def _mixing_ratios(chart: Chart, points: list[tuple[float, float]]) -> list[State]:
    """Readings keep their temperature and RH, at whatever pressure they were taken."""
    lines = Lines(chart.pressure_pa)
    return [(t_c, mixing_ratio_g_kg(lines.share("rh_pct", rh_pct, t_c))) for t_c, rh_pct in points]


def _readings_title(readings: Readings, cropped: bool) -> str:
    name = Text(readings.name).shortened(150).words
    return f"{name} ({readings.count}{', some off the chart' if cropped else ''})"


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
