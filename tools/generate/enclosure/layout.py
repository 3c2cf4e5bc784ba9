"""What the pieces share. Millimetres.

y runs from the USB end to the sensor. z is 0 where the face meets the body, and each half is
drawn from its own side: z rises from there, and x runs to the right of whoever looks at that half.
"""

from dataclasses import dataclass, field

from manifold3d import Manifold

from .shapes import Point, either_side, grown, rectangle, rods, turned_over

WIDTH, LENGTH, WALL = 54.0, 162.0, 2.0
OUTLINE = rectangle(WIDTH, LENGTH, (0, LENGTH / 2), radius=7)
INSIDE = grown(OUTLINE, -WALL)
EDGE_BEVEL = 1.4
BOARD = 1.6  # a breakout's thickness

# One size of self-tapping screw holds everything but the lid.
SCREW_LENGTH, SCREW_HOLE, POST = 8.0, 2.4, 5.4
FACE_SCREWS = [at for y in (10, 54, 152) for at in either_side(45.4, y)]
STALK_SCREWS = either_side(15, 155.5)


@dataclass
class Assembly:
    """Solids by name, each where it is in the finished instrument."""

    printed: dict[str, Manifold] = field(default_factory=dict)
    bought: dict[str, Manifold] = field(default_factory=dict)
    room: dict[str, Manifold] = field(default_factory=dict)  # kept free for wires and plugs

    def __or__(self, other: "Assembly") -> "Assembly":
        return Assembly(
            self.printed | other.printed, self.bought | other.bought, self.room | other.room
        )

    def turned_over(self) -> "Assembly":
        groups = (self.printed, self.bought, self.room)
        return Assembly(*({name: turned_over(s) for name, s in group.items()} for group in groups))


def screws(places: list[Point], under_head: float, pointing: int = -1) -> Manifold:
    """Heads and cores: the thread is meant to cut into the plastic."""
    head = sorted((under_head, under_head - pointing * 1.6))
    core = sorted((under_head, under_head + pointing * SCREW_LENGTH))
    return rods(3.8, places, *head) + rods(1.4, places, *core)
