"""Finds the columns that say which sensor or place a row is from."""

from collections.abc import Iterable
from dataclasses import dataclass

from hygro.files import vocabulary
from hygro.files.grids import Cells, Line
from hygro.files.header import Header
from hygro.files.numbers import is_number
from hygro.files.options import NO_COLUMN, Options
from hygro.files.time_readers import Timing
from hygro.files.writer import from_text

_MOST_PLACES = 1000  # more different names than this are a count of rows, or remarks


@dataclass(frozen=True)
class Places:
    indexes: tuple[int, ...]  # more than one where it takes a site and a room to tell them apart

    def read(self, cells: Cells) -> str | None:
        names = [from_text(cells[index].strip()) for index in self.indexes if index < len(cells)]
        return " / ".join(filter(None, names)) or None


def find_places(header: Header, rows: Iterable[Line], options: Options) -> Places | None:
    """A column titled `place`; else the name columns that differ anywhere in `rows`."""
    if wanted := options.columns.get("place"):
        return None if wanted == NO_COLUMN else Places((header.find(wanted, "--column"),))
    titles = [name.lower() for name in header.names]
    if "place" in titles:
        return Places((titles.index("place"),))
    titled = [index for index, name in enumerate(header.names) if vocabulary.names_place(name)]
    indexes = _telling_apart(titled, rows) if titled else ()
    return Places(indexes) if indexes else None


def places_by_time(
    header: Header, sample: list[Cells], timing: Timing, taken: list[int]
) -> Places | None:
    """Whatever its title: the column of words that tells apart the rows which share a time."""
    rows = [cells for cells in sample if len(cells) >= len(header.names)]
    times = [tuple(cells[index] for index in timing.indexes) for cells in rows]
    if 3 * len(set(times)) > 2 * len(rows):
        return None
    for index in range(len(header.names)):
        names = [cells[index].strip() for cells in rows]
        is_words = index not in taken and not any(map(is_number, names))
        if is_words and 2 * len(set(names)) <= len(rows) == len(set(zip(times, names))):
            return Places((index,))
    return None


def _telling_apart(indexes: list[int], rows: Iterable[Line]) -> tuple[int, ...]:
    """The fewest of the columns that keep all the sensors apart, with words before numbers."""
    seen: set[tuple[str, ...]] = set()
    count = 0
    for _, cells in rows:
        count += 1
        seen.add(tuple(cells[index].strip() for index in indexes))
        if len(seen) > _MOST_PLACES:
            break
    names = {index: {row[i] for row in seen} - {""} for i, index in enumerate(indexes)}
    numbered = {index for index in indexes if all(map(is_number, names[index]))}
    counters = {index for index in numbered if 2 * len(names[index]) > count}
    if len(seen) > _MOST_PLACES:
        return ()

    def different(chosen: list[int]) -> int:
        return len({tuple(row[indexes.index(index)] for index in chosen) for row in seen})

    chosen = [index for index in indexes if index not in counters and len(names[index]) > 1]
    for index in sorted(chosen, key=lambda index: (index not in numbered, -index)):
        rest = [other for other in chosen if other != index]
        if different(rest) == different(chosen):
            chosen = rest
    return tuple(chosen)
