"""The scale of enthalpy, outside the cold ends of its lines."""

from hygro.chart.curves import Curves
from hygro.chart.families import FAMILIES, line_step
from hygro.chart.geometry import Point, length, unit, upright, walk
from hygro.chart.sheet import Pen, Sheet, Text, beside
from hygro.chart.ticks import Measure, finer_step

_OFFSET = 10  # points from the chart to the scale
_CLOSEST_TICKS = 2.8
_TICK, _LONG_TICK = 2.5, 5


def draw_enthalpy_scale(sheet: Sheet, curves: Curves, system: str) -> None:
    """Each tick has its twin on the far edge, so that a ruler can be laid through any state."""
    family = FAMILIES["enthalpy"]
    measure = Measure.of(family.kind, system)
    step = line_step(curves, family, measure)
    smallest = measure.step(_CLOSEST_TICKS * curves.change_per_point(family.key))
    part = finer_step(step, smallest)
    fine = finer_step(part, smallest)
    long_every = part if fine < part else step / 2
    spine: list[Point] = []
    ticks: list[list[Point]] = []
    numbers: list[tuple[str, Point, Point]] = []
    for value in measure.ticks(*curves.span(family.key), fine):
        path = curves.falling_line(family.key, value)
        if length(path) < 3:
            continue
        outward = unit(path[0] - path[-1])
        foot = path[0] + _OFFSET * outward
        spine.append(foot)
        if measure.is_round(value, step):
            ticks.append([path[0], foot + _LONG_TICK * outward])
            numbers.append((measure.number(value, step), foot, outward))
        else:
            size = _LONG_TICK if measure.is_round(value, long_every) else _TICK
            ticks += [[end, end + size * outward] for end in (foot, path[-1])]
    if len(spine) < 2:
        return

    colour = family.pen.colour
    sheet.lines([spine, *ticks], Pen(colour, 0.5, layer=4))
    sheet.keep_clear([*spine[::4], spine[-1]], 2)
    for words, foot, outward in numbers:
        number = Text(words, 7.5, colour)
        gaps = range(_LONG_TICK, 4 * _LONG_TICK, 2)
        sheet.write(number, (beside(number.box(), foot, outward, gap) for gap in gaps))
    if numbers:
        title = Text(f"Enthalpy, {measure.unit} of dry air", 8.5, colour)
        _write_title(sheet, curves, title, spine, numbers[0][2])


def _write_title(sheet: Sheet, curves: Curves, title: Text, spine: list[Point], out: Point) -> None:
    """Beside the scale, as near its middle as there is room."""
    along_saturation = list(filter(curves.plane.holds, spine))
    if length(along_saturation) > 2 * title.box().width:
        spine = along_saturation
    places = []
    for gap in (16, 22, 28, 34, 40):
        for share in (0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2):
            point, direction = walk(spine, share * length(spine))
            side = max(1j * direction, -1j * direction, key=lambda side: (side / out).real)
            places.append(beside(title.box(upright(direction)), point, side, gap))
    sheet.write(title, (box for box in places if not any(map(curves.holds, box.corners()))))
