"""Plane geometry on the page, in points (1/72 inch) from its bottom left corner."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

# A point or a direction is a complex number, x + yj, so that turning is multiplying.
Point = complex


@dataclass(frozen=True)
class Box:
    """A rectangle whose width lies along `direction`, a unit vector."""

    centre: Point
    width: float
    height: float
    direction: Point = 1

    @classmethod
    def along(cls, start: Point, end: Point, thickness: float) -> "Box":
        return cls((start + end) / 2, abs(end - start), thickness, unit(end - start))

    def corners(self) -> list[Point]:
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        offsets = [complex(x * self.width, y * self.height) / 2 for x, y in signs]
        return [self.centre + offset * self.direction for offset in offsets]

    def reach(self, direction: Point) -> float:
        """How far the box extends from its centre in a direction."""
        turned = direction / self.direction
        return (abs(turned.real) * self.width + abs(turned.imag) * self.height) / 2

    def contains(self, point: Point) -> bool:
        offset = (point - self.centre) / self.direction
        return abs(offset.real) < self.width / 2 and abs(offset.imag) < self.height / 2

    def nearest(self, point: Point) -> Point:
        """The box's own point that is closest to this one."""
        offset = (point - self.centre) / self.direction
        along = min(max(offset.real, -self.width / 2), self.width / 2)
        across = min(max(offset.imag, -self.height / 2), self.height / 2)
        return self.centre + complex(along, across) * self.direction

    def overlaps(self, other: "Box") -> bool:
        """Two rectangles are apart exactly when a gap shows along one of their four sides."""
        between = other.centre - self.centre
        if 2 * abs(between) > self.width + self.height + other.width + other.height:
            return False  # as most are, and this is quick
        return all(
            abs((between / axis).real) < self.reach(axis) + other.reach(axis)
            for box in (self, other)
            for axis in (box.direction, box.direction * 1j)
        )


def unit(vector: Point) -> Point:
    return vector / abs(vector) if vector else 1


def upright(direction: Point) -> Point:
    """The same line, pointing the way that text along it reads."""
    return direction if -math.pi / 2 < cmath.phase(direction) <= math.pi / 2 else -direction


def length(path: list[Point]) -> float:
    return sum(abs(end - start) for start, end in pairwise(path))


def walk(path: list[Point], distance: float) -> tuple[Point, Point]:
    """The point so far along a path, and the path's direction there."""
    for start, end in pairwise(path):
        if distance <= abs(end - start):
            return start + distance * unit(end - start), unit(end - start)
        distance -= abs(end - start)
    return path[-1], unit(path[-1] - path[-2])
