"""A file's readings as arrays on one time axis, with its gaps found."""

from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from hygro.errors import UserError
from hygro.files.row import Row
from instrument.log.segments import SPOTS

Floats = NDArray[np.float64]
Marks = NDArray[np.bool_]
Axis = Literal["time", "elapsed", "line"]

EPOCH = datetime(1970, 1, 1)
_GAP = 1.6  # intervals: one missed reading is a gap, a late one is not
_STEPS_COMPARED = 100
_TYPICAL_YEAR = 2001  # any year without a 29 February


@dataclass
class Series:
    axis: Axis
    position: Floats  # seconds on the wall clock or since the start; failing those, the line
    values: dict[str, Floats]  # NaN where there is none
    gap_after: Marks
    duration_s: Floats  # for which each reading stands
    order: NDArray[np.intp]  # of each reading in the file
    zone: tzinfo | None = None
    is_typical_year: bool = False
    flags: Counter[str] = field(default_factory=Counter)
    setups: list[tuple[int, dict[str, Any]]] = field(default_factory=list)  # with the first reading
    runs: list[int] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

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

    def part(self, kept: Marks | slice) -> "Series":
        arrays = ("position", "gap_after", "duration_s", "order")
        values = {key: column[kept] for key, column in self.values.items()}
        return replace(self, values=values, **{name: getattr(self, name)[kept] for name in arrays})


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


def within(rows: Iterable[Row], start: datetime | None, end: datetime | None) -> Iterable[Row]:
    """The rows from `start` to `end`, by the time as the file shows it."""
    if start is None and end is None:
        return rows
    start, end = start or datetime.min, end or datetime.max
    return (row for row in rows if row.time and start <= row.time.replace(tzinfo=None) <= end)


def collect(rows: Iterable[Row], keys: tuple[str, ...], is_typical_year: bool = False) -> Series:
    """The rows must hold the texts of `keys` already, as those of `AirFile.rows(keys)` do."""
    nan = float("nan")
    table = array("d")  # a row's time, elapsed time, line and run, then its values
    zone, flag_sets, setups = None, Counter[tuple[str, ...]](), []
    for count, row in enumerate(rows):
        time = row.time
        if time and time.tzinfo:
            zone = zone or time.tzinfo  # one offset throughout, so that summer time is no gap
            time = time.astimezone(zone).replace(tzinfo=None)
        time_s = (time - EPOCH).total_seconds() if time else nan
        elapsed_s = nan if row.elapsed_s is None else row.elapsed_s
        table.extend((time_s, elapsed_s, row.line, -1 if row.run is None else row.run))
        table.extend([float(text) if text else nan for text in map(row.texts.get, keys)])
        flag_sets[row.flags] += 1
        if row.setup and (
            not setups or (row.setup is not setups[-1][1] and row.setup != setups[-1][1])
        ):
            setups.append((count, row.setup))
    if not table:
        raise UserError("no reading lies between --from and --to; widen them")

    flags: Counter[str] = Counter()
    for flag_set, count in flag_sets.items():
        flags.update(dict.fromkeys(flag_set, count))
    columns = np.frombuffer(table).reshape(-1, 4 + len(keys)).T
    time_s, elapsed_s, line, run = columns[:4]
    is_typical_year = is_typical_year and bool((np.abs(np.diff(time_s)) > 300 * 86400).any())
    if is_typical_year:
        time_s = np.array([_in_typical_year(seconds) for seconds in time_s])
    axis, position = _choose_axis(time_s, elapsed_s, line, run)
    order = np.argsort(position, kind="stable")[: np.count_nonzero(~np.isnan(position))]
    remarks = _remarks(axis, position, is_typical_year)
    gap_after, duration_s = _find_gaps(position[order], run[order])
    return Series(
        axis,
        position[order],
        {key: column[order] for key, column in zip(keys, columns[4:])},
        gap_after,
        duration_s if axis != "line" else np.zeros(len(order)),
        order,
        zone,
        is_typical_year,
        flags,
        setups,
        [int(number) for number in np.unique(run) if number >= 0],
        remarks,
    )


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


def _remarks(axis: Axis, position: Floats, is_typical_year: bool) -> list[str]:
    remarks = []
    if is_typical_year:
        remarks.append("The months come from different years, and are shown as one typical year.")
    if axis == "line":
        remarks.append("The readings' times are not known, so they are shown in the file's order.")
    if untimed := np.count_nonzero(np.isnan(position)):
        remarks.append(f"{untimed:,} readings have no time, and are left out of this page.")
    repeated = len(position) - untimed - len(np.unique(position[~np.isnan(position)]))
    if repeated > len(position) / 4:
        remarks.append(
            f"{repeated:,} readings repeat the time of another. If they are from several sensors, "
            "choose one with --where."
        )
    return remarks


def _find_gaps(position: Floats, run: Floats) -> tuple[Marks, Floats]:
    """A gap is a step much longer than those around it, since the interval itself may change."""
    steps = np.diff(position)
    usual = np.zeros(len(position))
    for start in range(0, len(steps), _STEPS_COMPARED // 2):
        end = start + _STEPS_COMPARED // 2
        before = steps[max(end - _STEPS_COMPARED, 0) : max(end, _STEPS_COMPARED)]
        after = steps[max(min(start, len(steps) - _STEPS_COMPARED), 0) :][:_STEPS_COMPARED]
        usual[start : end + 1] = max(_usual_step(before), _usual_step(after))
    is_spot = run == SPOTS
    apart = (steps > _GAP * usual[:-1]) | (np.diff(run) != 0) | is_spot[:-1]
    # The last reading before a gap stands for as long as the one before it did.
    previous = np.minimum(np.concatenate(([np.inf], steps)), usual)
    following = np.append(steps, np.inf)
    duration_s = np.where(np.append(apart, True), np.minimum(previous, following), following)
    return np.append(apart, False), np.where(is_spot, 0, duration_s)


def _usual_step(steps: Floats) -> float:
    """Above the median: weather stations add special reports between their hourly ones."""
    moving = np.sort(steps[steps > 0])
    return float(moving[(len(moving) - 1) * 7 // 10]) if len(moving) else 0
