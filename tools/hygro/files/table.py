"""Reads the rows of a table whose layout is known. A bad row is reported, and the rest go on."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from hygro.errors import UserError
from hygro.files.grids import Cells
from hygro.files.header import is_data, names_air, shortened
from hygro.files.inch_pound import inch_pound_columns
from hygro.files.journal import Journal
from hygro.files.layout import Layout, kept_rows
from hygro.files.numbers import is_number, parse_number
from hygro.files.row import Pair, Row
from hygro.files.time_readers import Moment
from hygro.files.unit_labels import exact_unit
from hygro.files.writer import AIR_COLUMNS, INSTRUMENT_COLUMNS, UNCERTAINTY_COLUMN

_DAY_S = 86400
_UNCERTAINTY_F = inch_pound_columns()[UNCERTAINTY_COLUMN]


class Table:
    def __init__(self, layout: Layout, journal: Journal) -> None:
        self._layout, self._journal = layout, journal
        self._pressures_pa: dict[str | None, float] = {}  # the last one of each place
        self._setup: dict[str, Any] | None = None
        self._last_elapsed_s = self._days_s = 0.0
        self._width = len(layout.header.names)
        used = [*layout.properties[:2], *filter(None, [layout.pressure])]
        self._last_used = max(column.index for column in used)
        full = sum(len(cells) >= self._width for cells in layout.sample)
        self._is_ragged = full < min(0.98 * len(layout.sample), len(layout.sample) - 1)

    def columns(self) -> tuple[str, ...]:
        """The columns of a CSV that holds all that is taken from this table."""
        layout = self._layout
        more = {*layout.own, *(column.key for column in layout.carried)} - {"fault"}
        if _UNCERTAINTY_F.title in more:
            more.add(UNCERTAINTY_COLUMN)
        if layout.timing and not layout.timing.has_dates:
            more.add("elapsed_s")
        columns = [key for key in INSTRUMENT_COLUMNS if key in AIR_COLUMNS or key in more]
        return (*columns, "place") if layout.places else tuple(columns)

    def __iter__(self) -> Iterator[Row]:
        for line, cells in kept_rows(self._layout.header, self._layout.conditions):
            try:
                row = self._row(line, cells)
            except ValueError as problem:
                if not self._is_header_again(line, cells):
                    self._journal.bad_row(line, str(problem))
                continue
            if row:
                yield row

    def _row(self, line: int, cells: Cells) -> Row | None:
        layout = self._layout
        if len(cells) != self._width and not self._check_width(cells):
            return None
        own = self._own_cells(cells) if layout.own else {}
        first, second, second_key = layout.properties[0].read(cells), None, ""
        for column in layout.properties[1:]:
            if second := column.read(cells):
                second_key = column.key
                break
        if not first or not second:
            self._count_empty(line, cells, own.get("fault"))
            return None

        flags = ("suspect",) if first[1] or second[1] else ()
        place = layout.places.read(cells) if layout.places else None
        if pressure := layout.pressure and layout.pressure.read(cells):
            self._pressures_pa[place] = pressure[0] * layout.pressure_factor
            flags = ("suspect",) if pressure[1] else flags
        elif not layout.pressure_is_stated:
            flags += ("pressure_assumed",)
        pressure_pa = round(self._pressures_pa.get(place, layout.usual_pressure_pa))
        pair = Pair(layout.properties[0].key, first[0], second_key, second[0], pressure_pa)
        row = Row(line, pair, flags=flags, place=place)
        if layout.timing:
            self._set_time(row, layout.timing.read(cells), layout.timing.wraps_daily)
        for carried in layout.carried:
            if found := carried.read(cells):
                row.texts[carried.key] = carried.text(found[0], cells)
        if own:
            self._set_own(row, own)
        return row

    def _check_width(self, cells: Cells) -> bool:
        """False for a line that is blank or a comment. Raises where cells may have shifted."""
        filled = [cell.strip() for cell in cells if cell.strip()]
        if not filled or filled[0].startswith(("#", "//")):
            return False
        if len(cells) == 1:
            raise ValueError(f'"{shortened(filled[0])}" is not a row of the table')
        if self._layout.header.grid.by_spaces:
            shifted = True
        elif len(cells) < self._width:
            shifted = len(cells) <= self._last_used + 1 and not self._is_ragged
        else:
            # Extra text is a remark. An extra number may be the far side of a decimal comma.
            beyond = cells[self._last_used + 1]
            shifted = any(map(str.strip, cells[self._width :])) and is_number(beyond)
        if shifted:
            raise ValueError(f"it has {len(cells)} cells, and the titles {self._width}")
        return True

    def _count_empty(self, line: int, cells: Cells, fault: str | None) -> None:
        if fault:
            self._journal.faults[shortened(fault)] += 1
        elif any(map(str.strip, cells)):
            self._journal.empty_row(line)

    def _set_time(self, row: Row, moment: Moment, wraps: bool) -> None:
        if isinstance(moment, datetime):
            row.time = moment
        elif moment is not None:
            elapsed_s = moment.total_seconds()
            if wraps and elapsed_s < self._last_elapsed_s - _DAY_S / 2:
                self._days_s += _DAY_S  # past midnight
            self._last_elapsed_s = elapsed_s
            row.elapsed_s = elapsed_s + self._days_s

    def _own_cells(self, cells: Cells) -> dict[str, str]:
        own = {title: cells[i].strip() for title, i in self._layout.own.items() if i < len(cells)}
        if own.get("setup", "").startswith("{"):  # it may stand on a row without a reading
            try:
                self._setup = json.loads(own["setup"])
            except (ValueError, RecursionError):
                self._setup = None
                self._journal.note("warning: a setup cell is damaged; its calibration is unknown")
        return own

    def _set_own(self, row: Row, own: dict[str, str]) -> None:
        flags = own.get("flags", "").split()
        if self._layout.pressure_is_stated and "pressure_assumed" in flags:
            flags.remove("pressure_assumed")
        row.flags = tuple(dict.fromkeys((*flags, *row.flags)))
        row.setup = self._setup
        if own.get("mode"):
            row.texts["mode"] = own["mode"]
        if run := parse_number(own.get("run", "")):
            row.run = int(run.value)
        if elapsed := parse_number(own.get("elapsed_s", "")):
            row.elapsed_s = elapsed.value
        if uncertainty := parse_number(own.get(UNCERTAINTY_COLUMN, "")):
            row.texts[UNCERTAINTY_COLUMN] = f"{uncertainty.value:.2f}"
        elif uncertainty := parse_number(own.get(_UNCERTAINTY_F.title, "")):
            row.texts[UNCERTAINTY_COLUMN] = f"{uncertainty.value * _UNCERTAINTY_F.size:.2f}"

    def _is_header_again(self, line: int, cells: Cells) -> bool:
        """Files that were joined repeat their header. One that differs would be misread."""
        layout = self._layout
        names = [cell.strip().lstrip("#").strip() or cell.strip() for cell in cells]
        if list(filter(None, names)) == list(filter(None, layout.header.names)):
            return True
        pair = [column for column in layout.properties[:2] if column.index < len(cells)]
        found = [exact_unit(cells[column.index], column.kind) for column in pair]
        if len(found) == 2 and all(found):
            if found == [column.unit for column in pair]:
                return True
        elif is_data(names) or not names_air(names):
            return False
        raise UserError(
            f"line {line} starts another table, with other titles or units; split the file there"
        )
