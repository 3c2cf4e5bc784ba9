"""A page to draw on, on which no text covers other text."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from hygro.chart.geometry import Box, Point

INK = "#1a1a1a"
_FONT = "DejaVu Sans"  # comes with matplotlib, so text measures the same everywhere
_CLEARANCE = 1.5  # around each text


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    layer: int = 2  # higher layers cover lower ones
    marker: str = ""  # of a pen that draws dots: their shape, by matplotlib's name


_BACKING = Pen("white", 0, layer=9)


@dataclass(frozen=True)
class Text:
    words: str
    size: float = 7
    colour: str = INK
    bold: bool = False
    backed: bool = False  # on white, to part the lines that run under it

    def font(self) -> FontProperties:
        return FontProperties(family=[_FONT], size=self.size, weight="bold" if self.bold else None)

    def box(self, direction: Point = 1) -> Box:
        """The room that the text needs, centred on the origin."""
        # A line that stopped any closer would be read as a minus sign.
        ends = 2 * _CLEARANCE if self.backed else _CLEARANCE
        return Box(0, _width(self) + 2 * ends, self.size + 2 * _CLEARANCE, direction)

    def shortened(self, width: float) -> "Text":
        """Fit for one line of this width, whatever the user typed."""
        words = "".join(c if c.isprintable() else " " for c in self.words[:200]).strip()
        text = replace(self, words=words)
        while words and text.box().width > width:
            words = words[:-1]
            text = replace(self, words=words + "…")
        return text


@lru_cache(1024)
def _width(text: Text) -> float:
    return text_to_path.get_text_width_height_descent(text.words, text.font(), False)[0]


def beside(box: Box, point: Point, side: Point, gap: float = 0) -> Box:
    """The box moved to just clear a point, in the direction `side`."""
    return replace(box, centre=point + side * (gap + box.reach(side)))


class Sheet:
    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self.figure = Figure(figsize=(width / 72, height / 72), facecolor="white")
        self._axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self._axes.set_axis_off()
        self._taken: list[Box] = []

    def lines(self, paths: Iterable[Sequence[Point]], pen: Pen) -> None:
        dashes = (0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "solid"
        segments = [[(point.real, point.imag) for point in path] for path in paths]
        lines = LineCollection(segments, colors=pen.colour, linewidths=pen.width, zorder=pen.layer)
        lines.set_linestyle(dashes)
        self._axes.add_collection(lines, autolim=False)

    def dots(self, points: Sequence[Point], pen: Pen, opacity: float = 1) -> None:
        """The pen's width is their diameter."""
        x, y = [point.real for point in points], [point.imag for point in points]
        self._axes.plot(
            x, y, pen.marker, color=pen.colour, ms=pen.width, mew=0, alpha=opacity, zorder=pen.layer
        )

    def polygon(self, points: Sequence[Point], pen: Pen) -> None:
        x, y = [point.real for point in points], [point.imag for point in points]
        self._axes.fill(x, y, color=pen.colour, linewidth=0, zorder=pen.layer)

    def keep_clear(self, path: Sequence[Point], thickness: float) -> None:
        """No later text may cover this path."""
        self._taken += [Box.along(start, end, thickness) for start, end in pairwise(path)]

    def take(self, box: Box) -> None:
        self._taken.append(box)

    def write(self, text: Text, places: Iterable[Box]) -> Box | None:
        """Writes in the first of the places that is free, and returns it; None if there is none."""
        box = next(filter(self.is_free, places), None)
        if box:
            self.put(text, box)
        return box

    def put(self, text: Text, box: Box) -> None:
        """Writes in a place that was set aside for it."""
        self.take(box)
        if text.backed:
            self.polygon(replace(box, height=text.size + 0.5).corners(), _BACKING)
        self._axes.text(
            box.centre.real,
            box.centre.imag,
            text.words,
            fontproperties=text.font(),
            color=text.colour,
            rotation=math.degrees(cmath.phase(box.direction)),
            rotation_mode="anchor",
            ha="center",
            va="center",
            parse_math=False,
            usetex=False,
            zorder=_BACKING.layer + 1,
        )

    def is_free(self, box: Box) -> bool:
        on_page = all(0 < c.real < self.width and 0 < c.imag < self.height for c in box.corners())
        return on_page and not any(box.overlaps(taken) for taken in self._taken)
