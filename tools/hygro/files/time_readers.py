"""The forms in which a table gives its times, each as a reader of the cells concerned."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from hygro.files import stamps
from hygro.files.grids import Cells
from hygro.files.header import shortened
from hygro.files.numbers import is_missing, parse_number, ungrouped

# A timedelta where the file gives no date: the time since midnight, or since the run began.
Moment = datetime | timedelta | None
SERIAL_DAYS = (20_000, 70_000)  # 1954 to 2091
BARE_CLOCK = re.compile(r"(\d{1,4})(?:\.([0-5]\d)(?:\.([0-5]\d))?)? ?(UTC|GMT|Z)?")  # no colon
HALVES = ("am", "pm")


@dataclass
class Timing:
    indexes: list[int]
    parse: Callable[[Cells], Moment]  # takes the cells of `indexes`; raises ValueError
    remark: str = ""
    has_dates: bool = True
    wraps_daily: bool = False

    def read(self, cells: Cells) -> Moment:
        parts = [cells[index].strip() if index < len(cells) else "" for index in self.indexes]
        try:
            return self.parse(parts) if parts[0] else None
        except (ValueError, OverflowError):
            if is_missing(parts[0]):
                return None
            raise ValueError(f'"{shortened(" ".join(parts))}" is not a date or time') from None


def whole_stamp(index: int, order: str, remark: str) -> Timing:
    return Timing([index], lambda parts: stamps.parse_stamp(parts[0], order), remark)


def date_and_clock(indexes: list[int], order: str, remark: str, is_hhmm: bool) -> Timing:
    def parse(parts: Cells) -> Moment:
        day = stamps.parse_stamp(stamps.split_stamp(parts[0]).day, order)
        clock = _clock(parts[1:], is_hhmm)
        return day.replace(tzinfo=clock.zone) + (clock.clock or timedelta())

    return Timing(indexes, parse, remark)


def stamp_and_half(indexes: list[int], order: str, remark: str) -> Timing:
    return Timing(indexes, lambda parts: stamps.parse_stamp(_with_half(parts), order), remark)


def clock_alone(indexes: list[int]) -> Timing:
    return Timing(indexes, lambda parts: _clock(parts).clock, "with no date", False, True)


def calendar_fields(indexes: list[int], is_hhmm: bool, hour_is_its_end: bool) -> Timing:
    """Year, month and day; then a clock, or an hour and perhaps a minute and a second."""

    def parse(parts: Cells) -> Moment:
        year, month, day = (int(ungrouped(part)) for part in parts[:3])
        midnight = datetime(stamps.full_year(year), month, day)
        if len(parts) > 4 and parts[4][:1].isdigit():
            hour, minute, *second = (int(ungrouped(part)) for part in parts[3:])
            if hour_is_its_end and minute:  # in an EPW file, hour 1 runs from 00:00 to 01:00
                hour, minute = hour - 1 + minute // 60, minute % 60
            parts = [*parts[:3], f"{hour}:{minute}:{sum(second)}"]
        return midnight + ((len(parts) > 3 and _clock(parts[3:], is_hhmm).clock) or timedelta())

    return Timing(indexes, parse)


def spreadsheet_days(indexes: list[int]) -> Timing:
    def parse(parts: Cells) -> Moment:
        days = _number(ungrouped(parts[0]))
        if not SERIAL_DAYS[0] < days < SERIAL_DAYS[1]:
            raise ValueError("no such day")
        clock = _clock(parts[1:]).clock if len(parts) > 1 else None
        return stamps.from_serial(days) + (clock or timedelta())

    return Timing(indexes, parse, "spreadsheet days")


def unix_time(index: int, size_s: float) -> Timing:
    def parse(parts: Cells) -> Moment:
        return stamps.from_unix(round(_number(parts[0]) * size_s, 3))

    return Timing([index], parse, "Unix time")


def elapsed(index: int, size_s: float) -> Timing:
    def parse(parts: Cells) -> Moment:
        return timedelta(seconds=_number(parts[0]) * size_s)

    return Timing([index], parse, "since the start", has_dates=False)


def _number(cell: str) -> float:
    number = parse_number(cell)
    if number is None:
        raise ValueError("not a number")
    return number.value


def half_of_day(cell: str) -> str:
    return cell.lower().replace(".", "").replace(" ", "")


def _with_half(parts: Cells) -> str:
    if len(parts) > 1 and half_of_day(parts[1]) not in HALVES:
        raise ValueError("neither AM nor PM")
    return " ".join(parts)


def _clock(parts: Cells, is_hhmm: bool = False) -> stamps.Stamp:
    """From "14:30", "14", "1430" or "14.30", and perhaps a second cell with AM or PM."""
    text = ungrouped(parts[0])
    if bare := BARE_CLOCK.fullmatch(text):
        hour, minute = divmod(int(bare[1]), 100) if is_hhmm else (bare[1], bare[2] or 0)
        text = f"{hour}:{minute}:{bare[3] or 0} {bare[4] or ''}"
    stamp = stamps.split_stamp(_with_half([text, *parts[1:]]))
    if stamp.clock is None:
        raise ValueError("no time of day")
    return stamp
