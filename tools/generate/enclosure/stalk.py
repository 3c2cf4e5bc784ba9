"""The stalk, and the open cage at its end in which the humidity sensor sits.

It is a ladder, and the cage is bars: little plastic to carry the hand's heat, or to lag the air.
"""

from manifold3d import Manifold

from .layout import BOARD, LENGTH, SCREW_HOLE, STALK_SCREWS, WALL, Assembly, screws
from .shapes import Point, box, corners, prism, rectangle, rods, union
from .sizes import Sizes

STALK_WIDTH, STALK_HEIGHT = 12.0, 6.4
RAIL, BAR, PILLAR = 2.2, 1.6, 4.4
SENSOR = (0.0, LENGTH + 70)
SENSOR_SEAT = 3.0
GUARD_BOTTOM = SENSOR_SEAT + BOARD
GUARD_TOP = GUARD_BOTTOM + 7


def sensor_holes(sizes: Sizes) -> list[Point]:
    return corners(sizes.sensor_holes_across, sizes.sensor_holes_along, SENSOR)


def cage_length(sizes: Sizes) -> float:
    return sizes.sensor_length + 4


def grille(sizes: Sizes, bottom: float) -> Manifold:
    """A rim wider than the sensor's board, and two bars that leave the chip itself in the open."""
    width, length = sizes.sensor_width + 6, cage_length(sizes)
    rim = rectangle(width, length, SENSOR, 4)
    rim -= rectangle(width - 2 * BAR, length - 2 * BAR, SENSOR, 4 - BAR)
    for side in (-1, 1):
        rim += rectangle(width - BAR, BAR, (0, SENSOR[1] + side * sizes.sensor_holes_along / 2))
        rim += rectangle(BAR, length - BAR, (side * 3.6, SENSOR[1]))
    return prism(rim, bottom, bottom + BAR)


def lead(sizes: Sizes, start_y: float, end_y: float, bottom: float, margin: float = 0) -> Manifold:
    """Four wires side by side."""
    wire, at = sizes.lead_wire_diameter, (0, (start_y + end_y) / 2)
    return box(4 * wire + 2 * margin, end_y - start_y, at, bottom, bottom + wire)


def stalk(sizes: Sizes) -> Manifold:
    cage_start = SENSOR[1] - cage_length(sizes) / 2
    root_end = LENGTH - WALL - sizes.clearance
    root = box(21, 8.4, (0, root_end - 4.2), 0, STALK_HEIGHT)
    root += box(STALK_WIDTH, 6, (0, LENGTH - 1), 0, STALK_HEIGHT)
    # The rails taper: the bending is greatest at the root.
    rails = union(
        (
            box(RAIL, 1, (x, LENGTH), 0, STALK_HEIGHT) + box(RAIL, 1.6, (x, cage_start + 0.8), 0, 3)
        ).hull()
        for x in ((RAIL - STALK_WIDTH) / 2, (STALK_WIDTH - RAIL) / 2)
    )
    rungs = union(box(STALK_WIDTH, 2, (0, LENGTH + y), 0, BAR) for y in (14, 28, 42))
    holes = sensor_holes(sizes)
    solid = root + rails + rungs + grille(sizes, 0) + rods(PILLAR + 0.6, holes, 0, SENSOR_SEAT)
    # Screwed down, the root grips the lead against the body and closes the way for warm air.
    groove = lead(sizes, LENGTH - 12, LENGTH + 3, 0, sizes.clearance)
    pilots = rods(sizes.pilot_diameter, STALK_SCREWS, 0, STALK_HEIGHT)
    return solid - groove - pilots - rods(SCREW_HOLE, holes, 0, SENSOR_SEAT)


def guard(sizes: Sizes) -> Manifold:
    holes = sensor_holes(sizes)
    solid = grille(sizes, GUARD_TOP - BAR) + rods(PILLAR, holes, GUARD_BOTTOM, GUARD_TOP)
    return solid - rods(sizes.pilot_diameter, holes, GUARD_BOTTOM, GUARD_TOP - BAR)


def sensor_end(sizes: Sizes) -> Assembly:
    holes, y = sensor_holes(sizes), SENSOR[1]
    reach = sizes.sensor_length / 2
    board = box(sizes.sensor_width, sizes.sensor_length, SENSOR, SENSOR_SEAT, GUARD_BOTTOM)
    board -= rods(2.5, holes, SENSOR_SEAT, GUARD_BOTTOM)
    for side in (-1, 1):
        board += box(6, 4.3, (0, y + side * (reach - 2.15)), GUARD_BOTTOM, GUARD_BOTTOM + 3)
    return Assembly(
        {"stalk": stalk(sizes), "guard": guard(sizes)},
        {
            "sensor board": board,
            "sensor": box(1.5, 1.5, SENSOR, GUARD_BOTTOM, GUARD_BOTTOM + 0.5),
            "guard screws": screws(holes, 0, 1),
        },
        {
            "sensor plug": box(6, 8, (0, y - reach - 4), GUARD_BOTTOM, GUARD_BOTTOM + 3),
            "sensor lead": lead(sizes, LENGTH - 14, LENGTH + 8, 0)
            + lead(sizes, LENGTH + 8, y - reach - 8, BAR),
        },
    )
