"""The face, with the display and the four keys behind it."""

from manifold3d import CrossSection, Manifold

from .layout import (
    EDGE_BEVEL,
    FACE_SCREWS,
    INSIDE,
    LENGTH,
    OUTLINE,
    POST,
    SCREW_HOLE,
    SCREW_LENGTH,
    WALL,
    WIDTH,
    Assembly,
    screws,
)
from .shapes import (
    bevelled,
    box,
    circle,
    corners,
    either_side,
    grown,
    prism,
    rectangle,
    rods,
    union,
)
from .sizes import Display, Sizes
from .stalk import STALK_HEIGHT, STALK_WIDTH

DISPLAY_Y = 129.0
CORNER = 3.5  # the display is held by squares this large, around its mounting holes
GLASS_GAP = 0.2  # so that nothing presses on the glass

KEYS_Y = 83.0
_ARROW = grown(CrossSection([[(-5.5, -2.2), (5.5, -2.2), (0, 5.3)]]), 2.5)
# A thumb in a glove cannot feel a label, but it can feel a shape.
KEYS = {
    "up": ((0.0, KEYS_Y + 14), _ARROW),
    "down": ((0.0, KEYS_Y - 14), _ARROW.rotate(180)),
    "back": ((-15.0, KEYS_Y), rectangle(12, 12, radius=1.5)),
    "ok": ((15.0, KEYS_Y), circle(14)),
}
KEY_PLATE_SCREWS = corners(32, 30, (0, KEYS_Y))
KEY_PROUD, KEY_FLANGE, KEY_PLAY = 3.0, 1.2, 0.2
LEGS_ROOM = 4.0


def ceiling(sizes: Sizes, display: Display) -> float:
    """The height of the face's inner surface."""
    keys = KEY_PLAY + KEY_FLANGE + sizes.button_height + WALL + LEGS_ROOM
    module = GLASS_GAP + display.glass_thickness + display.board_thickness + display.pins_length
    return max(keys, module + 0.3, STALK_HEIGHT + WALL)


class Front:
    def __init__(self, sizes: Sizes, display: Display) -> None:
        self.sizes, self.display = sizes, display
        self.inner = ceiling(sizes, display)
        self.outer = self.inner + WALL
        self.board_front = self.inner - GLASS_GAP - display.glass_thickness
        self.board_back = self.board_front - display.board_thickness
        self.button_top = self.inner - KEY_PLAY - KEY_FLANGE
        self.button_seat = self.button_top - sizes.button_height

        at = (0, DISPLAY_Y)
        self.board = rectangle(display.width, display.height, at)
        self.pocket = self.around_board(sizes.clearance)
        self.corners = corners(display.width, display.height, at)
        self.clamp_screws = either_side(display.width + 2 * sizes.clearance + POST, DISPLAY_Y)
        self.top_edge = DISPLAY_Y + display.height / 2
        self.pixels_at = (0, self.top_edge - display.pixels_below_top - display.pixels_height / 2)

    def around_board(self, margin: float) -> CrossSection:
        display = self.display
        return rectangle(display.width + 2 * margin, display.height + 2 * margin, (0, DISPLAY_Y))

    def at_corners(self, reach: float, bottom: float, top: float) -> Manifold:
        return union(box(2 * reach, 2 * reach, at, bottom, top) for at in self.corners)

    def window(self) -> Manifold:
        """It widens outwards, so that the edge rows can be read from the side."""
        display, margin = self.display, 2 * self.sizes.window_margin
        opening = rectangle(
            display.pixels_width + margin, display.pixels_height + margin, self.pixels_at, 0.5
        )
        throat = prism(opening, self.inner + 1.2, self.outer)
        flare = (throat + prism(grown(opening, 0.7), self.outer, self.outer + 1)).hull()
        return flare + prism(opening, self.inner - 0.1, self.outer)

    def face(self) -> Manifold:
        sizes, inner = self.sizes, self.inner
        shell = bevelled(OUTLINE, 0, self.outer, EDGE_BEVEL) - prism(INSIDE, 0, inner)
        # The posts stop short of the board's back, so that the clamp bears on the board.
        fence_end = self.board_back + 0.2
        seats = self.at_corners(CORNER, fence_end, inner)
        seats ^= prism(self.around_board(sizes.clearance + 1.6), 0, inner)
        glass = rectangle(self.display.width, self.display.glass_height, (0, DISPLAY_Y))
        added = [
            seats
            - prism(self.pocket, 0, self.board_front)
            - prism(grown(glass, sizes.clearance), 0, inner),
            rods(POST, self.clamp_screws, fence_end, inner),
            rods(POST, KEY_PLATE_SCREWS, self.button_seat, inner),
            rods(POST + 0.6, FACE_SCREWS, 0, inner),
        ]
        removed = [
            self.window(),
            rods(sizes.pilot_diameter, self.clamp_screws + KEY_PLATE_SCREWS, 0, inner + 0.6),
            rods(sizes.pilot_diameter, FACE_SCREWS, 0, SCREW_LENGTH),
            box(STALK_WIDTH + sizes.clearance, 3 * WALL, (0, LENGTH), 0, STALK_HEIGHT + 0.1),
            *(
                prism(grown(shape, sizes.clearance).translate(at), inner, self.outer)
                for at, shape in KEYS.values()
            ),
        ]
        return shell + union(added) - union(removed)

    def fit_test(self) -> Manifold:
        """The part of the face that holds the display and the UP key, without its walls."""
        bottom, top = KEYS_Y + 7, self.top_edge + 2.5
        width = WIDTH - 2 * WALL
        piece = box(width, top - bottom, (0, (bottom + top) / 2), self.board_back, self.outer)
        return self.face() ^ piece

    def display_clamp(self) -> Manifold:
        top = self.board_back
        frame = prism(self.around_board(2.6) - self.pocket, top - WALL, top)
        fingers = self.at_corners(CORNER, top - WALL, top) ^ prism(self.around_board(2.6), 0, top)
        # So tall that a screw's point stays inside the face.
        bosses = rods(POST, self.clamp_screws, self.inner - SCREW_LENGTH, top)
        return frame + fingers + bosses - rods(SCREW_HOLE, self.clamp_screws, 0, top)

    def key(self, name: str) -> Manifold:
        at, shape = KEYS[name]
        flange = prism(grown(shape, 1.2), self.button_top, self.button_top + KEY_FLANGE)
        cap = bevelled(shape, self.button_top, self.outer + KEY_PROUD, 0.8)
        return (flange + cap).translate((*at, 0))

    def key_plate(self) -> Manifold:
        """Each button stands between two ribs, with its legs through two slots."""
        seat, width = self.button_seat, self.sizes.button_width
        plate = prism(rectangle(48, 46, (0, KEYS_Y), radius=5), seat - WALL, seat)
        across = width + self.sizes.clearance + 1.4
        ribs = union(
            box(1.4, 7, (x + side, y), seat, seat + 2)
            for (x, y), _ in KEYS.values()
            for side in (-across / 2, across / 2)
        )
        slots = self.button_legs(0.4, seat - WALL, seat)
        return plate + ribs - slots - rods(SCREW_HOLE, KEY_PLATE_SCREWS, 0, seat)

    def button_legs(self, margin: float, bottom: float, top: float) -> Manifold:
        apart = self.sizes.button_width + 0.5
        return union(
            box(6 + 2 * margin, 1.2 + 2 * margin, (x, y + side), bottom, top)
            for (x, y), _ in KEYS.values()
            for side in (-apart / 2, apart / 2)
        )

    def module(self) -> Assembly:
        display, back, front = self.display, self.board_back, self.board_front
        glass_top = front + display.glass_thickness
        pins = box(10.2, 2.5, (0, self.top_edge - 1.5), back - display.pins_length, front + 1.5)
        ribbon = box(14, 1, (0, self.top_edge - display.height - 0.5), back, glass_top)
        chips = prism(self.around_board(-CORNER), back - 1.5, back)
        pixels = rectangle(display.pixels_width, display.pixels_height, self.pixels_at)
        glass = box(display.width, display.glass_height, (0, DISPLAY_Y), front, glass_top)
        lit = prism(pixels, glass_top - 0.1, glass_top)
        return Assembly(
            bought={
                "display": prism(self.board, back, front) + pins + ribbon + chips,
                "glass": glass - lit,
                "pixels": lit,
                "clamp screws": screws(self.clamp_screws, self.inner - SCREW_LENGTH, 1),
            },
            room={"display wires": box(14, 10, (0, self.top_edge - 8), 0, back - 3)},
        )

    def buttons(self) -> Assembly:
        seat, width = self.button_seat, self.sizes.button_width
        places = [at for at, _ in KEYS.values()]
        bodies = union(box(width, width, at, seat, seat + 3.5) for at in places)
        plungers = rods(7, places, seat, self.button_top)
        under = seat - WALL
        return Assembly(
            bought={
                "buttons": bodies + plungers + self.button_legs(0, seat - 3.5, seat),
                "key plate screws": screws(KEY_PLATE_SCREWS, under, 1),
            },
            room={"wires under the keys": box(38, 76, (0, KEYS_Y - 2), 0, under - 1.7)},
        )

    def assembly(self) -> Assembly:
        printed = {
            "face": self.face(),
            "display-clamp": self.display_clamp(),
            "key-plate": self.key_plate(),
        }
        printed |= {f"key-{name}": self.key(name) for name in KEYS}
        return Assembly(printed) | self.module() | self.buttons()
