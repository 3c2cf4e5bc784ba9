"""A file's readings as arrays on one time axis, with its gaps found."""

import math
from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from hygro.files.row import Row
from hygro.report.gaps import Floats, Marks, find_gaps

Axis = Literal["time", "elapsed", "line"]

EPOCH = datetime(1970, 1, 1)
NO_PLACE = "No place"
_TYPICAL_YEAR = 2001  # any year without a 29 February


@dataclass
class Series:
    axis: Axis
    position: Floats  # seconds on the wall clock or since the start; failing those, the line
    values: dict[str, Floats]  # NaN where there is none
    order: NDArray[np.intp]  # of each reading in the file
    run: Floats  # -1 where the file has no runs
    place: Floats  # an index into `places`
    # The rest describes the whole file, in a part of it too.
    places: list[str]
    zone: tzinfo | None = None
    is_typical_year: bool = False
    flags: Counter[str] = field(default_factory=Counter)
    setups: list[tuple[int, dict[str, Any]]] = field(default_factory=list)  # with the first reading
    remarks: list[str] = field(default_factory=list)

    gap_after: Marks = field(init=False)
    duration_s: Floats = field(init=False)  # for which each reading stands

    def __post_init__(self) -> None:
        self.gap_after, self.duration_s = find_gaps(self.position, self.run)
        if self.axis == "line":
            self.duration_s = np.zeros(len(self))

    @property
    def runs(self) -> list[int]:
        return [int(number) for number in np.unique(self.run) if number >= 0]

    @property
    def stands_s(self) -> Floats:
        """As `duration_s`, but the record ends at its last reading."""
        return np.minimum(self.duration_s, self.position[-1] - self.position)

    def __len__(self) -> int:
        return len(self.position)

    def has(self, key: str) -> bool:
        return key in self.values and not np.isnan(self.values[key]).all()

    def when(self, index: int) -> str:
        position = float(self.position[index])
        if self.axis == "line":
            return f"line {position:.0f}"
        if self.axis == "elapsed":
            return clock_text(position)
        time = EPOCH + timedelta(seconds=round(position))
        text = time.strftime("%d %b %H:%M:%S") if self.is_typical_year else time.isoformat(" ")
        shows_seconds = self.duration_s[self.duration_s > 0].min(initial=60) < 60
        return text if shows_seconds else text[:-3]

    def position_of(self, row: Row) -> float:
        """Of a row that the series need not hold. NaN if it is not known."""
        if self.axis == "time":
            return _wall_s(row.time, self.zone)
        position = row.line if self.axis == "line" else row.elapsed_s
        return math.nan if position is None else position

    def day(self, index: int) -> str:
        if self.axis == "elapsed":
            return f"day {self.position[index] // 86400 + 1:.0f}"
        return self.when(index).rpartition(" ")[0]

    def part(self, kept: Marks | slice) -> "Series":
        arrays = ("position", "order", "run", "place")
        values = {key: column[kept] for key, column in self.values.items()}
        return replace(self, values=values, **{name: getattr(self, name)[kept] for name in arrays})

    def by_place(self) -> dict[str, "Series"]:
        """In the order in which the file first names them. Each has its own gaps."""
        present = np.unique(self.place).astype(int)
        return {self.places[index]: self.part(self.place == index) for index in present}


def clock_text(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"


def duration_text(seconds: float) -> str:
    """The two largest units: "3 d 4 h", "12 min 30 s"."""
    if seconds < 60:
        return f"{seconds:.3g} s"
    left, parts = round(seconds), []
    for name, size in (("d", 86400), ("h", 3600), ("min", 60), ("s", 1)):
        count, left = divmod(left, size)
        if count or parts:
            parts.append(f"{count} {name}" if count else "")
    return " ".join(filter(None, parts[:2]))


def collect(rows: Iterable[Row], keys: tuple[str, ...], is_typical_year: bool = False) -> Series:
    """The rows must hold the texts of `keys` already, as those of `AirFile.rows(keys)` do."""
    nan = math.nan
    table = array("d")  # a row's time, elapsed time, line, run and place, then its values
    zone, flag_sets, setups = None, Counter[tuple[str, ...]](), []
    places: dict[str, int] = {}
    for count, row in enumerate(rows):
        if row.time and not zone:
            zone = row.time.tzinfo  # one offset throughout, so that summer time is no gap
        time_s = _wall_s(row.time, zone)
        elapsed_s = nan if row.elapsed_s is None else row.elapsed_s
        place = places.setdefault(row.place or NO_PLACE, len(places))
        table.extend((time_s, elapsed_s, row.line, -1 if row.run is None else row.run, place))
        table.extend([float(text) if text else nan for text in map(row.texts.get, keys)])
        flag_sets[row.flags] += 1
        if row.setup and (
            not setups or (row.setup is not setups[-1][1] and row.setup != setups[-1][1])
        ):
            setups.append((count, row.setup))

    flags: Counter[str] = Counter()
    for flag_set, count in flag_sets.items():
        flags.update(dict.fromkeys(flag_set, count))
    columns = np.frombuffer(table).reshape(-1, 5 + len(keys)).T
    time_s, elapsed_s, line, run, place = columns[:5]
    is_typical_year = is_typical_year and bool((np.abs(np.diff(time_s)) > 300 * 86400).any())
    if is_typical_year:
        time_s = np.array([_in_typical_year(seconds) for seconds in time_s])
    axis, position = _choose_axis(time_s, elapsed_s, line, run)
    order = np.argsort(position, kind="stable")[: np.count_nonzero(~np.isnan(position))]
    return Series(
        axis,
        position[order],
        {key: column[order] for key, column in zip(keys, columns[5:])},
        order,
        run[order],
        place[order],
        list(places),
        zone,
        is_typical_year,
        flags,
        setups,
        _remarks(axis, position, place, is_typical_year),
    )


def _wall_s(time: datetime | None, zone: tzinfo | None) -> float:
    if time and time.tzinfo:
        time = time.astimezone(zone).replace(tzinfo=None)
    return (time - EPOCH).total_seconds() if time else math.nan


def _in_typical_year(seconds: float) -> float:
    if np.isnan(seconds):
        return seconds
    before = EPOCH + timedelta(seconds=seconds - 1)  # 24:00 on 31 December ends the year
    day = min(before.day, 28) if before.month == 2 else before.day
    return (before.replace(year=_TYPICAL_YEAR, day=day) - EPOCH).total_seconds() + 1


def _choose_axis(
    time_s: Floats, elapsed_s: Floats, line: Floats, run: Floats
) -> tuple[Axis, Floats]:
    timed = ~np.isnan(time_s)
    has_elapsed = not np.isnan(elapsed_s).any() and bool((run == run[0]).all())
    # Where the clock was unset, or set back in mid-run, the run's own count still keeps order.
    if has_elapsed and not (timed.all() and (np.diff(time_s) >= 0).all()):
        return "elapsed", elapsed_s
    return ("time", time_s) if timed.mean() >= 0.9 else ("line", line)


def _remarks(axis: Axis, position: Floats, place: Floats, is_typical_year: bool) -> list[str]:
    remarks = []
    if is_typical_year:
        remarks.append("The months come from different years, and are shown as one typical year.")
    if axis == "line":
        remarks.append("The readings' times are not known, so they are shown in the file's order.")
    if untimed := np.count_nonzero(np.isnan(position)):
        remarks.append(f"{untimed:,} readings have no time, so no plot or statistic has them.")
    moments = (position + 1j * place)[~np.isnan(position)]
    repeated = len(moments) - len(np.unique(moments))
    if repeated > len(position) / 4:
        remarks.append(
            f"{repeated:,} readings repeat the time of another. If they are from several sensors, "
            "name the column that tells them apart with --column place=COLUMN."
        )
    return remarks
