"""The families of lines on the chart: which values get a line, and where its label goes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from hygro.chart.curves import Curves
from hygro.chart.geometry import Box, Point, length, unit, upright, walk
from hygro.chart.sheet import INK, Pen, Sheet, Text
from hygro.chart.ticks import Measure, coarser_step

_LABEL_SIZE = 6.5
_CROWDED = 10.5  # points between lines


@dataclass(frozen=True)
class Family:
    """Each has its own dashes as well as its own colour, to survive a grey photocopy."""

    key: str
    title: str
    pen: Pen
    kind: str = "percent"
    closest: float = 0  # points between neighbouring lines


FAMILIES = {
    "saturation": Family("saturation", "Saturation", Pen(INK, 1.4, layer=5)),
    "rh": Family("rh_pct", "Relative humidity", Pen("#0b5cad", 0.7, layer=3)),
    "wet-bulb": Family("wet_bulb_c", "Wet bulb", Pen("#1b7f4b", 0.5, (4, 2)), "temperature", 22),
    "enthalpy": Family("enthalpy_kj_kg", "Enthalpy", Pen("#555555", 0.5), "enthalpy", 30),
    "volume": Family(
        "specific_volume_m3_kg", "Specific volume", Pen("#b35900", 0.55, (12, 2)), "volume", 42
    ),
    "density": Family(
        "density_kg_m3", "Density", Pen("#8a4b2d", 0.55, (8, 2, 1, 2)), "density", 42
    ),
}
ICE_SATURATION = Family("ice", "Saturation over ice", Pen(INK, 0.8, (1, 1.5), layer=5))

Line = tuple[str, list[Point]]  # its label, and its path from the cold end


def draw_families(
    sheet: Sheet, curves: Curves, names: tuple[str, ...], system: str, crowd: list[Point]
) -> list[Family]:
    """Draws those named, and returns those that showed. No label hides a dot of `crowd`."""
    drawn = []
    # In order of how little choice each has about where its labels go.
    for name in ("saturation", "enthalpy", "rh", "wet-bulb", "volume", "density"):
        if name not in names:
            continue
        family = FAMILIES[name]
        lines = _lines(curves, family, system)
        if name != "enthalpy":  # which is read from its scale
            for line in lines:
                _label_along(sheet, curves, family, line, crowd)
        sheet.lines((path for _, path in lines), family.pen)
        drawn += [family] if lines else []
    over_ice = curves.ice_saturation()
    if "saturation" in names and over_ice and abs(over_ice[-1] - over_ice[0]) > 20:
        sheet.lines([over_ice], ICE_SATURATION.pen)
        drawn.append(ICE_SATURATION)
    return [family for family in (*FAMILIES.values(), ICE_SATURATION) if family in drawn]


def _lines(curves: Curves, family: Family, system: str) -> list[Line]:
    if family.key == "saturation":
        lines = [("100 %", curves.rh_line(100))]
    elif family.key == "rh_pct":
        lines = [(f"{rh:g} %", curves.rh_line(rh)) for rh in _rh_values(curves)]
    else:
        lines = _falling_lines(curves, family, Measure.of(family.kind, system))
    return [(label, path) for label, path in lines if length(path) > 3]


def line_step(curves: Curves, family: Family, measure: Measure) -> float:
    return measure.step(family.closest * curves.change_per_point(family.key))


def _falling_lines(curves: Curves, family: Family, measure: Measure) -> list[Line]:
    """At round values. Where they would crowd, as cold wet bulbs do, only at the rounder ones."""
    step = line_step(curves, family, measure)
    values = measure.ticks(*curves.span(family.key), step)
    paths = {value: path for value in values if (path := curves.falling_line(family.key, value))}
    neighbours = list(paths.values())
    lines = []
    for index, (value, path) in enumerate(paths.items()):
        other = neighbours[index + 1 if index + 1 < len(neighbours) else index - 1]
        gap = abs(((other[0] - path[0]) / unit(path[1] - path[0])).imag)
        if other is path or measure.is_round(value, coarser_step(step, _CROWDED / max(gap, 0.1))):
            lines.append((measure.label(value, step), path))
    return lines


def _rh_values(curves: Curves) -> list[float]:
    """Every 10 %, unless the chart is so hot that most of it is drier than that."""
    wettest = curves.hottest_rh_pct()
    if wettest > 15:
        tens = range(10, 100, 10)
        return [5, *tens] if wettest < 28 else [*tens]
    ladder = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 50, 70)
    return [rh for rh in ladder if rh > wettest / 6]


def _label_along(
    sheet: Sheet, curves: Curves, family: Family, line: Line, crowd: list[Point]
) -> None:
    label, path = line
    holds = curves.plane.holds if family.key == "saturation" else curves.holds
    best = _best_distance(family, length(path))
    # A short line may have room for the number alone.
    for words in (label, label.split()[0]):
        text = Text(words, _LABEL_SIZE, family.pen.colour, backed=True)
        places = (
            box
            for box in _places(text.box(), path, best, level=family.key == "wet_bulb_c")
            if all(map(holds, box.corners())) and not any(map(box.contains, crowd))
        )
        if sheet.write(text, places):
            return


def _best_distance(family: Family, whole: float) -> float:
    """Each family has its own part of the chart, so that its labels read as a row."""
    if family.key == "wet_bulb_c":
        return 0
    if family.key in ("density_kg_m3", "specific_volume_m3_kg"):
        return whole - 38
    return 0.8 * whole


def _places(box: Box, path: list[Point], best: float, level: bool) -> Iterator[Box]:
    """A label that may be negative is `level`: along a dashed line, a minus is one more dash."""
    distances = range(round(box.width / 2), round(length(path) - box.width / 2), 4)
    for distance in sorted(distances, key=lambda distance: abs(distance - best)):
        centre, direction = walk(path, distance)
        yield replace(box, centre=centre, direction=1 if level else upright(direction))
