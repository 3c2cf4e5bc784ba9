"""The lines and points of the page's psychrometric chart, all from humidair, as (°C, g/kg)."""

import math

from humidair import AirError, State
from humidair.search import bisect
from hygro.sim.page.bridge.falling_lines import FallingLines, round_step

TYPE_CHECKING = False
if TYPE_CHECKING:
    Point = tuple[float, float]

_RH_LINES_PCT = (10, 20, 30, 40, 50, 60, 70, 80, 90)
_LABELLED_PCT = (20, 40, 60, 80)
_SAMPLES = 40
_COLDEST_C = -60
_HOTTEST_C = 200
_WETTEST_G_KG = 800  # a multiple of its ticks' step
_LEAST_SPAN_K = 40
_HEADROOM_K = 12  # saturation leaves the top of the chart this far from its right edge

_scratch = State()


def ratio_g_kg(t_c: float, rh_pct: float, pressure_pa: float) -> float | None:
    """None where there is no such air."""
    try:
        _scratch.from_rh(round(t_c * 1000), round(rh_pct * 1000), round(pressure_pa))
    except AirError:
        return None
    return _scratch.mixing_ratio / 1e6


def marks(air: State) -> "tuple[Point, list[Point]]":
    """The air's own point, and where it saturates: at its dew point and at its wet bulb."""
    point = (air.t / 1000, air.mixing_ratio / 1e6)
    ends_c = [t / 1000 for t in (air.dew_point, air.wet_bulb) if t is not None]
    ends = [(t_c, ratio_g_kg(t_c, 100, air.pressure)) for t_c in ends_c]
    return point, [(t_c, ratio) for t_c, ratio in ends if ratio is not None]


def choose_axes(air: State, present: dict | None) -> dict:
    """Axes that show the air and its dew point. The present ones stay for as long as they do."""
    t_c, ratio = air.t / 1000, air.mixing_ratio / 1e6
    dew_c = t_c if air.dew_point is None else max(air.dew_point / 1000, _COLDEST_C + 2)
    pressure_pa = round(air.pressure / 100) * 100
    lowest_c = max(10 * math.floor(min(dew_c - 2, t_c - 15) / 10), _COLDEST_C)
    highest_c = min(max(10 * math.ceil((t_c + 8) / 10), lowest_c + _LEAST_SPAN_K), _HOTTEST_C)
    saturated = ratio_g_kg(highest_c - _HEADROOM_K, 100, pressure_pa) or 1000
    highest_g_kg = min(_round_up(max(saturated, 1.1 * ratio)), _WETTEST_G_KG)
    if (
        present
        and present["lowest_c"] <= min(dew_c, t_c - 2)
        and t_c + 2 <= present["highest_c"] <= highest_c + 20
        and 1.03 * ratio <= present["highest_g_kg"] <= 4 * highest_g_kg
        and 0.8 < present["pressure_pa"] / pressure_pa < 1.25
    ):
        return dict(present, pressure_pa=pressure_pa)
    return {
        "lowest_c": lowest_c,
        "highest_c": highest_c,
        "highest_g_kg": highest_g_kg,
        "pressure_pa": pressure_pa,
    }


def lines(axes: dict, detail: int = 1) -> dict:
    """`detail` is 1 for a small chart, and 2 for a sheet of paper."""
    lowest_c, highest_c, highest_g_kg = axes["lowest_c"], axes["highest_c"], axes["highest_g_kg"]
    if (
        not _COLDEST_C <= lowest_c <= highest_c - 10 <= _HOTTEST_C - 10
        or not 0 < highest_g_kg <= _WETTEST_G_KG
    ):
        raise ValueError("a chart spans 10 K or more of −60 to 200 °C, and up to 800 g/kg")
    saturation = _rh_line(axes, 100)
    if len(saturation) < 2:
        raise ValueError("saturation lies above this chart; raise its top, or start it colder")
    curves = {rh_pct: _rh_line(axes, rh_pct) for rh_pct in _RH_LINES_PCT}
    labels = [(rh_pct, _label_place(axes, curves[rh_pct])) for rh_pct in _LABELLED_PCT]
    falling = FallingLines(axes, saturation)
    return {
        "t_ticks": _ticks(lowest_c, highest_c, 10 * detail),
        "ratio_ticks": _ticks(0, highest_g_kg, 6 * detail),
        "t_grid": _ticks(lowest_c, highest_c, 80 if detail > 1 else 10),
        "ratio_grid": _ticks(0, highest_g_kg, 60 if detail > 1 else 6),
        "saturation": saturation,
        "rh": list(curves.values()),
        "rh_labels": [(f"{rh_pct} %",) + place for rh_pct, place in labels if place],
        # Below freezing the wick may be ice or water, and the lines are not one family.
        "wet_bulb": falling.family("wet_bulb_c", 8 * detail, above=1),
        "enthalpy": falling.family("enthalpy_kj_kg", 11 * detail),
        "volume": falling.family("specific_volume_m3_kg", 8 * detail),
        "protractor": falling.protractor(),
    }


def _rh_line(axes: dict, rh_pct: float) -> "list[Point]":
    """From the left edge to the right one, or to the top."""
    line: "list[Point]" = []
    top = axes["highest_g_kg"]
    for sample in range(_SAMPLES + 1):
        t_c = axes["lowest_c"] + (axes["highest_c"] - axes["lowest_c"]) * sample / _SAMPLES
        ratio = ratio_g_kg(t_c, rh_pct, axes["pressure_pa"])
        if ratio is None or ratio > top:
            if line:
                line.append((_top_c(axes, rh_pct, line[-1][0], t_c), top))
            break
        line.append((t_c, ratio))
    return line


def _top_c(axes: dict, rh_pct: float, below_c: float, above_c: float) -> float:
    def is_above(t_c: float) -> bool:
        ratio = ratio_g_kg(t_c, rh_pct, axes["pressure_pa"])
        return ratio is None or ratio > axes["highest_g_kg"]

    return bisect(is_above, below_c, above_c)


def _label_place(axes: dict, line: "list[Point]") -> "Point | None":
    """Near the line's end, but clear of the chart's edges."""
    right_c = axes["highest_c"] - 0.07 * (axes["highest_c"] - axes["lowest_c"])
    top = 0.92 * axes["highest_g_kg"]
    clear = [point for point in line if point[0] <= right_c and point[1] <= top]
    return clear[-1] if clear else None


def _ticks(lowest: float, highest: float, most: int) -> list[float]:
    step = round_step(highest - lowest, most)
    counts = range(math.ceil(lowest / step), math.floor(highest / step + 1e-6) + 1)
    return [count * step for count in counts]


def _round_up(ratio: float) -> float:
    step = round_step(ratio, 6)
    return math.ceil(ratio / step) * step
