"""The lines and points of the page's psychrometric chart, all from humidair, as (°C, g/kg)."""

import math

from humidair import State

TYPE_CHECKING = False
if TYPE_CHECKING:
    Point = tuple[float, float]

_RH_LINES_PCT = (10, 20, 30, 40, 50, 60, 70, 80, 90)
_LABELLED_PCT = (20, 40, 60, 80)
_SAMPLES = 40
_COLDEST_C = -60
_LEAST_SPAN_K = 40
_HEADROOM_K = 12  # saturation leaves the top of the chart this far from its right edge

_scratch = State()


def ratio_g_kg(t_c: float, rh_pct: float, pressure_pa: float) -> float | None:
    """None where there is no such air."""
    try:
        _scratch.from_rh(round(t_c * 1000), round(rh_pct * 1000), round(pressure_pa))
    except ValueError:  # not AirError, of which a reset of the board makes a second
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
    highest_c = max(10 * math.ceil((t_c + 8) / 10), lowest_c + _LEAST_SPAN_K)
    saturated = ratio_g_kg(highest_c - _HEADROOM_K, 100, pressure_pa) or 1000
    highest_g_kg = _round_up(max(saturated, 1.1 * ratio))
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


def lines(axes: dict) -> dict:
    lowest_c, highest_c = axes["lowest_c"], axes["highest_c"]
    step_k = 5 if highest_c - lowest_c <= 50 else 10
    curves = {rh_pct: _rh_line(axes, rh_pct) for rh_pct in _RH_LINES_PCT}
    wet_bulbs = (_wet_bulb_line(axes, t_c) for t_c in range(0, highest_c, step_k))
    return {
        "t_ticks": list(range(lowest_c, highest_c + 1, step_k)),
        "ratio_ticks": _ratio_ticks(axes["highest_g_kg"]),
        "saturation": _rh_line(axes, 100),
        "rh": list(curves.values()),
        "rh_labels": [(f"{rh} %",) + _label_place(axes, curves[rh]) for rh in _LABELLED_PCT],
        "wet_bulb": [line for line in wet_bulbs if line],
    }


def _rh_line(axes: dict, rh_pct: float) -> "list[Point]":
    """From the left edge to the right one, or to the top."""
    line: "list[Point]" = []
    top = axes["highest_g_kg"]
    for sample in range(_SAMPLES + 1):
        t_c = axes["lowest_c"] + (axes["highest_c"] - axes["lowest_c"]) * sample / _SAMPLES
        ratio = ratio_g_kg(t_c, rh_pct, axes["pressure_pa"])
        if ratio is None:
            break
        if ratio > top and line:
            last_c, last_ratio = line[-1]
            line.append((last_c + (t_c - last_c) * (top - last_ratio) / (ratio - last_ratio), top))
            break
        line.append((t_c, ratio))
    return line


def _wet_bulb_line(axes: dict, wet_bulb_c: int) -> "list[Point]":
    """From saturation down to dry air. It is all but straight, so two near points fix it."""
    pressure_pa = axes["pressure_pa"]
    saturated = ratio_g_kg(wet_bulb_c, 100, pressure_pa)
    if saturated is None or wet_bulb_c < axes["lowest_c"]:
        return []
    warmer_k = min(2 * saturated, _LEAST_SPAN_K)  # evaporating 1 g/kg cools air by about 2.5 K
    _scratch.from_wet_bulb(round((wet_bulb_c + warmer_k) * 1000), wet_bulb_c * 1000, pressure_pa)
    slope = (saturated - _scratch.mixing_ratio / 1e6) / warmer_k
    return [(wet_bulb_c, saturated), (wet_bulb_c + saturated / slope, 0)]


def _label_place(axes: dict, line: "list[Point]") -> "Point":
    """Near the line's end, but clear of the chart's edges."""
    right_c = axes["highest_c"] - 0.07 * (axes["highest_c"] - axes["lowest_c"])
    top = 0.92 * axes["highest_g_kg"]
    return [point for point in line if point[0] <= right_c and point[1] <= top][-1]


def _tick_g_kg(highest_g_kg: float) -> float:
    """The plain step that divides the axis into at most six."""
    decade = 10 ** math.floor(math.log10(highest_g_kg / 6))
    return next(step * decade for step in (1, 2, 5, 10) if 6.001 * step * decade >= highest_g_kg)


def _ratio_ticks(highest_g_kg: float) -> list[float]:
    step = _tick_g_kg(highest_g_kg)
    return [count * step for count in range(round(highest_g_kg / step) + 1)]


def _round_up(ratio: float) -> float:
    step = _tick_g_kg(ratio)
    return math.ceil(ratio / step) * step
