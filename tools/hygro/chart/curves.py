"""The lines of constant property, from the instrument's model, as paths on the page."""

from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

from humidair import air
from humidair.relations import Lines
from humidair.search import bisect
from hygro.chart.geometry import Point
from hygro.chart.plane import Plane

MODEL_LOWEST_C, MODEL_HIGHEST_C, MODEL_HIGHEST_G_KG = -60, 200, 1000
_ROUNDING_K = 0.002
_BENT, _NEARLY_STRAIGHT = 80, 8  # pieces to a line


def mixing_ratio_g_kg(share: float) -> float:
    """From the vapour's share of the pressure. Air that would be steam is far off any chart."""
    return 621.945 * share / max(1 - share, 1e-3)


class Curves:
    """Every path runs from its cold end to its warm end, and is empty if it misses the chart."""

    def __init__(self, plane: Plane, pressure_pa: float) -> None:
        self.plane = plane
        self._lines = Lines(pressure_pa)
        self._highest_g_kg = plane.extent.highest_g_kg
        self._saturated = cache(partial(self._x, "rh_pct", 100))  # every line's search asks for it
        corners_c = [plane.air_at(corner)[0] for corner in plane.corners()]
        self.lowest_c = max(min(corners_c), MODEL_LOWEST_C)
        self.highest_c = min(max(corners_c), MODEL_HIGHEST_C)

    def mixing_ratio(self, vapour_pressure_pa: float) -> float:
        return mixing_ratio_g_kg(vapour_pressure_pa / self._lines.pressure_pa)

    def vapour_pressure(self, x_g_kg: float) -> float:
        return self._lines.share("mixing_ratio_g_kg", x_g_kg, 0) * self._lines.pressure_pa

    def holds(self, point: Point) -> bool:
        """Whether a point is inside the frame and on the dry side of saturation."""
        t_c, x_g_kg = self.plane.air_at(point)
        in_range = self.plane.holds(point) and self.lowest_c <= t_c <= self.highest_c
        return in_range and x_g_kg <= self._wettest(t_c)

    def rh_line(
        self,
        rh_pct: float,
        key: str = "rh_pct",
        lowest_c: float = MODEL_LOWEST_C,
        highest_c: float = MODEL_HIGHEST_C,
    ) -> list[Point]:
        def x_at(t_c: float) -> float:
            return self._x(key, rh_pct, t_c)

        lowest_c, highest_c = max(lowest_c, self.lowest_c), min(highest_c, self.highest_c)
        end_c = bisect(lambda t_c: x_at(t_c) > self._highest_g_kg, lowest_c, highest_c)
        return self.path(x_at, lowest_c, end_c, _BENT)

    def ice_saturation(self) -> list[Point]:
        return self.rh_line(100, "rh_ice_pct", highest_c=0)

    def condensing(self, x_g_kg: float, warm_c: float, cold_c: float) -> list[Point]:
        """Down the saturation curve (over ice below 0 °C), from where air this damp meets it."""

        def x_at(t_c: float) -> float:
            return self._x("rh_ice_pct", 100, t_c)

        start_c = bisect(lambda t_c: x_at(t_c) > x_g_kg, cold_c, warm_c)
        return self.path(x_at, cold_c, start_c, _BENT // 4)[::-1]

    def falling_line(self, key: str, value: float) -> list[Point]:
        """Of wet bulb, enthalpy, volume or density: along these, warmer air is drier."""

        def x_at(t_c: float) -> float:
            return self._x(key, value, t_c)

        ends = self.lowest_c, self.highest_c
        start_c = bisect(lambda t_c: x_at(t_c) < self._wettest(t_c), *ends)
        end_c = bisect(lambda t_c: x_at(t_c) < 0, *ends)
        # In very dry air a millikelvin is a long way up the page: overshoot, then trim.
        path = self.path(x_at, start_c - _ROUNDING_K, end_c + _ROUNDING_K)
        return self._out_of_the_fog(path)

    def grid_line(self, key: str, value: float, into_fog: bool) -> list[Point]:
        """Of temperature or mixing ratio."""
        if key == "t_c":
            wettest = self._highest_g_kg if into_fog else self._wettest(value)
            return self.plane.clipped([self.plane.point(value, x) for x in (0, wettest)])
        ends = self.lowest_c, self.highest_c
        start_c = ends[0] if into_fog else bisect(lambda t_c: self._saturated(t_c) > value, *ends)
        return self.path(lambda _: value, start_c, self.highest_c, 1)

    def outline(self) -> list[list[Point]]:
        """The two sides of the frame that have no scale, as far as saturation."""
        cold_dry, _, _, cold_wet = self.plane.corners()
        edge = cold_wet - cold_dry
        reach = bisect(lambda share: not self.holds(cold_dry + share * edge), 0, 1)
        wet_side = self.grid_line("mixing_ratio_g_kg", self._highest_g_kg, False)
        return list(filter(None, ([cold_dry, cold_dry + reach * edge], wet_side)))

    def path(
        self,
        x_at: Callable[[float], float],
        start_c: float,
        end_c: float,
        pieces: int = _NEARLY_STRAIGHT,
    ) -> list[Point]:
        if end_c - start_c < _ROUNDING_K:
            return []
        # Whole millikelvin, as the model takes them, or a steep line would be seen to wobble.
        steps_c = {round(start_c + (end_c - start_c) * i / pieces, 3) for i in range(pieces + 1)}
        return self.plane.clipped([self.plane.point(t_c, x_at(t_c)) for t_c in sorted(steps_c)])

    def span(self, key: str) -> tuple[float, float]:
        """The lowest and highest value on the chart, or a little beyond."""
        values = [
            self._value(key, t_c, x_g_kg)
            for t_c in (self.lowest_c, self.highest_c)
            for x_g_kg in (0, self._wettest(t_c))
        ]
        return min(values), max(values)

    def middle(self) -> tuple[float, float]:
        """The temperature and mixing ratio of air that is typical of the chart."""
        t_c = self.lowest_c + 0.6 * (self.plane.air_at(self.plane.corners()[2])[0] - self.lowest_c)
        t_c = min(t_c, self.highest_c)
        return t_c, self._wettest(t_c) / 2

    def enthalpy_slopes(self, t_c: float, x_g_kg: float) -> tuple[float, float]:
        """Grams of vapour for each kJ at this temperature, and for each kelvin at this enthalpy."""
        key = "enthalpy_kj_kg"
        kj_kg = self._value(key, t_c, x_g_kg)
        here = self._x(key, kj_kg, t_c)
        return self._x(key, kj_kg + 1, t_c) - here, here - self._x(key, kj_kg, t_c - 1)

    def change_per_point(self, key: str) -> float:
        """How fast a property changes across the page, in the middle of the chart."""
        t_c, x_g_kg = self.middle()
        step_k, step_g_kg = (self.highest_c - self.lowest_c) / 20, x_g_kg / 2
        here = self._value(key, t_c, x_g_kg)
        per_k = (self._value(key, min(t_c + step_k, self.highest_c), x_g_kg) - here) / step_k
        per_g_kg = (self._value(key, t_c, x_g_kg + step_g_kg) - here) / step_g_kg
        # A kelvin and a gram are not at right angles on Mollier's chart.
        origin = self.plane.point(t_c, x_g_kg)
        kelvin = self.plane.point(t_c + 1, x_g_kg) - origin
        gram = self.plane.point(t_c, x_g_kg + 1) - origin
        return abs(per_k * gram - per_g_kg * kelvin) / abs((kelvin.conjugate() * gram).imag)

    def hottest_rh_pct(self) -> float:
        """In the hot, wet corner."""
        t_c = min(self.plane.air_at(self.plane.corners()[2])[0], self.highest_c)
        return 100 * self.vapour_pressure(self._highest_g_kg) / self._lines.saturation_pa(t_c)

    def _out_of_the_fog(self, path: list[Point]) -> list[Point]:
        for index, (start, end) in enumerate(pairwise(path), 1):
            if self.holds((start + 99 * end) / 100):
                return [start + self._first_held(start, end) * (end - start), *path[index:]]
        return []

    def _first_held(self, start: Point, end: Point) -> float:
        return bisect(lambda share: self.holds(start + share * (end - start)), 0, 0.99)

    def _value(self, key: str, t_c: float, x_g_kg: float) -> float:
        return getattr(air(self._lines.pressure_pa, t_c=t_c, mixing_ratio_g_kg=x_g_kg), key)

    def _x(self, key: str, value: float, t_c: float) -> float:
        return mixing_ratio_g_kg(self._lines.share(key, value, t_c))

    def _wettest(self, t_c: float) -> float:
        return min(self._saturated(t_c), self._highest_g_kg)
