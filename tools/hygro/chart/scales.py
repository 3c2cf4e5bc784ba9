"""The frame, the grid, and the scales of temperature, mixing ratio and vapour pressure."""

from collections.abc import Callable
from dataclasses import dataclass

from hygro.chart.curves import Curves
from hygro.chart.geometry import Point, unit, upright
from hygro.chart.sheet import INK, Pen, Sheet, Text, beside
from hygro.chart.ticks import Measure, finer_step

_FRAME = Pen(INK, 0.7, layer=4)
_TICK = Pen(INK, 0.5, layer=4)
_MAJOR_GRID = Pen("#a8a8a8", 0.35, layer=1)
_MINOR_GRID = Pen("#dadada", 0.25, layer=0)
_SECOND_SCALE_OFFSET = 50


@dataclass(frozen=True)
class _Scale:
    title: str
    measure: Measure
    lowest: float
    highest: float
    point: Callable[[float], Point]
    outward: Point
    points_per_unit: float  # where its ticks are closest

    def steps(self) -> tuple[float, float]:
        """Between numbers, and between ticks."""
        major = self.measure.step(34 / self.points_per_unit)
        return major, finer_step(major, self.measure.step(5 / self.points_per_unit))

    def ticks(self) -> tuple[list[float], list[float]]:
        major, minor = (self.measure.ticks(self.lowest, self.highest, s) for s in self.steps())
        return major, minor


def draw_scales(sheet: Sheet, curves: Curves, system: str, blank: bool) -> None:
    """On a blank chart the grid fills the frame; otherwise it stops at saturation."""
    temperature, mixing_ratio, vapour = _scales(curves, system)
    for scale, key in ((temperature, "t_c"), (mixing_ratio, "mixing_ratio_g_kg")):
        for values, pen in zip(scale.ticks(), (_MAJOR_GRID, _MINOR_GRID)):
            sheet.lines(filter(None, (curves.grid_line(key, v, blank) for v in values)), pen)
    corners = curves.plane.corners()
    sheet.lines([corners + corners[:1]] if blank else curves.outline(), _FRAME)
    for scale in (temperature, mixing_ratio, vapour):
        _draw_scale(sheet, scale)


def _scales(curves: Curves, system: str) -> tuple[_Scale, _Scale, _Scale]:
    plane, extent = curves.plane, curves.plane.extent
    warmer, wetter = unit(plane.warmer), unit(plane.wetter)

    def on_hot_edge(x_g_kg: float) -> Point:
        return plane.origin + plane.warmer + x_g_kg * plane.points_per_g_kg * wetter

    def beyond_hot_edge(vapour_pressure_pa: float) -> Point:
        return on_hot_edge(curves.mixing_ratio(vapour_pressure_pa)) + _SECOND_SCALE_OFFSET * warmer

    degrees, ratio = Measure.of("temperature", system), Measure.of("ratio", system)
    highest_pa = curves.vapour_pressure(extent.highest_g_kg)
    pressure = Measure("vapour", "inHg" if system == "ip" else "kPa" if highest_pa > 1e4 else "Pa")
    return (
        _Scale(
            f"Dry-bulb temperature, {degrees.unit}",
            degrees,
            extent.lowest_c,
            min(extent.highest_c, curves.highest_c),
            lambda t_c: plane.point(t_c, 0),
            -wetter,
            plane.points_per_k,
        ),
        _Scale(
            f"Mixing ratio, {ratio.unit} of dry air",
            ratio,
            0,
            extent.highest_g_kg,
            on_hot_edge,
            warmer,
            plane.points_per_g_kg,
        ),
        _Scale(
            f"Vapour pressure, {pressure.unit}",
            pressure,
            0,
            highest_pa,
            beyond_hot_edge,
            warmer,
            curves.mixing_ratio(1) * plane.points_per_g_kg,
        ),
    )


def _draw_scale(sheet: Sheet, scale: _Scale) -> None:
    ends = [scale.point(scale.lowest), scale.point(scale.highest)]
    sheet.lines([ends], _FRAME)
    sheet.keep_clear([end + 2 * scale.outward for end in ends], 4)
    major, minor = scale.ticks()
    for values, size in ((major, 4), (minor, 2)):
        sheet.lines(([p, p + size * scale.outward] for p in map(scale.point, values)), _TICK)
    widest = 0.0
    for value in major:
        number = Text(scale.measure.number(value, scale.steps()[0]), 7.5)
        sheet.write(number, [beside(number.box(), scale.point(value), scale.outward, 5.3)])
        widest = max(widest, 2 * number.box().reach(scale.outward))
    title = Text(scale.title, 8.5)
    box = title.box(upright(unit(ends[1] - ends[0])))
    sheet.write(title, [beside(box, sum(ends) / 2, scale.outward, widest + 7)])
