"""The few solids from which everything is made."""

from collections.abc import Iterable

from manifold3d import CrossSection, Manifold, OpType

Point = tuple[float, float]
SEGMENTS = 24


def rectangle(width: float, length: float, at: Point = (0, 0), radius: float = 0) -> CrossSection:
    core = CrossSection.square((width - 2 * radius, length - 2 * radius), center=True)
    return grown(core, radius).translate(at)


def circle(diameter: float, at: Point = (0, 0)) -> CrossSection:
    return CrossSection.circle(diameter / 2, SEGMENTS).translate(at)


def grown(outline: CrossSection, by: float) -> CrossSection:
    return outline.offset(by, quality=SEGMENTS)


def prism(outline: CrossSection, bottom: float, top: float) -> Manifold:
    return outline.extrude(top - bottom).translate((0, 0, bottom))


def box(width: float, length: float, at: Point, bottom: float, top: float) -> Manifold:
    return prism(rectangle(width, length, at), bottom, top)


def rods(diameter: float, places: Iterable[Point], bottom: float, top: float) -> Manifold:
    return union(prism(circle(diameter, at), bottom, top) for at in places)


def bevelled(outline: CrossSection, bottom: float, top: float, bevel: float) -> Manifold:
    """A convex prism whose top edge is cut back, steeply enough to print upside down."""
    narrow = prism(grown(outline, -0.9 * bevel), bottom, top)
    return (prism(outline, bottom, top - bevel) + narrow).hull()


def union(solids: Iterable[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(solids), OpType.Add)


def corners(width: float, length: float, at: Point = (0, 0)) -> list[Point]:
    return [(at[0] + x * width / 2, at[1] + y * length / 2) for x in (-1, 1) for y in (-1, 1)]


def either_side(apart: float, y: float) -> list[Point]:
    return [(-apart / 2, y), (apart / 2, y)]


def turned_over(solid: Manifold) -> Manifold:
    return solid.rotate((0, 180, 0))
