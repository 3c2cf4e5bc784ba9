"""Writes the display's fonts: the small one from small_font.txt, the digits from pen strokes."""

import math
from pathlib import Path

HERE = Path(__file__).parent
OUTPUT = HERE.parents[1] / "firmware" / "instrument" / "ui" / "fonts.py"

Point = tuple[float, float]
Glyph = list[int]  # a column each, the top pixel in bit 0


def arc(x: float, y: float, radius_x: float, radius_y: float, start: int, end: int) -> list[Point]:
    """Part of an ellipse; degrees run clockwise from three o'clock."""
    angles = (math.radians(start + (end - start) * step / 48) for step in range(49))
    return [(x + radius_x * math.cos(angle), y + radius_y * math.sin(angle)) for angle in angles]


def turned(strokes: list[list[Point]]) -> list[list[Point]]:
    return [[(1 - x, 1 - y) for x, y in stroke] for stroke in strokes]


_OVAL = arc(0.5, 0.27, 0.5, 0.27, 180, 360) + arc(0.5, 0.73, 0.5, 0.27, 0, 180) + [(0, 0.27)]
_SIX = [arc(0.5, 0.7, 0.5, 0.3, 0, 360), [(0, 0.7), *arc(0.62, 0.42, 0.62, 0.42, 180, 292)]]
# The path of the pen's centre in a unit box, and the glyph's width as a share of a digit's.
STROKES: dict[str, tuple[float, list[list[Point]]]] = {
    "0": (1, [_OVAL]),
    "1": (1, [[(0.1, 0.2), (0.6, 0), (0.6, 1)]]),
    "2": (1, [[*arc(0.5, 0.25, 0.5, 0.25, 190, 395), (0, 1), (1, 1)]]),
    "3": (1, [arc(0.47, 0.23, 0.47, 0.23, 205, 450), arc(0.47, 0.73, 0.53, 0.27, 270, 510)]),
    "4": (1, [[(0.8, 1), (0.8, 0), (0.7, 0), (0, 0.715), (1, 0.715)]]),
    "5": (1, [[(0.9, 0), (0.12, 0), *arc(0.46, 0.685, 0.54, 0.315, 222, 508)]]),
    "6": (1, _SIX),
    "7": (1, [[(0, 0), (1, 0), (0.33, 1)]]),
    "8": (1, [arc(0.5, 0.23, 0.43, 0.23, 0, 360), arc(0.5, 0.73, 0.5, 0.27, 0, 360)]),
    "9": (1, turned(_SIX)),
    "-": (0.65, [[(0, 0.57), (1, 0.57)]]),
    ".": (0, [[(0, 0.97), (0, 1)]]),
    "<": (0.8, [[(1, 0.3), (0, 0.57), (1, 0.84)]]),
    ">": (0.8, [[(0, 0.3), (1, 0.57), (0, 0.84)]]),
}
LETTERS: dict[str, tuple[float, list[list[Point]]]] = {
    ":": (0, [[(0, 0.3), (0, 0.33)], [(0, 0.8), (0, 0.83)]]),
    "G": (1, [arc(0.5, 0.27, 0.5, 0.27, 340, 180) + arc(0.5, 0.73, 0.5, 0.27, 180, 0)
              + [(1, 0.54), (0.6, 0.54)]]),
    "N": (1, [[(0, 1), (0, 0), (1, 1), (1, 0)]]),
    "O": (1, [_OVAL]),
}  # fmt: skip


def distance(point: Point, start: Point, end: Point) -> float:
    along_x, along_y = end[0] - start[0], end[1] - start[1]
    share = (point[0] - start[0]) * along_x + (point[1] - start[1]) * along_y
    share = min(max(share / (along_x**2 + along_y**2 or 1), 0), 1)
    return math.dist(point, (start[0] + share * along_x, start[1] + share * along_y))


def stroked(shapes: dict, digit_width: int, height: int, pen: int) -> dict[str, Glyph]:
    glyphs = {}
    for character, (share, strokes) in shapes.items():
        width = max(round(share * digit_width), pen)
        paths = [[(x * (width - pen), y * (height - pen)) for x, y in path] for path in strokes]
        segments = [pair for path in paths for pair in zip(path, path[1:])]
        inset = (pen - 1) / 2
        glyphs[character] = [
            sum(
                1 << y
                for y in range(height)
                if any(distance((x - inset, y - inset), *s) <= pen / 2 + 0.01 for s in segments)
            )
            for x in range(width)
        ]
    return glyphs


def drawn(text: str) -> dict[str, Glyph]:
    """Blocks of glyphs side by side, each under its character."""
    glyphs = {}
    for block in text.strip("\n").split("\n\n"):
        characters, *rows = (line.split() for line in block.splitlines())
        for character, *picture in zip(characters, *rows, strict=True):
            glyphs[character] = [
                sum(1 << y for y, pixel in enumerate(column) if pixel == "#")
                for column in zip(*picture, strict=True)
            ]
    return glyphs


def packed(glyphs: dict[str, Glyph], height: int, gap: int) -> bytes:
    by_code = {character.encode()[-1]: glyph for character, glyph in glyphs.items()}
    inner_bytes = {byte for character in glyphs for byte in character.encode()[:-1]}
    if len(by_code) != len(glyphs) or inner_bytes & by_code.keys():
        raise ValueError("two characters share a byte of their UTF-8")
    first, last, pages = min(by_code), max(by_code), -(-height // 8)
    starts, columns = [0], []
    for code in range(first, last + 1):
        if code in by_code:
            columns += by_code[code] + [0] * gap
        starts.append(len(columns))
    return (
        bytes([height, gap, first, last - first + 1])
        + b"".join(start.to_bytes(2, "little") for start in starts)
        + b"".join(column.to_bytes(pages, "little") for column in columns)
    )


def glyph_sets() -> dict[str, tuple[dict[str, Glyph], int, int]]:
    """Each font's glyphs, height and gap."""
    small = drawn((HERE / "small_font.txt").read_text(encoding="utf-8")) | {" ": [0, 0]}
    medium = stroked(STROKES | LETTERS, 9, 15, 2) | {" ": [0]}
    return {
        "SMALL": (small, 8, 1),
        "MEDIUM": (medium, 15, 1),
        "LARGE": (stroked(STROKES, 15, 24, 3), 24, 2),
    }


def source() -> str:
    lines = ['"""Written by tools/generate/fonts.py. `canvas` describes the format."""']
    for name, font in glyph_sets().items():
        data = packed(*font)
        lines += ["", f"{name} = ("]
        for start in range(0, len(data), 23):
            escaped = "".join(f"\\x{byte:02x}" for byte in data[start : start + 23])
            lines.append(f'    b"{escaped}"')
        lines.append(")")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    OUTPUT.write_text(source(), encoding="utf-8")
