"""Rows of cells, from delimited text or JSON lines. The rest of the reader sees only these."""

import csv
import json
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, BinaryIO

from hygro.errors import UserError
from hygro.files.options import DELIMITERS
from hygro.files.text import read_lines

MAX_COLUMNS = 2000
ALIGNED = "  "  # as a delimiter: two spaces or more, which leaves titles free to hold one
_MAX_QUOTED_LINES = 20

Cells = list[str]
Line = tuple[int, Cells]


@dataclass(frozen=True)
class Grid:
    """One way to see a file as a table. `lines()` starts from the top each time."""

    description: str
    lines: Callable[[], Iterator[Line]]
    # Only if spaces separate the cells: the lines as they stand, to show which cell is over which.
    texts: Callable[[], Iterator[tuple[int, str]]] | None = None

    @property
    def by_spaces(self) -> bool:
        """Then an empty cell leaves no trace, and shifts those after it."""
        return self.texts is not None


def leading(lines: Iterable[Line], count: int) -> list[Line]:
    """The first lines, and fewer of them if they are wide, so that memory stays flat."""
    taken, size = [], 0
    for line in islice(lines, count):
        taken.append(line)
        size += sum(len(cell) + 8 for cell in line[1])
        if size > 3_000_000:
            break
    return taken


def column_cells(sample: list[Cells], index: int) -> Cells:
    """The cells of one column that are not empty."""
    return [cell for cells in sample if index < len(cells) and (cell := cells[index].strip())]


def check_width(number: int, cells: Cells) -> None:
    if len(cells) > MAX_COLUMNS:
        raise UserError(
            f"line {number} has {len(cells):,} columns, and {MAX_COLUMNS:,} is the most; "
            "give a table with one reading a line"
        )


def delimited_grid(stream: BinaryIO, encoding: str, delimiter: str) -> Grid:
    name = next((name for name, mark in DELIMITERS.items() if mark == delimiter[0]), delimiter)
    by_spaces = delimiter[0] == " "
    split = _split_at_spaces if by_spaces else _split_at_mark
    return Grid(
        f"{encoding} text, {name}-separated",
        lambda: split(read_lines(stream, encoding), delimiter),
        (lambda: read_lines(stream, encoding)) if by_spaces else None,
    )


def _split_at_mark(lines: Iterator[tuple[int, str]], delimiter: str) -> Iterator[Line]:
    ahead: deque[tuple[int, str]] = deque()
    width = 0
    while entry := (ahead.popleft() if ahead else next(lines, None)):
        number, line = entry
        if '"' not in line:
            cells = line.split(delimiter)
        else:
            cells = _quoted_cells(line, delimiter)
            if cells[-1].endswith("\n"):
                ahead.extend(islice(lines, _MAX_QUOTED_LINES - len(ahead)))
                cells = _continued_cells(line, ahead, delimiter, width) or cells
        check_width(number, cells)
        if len(cells) > 1:
            width = len(cells)
        yield number, cells


def _quoted_cells(text: str, delimiter: str) -> Cells:
    """If a quote is left open, the last cell ends in a line break."""
    return next(csv.reader([text + "\n"], delimiter=delimiter, skipinitialspace=True))


def _continued_cells(
    line: str, ahead: deque[tuple[int, str]], delimiter: str, width: int
) -> Cells | None:
    """Joins the lines of a cell with breaks in it. A stray quote must not swallow other rows."""
    for count, (_, following) in enumerate(ahead, 1):
        line += "\n" + following
        if width > 2 and re.match(r'"?\d', following) and following.count(delimiter) >= width - 1:
            return None
        try:
            cells = _quoted_cells(line, delimiter)
        except csv.Error:
            return None
        if not cells[-1].endswith("\n"):
            for _ in range(count):
                ahead.popleft()
            return cells
    return None


# One cell each: a quoted text; or a word with the time, the unit or the AM that belongs to it.
_BELONGING = r"[(\[][^)\]]*[)\]]|[°%]\S*|[AaPp][Mm]\b|(?<=:\d\d )(?:[^\W\d]+\.)+(?!\S)"
_SPACED_CELL = re.compile(rf'"([^"]*)"|(\S+(?: (?:{_BELONGING}))*)')


def _split_at_spaces(lines: Iterator[tuple[int, str]], delimiter: str) -> Iterator[Line]:
    for number, line in lines:
        line = line.strip().lstrip("#").strip().replace("\xa0", " ")
        if delimiter == ALIGNED:
            cells = re.split(r"\s{2,}|\t", line)
        else:
            cells = [quoted or word for quoted, word in _SPACED_CELL.findall(line)]
        yield number, cells[: MAX_COLUMNS + 1]


def json_grid(stream: BinaryIO, encoding: str) -> Grid:
    """One object a line. Its keys come first, as the titles on a line 0."""
    titles: dict[str, None] = {}
    sizes: set[int] = set()
    for number, line in read_lines(stream, encoding):
        # Keys may begin late, when the instrument changes mode. Their count tells without parsing.
        if number < 1000 or line.count('":') not in sizes:
            sizes.add(line.count('":'))
            titles.update(dict.fromkeys(_json_cells(line) or ()))
            check_width(number, list(titles))

    def lines() -> Iterator[Line]:
        yield 0, list(titles)
        for number, line in read_lines(stream, encoding):
            cells = _json_cells(line)
            yield number, [line] if cells is None else [cells.get(title, "") for title in titles]

    return Grid("JSON lines", lines)


def _json_cells(line: str) -> dict[str, str] | None:
    try:
        record = json.loads(line.strip().rstrip(","), parse_float=str, parse_int=str)
        return dict(_flattened(record, "")) if isinstance(record, dict) else None
    except (ValueError, RecursionError):
        return None


def _flattened(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            yield prefix + key, " ".join(map(str, value))
        else:
            yield prefix + key, "" if value is None else str(value)
