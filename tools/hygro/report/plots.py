"""The geometry of a plot over time. A template draws it, so its text is the page's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, timedelta
from typing import NamedTuple

import numpy as np
from matplotlib import dates, ticker

from hygro.report.gaps import Floats, Marks
from hygro.report.limits import Limit
from hygro.report.series import EPOCH, NO_PLACE, Series, clock_text
from hygro.report.shown import Shown, signed

WIDTH, HEIGHT = 660, 130  # of the area inside the axes
_COLUMNS = 1320  # each keeps its first, lowest, highest and last reading: so no peak is lost
_DOTTED = 40  # fewer readings than this are each marked
_MOST_TRACES = 6  # that page.css tells apart
_LEAST_SPAN = {"temperature": 1, "difference": 1, "percent": 2, "pressure": 200, "line": 10_000}
_CLOCK_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)


class Tick(NamedTuple):
    at: float
    label: str


class Band(NamedTuple):
    start: float
    width: float


class Line(NamedTuple):
    """What a trace is drawn from."""

    label: str
    x: Floats
    values: Floats
    gap_after: Marks


class Trace(NamedTuple):
    label: str
    path: str
    dots: str  # the readings that no line reaches


@dataclass
class Plot:
    quantity: str  # if the traces are of places; else each names its own
    unit: str
    traces: list[Trace]
    y_ticks: list[Tick]
    limits: list[Tick]


class TimeAxis:
    """Shared by all the plots of a page."""

    def __init__(self, series: Series, shows_gaps: bool = True) -> None:
        self._series = series
        self._start, self._end = float(series.position[0]), float(series.position[-1])
        if self._start == self._end:
            margin = 1 if series.axis == "line" else 60
            self._start, self._end = self._start - margin, self._end + margin
        self.x = self.scaled(series.position)
        self.ticks = self._ticks()
        self.gaps = self._gaps() if shows_gaps else []
        self.title = {"time": "", "elapsed": "hours:minutes:seconds", "line": "line of the file"}[
            series.axis
        ]

    def band(self, first: int, last: int) -> Band:
        return Band(round(self.x[first], 1), round(max(self.x[last] - self.x[first], 0.6), 1))

    def scaled(self, position: Floats) -> Floats:
        return (position - self._start) / (self._end - self._start) * WIDTH

    def _gaps(self) -> list[Band]:
        """Those that touch are merged, so that there are never more than can be seen."""
        spans: list[list[int]] = []
        for index in np.flatnonzero(self._series.gap_after[:-1]).tolist():
            if spans and self.x[index] - self.x[spans[-1][1]] < 0.5:
                spans[-1][1] = index + 1
            else:
                spans.append([index, index + 1])
        return [self.band(*span) for span in spans]

    def _ticks(self) -> list[Tick]:
        start, end = self._start, self._end
        if self._series.axis == "time":
            positions, labels = self._date_ticks()
        elif self._series.axis == "elapsed":
            hours = 12 * 3600 * np.ceil((end - start) / (7 * 12 * 3600))
            step = next((step for step in _CLOCK_STEPS_S if end - start <= 7 * step), hours)
            positions = np.arange(np.ceil(start / step), end // step + 1) * step
            labels = [clock_text(position) for position in positions]
        else:
            positions = np.array(ticker.MaxNLocator(7, integer=True).tick_values(start, end))
            labels = [f"{position:.0f}" for position in positions]
        ticks = zip(self.scaled(positions), labels)
        return [Tick(round(x, 1), label) for x, label in ticks if -0.01 <= x <= WIDTH + 0.01]

    def _date_ticks(self) -> tuple[Floats, list[str]]:
        start, end = (
            EPOCH.replace(tzinfo=UTC) + timedelta(seconds=seconds)
            for seconds in (self._start, max(self._end, self._start + 5))
        )
        locator = dates.AutoDateLocator(UTC, minticks=4, maxticks=13)
        days = list(locator.tick_values(start, end))  # pyright: ignore[reportArgumentType]
        new_year = "%b" if self._series.is_typical_year else "%Y"
        formatter = dates.ConciseDateFormatter(
            locator,
            UTC,
            formats=["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"],
            zero_formats=["%Y", new_year, "%d %b", "%d %b", "%H:%M", "%H:%M:%S"],
        )
        return np.array(days) * 86400, formatter.format_ticks(days)


def plot(series: Series, axis: TimeAxis, keys: list[str], system: str, limits: list[Limit]) -> Plot:
    """The keys are of one kind, and share the vertical axis."""
    shown = Shown(keys[0], system)
    bounds = [
        bound
        for key in keys
        for limit in limits
        for bound in (limit.lowest, limit.highest)
        if limit.key == key and bound is not None
    ]
    lines = [Line(Shown(key).label, axis.x, series.values[key], series.gap_after) for key in keys]
    return _plot("", shown, lines, bounds)


def places_plots(
    series: Series, axis: TimeAxis, shown: Shown, bounds: Sequence[float] = ()
) -> list[Plot]:
    """One quantity, with a trace for each place. A few visits are joined across their gaps."""
    lines = []
    for name, part in series.by_place().items():
        if part.has(shown.key):
            breaks = part.gap_after & (part.duration_s > 0) & (len(part) >= _DOTTED)
            label = "" if series.places == [NO_PLACE] else name
            lines.append(Line(label, axis.scaled(part.position), part.values[shown.key], breaks))
    starts = range(0, len(lines), _MOST_TRACES)
    return [_plot(shown.label, shown, lines[i : i + _MOST_TRACES], bounds) for i in starts]


def _plot(quantity: str, shown: Shown, lines: list[Line], bounds: Sequence[float]) -> Plot:
    extremes = [f(line.values) for line in lines for f in (np.nanmin, np.nanmax)]
    levels = _levels(shown, [*map(float, extremes), *bounds])

    def scaled(values: Floats) -> Floats:
        return (levels[-1] - values) / (levels[-1] - levels[0]) * HEIGHT

    places = max(len(f"{level:.6f}".rstrip("0").partition(".")[2]) for level in levels)
    heights = scaled(shown.convert(np.array(bounds)))
    return Plot(
        quantity,
        shown.unit,
        [
            Trace(line.label, *_paths(line.x, scaled(shown.convert(line.values)), line.gap_after))
            for line in lines
        ],
        [Tick(round(y, 1), signed(level, places)) for y, level in zip(scaled(levels), levels)],
        [Tick(round(y, 1), shown.text(bound)) for y, bound in zip(heights, bounds)],
    )


def _levels(shown: Shown, values: list[float]) -> Floats:
    """Round levels around the values. A steady reading is not blown up until its noise shows."""
    lowest, highest = min(values), max(values)
    least = _LEAST_SPAN.get(shown.kind, abs(highest) / 20 or 1)
    margin = max(least - (highest - lowest), 0) / 2
    lowest, highest = lowest - margin, highest + margin
    if shown.kind == "percent":
        lowest, highest = max(lowest, 0), min(highest, max(*values, 100))
    locator = ticker.MaxNLocator(6, steps=[1, 2, 5, 10])
    return np.array(locator.tick_values(shown.convert(lowest), shown.convert(highest)))


def _paths(x: Floats, y: Floats, gap_after: Marks) -> tuple[str, str]:
    """SVG paths of the line, which breaks at every gap, and of the readings that stand alone."""
    missing = np.isnan(y)
    stretch = np.cumsum(np.append(False, gap_after[:-1]) | missing)[~missing]
    x, y = x[~missing], y[~missing]
    kept = _extremes(x, y)
    points = [f"{a:.1f} {b:.1f}" for a, b in zip(x[kept], y[kept])]
    starts = np.flatnonzero(np.diff(stretch[kept], prepend=-1)).tolist()
    pieces = [points[start:end] for start, end in zip(starts, [*starts[1:], None])]
    line = "".join("M" + " ".join(piece) for piece in pieces if len(piece) > 1)
    alone = [piece[0] for piece in pieces if len(piece) == 1]
    return line, "".join(f"M{point}h0" for point in (points if len(points) < _DOTTED else alone))


def _extremes(x: Floats, y: Floats) -> list[int]:
    columns = np.floor(x / WIDTH * _COLUMNS)
    starts = np.flatnonzero(np.diff(columns, prepend=-1)).tolist()
    kept = []
    for start, end in zip(starts, [*starts[1:], len(x)]):
        lowest, highest = int(y[start:end].argmin()), int(y[start:end].argmax())
        kept += sorted({start, start + lowest, start + highest, end - 1})
    return kept
