"""The manual's two pictures. Drawn with a depth buffer, which matplotlib's 3D axes lack."""

from pathlib import Path

import numpy as np
from manifold3d import Manifold
from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from .layout import Assembly

SHELL, ACCENT, STEEL, GREEN = (238, 176, 48), (72, 80, 92), (176, 182, 190), (44, 140, 84)
COLOURS = {
    **dict.fromkeys(("face", "lid", "body"), SHELL),
    **dict.fromkeys(
        ("stalk", "guard", "key-plate", "display-clamp", "probe-grip"), (226, 228, 232)
    ),
    **dict.fromkeys(("Pico", "terminals"), GREEN),
    **dict.fromkeys(("display", "amplifier", "sensor board"), (48, 96, 176)),
    **dict.fromkeys(("cells", "BOOTSEL", "lid screws"), STEEL),
    "glass": (24, 26, 30),
    "pixels": (40, 84, 112),
}
# The exploded view: what moves together, how far along z, and the label of the first of them.
LAYERS = [
    (("face",), 140, "face"),
    (("key-back", "key-up", "key-down", "key-ok"), 90, "keys"),
    (("display", "glass", "pixels"), 92, "display"),
    (("buttons",), 62, "buttons"),
    (("display-clamp",), 52, "display clamp"),
    (("key-plate",), 36, "key plate"),
    (("guard",), 56, "guard"),
    (("sensor board", "sensor"), 34, "SHT"),
    (("stalk",), 14, "stalk"),
    (("body",), 0, "body"),
    (("switch",), -44, "switch"),
    (("Pico", "BOOTSEL"), -52, "Pico"),
    (("holder", "cells"), -52, "two AA cells"),
    (("amplifier", "terminals"), -50, "MAX31856"),
    (("probe-grip",), -66, "probe grip"),
    (("lid",), -100, "lid"),
]
BEHIND = " from behind"
OVERSAMPLE = 2
LIGHT = np.array([-0.35, 0.55, 0.76])


def corners_of(solid: Manifold) -> np.ndarray:
    mesh = solid.to_mesh()
    return np.asarray(mesh.vert_properties, float)[np.asarray(mesh.tri_verts), :3]


class Picture:
    """Solids seen along z, from above."""

    def __init__(self, solids: dict[str, Manifold], pixels_per_mm: float, margin_mm: float) -> None:
        bounds = np.array([solid.bounding_box() for solid in solids.values()])
        low, high = bounds[:, :2].min(0) - margin_mm, bounds[:, 3:5].max(0) + margin_mm
        self.scale = pixels_per_mm * OVERSAMPLE
        self.origin = np.array([low[0], high[1]])
        width, height = ((high - low) * self.scale).astype(int)
        self.depth = np.full((height, width), -1e3)
        self.colour = np.full((height, width, 3), 255.0)
        self.owner = np.full((height, width), -1)
        self.names = list(solids)
        for number, (name, solid) in enumerate(solids.items()):
            for triangle in corners_of(solid):
                self._fill(triangle, COLOURS.get(name.removesuffix(BEHIND), ACCENT), number)

    def _fill(self, triangle: np.ndarray, colour: tuple[int, int, int], number: int) -> None:
        normal = np.cross(triangle[1] - triangle[0], triangle[2] - triangle[0])
        if normal[2] < 1e-6:
            return
        points = (triangle[:, :2] - self.origin) * (self.scale, -self.scale)
        (left, top), (right, bottom) = points.min(0).astype(int), points.max(0).astype(int) + 1
        rows, columns = np.ogrid[top:bottom, left:right]
        inverse = np.linalg.inv(np.vstack([points.T, np.ones(3)]))
        weights = np.array([a * (columns + 0.5) + b * (rows + 0.5) + c for a, b, c in inverse])
        depth = np.tensordot(triangle[:, 2], weights, 1)
        area = np.s_[top:bottom, left:right]
        seen = (weights.min(0) >= -1e-9) & (depth > self.depth[area])
        light = 0.55 + 0.5 * max(0, normal @ LIGHT / np.linalg.norm(normal))
        self.depth[area][seen] = depth[seen]
        self.colour[area][seen] = np.minimum(255, np.multiply(colour, light))
        self.owner[area][seen] = number

    def image(self) -> Image.Image:
        steps = np.hypot(*np.gradient(self.depth)) > 0.6
        return Image.fromarray(np.where(steps[..., None], 40, self.colour).astype(np.uint8))

    def label(self, image: Image.Image, name: str, text: str) -> None:
        """Writes `text` in the nearest clear space, with a line to the solid."""
        font = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), 15 * OVERSAMPLE)
        rows, columns = np.nonzero(self.owner == self.names.index(name))
        middle = np.argmin(np.hypot(rows - rows.mean(), columns - columns.mean()))
        half = np.array([font.getlength(text) / 2, font.size / 2]) + 6 * OVERSAMPLE
        start = np.array([columns[middle], rows[middle]])
        for distance in range(20, image.width, 10):
            for angle in np.radians(range(0, 360, 15)):
                direction = np.array([np.cos(angle), np.sin(angle)])
                centre = start + distance * direction
                left, top, right, bottom = np.r_[centre - half, centre + half].astype(int)
                space = self.owner[max(top, 0) : bottom, max(left, 0) : right]
                if space.shape == (bottom - top, right - left) and (space == -1).all():
                    space[:] = -2
                    end = centre - direction / np.max(np.abs(direction) / (half - 6))
                    draw = ImageDraw.Draw(image)
                    draw.line([*start, *end], "#c22", OVERSAMPLE)
                    draw.ellipse([*(start - 5), *(start + 5)], "#c22")
                    draw.text(tuple(centre), text, "#111", font, anchor="mm")
                    return


def _save(image: Image.Image, path: Path) -> None:
    image.reduce(OVERSAMPLE).quantize(128, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def _seen(solid: Manifold, turn_degrees: float, tilt_degrees: float) -> Manifold:
    return solid.rotate((0, 0, turn_degrees)).rotate((tilt_degrees, 0, 0))


def draw_assembled(assembly: Assembly, path: Path) -> None:
    """Closed, and beside that from behind with the lid off."""
    solids = assembly.printed | assembly.bought
    closed = {name: _seen(solid, -62, -42) for name, solid in solids.items()}
    opened = {
        name + BEHIND: _seen(solid.rotate((0, 180, 0)), -62, -30).translate((42, -72, 0))
        for name, solid in solids.items()
        if name not in ("lid", "lid screws")
    }
    _save(Picture(closed | opened, 3.2, 4).image(), path)


def draw_exploded(assembly: Assembly, path: Path) -> None:
    solids = assembly.printed | assembly.bought
    apart = {
        name: _seen(solids[name].translate((0, 0, lift)), -72, -62)
        for names, lift, _ in LAYERS
        for name in names
    }
    picture = Picture(apart, 3.2, 10)
    image = picture.image()
    for names, _, text in LAYERS:
        picture.label(image, names[0], text)
    _save(image, path)
