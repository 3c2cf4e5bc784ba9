"""The chart's lines of wet bulb, enthalpy and volume, and its protractor. Points are (°C, g/kg).

Such a line is all but straight, so it is enough to find where it meets the chart's wet edge and
its dry edge. Each of the three properties rises all the way along both.
"""

import math

from humidair import State
from humidair.relations import Lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    Point = tuple[float, float]

_KEYS = ("wet_bulb_c", "enthalpy_kj_kg", "specific_volume_m3_kg")
_SAMPLES_A_SIDE = 8
_SENSIBLE_HEAT_RATIOS = (1, 0.8, 0.6, 0.4, 0.2, 0, -0.5, -1, -2, 4, 2, 1.5, 1.2)


class FallingLines:
    def __init__(self, axes: dict, saturation: "list[Point]") -> None:
        """`saturation` runs from the left side of the chart to its top or its right side."""
        self._lines = Lines(axes["pressure_pa"])
        self._state = State()
        cold_dry, hot_dry = (axes["lowest_c"], 0), (axes["highest_c"], 0)
        hot_wet = (axes["highest_c"], saturation[-1][1])
        self._middle = (0.3 * cold_dry[0] + 0.7 * hot_dry[0], 0.3 * hot_wet[1])
        wet_edge = [cold_dry] + saturation + _side(saturation[-1], hot_wet)
        dry_edge = [cold_dry] + _side(cold_dry, hot_dry) + _side(hot_dry, hot_wet)
        self._edges = [[(p, self._values(p)) for p in edge] for edge in (wet_edge, dry_edge)]

    def family(
        self, key: str, most: int, above: float = -1e9
    ) -> "list[tuple[float, Point, Point]]":
        """At round values: each with its wet end and its dry end."""
        lowest, highest = self._edges[0][0][1][key], self._edges[0][-1][1][key]
        step = round_step(highest - lowest, most)
        counts = range(math.floor(max(lowest, above) / step) + 1, math.ceil(highest / step))
        wet, dry = self._edges
        return [
            (value, _crossing(wet, key, value), _crossing(dry, key, value))
            for value in [count * step for count in counts]
        ]

    def protractor(self) -> "list[tuple[float, float, float]]":
        """For each sensible heat ratio, the K and the g/kg by which 1 kJ/kg moves the air."""
        t_c, ratio = self._middle
        here, cooler, drier = (
            self._values(point)["enthalpy_kj_kg"]
            for point in ((t_c + 2, ratio / 2), (t_c, ratio / 2), (t_c + 2, 0))
        )
        k_per_kj, g_per_kj = 2 / (here - cooler), ratio / 2 / max(here - drier, 1e-4)
        return [(one, one * k_per_kj, (1 - one) * g_per_kj) for one in _SENSIBLE_HEAT_RATIOS]

    def _values(self, point: "Point") -> dict:
        t_c, ratio = point
        lines = self._lines
        rh = lines.share("mixing_ratio_g_kg", ratio, t_c) / lines.share("rh_pct", 100, t_c)
        self._state.from_rh(round(t_c * 1000), round(min(rh, 1) * 100_000), lines.pressure_pa)
        return {key: self._state.value(key) for key in _KEYS}


def round_step(span: float, most: int) -> float:
    """The plain step that divides a span into at most so many."""
    decade = 10 ** math.floor(math.log10(span / most))
    return next(step * decade for step in (1, 2, 5, 10) if (most + 1e-3) * step * decade >= span)


def _side(start: "Point", end: "Point") -> "list[Point]":
    """Without its start."""
    return [_between(start, end, (count + 1) / _SAMPLES_A_SIDE) for count in range(_SAMPLES_A_SIDE)]


def _between(start: "Point", end: "Point", share: float) -> "Point":
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _crossing(edge: list, key: str, value: float) -> "Point":
    for (start, before), (end, after) in zip(edge, edge[1:]):
        if before[key] <= value < after[key]:
            return _between(start, end, (value - before[key]) / (after[key] - before[key]))
    return edge[-1][0]
