"""Joins a table with one quantity a row by time, into one with a reading a row."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from datetime import UTC, datetime
from itertools import groupby, pairwise
from statistics import median_low
from typing import NamedTuple

from humidair.quantities import quantity
from hygro.errors import UserError
from hygro.files import vocabulary
from hygro.files.cells import kind_of
from hygro.files.columns import PROPERTIES
from hygro.files.grids import Grid, Line, leading
from hygro.files.header import Header
from hygro.files.journal import Journal
from hygro.files.numbers import parse_number
from hygro.files.options import Options
from hygro.files.series import LongTable, Series, find_long_table, records
from hygro.files.timing import find_timing
from hygro.files.unit_labels import labelled_unit

_TOGETHER_S = 60  # one reading's quantities arrive within this, and within half an interval
_UNCHANGED_S = 6 * 3600  # a sensor that has reported no change for longer is taken to be dead
_PLACE = "place"


class _Value(NamedTuple):
    place: str
    seconds: float
    key: str
    line: int
    time: str
    cell: str


def joined(
    header: Header, options: Options, journal: Journal, stack: ExitStack
) -> tuple[Header, Options]:
    """The joined table and the options that are left for it, or an ordinary table as it is."""
    is_ours = {name for name in options.where if name == _PLACE and name not in header.names}
    where = {name: text for name, text in options.where.items() if name not in is_ours}
    conditions = {header.find(name, "--where"): text for name, text in where.items()}
    table = find_long_table(header, options, conditions, journal.note)
    if table is None:
        return header, options
    # Exports list one series after another. A temporary database sorts them in little memory.
    database = stack.enter_context(closing(sqlite3.connect("")))
    time_title, lists_changes = _load(database, table, conditions, options, journal)
    used = {one.key for one in table.series.values()}
    keys = [key for key in (*PROPERTIES, "pressure_pa") if key in used]
    places = sorted({one.place for one in table.series.values()})
    database.execute("create table readings (seconds, place, line, cells)")
    for place in places:
        rows = _readings(database, place, keys, lists_changes)
        database.executemany("insert into readings values (?, ?, ?, ?)", rows)

    def lines() -> Iterator[Line]:
        query = "select line, cells, place from readings order by seconds, place"
        for line, cells, place in database.execute(query):
            yield line, [*cells.split("\n"), place]

    titles = [time_title, *(quantity(key).label for key in keys), "flags"]
    titles.append(_PLACE if len(places) > 1 or is_ours else "")
    grid = Grid(f"{header.grid.description}, one quantity a row, joined by time", lines)
    sources = {
        index: list(dict.fromkeys(one.title for one in table.series.values() if one.key == key))
        for index, key in enumerate(keys, 1)
    }
    left = replace(
        options,
        columns={key: str(number) for number, key in enumerate(keys, 2)},
        where={name: options.where[name] for name in is_ours},
        date_order=None,
    )
    return Header(grid, header.line, -1, titles, titles, header.preamble, series=sources), left


def _load(
    database: sqlite3.Connection,
    table: LongTable,
    conditions: dict[int, str],
    options: Options,
    journal: Journal,
) -> tuple[str, bool]:
    """Returns a title for the times, and whether a value is listed only when it changes."""
    header = table.header
    sample = [cells for _, cells in leading(records(header, conditions), 2000)]
    timing = find_timing(header, sample, options, journal.note)
    if timing is None:
        raise UserError(
            "this table has one quantity a row, and no times were found to join them by; if it "
            f"has some, give --column time=NUMBER. The columns are {header.listing()}"
        )
    journal.note(f"time: {timing.describe(header)}")

    def values() -> Iterator[_Value]:
        for line, cells in records(header, conditions):
            if series := table.series.get(table.tags(cells)):
                try:
                    moment = timing.read(cells)
                except ValueError as problem:
                    journal.bad_row(line, str(problem))
                    continue
                cell = " ".join(cells[table.value_index].split())
                if series.key not in options.units:
                    cell = _with_unit(cell, series)
                if isinstance(moment, datetime):
                    seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
                    yield _Value(series.place, seconds, series.key, line, str(moment), cell)
                elif moment is not None:
                    seconds = moment.total_seconds()
                    yield _Value(series.place, seconds, series.key, line, str(seconds), cell)
                else:
                    journal.bad_row(line, "it has no time")

    database.execute("create table series (place, seconds, key, line, time, cell)")
    database.executemany("insert into series values (?, ?, ?, ?, ?, ?)", values())
    database.execute("create index by_time on series (place, seconds)")
    words = vocabulary.fold(header.names[timing.indexes[0]])
    return "time" if timing.has_dates else "elapsed s", words.startswith(
        ("last changed", "last updated")
    )


def _with_unit(cell: str, series: Series) -> str:
    """Each series has its own, and several share a column."""
    unit, number = labelled_unit(series.title, kind_of(series.key)), parse_number(cell)
    if not unit or not number or number.suffix:
        return cell
    return f"{cell if unit.factor == 1 else round(number.value * unit.factor, 9)} {unit.name}"


def _readings(
    database: sqlite3.Connection, place: str, keys: list[str], lists_changes: bool
) -> Iterator[tuple[float, str, int, str]]:
    """A value that a moment lacks is the one before, if its next one is not yet due."""
    steps_s = {key: _usual_step_s(database, place, key) for key in keys}
    together_s = min([_TOGETHER_S, *(step_s / 2 for step_s in steps_s.values() if step_s)])
    values = database.execute(
        "select * from series where place = ? order by seconds, line", [place]
    )
    latest: dict[str, _Value] = {}
    for moment in _moments(map(_Value._make, values), together_s):
        first = next(iter(moment.values()))
        latest.update(moment)
        if not moment.keys() & set(PROPERTIES):
            continue
        standing = {
            key: value
            for key, value in latest.items()
            if first.seconds - value.seconds
            < (_UNCHANGED_S if lists_changes else steps_s[key] - together_s / 2)
        } | moment
        # What was measured now fixes the air, if it is enough to.
        is_carried = len(moment.keys() & set(PROPERTIES)) < 2
        if not is_carried:
            standing = {k: v for k, v in standing.items() if k in moment or k not in PROPERTIES}
        cells = [standing[key].cell if key in standing else "" for key in keys]
        row = "\n".join((first.time, *cells, "carried_over" if is_carried else ""))
        yield first.seconds, place, first.line, row


def _usual_step_s(database: sqlite3.Connection, place: str, key: str) -> float:
    query = "select distinct seconds from series where place = ? and key = ? order by 1 limit 1000"
    times = [seconds for (seconds,) in database.execute(query, [place, key])]
    return median_low([later - earlier for earlier, later in pairwise(times)] or [0])


def _moments(values: Iterator[_Value], together_s: float) -> Iterator[dict[str, _Value]]:
    """The values that were measured together, by key."""
    moment: dict[str, _Value] = {}
    began_s = 0.0
    for seconds, group in groupby(values, lambda value: value.seconds):
        for same in _without_repeats(group):
            if moment and (moment.keys() & same.keys() or seconds - began_s >= together_s):
                yield moment
                moment = {}
            began_s = began_s if moment else seconds
            moment.update(same)
    if moment:
        yield moment


def _without_repeats(values: Iterator[_Value]) -> list[dict[str, _Value]]:
    """Times may repeat, as when summer time ends: then each quantity's second goes together."""
    layers: list[dict[str, _Value]] = []
    counts: Counter[str] = Counter()
    for value in values:
        if counts[value.key] == len(layers):
            layers.append({})
        layers[counts[value.key]][value.key] = value
        counts[value.key] += 1
    return layers
