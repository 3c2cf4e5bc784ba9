"""Finds the columns that say when a row was measured."""

import re
from datetime import timedelta
from functools import cached_property

from hygro.errors import UserError
from hygro.files import stamps, time_readers, vocabulary
from hygro.files.columns import column_cells
from hygro.files.date_order import find_date_order
from hygro.files.grids import Cells
from hygro.files.header import Header
from hygro.files.numbers import parse_number, ungrouped
from hygro.files.options import NO_COLUMN, Options
from hygro.files.time_readers import HALVES, SERIAL_DAYS, Timing, half_of_day

_SECONDS_IN = {"ms|millis": 0.001, r"s|sec\w*|sek\w*": 1, r"min\w*": 60, "h|hours": 3600}
_FIELDS = ("year", "month", "day", "hour", "minute", "second")
_LOOKED_AT = 40  # rows, which is enough to know a column's form


def find_timing(header: Header, sample: list[Cells], options: Options) -> Timing | None:
    wanted = [options.columns[role] for role in ("date", "time") if role in options.columns]
    if NO_COLUMN in wanted:
        return None
    named = [header.find(name, "--column") for name in wanted]
    finder = _Finder(header, sample, named, options.date_order)
    timing = finder.from_fields() or finder.from_text() or finder.from_number()
    if named and not (timing and set(named) <= set(timing.indexes)):
        raise UserError(f"{header.label(named[-1])} holds no dates or times; name another column")
    return timing


class _Finder:
    def __init__(
        self, header: Header, sample: list[Cells], named: list[int], date_order: str | None
    ) -> None:
        self._header, self._sample = header, sample
        self._named, self._date_order = named, date_order
        self._indexes = range(len(header.titles))

    def from_fields(self) -> Timing | None:
        """Year, month, day, hour and so on, each in its own column."""
        indexes: list[int] = []
        for field in _FIELDS:
            found = [i for i in self._indexes if i not in indexes and self._holds(i, field)]
            if not found:
                break
            indexes.append(found[0])
        if len(indexes) < 3 or "both" in self._shapes.values() or set(self._named) - set(indexes):
            return None
        if len(indexes) == 3 and self._clocks:
            indexes += self._with_half(self._clocks[0])
        is_hhmm = len(indexes) == 4 and self._is_hhmm(indexes[3])
        return time_readers.calendar_fields(indexes, is_hhmm, self._header.is_epw)

    def from_text(self) -> Timing | None:
        dated = [index for index, shape in self._shapes.items() if shape != "clock"]
        dated = [index for index in dated if not self._holds(index, "hour")] or dated  # 18.10.20
        if any(index not in self._shapes for index in self._named[:1]):
            return None
        if not dated:
            if not self._clocks:
                return None
            clock = self._with_half(max(self._clocks, key=self._rank))
            return self.from_number(clock) or time_readers.clock_alone(clock)
        first = max(dated, key=self._rank)
        partner = self._partner(first)
        if partner is None and not self._varies(first) and (numbered := self.from_number()):
            return numbered
        order, remark = find_date_order(self._header, first, self._date_order)
        if partner is not None:
            indexes = [first, *self._with_half(partner)]
            return time_readers.date_and_clock(indexes, order, remark, self._is_hhmm(partner))
        if len(indexes := self._with_half(first)) > 1:
            return time_readers.stamp_and_half(indexes, order, remark)
        return time_readers.whole_stamp(first, order, remark)

    def from_number(self, clock: list[int] | None = None) -> Timing | None:
        """Unix time, a spreadsheet's day count (perhaps beside a `clock`), or time elapsed."""
        for index in self._named or self._indexes:
            words = vocabulary.fold(self._header.titles[index])
            titled = vocabulary.names_time(words) or re.match(r"t\b|elapsed|millis|seconds", words)
            numbers = self._numbers(index) if titled or self._named else []
            if not numbers:
                continue
            level = sorted(numbers)[len(numbers) // 2]
            sizes_s = [
                size for unit, size in _SECONDS_IN.items() if re.search(rf"\b({unit})$", words)
            ]
            if SERIAL_DAYS[0] < level < SERIAL_DAYS[1] and not sizes_s:
                return time_readers.spreadsheet_days([index, *(clock or ())])
            for size_s in () if clock else (1, 1e-3, 1e-6, 1e-9):
                if 6e8 < level * size_s < 4e9:
                    return time_readers.unix_time(index, size_s)
            if sizes_s and not clock and numbers == sorted(numbers):
                return time_readers.elapsed(index, sizes_s[0])
        return None

    @cached_property
    def _shapes(self) -> dict[int, str]:
        """Which columns mostly hold a "date", a "clock" time, or "both"."""
        found = {}
        for index in self._indexes:
            shapes = [_shape(cell) for cell in self._cells(index)]
            if commonest := max(shapes, key=shapes.count, default=None):
                # Some programs leave out a time of 00:00.
                found[index] = "both" if commonest == "date" and "both" in shapes else commonest
        return found

    @cached_property
    def _clocks(self) -> list[int]:
        clocks = [index for index, shape in self._shapes.items() if shape == "clock"]
        return [i for i in clocks if i in self._named] or list(filter(self._is_filled, clocks))

    def _rank(self, index: int) -> tuple[bool, ...]:
        """A column that changes tells the time; one that does not may be a day of installation."""
        return (
            index in self._named,
            self._is_filled(index),
            self._varies(index) or index + 1 in self._clocks,
            vocabulary.names_time(self._header.titles[index]),
        )

    def _partner(self, date: int) -> int | None:
        """The column with the time of day, if the date's own has none but a spreadsheet's 00:00."""
        clocks = {stamps.split_stamp(cell).clock for cell in self._cells(date) if _shape(cell)}
        if not clocks <= {None, timedelta()}:
            return None
        hours = [i for i in self._indexes if i != date and self._holds(i, "hour")]
        choices = [index for index in self._named[1:] if index != date] or self._clocks or hours
        return min(choices, key=lambda index: abs(index - date - 0.5), default=None)

    def _with_half(self, clock: int) -> list[int]:
        """Adds the nearest column of AM and PM, if there is one."""
        for index in sorted(self._indexes, key=lambda index: abs(index - clock - 0.5)):
            cells = self._cells(index)
            if 2 * sum(half_of_day(cell) in HALVES for cell in cells) > len(cells):
                return [clock, index]
        return [clock]

    def _holds(self, index: int, field: str) -> bool:
        if not vocabulary.names_calendar_field(self._header.titles[index], field):
            return False
        cells = [ungrouped(cell) for cell in self._cells(index)]
        form = time_readers.BARE_CLOCK if field == "hour" else re.compile(r"\d{1,4}")
        return 2 * sum(bool(form.fullmatch(cell)) for cell in cells) > len(cells)

    def _is_hhmm(self, index: int) -> bool:
        cells = map(ungrouped, column_cells(self._sample, index))
        return any(re.match(r"\d{3}", cell) for cell in cells)

    def _numbers(self, index: int) -> list[float]:
        return [number.value for cell in self._cells(index) if (number := parse_number(cell))]

    def _cells(self, index: int) -> Cells:
        return column_cells(self._sample[:_LOOKED_AT], index)

    def _is_filled(self, index: int) -> bool:
        return 2 * len(column_cells(self._sample, index)) > len(self._sample)

    def _varies(self, index: int) -> bool:
        return len(set(column_cells(self._sample, index))) > 1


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
