"""Chooses the axes: the usual ones, widened to take in whatever is overlaid."""

from humidair.relations import Lines
from hygro.chart.contents import Chart
from hygro.chart.curves import (
    MODEL_HIGHEST_C,
    MODEL_HIGHEST_G_KG,
    MODEL_LOWEST_C,
    mixing_ratio_g_kg,
)
from hygro.chart.plane import Extent, level_c
from hygro.chart.ticks import Measure
from hygro.errors import UserError

# At sea level. In inch-pound units they are 20 to 120 °F and 210 gr/lb.
_USUAL = {"si": Extent(-10, 50, 30), "ip": Extent(-20 / 3, 440 / 9, 30)}
_NARROWEST_K = 5
_DRIEST_G_KG = 0.001


def fit_extent(chart: Chart, points: list[tuple[float, float]], closely: bool) -> Extent:
    """`points` are temperatures with mixing ratios. `closely` zooms in on them."""
    usual = _USUAL[chart.system]
    levels_c = [level_c(chart.layout, *point) for point in points]
    lows_c = [level - 1 for level in levels_c]
    highs_c = [level + 2 for level in levels_c]
    wettest = [1.08 * x_g_kg for _, x_g_kg in points]
    if closely and points:
        lows_c, highs_c = [min(lows_c) - 6], [max(highs_c) + 4]
        wettest = [1.15 * max(wettest), _saturated(chart, (2 * lows_c[0] + highs_c[0]) / 3)]
    else:
        # One limit given beyond the usual other end takes that end along.
        lows_c.append(min(usual.lowest_c, _chosen(chart.highest_c, usual.highest_c) - 20))
        highs_c.append(max(usual.highest_c, _chosen(chart.lowest_c, usual.lowest_c) + 20))
        wettest.append(usual.highest_g_kg * 101325 / chart.pressure_pa)

    degrees = Measure.of("temperature", chart.system)
    step = degrees.step((max(highs_c) - min(lows_c)) / 20)
    lowest_c = _chosen(chart.lowest_c, max(degrees.round_down(min(lows_c), step), MODEL_LOWEST_C))
    highest_c = degrees.round_up(max(highs_c), step)
    highest_c = _chosen(chart.highest_c, min(highest_c, max([MODEL_HIGHEST_C, *levels_c])))
    if highest_c - lowest_c < _NARROWEST_K - 1e-6:
        raise UserError("the chart must span at least 5 K (9 °F); move --t-min or --t-max")

    # The cold end needs some air to show, and beyond saturation at the hot end there is none.
    highest_g_kg = max(*wettest, 2 * _saturated(chart, lowest_c))
    highest_g_kg = min(highest_g_kg, _saturated(chart, highest_c))
    ratio = Measure.of("ratio", chart.system)
    highest_g_kg = ratio.round_up(highest_g_kg, ratio.step(highest_g_kg / 30))
    highest_g_kg = _chosen(chart.highest_g_kg, min(highest_g_kg, MODEL_HIGHEST_G_KG))
    if chart.highest_g_kg is not None and highest_g_kg < _DRIEST_G_KG:
        raise UserError(f"--x-max must be at least {_DRIEST_G_KG} g/kg")
    return Extent(lowest_c, highest_c, highest_g_kg)


def _chosen(given: float | None, otherwise: float) -> float:
    return otherwise if given is None else given


def _saturated(chart: Chart, t_c: float) -> float:
    t_c = min(max(t_c, MODEL_LOWEST_C), MODEL_HIGHEST_C)
    return mixing_ratio_g_kg(Lines(chart.pressure_pa).share("rh_pct", 100, t_c))
