"""Recognises a table with one quantity a row, and works out what each of its series holds."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hygro.errors import UserError
from hygro.files import vocabulary
from hygro.files.agreement import agrees
from hygro.files.columns import PROPERTIES
from hygro.files.grids import Cells, Line, column_cells, leading
from hygro.files.header import Header, find_columns, shortened
from hygro.files.numbers import is_number, looks_like_time
from hygro.files.options import NO_COLUMN, ROLE_NAMES, Options
from hygro.files.titles import quantity_of
from hygro.files.unit_labels import air_unit, has_foreign_unit

_MOST_SERIES = 5000
_KEPT_VALUES = 20  # of each series, to see whether they fit its name
_VALUE = re.compile(
    r"((numeric|float|double|measured|sensor|mean) )?(value|val|state|reading|result|mean)"
    r"|(mess)?wert|valeur|valor|valore|waarde|значение"
)
_NO_TAG = re.compile(r"table|result|state class|quality.*|status|flags?|remarks?|notes?|comments?")


class Series(NamedTuple):
    key: str
    place: str
    title: str  # all that the row says of it, so with its unit if it has one


@dataclass
class LongTable:
    header: Header
    value_index: int
    tag_indexes: list[int]  # the columns that tell one series from another
    series: dict[tuple[str, ...], Series]  # by their tags; only those that are used

    def tags(self, cells: Cells) -> tuple[str, ...]:
        return tuple(cells[index].strip() for index in self.tag_indexes)


def records(header: Header, conditions: dict[int, str]) -> Iterator[Line]:
    """InfluxDB repeats its titles for each series, and may then have other columns."""
    width, order = len(header.names), None
    for number, cells in header.rows():
        if len(cells) < 2 or cells[0].startswith("#"):
            continue
        if "_value" in cells or cells == header.names:
            order = [cells.index(name) if name in cells else None for name in header.names]
            continue
        if order:
            cells = [cells[i] if i is not None and i < len(cells) else "" for i in order]
        cells = cells + [""] * (width - len(cells))
        if all(cells[index].strip() == text for index, text in conditions.items()):
            yield number, cells


def find_long_table(
    header: Header, options: Options, conditions: dict[int, str], say: Callable[[str], None]
) -> LongTable | None:
    sample = [cells for _, cells in leading(records(header, {}), 200)]
    value_index = _value_column(header, sample)
    if value_index is None:
        return None
    indexes = [
        i for i in range(len(header.names)) if i != value_index and _is_tag(header, sample, i)
    ]
    table = LongTable(header, value_index, indexes, {})
    values: dict[tuple[str, ...], list[Cells]] = {}
    for _, cells in records(header, conditions):
        kept = values.setdefault(table.tags(cells), [])
        if len(kept) < _KEPT_VALUES and is_number(cells[value_index].strip()):
            kept.append([cells[value_index]])
        if len(values) > _MOST_SERIES:
            return None
    naming = _naming_column(list(values))
    keys = set() if naming is None else _keys_in(list(values), naming)
    is_titled = len(values) > 1 and _VALUE.fullmatch(vocabulary.fold(header.names[value_index]))
    has_air = any(quantity_of(title) for title in header.titles)
    if naming is None or (len(keys) < 2 and _is_wide(header)):
        return None
    if not keys and (has_air or not is_titled):
        return None
    table.series = _choose_series(table, values, naming, options, say)
    return table


def _is_wide(header: Header) -> bool:
    return len({quantity_of(title) for title in header.titles} & set(PROPERTIES)) > 1


def _value_column(header: Header, sample: list[Cells]) -> int | None:
    """The one that is titled so; or else the only one with numbers."""
    names = list(map(vocabulary.fold, header.names))
    titled = [index for index, name in enumerate(names) if _VALUE.fullmatch(name)]
    numeric = [
        index
        for index, name in enumerate(names)
        if any(
            is_number(cell) and not looks_like_time(cell) for cell in column_cells(sample, index)
        )
        and not (vocabulary.names_time(name) or vocabulary.names_place(name))
    ]
    if titled:
        return max(titled, key=lambda index: (index in numeric, bool(column_cells(sample, index))))
    return numeric[0] if len(numeric) == 1 and not quantity_of(header.titles[numeric[0]]) else None


def _is_tag(header: Header, sample: list[Cells], index: int) -> bool:
    name, cells = header.names[index], column_cells(sample, index)
    if _NO_TAG.fullmatch(vocabulary.fold(name)):
        return False
    if cells and all(map(is_number, cells)):  # a sensor's number repeats, and a row's does not
        return vocabulary.names_place(name) and len(set(cells)) < len(cells)
    is_time = any(cell[0].isdigit() and looks_like_time(cell) for cell in cells)
    return not (is_time and not vocabulary.names_place(name)) and not quantity_of(name)


def _keys_in(tags: list[tuple[str, ...]], position: int) -> set[str | None]:
    return {quantity_of(cells[position]) for cells in tags} - {None}


def _naming_column(tags: list[tuple[str, ...]]) -> int | None:
    """The position of the tag that names the most quantities; in words rather than by a unit."""

    def merit(position: int) -> tuple[int, bool]:
        return len(_keys_in(tags, position)), not any(air_unit(row[position]) for row in tags)

    return max(range(len(tags[0])) if tags else (), key=merit, default=None)


def _choose_series(
    table: LongTable,
    values: dict[tuple[str, ...], list[Cells]],
    naming: int,
    options: Options,
    say: Callable[[str], None],
) -> dict[tuple[str, ...], Series]:
    found = {}
    for tags, numbers in values.items():
        units = [
            air_unit(tag) or (f"({tag})" if has_foreign_unit(f"({tag})") else "") for tag in tags
        ]
        title = " ".join(dict.fromkeys(filter(None, (tags[naming], *units))))
        key = quantity_of(title)
        if key in (*PROPERTIES, "pressure_pa") and numbers and agrees(title, key, numbers, 0):
            if not vocabulary.is_plant_pressure(title) or key != "pressure_pa":
                found[tags] = Series(key, "", title)
    found = {tags: one for tags, one in found.items() if options.columns.get(one.key) != NO_COLUMN}
    names = {tags: " ".join(filter(None, tags)) for tags in values}
    listing = ", ".join(dict.fromkeys(f'"{shortened(name, 80)}"' for name in names.values()))
    if named := _named_series(names, naming, options, listing):
        placed = _with_the_rest(named, found)
    else:
        placed = _placed(table, found, naming, say)
    chosen = _complete(placed)
    if not chosen:
        cure = "; if two series are those, give --column t=NAME --column rh=NAME"
        raise UserError(
            "this table has one quantity a row, and no place in it has both a temperature and a "
            f"humidity{cure if len(values) > 1 else ''}. The series are {listing}"
        )
    if others := [f'"{shortened(names[tags], 80)}"' for tags in found if tags not in chosen]:
        say(f"not used, for want of a partner or as a second of its kind: {', '.join(others[:20])}")
    return chosen


def _named_series(
    names: dict[tuple[str, ...], str], naming: int, options: Options, listing: str
) -> dict[tuple[str, ...], Series]:
    """Here --column names a series."""
    named, every = {}, list(names)
    for key, wanted in options.columns.items():
        if key in (*PROPERTIES, "pressure_pa") and wanted != NO_COLUMN:
            found = [i for i, tags in enumerate(every) if wanted in tags]
            found = found or find_columns(list(names.values()), f" {wanted}")
            if len(found) != 1:
                raise UserError(
                    f"this table has one quantity a row, and `{wanted}` is not just one of its "
                    f"series; give --column {ROLE_NAMES[key]}=NAME with one of {listing}"
                )
            tags = every[found[0]]
            named[tags] = Series(key, "", " ".join((tags[naming], *map(air_unit, tags))))
    return named


def _with_the_rest(
    named: dict[tuple[str, ...], Series], found: dict[tuple[str, ...], Series]
) -> dict[tuple[str, ...], Series]:
    """A role that no flag names goes to the only series that can have it."""
    keys = [one.key for one in (*named.values(), *found.values())]
    return {tags: one for tags, one in found.items() if keys.count(one.key) == 1} | named


def _placed(
    table: LongTable, found: dict[tuple[str, ...], Series], naming: int, say: Callable[[str], None]
) -> dict[tuple[str, ...], Series]:
    """A place is what a series' tags say besides its quantity, if another quantity shares that."""
    rests = {tags: [_without_quantity(tag) for tag in tags] for tags in found}
    shared = []
    for position in range(len(table.tag_indexes)):
        keys: dict[str, set[str]] = {}
        for tags, one in found.items():
            keys.setdefault(rests[tags][position], set()).add(one.key)
        is_shared = any(len(some) > 1 for name, some in keys.items() if name)
        if position == naming or (is_shared and len(keys) > 1):
            shared.append(position)
    placed = {
        tags: one._replace(
            place=" / ".join(dict.fromkeys(filter(None, (rests[tags][i] for i in shared))))
        )
        for tags, one in found.items()
    }
    if not _complete(placed) and _complete(found) == found and found:
        names = " and ".join(f'"{shortened(tags[naming], 80)}"' for tags in found)
        say(f"warning: {names} are named differently, but are taken to be of the same air")
        return found
    return placed


def _without_quantity(tag: str) -> str:
    """ "sensor.living_room_temperature" becomes "living room"."""
    if air_unit(tag):
        return ""
    if not quantity_of(tag):
        return tag
    return " ".join(vocabulary.place_words(tag.removeprefix("sensor.")))


def _complete(placed: dict[tuple[str, ...], Series]) -> dict[tuple[str, ...], Series]:
    """One series of each quantity, for the places that have enough of them to fix the air."""
    firsts: dict[tuple[str, str], tuple[str, ...]] = {}
    for tags in sorted(placed, key=lambda tags: vocabulary.summary_words(placed[tags].title)):
        firsts.setdefault((placed[tags].place, placed[tags].key), tags)
    return {
        tags: placed[tags]
        for (place, _), tags in firsts.items()
        if sum((place, key) in firsts for key in PROPERTIES) > 1
    }
