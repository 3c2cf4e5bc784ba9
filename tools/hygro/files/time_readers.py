"""The forms in which a table gives its times, each as a reader of the cells concerned."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from hygro.files import stamps
from hygro.files.grids import Cells
from hygro.files.header import Header, shortened
from hygro.files.numbers import is_missing, parse_number, ungrouped
from hygro.files.time_words import half_of_day, month_named, words_of

# A timedelta where the file gives no date: the time since midnight, or since the run began.
Moment = datetime | timedelta | None
SERIAL_DAYS = (20_000, 70_000)  # 1954 to 2091
BARE_CLOCK = re.compile(r"(\d{1,6})(?:[.,](\d+)(?:\.(\d\d))?)? ?([^\d:]{0,8})")  # no colon
# How a clock without a colon writes half past two: 14.30 (or 14, the hour), 14.5, 1430, 143000.
ClockForm = Literal["dotted", "decimal", "hhmm", "hhmmss"]
_NONE = timedelta()
_MOST_SPELLINGS = 5000  # that are looked through for words


@dataclass
class Timing:
    indexes: list[int]
    parse: Callable[[Cells], Moment]  # takes the cells of `indexes`; raises ValueError
    remark: str = ""
    has_dates: bool = True
    wraps_daily: bool = False
    warn: Callable[[str], None] = field(default=lambda text: None)
    _spellings: set[bytes] = field(default_factory=set, init=False)

    def describe(self, header: Header) -> str:
        return ", ".join(filter(None, (*map(header.label, self.indexes), self.remark)))

    def read(self, cells: Cells) -> Moment:
        parts = [cells[index].strip() if index < len(cells) else "" for index in self.indexes]
        try:
            moment = self.parse(parts) if parts[0] else None
        except (ValueError, OverflowError):
            if is_missing(parts[0]):
                return None
            raise ValueError(f'"{shortened(" ".join(parts))}" is not a date or time') from None
        spelling = " ".join(parts).encode().translate(None, b"0123456789")
        if spelling not in self._spellings and len(self._spellings) < _MOST_SPELLINGS:
            self._spellings.add(spelling)
            if words := " ".join(stamps.strange_words(" ".join(parts))):
                self.warn(
                    f'warning: "{shortened(words)}" beside the time is not understood, and is not '
                    "applied; if it is a zone or means PM, the times are not what they seem"
                )
        return moment


def whole_stamp(indexes: list[int], order: str, remark: str) -> Timing:
    """One cell, and perhaps a second with AM or PM."""
    if len(indexes) > 1:
        return Timing(indexes, lambda parts: stamps.parse_stamp(_with_half(parts), order), remark)
    return Timing(indexes, lambda parts: stamps.parse_stamp(parts[0], order), remark)


def date_and_clock(indexes: list[int], order: str, remark: str, form: ClockForm) -> Timing:
    def parse(parts: Cells) -> Moment:
        day = stamps.parse_stamp(stamps.split_stamp(parts[0]).day, order)
        return _at(day, parts[1:], form)

    return Timing(indexes, parse, remark)


def bare_digits(indexes: list[int], order: str, remark: str, form: ClockForm) -> Timing:
    """A date such as 250514, with its clock in the same cell or the next."""

    def parse(parts: Cells) -> Moment:
        return _at(stamps.parse_stamp(stamps.punctuated(parts[0]), order), parts[1:], form)

    return Timing(indexes, parse, remark)


def clock_alone(indexes: list[int]) -> Timing:
    return Timing(indexes, lambda parts: _clock(parts).clock, "with no date", False, True)


def calendar_fields(indexes: list[int], form: ClockForm, hour_is_its_end: bool) -> Timing:
    """Year, month and day; then a clock, or an hour and perhaps a minute and a second."""

    def parse(parts: Cells) -> Moment:
        year, day = int(ungrouped(parts[0])), int(ungrouped(parts[2]))
        month = month_named("".join(words_of(parts[1]))) or int(ungrouped(parts[1]))
        # In an EPW file, hour 1 runs from 00:00 to 01:00.
        if hour_is_its_end and parts[4:] and (minute := int(parts[4])):
            parts = [*parts[:3], str(int(parts[3]) - 1 + minute // 60), str(minute % 60)]
        return _at(datetime(stamps.full_year(year), month, day), parts[3:], form)

    return Timing(indexes, parse)


def day_of_year(indexes: list[int], form: ClockForm) -> Timing:
    """A year and a day of it; then the time as in `calendar_fields`, or as the day's fraction."""

    def parse(parts: Cells) -> Moment:
        day = _number(parts[1]) // 1 if parts[2:] else _number(parts[1])
        return _at(stamps.from_day_of_year(int(ungrouped(parts[0])), day), parts[2:], form)

    return Timing(indexes, parse, "by the day of the year")


def day_without_year(indexes: list[int], form: ClockForm) -> Timing:
    def parse(parts: Cells) -> Moment:
        if parts[1:]:
            return timedelta(_number(parts[0]) // 1 - 1) + (_clock(parts[1:], form).clock or _NONE)
        return timedelta(minutes=round((_number(parts[0]) - 1) * 1440))

    return Timing(indexes, parse, "with no year, so since 1 January", has_dates=False)


def spreadsheet_days(indexes: list[int]) -> Timing:
    def parse(parts: Cells) -> Moment:
        days = _number(ungrouped(parts[0]))
        if not SERIAL_DAYS[0] < days < SERIAL_DAYS[1]:
            raise ValueError("no such day")
        clock = _clock(parts[1:]).clock if len(parts) > 1 else None
        return stamps.from_serial(days) + (clock or _NONE)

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


def _with_half(parts: Cells) -> str:
    if len(parts) > 1 and half_of_day(parts[1]) is None:
        raise ValueError("neither AM nor PM")
    return " ".join(parts)


def _at(day: datetime, parts: Cells, form: ClockForm) -> datetime:
    if not parts:
        return day
    clock = _clock(parts, form)
    return day.replace(tzinfo=clock.zone) + (clock.clock or _NONE)


def _clock(parts: Cells, form: ClockForm = "dotted") -> stamps.Stamp:
    """From a clock, or an hour, a minute and a second; perhaps with a last cell of AM or PM."""
    text, *rest = parts if form == "decimal" else map(ungrouped, parts)
    if fields := [cell for cell in rest if cell[:1].isdigit()]:
        text, rest = ":".join((text, *fields)), rest[len(fields) :]
    elif bare := BARE_CLOCK.fullmatch(text):
        text = "{}:{}:{} {}".format(*clock_fields(bare, form), bare[4])
    stamp = stamps.split_stamp(_with_half([text, *rest]))
    if stamp.clock is None:
        raise ValueError("no time of day")
    return stamp


def clock_fields(bare: re.Match[str], form: ClockForm) -> tuple[int, int, int]:
    """The hour, minute and second of a match of BARE_CLOCK."""
    whole, fraction = int(bare[1]), bare[2] or "0"
    if form == "hhmmss":
        return whole // 10000, whole // 100 % 100, whole % 100
    if form == "hhmm":
        return whole // 100, whole % 100, 0
    if form == "decimal":
        hours, minutes = divmod(round(float("." + fraction) * 60), 60)
        return whole + hours, minutes, 0
    return whole, int(fraction.ljust(2, "0")), int(bare[3] or 0)
