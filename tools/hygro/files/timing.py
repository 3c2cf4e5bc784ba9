"""Finds the columns that say when a row was measured, and which way round its dates are."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from hygro.errors import UserError
from hygro.files import stamps, vocabulary
from hygro.files.columns import column_cells
from hygro.files.date_order import find_date_order
from hygro.files.grids import Cells
from hygro.files.header import Header, shortened
from hygro.files.numbers import is_missing, parse_number
from hygro.files.options import NO_COLUMN, Options

# A timedelta where the file gives no date: the time since midnight, or since the run began.
Moment = datetime | timedelta | None
CLOCK_ONLY = "with no date"
ELAPSED = "since the start"
_SECONDS_IN = {"ms|millis": 0.001, r"s|sec\w*|sek\w*": 1, r"min\w*": 60, "h|hours": 3600}
_FIELDS = ("year", "month", "day", "hour", "minute", "second")


@dataclass
class Timing:
    indexes: list[int]
    remark: str
    parse: Callable[[Cells], Moment]  # takes the cells of `indexes`; raises ValueError

    def read(self, cells: Cells) -> Moment:
        parts = [cells[index].strip() if index < len(cells) else "" for index in self.indexes]
        try:
            return self.parse(parts) if parts[0] else None
        except (ValueError, OverflowError):
            if is_missing(parts[0]):
                return None
            raise ValueError(f'"{shortened(" ".join(parts))}" is not a date or time') from None


def find_timing(
    header: Header, sample: list[Cells], taken: set[int], options: Options
) -> Timing | None:
    """`taken` holds the columns that are known to be something else."""
    wanted = [options.columns[role] for role in ("date", "time") if role in options.columns]
    if NO_COLUMN in wanted:
        return None
    free = [index for index in range(len(header.titles)) if index not in taken]
    named = [header.find(name, "--column") for name in wanted]
    if len(named) == 2 or "time" in options.columns:
        free = named + [index for index in free if _shape(sample, index) == "date"]
    elif named:
        free = named + [index for index in free if _shape(sample, index) not in ("date", "both")]
    timing = (
        (None if named else _from_fields(header, sample, free))
        or _from_text(header, sample, free, named, options)
        or _from_number(header, sample, named or free, bool(named))
    )
    if named and not (timing and set(named) <= set(timing.indexes)):
        raise UserError(f"{header.label(named[-1])} holds no dates or times; name another column")
    return timing


def _shape(sample: list[Cells], index: int) -> str | None:
    """What most cells of a column are: a "date", a "clock" time, "both", or None."""
    shapes = [_cell_shape(cell) for cell in column_cells(sample[:40], index)]
    commonest = max(shapes, key=shapes.count, default=None)
    # Some programs leave out a time of 00:00.
    return "both" if commonest == "date" and "both" in shapes else commonest


def _cell_shape(cell: str) -> str | None:
    try:
        stamp = stamps.split_stamp(cell) if len(cell) < 70 else None
    except ValueError:
        return None
    if stamp is None or (not stamp.day and stamp.clock is None):
        return None
    if not stamp.day:
        return "clock" if len(cell) < 25 else None
    if not any(stamps.parse_day(stamp.day, order) for order in stamps.ORDERS):
        return None
    return "date" if stamp.clock is None else "both"


def _from_text(
    header: Header, sample: list[Cells], free: list[int], named: list[int], options: Options
) -> Timing | None:
    shapes = {index: shape for index in free if (shape := _shape(sample, index))}

    def rank(index: int) -> tuple[bool, bool, bool, bool]:
        cells = column_cells(sample, index)
        filled, varies = 2 * len(cells) > len(sample), len(set(cells)) > 1
        return index in named, filled, varies, vocabulary.names_time(header.titles[index])

    clocks = [index for index, shape in shapes.items() if shape == "clock" and rank(index)[1]]
    dated = [index for index, shape in shapes.items() if shape != "clock"]
    if not dated:
        if not clocks:
            return None
        indexes = _with_half(sample, [max(clocks, key=rank)])
        return _from_number(header, sample, free, False, indexes) or Timing(
            indexes, CLOCK_ONLY, lambda parts: _time_of_day(" ".join(parts))
        )
    # A column that changes tells the time; one that does not may be the day of installation.
    first = max(dated, key=lambda i: (*rank(i)[:2], rank(i)[2] or i + 1 in clocks, rank(i)[3]))
    hours = [i for i in free if i not in shapes and _holds_field(header, sample, i, "hour")]
    days = {stamps.split_stamp(cell).clock for cell in _dates_in(sample[:40], first)}
    is_bare = days <= {None, timedelta()}  # a spreadsheet gives every date a time of 00:00
    partner = min(clocks or hours, key=lambda index: abs(index - first - 0.5), default=None)
    order, remark = find_date_order(header, first, options.date_order)
    if partner is None or not is_bare:
        indexes = _with_half(sample, [first])
        return Timing(indexes, remark, lambda parts: stamps.parse_stamp(" ".join(parts), order))
    clock_of = _hour_reader(sample, partner) if not clocks else str

    def parse(parts: Cells) -> Moment:
        clock = " ".join([clock_of(parts[1]), *parts[2:]])
        if parts[1] and stamps.split_stamp(clock).clock is None:
            raise ValueError("no time of day")
        return stamps.parse_stamp(f"{stamps.split_stamp(parts[0]).day} {clock}".strip(), order)

    return Timing(_with_half(sample, [first, partner]), remark, parse)


def _dates_in(sample: list[Cells], index: int) -> Cells:
    return [cell for cell in column_cells(sample, index) if _cell_shape(cell)]


def _with_half(sample: list[Cells], indexes: list[int]) -> list[int]:
    """Adds the next column, if it holds AM and PM."""
    halves = {cell.lower().replace(".", "") for cell in column_cells(sample, indexes[-1] + 1)}
    return [*indexes, indexes[-1] + 1] if halves and halves <= {"am", "pm"} else indexes


def _time_of_day(text: str) -> timedelta:
    clock = stamps.split_stamp(text).clock
    if clock is None:
        raise ValueError("no time of day")
    return clock


def _holds_field(header: Header, sample: list[Cells], index: int, field: str) -> bool:
    if not vocabulary.names_calendar_field(header.titles[index], field):
        return False
    cells = column_cells(sample[:40], index)
    fitting = [re.fullmatch(r"\d{1,4}(\.0+)?", cell) is not None for cell in cells]
    return 2 * sum(fitting) > len(cells)


def _hour_reader(sample: list[Cells], index: int) -> Callable[[str], str]:
    """For a column of plain numbers, which are either hours or like 1430."""
    if any(len(cell) > 2 and cell.isdecimal() for cell in column_cells(sample, index)):
        return lambda cell: f"{cell.zfill(4)[:-2]}:{cell.zfill(4)[-2:]}" if cell else ""
    return lambda cell: f"{int(float(cell))}:00" if cell else ""


def _from_fields(header: Header, sample: list[Cells], free: list[int]) -> Timing | None:
    """Year, month, day, hour and so on, each in its own column."""
    indexes: list[int] = []
    for field in _FIELDS:
        found = [i for i in free if i not in indexes and _holds_field(header, sample, i, field)]
        if not found:
            break
        indexes.append(found[0])
    if len(indexes) < 3 or any(_shape(sample, index) == "both" for index in free):
        return None
    clocks = [index for index in free if _shape(sample, index) == "clock"]
    clock_of = _hour_reader(sample, indexes[3]) if len(indexes) == 4 else str
    if len(indexes) == 3:
        indexes = _with_half(sample, indexes + clocks[:1]) if clocks else indexes

    def parse(parts: Cells) -> Moment:
        year, month, day = (int(float(part)) for part in parts[:3])
        midnight = datetime(stamps.full_year(year), month, day)
        if len(parts) == 3:
            return midnight
        if len(parts) == 4 or not parts[4][:1].isdigit():
            return midnight + _time_of_day(" ".join([clock_of(parts[3]), *parts[4:]]))
        hour, minute, *second = (int(float(part)) for part in parts[3:])
        if header.is_epw and minute:  # its hour 1 runs from 00:00 to 01:00
            hour, minute = hour - 1 + minute // 60, minute % 60
        return midnight + _time_of_day(f"{hour}:{minute}:{sum(second)}")

    return Timing(indexes, "", parse)


def _from_number(
    header: Header,
    sample: list[Cells],
    free: list[int],
    named: bool,
    clock: list[int] | None = None,
) -> Timing | None:
    """Unix time, a spreadsheet's day count (perhaps beside a `clock`), or time since the start."""
    for index in free:
        words = vocabulary.fold(header.titles[index])
        cells = column_cells(sample[:40], index)
        numbers = sorted(number.value for cell in cells if (number := parse_number(cell)))
        titled = vocabulary.names_time(words) or re.match(r"t\b|elapsed|millis|seconds", words)
        if not numbers or not (named or titled):
            continue
        level = numbers[len(numbers) // 2]
        stated = [size for unit, size in _SECONDS_IN.items() if re.search(rf"\b({unit})$", words)]
        if 20_000 < level < 70_000 and not stated:
            return Timing([index, *(clock or ())], "spreadsheet days", _from_serial)
        if clock:
            continue
        for size in (1, 1e-3, 1e-6, 1e-9):
            if 6e8 < level * size < 4e9:
                return Timing([index], "Unix time", lambda p, s=size: stamps.from_unix(_of(p) * s))
        if stated:
            return Timing([index], ELAPSED, lambda p, s=stated[0]: timedelta(seconds=_of(p) * s))
    return None


def _from_serial(parts: Cells) -> Moment:
    clock = _time_of_day(" ".join(parts[1:])) if len(parts) > 1 else timedelta()
    return stamps.from_serial(_of(parts)) + clock


def _of(parts: Cells) -> float:
    number = parse_number(parts[0])
    if number is None:
        raise ValueError("not a number")
    return number.value
