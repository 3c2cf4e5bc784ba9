"""Finds the columns that say when a row was measured."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise

from hygro.errors import UserError
from hygro.files import stamps, time_readers, vocabulary
from hygro.files.date_order import find_date_order
from hygro.files.grids import Cells, column_cells
from hygro.files.header import Header
from hygro.files.numbers import parse_number, ungrouped
from hygro.files.options import NO_COLUMN, Options
from hygro.files.time_readers import BARE_CLOCK, SERIAL_DAYS, ClockForm, Timing, clock_fields
from hygro.files.time_words import half_of_day
from hygro.files.titles import quantity_of

_SECONDS_IN = {"ms|millis": 0.001, r"s|sec\w*|sek\w*": 1, r"min\w*": 60, "h|hours": 3600}
_LOOKED_AT = 40  # rows, which is enough to know a column's form
_UNIX_TIMES_S = (6e8, 4e9)
_WHOLE_FIELD = re.compile(r"\d{1,4}")
_FIELD_FORMS = {
    "hour": BARE_CLOCK,
    "day of year": re.compile(r"\d{1,3}([.,]\d+)?"),
    "month": re.compile(r"\d\d?|[^\W\d]{3,}\.?"),
}


def find_timing(
    header: Header, sample: list[Cells], options: Options, warn: Callable[[str], None]
) -> Timing | None:
    wanted = [options.columns[role] for role in ("date", "time") if role in options.columns]
    if NO_COLUMN in wanted:
        return None
    named = [header.find(name, "--column") for name in wanted]
    finder = _Finder(header, sample, named, options.date_order)
    timing = finder.from_fields() or finder.from_text() or finder.from_number()
    if named and not (timing and set(named) <= set(timing.indexes)):
        raise UserError(f"{header.label(named[-1])} holds no dates or times; name another column")
    if timing:
        if _lacks_its_halves(timing, sample):
            warn(
                "warning: the clock goes from 12 to 1, with no AM or PM that is understood; "
                "the afternoon's times are 12 hours early"
            )
        timing = replace(timing, warn=warn)
    return timing


def _lacks_its_halves(timing: Timing, sample: list[Cells]) -> bool:
    hours = []
    for cells in sample[:300]:
        try:
            moment = timing.read(cells)
        except ValueError:
            continue
        if isinstance(moment, datetime):
            hours.append(moment.hour)
    return (12, 1) in pairwise(hours) and 1 <= min(hours) and max(hours) <= 12


class _Finder:
    def __init__(
        self, header: Header, sample: list[Cells], named: list[int], date_order: str | None
    ) -> None:
        self._header, self._sample = header, sample
        self._named, self._date_order = named, date_order
        self._indexes = range(len(header.titles))

    def from_fields(self) -> Timing | None:
        """Year, month, day, hour and so on, or year and day of the year, each in its own column."""
        if "both" in self._shapes.values() and not self._named:
            return None
        calendar = self._fields(("year", "month", "day"))
        ordinal = self._fields(("year", "day of year")) or self._fields(("year", "day"))
        if not calendar and not self._are_days_of_year(ordinal):
            ordinal = self._fields(("day of year",))
        if not (indexes := calendar or ordinal) or (not calendar and self._dated):
            return None
        clock = self._clock_after(indexes)
        if set(self._named) - {*indexes, *clock}:
            return None
        form = self._form(clock)
        if calendar:
            return time_readers.calendar_fields(indexes + clock, form, self._header.is_epw)
        if len(indexes) == 2:
            return time_readers.day_of_year(indexes + clock, form)
        return time_readers.day_without_year(indexes + clock, form)

    def _fields(self, fields: tuple[str, ...], taken: Sequence[int] = ()) -> list[int]:
        """A column for each of them, or none at all."""
        indexes: list[int] = []
        for field in fields:
            free = (i for i in self._indexes if i not in indexes and i not in taken)
            if (found := next((i for i in free if self._holds(i, field)), None)) is None:
                return []
            indexes.append(found)
        return indexes

    def _are_days_of_year(self, ordinal: list[int]) -> bool:
        """A plain "day" is one if it passes 31, or has no column between it and the year."""
        return bool(ordinal) and (
            self._holds(ordinal[1], "day of year")
            or max(self._numbers(ordinal[1])) > 31
            or (ordinal[1] == ordinal[0] + 1 and not self._fields(("month",)))
        )

    def _clock_after(self, date: list[int]) -> list[int]:
        """The columns with the time of day, for a date that has none."""
        if named := [index for index in self._named[1:] if index not in date]:
            return self._with_half(named[0])
        for count in (3, 2):
            if fields := self._fields(("hour", "minute", "second")[:count], date):
                if self._form(fields[:1]) == "dotted":
                    return fields + self._with_half(fields[-1])[1:]
        hours = [index for index in self._indexes if self._holds(index, "hour")]
        choices = [index for index in self._clocks or hours if index not in date]
        nearest = min(choices, key=lambda index: abs(index - date[-1] - 0.5), default=None)
        if nearest is None and self._counts_the_day(date):
            nearest = max(date) + 1
        return [] if nearest is None else self._with_half(nearest)

    def _counts_the_day(self, date: list[int]) -> bool:
        """Whether the next column is a clock under some other title, such as its zone's."""
        after = max(date) + 1
        title = "".join(self._header.titles[after : after + 1])
        rows = [cells for cells in self._sample[:_LOOKED_AT] if after < len(cells)]
        if not re.fullmatch(r"[A-Z]{2,4}[TZ]", title) or quantity_of(title):
            return False
        if not all(cells[after].strip().isdecimal() for cells in rows):
            return False
        steps = [
            int(later[after]) - int(earlier[after])
            for earlier, later in pairwise(rows)
            if all(earlier[index] == later[index] for index in date)
        ]
        return min(steps, default=0) > 0

    def from_text(self) -> Timing | None:
        if any(index not in self._shapes for index in self._named[:1]):
            return None
        if not self._dated:
            if not self._clocks:
                return None
            clock = self._with_half(max(self._clocks, key=self._rank))
            return self.from_number(clock) or time_readers.clock_alone(clock)
        first = max(self._dated, key=self._rank)
        clocks = {stamps.split_stamp(cell).clock for cell in self._cells(first) if _shape(cell)}
        # A spreadsheet gives a plain date the time 00:00.
        clock = self._clock_after([first]) if clocks <= {None, timedelta()} else []
        if not clock and not self._varies(first) and (numbered := self.from_number()):
            return numbered
        order, remark = find_date_order(self._header, first, self._date_order)
        if clock:
            return time_readers.date_and_clock([first, *clock], order, remark, self._form(clock))
        return time_readers.whole_stamp(self._with_half(first), order, remark)

    def from_number(self, clock: list[int] | None = None) -> Timing | None:
        """Unix time, a spreadsheet's day count (perhaps beside a `clock`), or time elapsed."""
        for index in self._named or self._indexes:
            words = vocabulary.fold(title := self._header.titles[index])
            titled = vocabulary.names_time(words) or re.match(r"t\b|elapsed|millis|seconds", words)
            if title.startswith("T") and quantity_of(title):
                titled = vocabulary.names_time(words)  # T_MIN is not a time in minutes
            numbers = self._numbers(index) if titled or self._named else []
            if not numbers:
                continue
            if not re.search("unix|epoch|posix", words) and (dated := self._from_digits(index)):
                return dated
            level = sorted(numbers)[len(numbers) // 2]
            sizes_s = [
                size for unit, size in _SECONDS_IN.items() if re.search(rf"\b({unit})$", words)
            ]
            if SERIAL_DAYS[0] < level < SERIAL_DAYS[1] and not sizes_s:
                return time_readers.spreadsheet_days([index, *(clock or ())])
            for size_s in () if clock else (1, 1e-3, 1e-6, 1e-9):
                if _UNIX_TIMES_S[0] < level * size_s < _UNIX_TIMES_S[1]:
                    return time_readers.unix_time(index, size_s)
            if sizes_s and not clock and numbers == sorted(numbers):
                return time_readers.elapsed(index, sizes_s[0])
        return None

    def _from_digits(self, index: int) -> Timing | None:
        """Six digits or more may be a date. Ten that begin with a 1 are Unix time until 2033."""
        cells = self._cells(index)
        if re.fullmatch(r"1\d{9}", cells[0]) and "yy" not in self._header.titles[index].lower():
            return None
        if len(cells[0]) == 5 and "yyddd" not in self._header.titles[index].lower():
            return None  # a spreadsheet's count of days
        shapes = {_shape(stamps.punctuated(cell)) for cell in cells}
        if shapes == {"both"}:  # those who join the clock on write the year first
            given = self._date_order or ("ymd" if _are_year_first(cells) else None)
            clock = []
        elif shapes == {"date"} and vocabulary.names_date(self._header.titles[index]):
            given, clock = self._date_order, self._clock_after([index])
        else:
            return None
        order, remark = find_date_order(self._header, index, given, stamps.punctuated)
        return time_readers.bare_digits([index, *clock], order, remark, self._form(clock))

    @cached_property
    def _dated(self) -> list[int]:
        dated = [index for index, shape in self._shapes.items() if shape != "clock"]
        return [index for index in dated if not self._holds(index, "hour")] or dated  # 18.10.20

    @cached_property
    def _shapes(self) -> dict[int, str]:
        """Which columns mostly hold a "date", a "clock" time, or "both"."""
        found = {}
        for index in self._indexes:
            cells = self._cells(index)
            if cells and re.fullmatch(r"[\d.]+", cells[0]) and not self._may_be_dated(index):
                continue
            shapes = [_shape(cell) for cell in cells]
            if commonest := max(shapes, key=shapes.count, default=None):
                # Some programs leave out a time of 00:00.
                found[index] = "both" if commonest == "date" and "both" in shapes else commonest
        return found

    @cached_property
    def _clocks(self) -> list[int]:
        clocks = [index for index, shape in self._shapes.items() if shape == "clock"]
        return [i for i in clocks if i in self._named] or list(filter(self._is_filled, clocks))

    def _may_be_dated(self, index: int) -> bool:
        """A plain number such as 2013.125 or 2025134 is no date, unless its title speaks of one."""
        title, cell = self._header.titles[index], self._cells(index)[0]
        is_whole = cell.count(".") > 1 or len(ungrouped(cell).partition(".")[0]) in (8, 10, 12, 14)
        is_titled = vocabulary.names_time(title) or index in self._named
        return is_whole or (is_titled and cell.isdecimal())

    def _rank(self, index: int) -> tuple[bool, ...]:
        """A column that changes tells the time; one that does not may be a day of installation."""
        return (
            index in self._named,
            self._is_filled(index),
            self._varies(index) or index + 1 in self._clocks,
            vocabulary.names_time(self._header.titles[index]),
            self._header.names[index] not in ("_start", "_stop"),  # of InfluxDB's window
        )

    def _with_half(self, clock: int) -> list[int]:
        """Adds the nearest column of AM and PM, if there is one."""
        for index in sorted(self._indexes, key=lambda index: abs(index - clock - 0.5)):
            cells = self._cells(index)
            # A lone A or P may as well be a quality code.
            words = [cell for cell in cells if re.fullmatch(r"(?![A-Za-z]$)\D{1,15}", cell)]
            # Far from the clock, "CH" and "DE" are more likely to be countries than halves.
            if abs(index - clock) > 1 or vocabulary.names_place(self._header.titles[index]):
                words = [word for word in words if re.fullmatch(r"(?i)[ap]\.? ?m\.?", word)]
            if 2 * sum(half_of_day(word) is not None for word in words) > len(cells):
                return [clock, index]
        return [clock]

    def _holds(self, index: int, field: str) -> bool:
        if not vocabulary.names_calendar_field(self._header.titles[index], field):
            return False
        cells = [ungrouped(cell) for cell in self._cells(index)]
        form = _FIELD_FORMS.get(field, _WHOLE_FIELD)
        return 2 * sum(bool(form.fullmatch(cell)) for cell in cells) > len(cells)

    def _form(self, clock: list[int]) -> ClockForm:
        cells = column_cells(self._sample, clock[0]) if clock else []
        bare = [found for cell in cells if (found := BARE_CLOCK.fullmatch(cell))]
        wholes = sorted((found[1] for found in bare), key=int)
        wholes = wholes[:-1] if wholes[3:] else wholes  # the largest may be in a row of totals
        digits = max(map(len, wholes), default=0)
        title = self._header.titles[clock[0]].lower() if clock else ""
        if digits > 4 or (digits and "hhmmss" in title):
            return "hhmmss"
        if digits > 2 or (digits and "hhmm" in title) or any(int(w) > 24 for w in wholes):
            return "hhmm"
        return "decimal" if _are_decimal_hours(bare) else "dotted"

    def _numbers(self, index: int) -> list[float]:
        return [number.value for cell in self._cells(index) if (number := parse_number(cell))]

    def _cells(self, index: int) -> Cells:
        return column_cells(self._sample[:_LOOKED_AT], index)

    def _is_filled(self, index: int) -> bool:
        return 2 * len(column_cells(self._sample, index)) > len(self._sample)

    def _varies(self, index: int) -> bool:
        return len(set(column_cells(self._sample, index))) > 1


def _are_decimal_hours(clocks: list[re.Match[str]]) -> bool:
    """Whether 9.50 is half past nine. A logger's steps are even only when they are read rightly."""
    fractions = [clock[2] for clock in clocks if clock[2] and not clock[3]]
    if not any(map(int, fractions)):
        return False
    if any(len(fraction) > 2 or fraction >= "6" for fraction in fractions):
        return True

    def different_steps(form: ClockForm) -> int:
        minutes = [
            60 * hour + minute for hour, minute, _ in (clock_fields(c, form) for c in clocks)
        ]
        return len({(later - earlier) % 1440 for earlier, later in pairwise(minutes)})

    decimal, dotted = different_steps("decimal"), different_steps("dotted")
    return decimal < dotted or (decimal == dotted and max(map(len, fractions)) == 1)


def _are_year_first(cells: Cells) -> bool:
    days = (stamps.split_stamp(stamps.punctuated(cell)).day for cell in cells)
    return all(stamps.parse_day(day, "ymd") for day in days)


def _shape(cell: str) -> str | None:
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
