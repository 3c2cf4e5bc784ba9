"""Where on the page a state of the air lies, in Carrier's layout and in Mollier's."""

from dataclasses import dataclass
from itertools import pairwise

from hygro.chart.geometry import Point

LAYOUTS = ("carrier", "mollier")
_VAPOUR_HEAT_PER_G = 1.86 / 1.006 / 1000  # a gram of vapour's heat capacity, in kg of dry air


@dataclass(frozen=True)
class Extent:
    """What the two axes span. The mixing ratio starts at zero."""

    lowest_c: float
    highest_c: float
    highest_g_kg: float


def level_c(layout: str, t_c: float, x_g_kg: float) -> float:
    """The place along the temperature axis.

    Mollier plots enthalpy, sheared until the 0 °C isotherm lies flat. The others fan out from it,
    so his temperature scale is true only at the dry edge.
    """
    return t_c * (1 + _VAPOUR_HEAT_PER_G * x_g_kg) if layout == "mollier" else t_c


@dataclass(frozen=True)
class Plane:
    """A rectangle on the page. From `origin`, the cold dry corner, its two sides are vectors."""

    layout: str
    extent: Extent
    origin: Point
    warmer: Point
    wetter: Point

    @classmethod
    def within(cls, layout: str, extent: Extent, bottom_left: Point, top_right: Point) -> "Plane":
        size = top_right - bottom_left
        across, up = complex(size.real), size.imag * 1j
        sides = (up, across) if layout == "mollier" else (across, up)
        return cls(layout, extent, bottom_left, *sides)

    @property
    def points_per_k(self) -> float:
        return abs(self.warmer) / (self.extent.highest_c - self.extent.lowest_c)

    @property
    def points_per_g_kg(self) -> float:
        return abs(self.wetter) / self.extent.highest_g_kg

    def point(self, t_c: float, x_g_kg: float) -> Point:
        lowest_c, highest_c = self.extent.lowest_c, self.extent.highest_c
        warmth = (level_c(self.layout, t_c, x_g_kg) - lowest_c) / (highest_c - lowest_c)
        return self.origin + warmth * self.warmer + x_g_kg / self.extent.highest_g_kg * self.wetter

    def air_at(self, point: Point) -> tuple[float, float]:
        """The inverse of `point`."""
        warmth, wetness = self._shares(point)
        x_g_kg = wetness * self.extent.highest_g_kg
        level = self.extent.lowest_c + warmth * (self.extent.highest_c - self.extent.lowest_c)
        return level / level_c(self.layout, 1, x_g_kg), x_g_kg

    def corners(self) -> list[Point]:
        """In order around the frame: cold and dry, hot and dry, hot and wet, cold and wet."""
        hot = self.origin + self.warmer
        return [self.origin, hot, hot + self.wetter, self.origin + self.wetter]

    def holds(self, point: Point) -> bool:
        return all(-1e-6 <= share <= 1 + 1e-6 for share in self._shares(point))

    def clipped(self, path: list[Point]) -> list[Point]:
        """The part inside the frame, of a path that passes through it at most once."""
        inside: list[Point] = []
        for start, end in pairwise(path):
            enters, leaves = 0.0, 1.0
            for before, after in zip(self._shares(start), self._shares(end)):
                if abs(after - before) > 1e-12:
                    crossings = sorted((edge - before) / (after - before) for edge in (0, 1))
                    enters, leaves = max(enters, crossings[0]), min(leaves, crossings[1])
                elif not -1e-6 <= before <= 1 + 1e-6:
                    leaves = -1
            if enters < leaves:
                inside = inside or [start + enters * (end - start)]
                inside.append(start + leaves * (end - start))
        return inside

    def _shares(self, point: Point) -> tuple[float, float]:
        offset = point - self.origin
        return (offset / self.warmer).real, (offset / self.wetter).real
