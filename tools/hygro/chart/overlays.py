"""What is laid over the chart: named states, the processes between them, and logged readings."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from humidair import units
from humidair.floats import Air
from humidair.processes import Process
from hygro.chart.contents import Chart, Limits, Mark, Readings
from hygro.chart.curves import Curves
from hygro.chart.geometry import Box, Point, length, walk
from hygro.chart.sheet import Pen, Sheet, Text
from hygro.chart.ticks import MINUS

_RED = "#c4122f"
# Seven colours and four shapes make 28 pens, each unlike its neighbours in both.
_COLOURS = ("#7a1fa2", "#e66100", "#00897b", "#d81b60", "#1a1a1a", "#8d9e00", "#1e88e5")
_READINGS_PENS = [Pen(_COLOURS[i % 7], 3.2, layer=6, marker="os^D"[i % 4]) for i in range(28)]
LIMITS_ENTRY = "Limits", Pen(_RED, 1.3, (5, 2), layer=7)
_PROCESS_PEN = Pen(_RED, 1.5, layer=7)
_MARK_PEN = Pen(_RED, 6, layer=8, marker="o")
_LEADER_PEN = Pen(_RED, 0.4, layer=7)
_NEXT_TO = 9  # points
_FEW_DOTS = 40  # so few are drawn larger, to be found among the lines
_MOST_DOTS = 2400  # keeps the SVG small


def groups_with_pens(chart: Chart) -> list[tuple[Readings, Pen]]:
    """Places beyond the last pen share it, under one name."""
    groups = [group for group in (chart.readings, *chart.places.values()) if group.count]
    if len(groups) > len(_READINGS_PENS):
        groups, rest = groups[: len(_READINGS_PENS) - 1], groups[len(_READINGS_PENS) - 1 :]
        others = Readings(f"{len(rest)} other places")
        for group in rest:
            for point in group.points():
                others.add(*point)
        others.count = sum(group.count for group in rest)
        groups.append(others)
    return list(zip(groups, _READINGS_PENS))


def draw_readings(sheet: Sheet, points: list[Point], pen: Pen, group_count: int) -> list[Point]:
    """One dot for each small cell that has any, so that no outlier is lost. Returns the dots."""
    cell = pen.width / 3
    while True:
        cells = {(point.real // cell, point.imag // cell): point for point in points}
        if len(cells) <= _MOST_DOTS / group_count:
            break
        points, cell = list(cells.values()), cell * 1.3
    dots = [complex(round(p.real, 1), round(p.imag, 1)) for p in cells.values()]
    if dots:
        pen = replace(pen, width=5.5) if len(dots) < _FEW_DOTS else pen
        sheet.dots(dots, pen, opacity=0.7)
    return dots


def draw_limits(sheet: Sheet, curves: Curves, limits: Limits) -> None:
    dry, damp = (
        curves.rh_line(rh_pct, lowest_c=limits.lowest_c, highest_c=limits.highest_c)
        for rh_pct in (limits.lowest_rh_pct, limits.highest_rh_pct)
    )
    outline = dry + damp[::-1] + dry[:1]
    sheet.lines([outline], LIMITS_ENTRY[1])
    sheet.keep_clear(dry[::8] + damp[::-8] + dry[:1], 2)


def draw_process(sheet: Sheet, curves: Curves, process: Process) -> None:
    for path in _paths(curves, process):
        if length(path) < 1:
            continue
        sheet.lines([path], _PROCESS_PEN)
        sheet.keep_clear(path, 3)
        if length(path) > 16:
            point, direction = walk(path, length(path) / 2)
            head = [point + corner * direction for corner in (5, -3 + 3j, -3 - 3j)]
            sheet.polygon(head, _PROCESS_PEN)
            sheet.keep_clear([point - 3 * direction, point + 5 * direction], 6)


def draw_marks(sheet: Sheet, curves: Curves, marks: list[Mark], system: str) -> None:
    if not marks:
        return
    points = [_point(curves, mark.air) for mark in marks]
    sheet.dots(points, _MARK_PEN)
    for point in points:
        sheet.keep_clear([point - 3, point + 3], 6)
    unit_name = units.default("temperature", system)
    for mark, point in zip(marks, points):
        name = Text(mark.name, 7.5, _RED, bold=True, backed=True).shortened(110)
        t = round(units.to_unit(mark.air.t_c, "temperature", unit_name), 1) + 0.0  # not -0.0
        values = f"{t:.1f} {unit_name}, {mark.air.rh_pct:.{0 if mark.air.rh_pct >= 10 else 1}f} %"
        values = values.replace("-", MINUS)
        # In a crowd there may be room for the name alone.
        for text in (replace(name, words=f"{name.words}: {values}"), name):
            places = _around(curves, text.box(), point)
            placed = sheet.write(text, (box for box in places if _belongs(box, point, points)))
            if placed:
                _draw_leader(sheet, point, placed)
                break


def _belongs(label: Box, point: Point, points: list[Point]) -> bool:
    """Whether the label would not be taken for that of another point."""
    others = (other for other in points if abs(other - point) > _NEXT_TO)
    return all(abs(label.nearest(other) - other) > _NEXT_TO for other in others)


def _draw_leader(sheet: Sheet, point: Point, label: Box) -> None:
    nearest = label.nearest(point)
    if abs(nearest - point) > _NEXT_TO:
        sheet.lines([[point, nearest]], _LEADER_PEN)
        sheet.keep_clear([point, nearest], 1)


def _around(curves: Curves, box: Box, point: Point) -> Iterator[Box]:
    """Places ever further from the point; at each distance, those in the empty fog first."""
    sides = [cmath.rect(1, math.radians(angle)) for angle in (0, 90, 270, 180, 45, 315, 135, 225)]
    for gap in (4.5, 12, 22, 34, 48, 64, 82):
        places = [_touching(box, point + gap * side, side) for side in sides]
        places = [place for place in places if all(map(curves.plane.holds, place.corners()))]
        yield from sorted(places, key=lambda place: any(map(curves.holds, place.corners())))


def _touching(box: Box, point: Point, side: Point) -> Box:
    """With the middle of a side, or a corner, on the point."""
    offset = complex(round(side.real) * box.width, round(side.imag) * box.height) / 2
    return replace(box, centre=point + offset)


def _paths(curves: Curves, process: Process) -> list[list[Point]]:
    inlet, outlet = process.inlet, process.outlet
    start, end = _point(curves, inlet), _point(curves, outlet)
    if process.second_inlet:
        return [[start, end], [_point(curves, process.second_inlet), end]]
    if not process.condensate_g_kg:
        return [[start, end]]
    # Across to saturation, then down along it.
    return [[start, *curves.condensing(inlet.mixing_ratio_g_kg, inlet.t_c, outlet.t_c), end]]


def _point(curves: Curves, air: Air) -> Point:
    return curves.plane.point(air.t_c, air.mixing_ratio_g_kg)
