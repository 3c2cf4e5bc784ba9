"""Finds the table in a file: how its cells are separated, its titles, and where its rows begin."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile, takewhile

from hygro.errors import UserError
from hygro.files import vocabulary
from hygro.files.grids import Cells, Grid, Line, check_width, leading
from hygro.files.numbers import is_missing, is_number
from hygro.files.options import Options
from hygro.files.unit_labels import exact_unit, labelled_unit, written_scale

_SEARCHED_LINES = 1000
_MAX_TITLE_CHARACTERS = 300
# An EnergyPlus weather file has no titles: its format fixes the fields.
_EPW_TITLES = ["year", "month", "day", "hour", "minute", "source", "dry bulb °C", "dew point °C"]
_EPW_TITLES += ["relative humidity %", "station pressure Pa"]


@dataclass
class Header:
    grid: Grid
    line: int  # 0 if the file has no line of titles
    last_line: int  # of the header, which may go on with a row of units
    names: Cells  # as they stand in the line of titles
    titles: Cells  # the same, with all else that the file says of each column
    preamble: str = ""
    is_epw: bool = False

    def rows(self) -> Iterator[Line]:
        return dropwhile(lambda line: line[0] <= self.last_line, self.grid.lines())

    def find(self, wanted: str, flag: str) -> int:
        """The index of the column that a flag names."""
        found = find_columns(self.names, wanted) or find_columns(self.titles, wanted)
        if len(found) == 1:
            return found[0]
        cause = "fits several columns" if found else "is not a column"
        raise UserError(f"`{wanted}` in {flag} {cause}; give one of {self.listing(found)}")

    def label(self, index: int) -> str:
        title = self.titles[index] if len(self.titles[index]) <= 40 else self.names[index]
        return f"column {index + 1}" + (f' "{shortened(title)}"' if title else "")

    def listing(self, indexes: list[int] | None = None) -> str:
        indexes = indexes or list(range(len(self.names)))
        labels = [self.label(index).removeprefix("column ") for index in indexes[:12]]
        return ", ".join(labels) + (", ..." if len(indexes) > 12 else "")


def shortened(text: str, length: int = 40) -> str:
    """Text from a file, fit for a message: one line, with no control codes for the terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: length + 1])
    return text if len(text) <= length else text[: length - 3] + "..."


def find_columns(titles: Cells, wanted: str) -> list[int]:
    """The columns with this number, else this title, else a title that holds these words."""
    if wanted.isdecimal():
        return [int(wanted) - 1] if 0 < int(wanted) <= len(titles) else []
    words = vocabulary.fold(wanted) or wanted
    folded = list(map(vocabulary.fold, titles))
    return (
        [index for index, title in enumerate(titles) if title == wanted]
        or [index for index, title in enumerate(folded) if title == words]
        or [index for index, title in enumerate(folded) if f" {words} " in f" {title} "]
    )


def quantity_of(title: str) -> str | None:
    """The key that a title stands for, by its words or else by its unit alone."""
    key = vocabulary.named_quantity(title)
    if key == "rh_pct" and not labelled_unit(title, "percent"):
        if labelled_unit(title, "ratio"):
            return "mixing_ratio_g_kg"
        if labelled_unit(title, "concentration") or written_scale(title):
            return None  # such as "humidity g/m³", or "humidity sensor °C"
    if key in ("t_c", "dew_point_c", "wet_bulb_c") and not labelled_unit(title, "temperature"):
        if labelled_unit(title, "vapour") or re.search(r"[(\[_/ ](s|ms|min|h)\b[)\]]?$", title):
            return None  # "dp (Pa)" is a pressure drop, and "t (s)" a time
    if key or vocabulary.is_not_air(title):
        return key
    if written_scale(title):
        return "t_c"
    if title.strip("()[] ") == "%":
        return "rh_pct"
    unit = exact_unit(re.sub(r"^[\d\s]+", "", title), "pressure")
    return "pressure_pa" if unit else None


def find_header(grids: list[Grid], options: Options) -> Header:
    """The first table whose titles name two quantities; failing that, the plainest table."""
    heads = []
    for grid in grids:
        lines = [
            (number, [cell.strip() for cell in cells])
            for number, cells in leading(grid.lines(), _SEARCHED_LINES + (options.header_line or 0))
            if any(cell.strip() for cell in cells)
        ]
        if header := _epw_header(grid, lines) or _named_header(grid, lines, options):
            return header
        heads.append((grid, lines))
    counts = [sum(_count_numbers(cells) for _, cells in lines) for _, lines in heads]
    for (grid, lines), count in zip(heads, counts):
        if count and count >= 0.6 * max(counts):
            return _plain_header(grid, lines, options.header_line)
    if not any(lines for _, lines in heads):
        raise UserError("the file is empty; give one with readings")
    raise UserError("there are no rows of numbers; give a table of readings, or its --delimiter")


def _count_numbers(cells: Cells) -> int:
    return sum(map(is_number, cells[:200])) if len(cells) > 1 else 0


def _epw_header(grid: Grid, lines: list[Line]) -> Header | None:
    for (number, cells), (_, following) in zip(lines[:20], lines[1:]):
        if cells[0].upper() == "DATA PERIODS" and len(following) >= len(_EPW_TITLES):
            titles = _EPW_TITLES + [""] * (len(following) - len(_EPW_TITLES))
            return Header(grid, 0, number, titles, titles, " ".join(lines[0][1][1:5]), True)
    return None


def _named_header(grid: Grid, lines: list[Line], options: Options) -> Header | None:
    wanted = [name for name in options.columns.values() if not name.isdecimal()]
    best, best_merit = None, (False, False)
    for position, (number, cells) in enumerate(lines):
        if options.header_line not in (None, number) or len(cells) < 2 or is_data(cells):
            continue
        check_width(number, cells)
        header = _header_at(grid, lines, position)
        used = {index for index, title in enumerate(header.titles) if quantity_of(title)}
        used.update(index for name in wanted for index in find_columns(header.names, name))
        if len(used) < 2:
            continue
        following = (cells for number, cells in lines if number > header.last_line)
        below = list(takewhile(lambda row: is_data(row) or not names_air(row), following))
        if not below or not is_data(below[0]) or not _fits(header, below[:20]):
            continue
        # A heading may name quantities, and so may a table of minima and maxima. The readings
        # are those with numbers under the titles, and with times.
        merit = (
            any(sum(is_number(row[i]) for i in used if i < len(row)) > 1 for row in below),
            any(map(_looks_like_time, below[0])) or any(map(vocabulary.names_time, cells)),
        )
        if all(merit):
            return header
        if best is None or merit > best_merit:
            best, best_merit = header, merit
    return best


def _fits(header: Header, rows: list[Cells]) -> bool:
    """Whether the rows are split as the titles are. A title "Temp, RH" is no table of commas."""
    if header.grid.by_spaces:
        fitting = [cells for cells in rows if len(cells) == len(header.names)]
        run_together = any(re.match(r"[-\d.]+ [-\d.]+( |$)", c) for row in fitting for c in row)
        return any(map(_count_numbers, fitting)) and not run_together
    return any(len(cells) > 1 for cells in rows) and not all(
        re.search(r"\d\t|\d;|\d\|", "".join(cells[:2])) for cells in rows
    )


def _looks_like_time(cell: str) -> bool:
    return bool(re.search(r"\d:\d\d|\d[-/.]\w+[-/.]\d|^\d{8}", cell))


def is_data(cells: Cells) -> bool:
    """False for titles and units. A row of data may name quantities too, in its remarks."""
    filled = [cell for cell in cells[:200] if cell]
    numbers = sum(is_number(cell) and not _is_scaled_unit(cell) for cell in filled)
    stamps = [cell for cell in filled[:3] if _looks_like_time(cell) and not quantity_of(cell)]
    dated = any(len(re.findall(r"\d", cell)) > 3 and not _is_time_title(cell) for cell in stamps)
    return dated or numbers > 1 or (numbers == 1 and not names_air(cells))


def _is_scaled_unit(cell: str) -> bool:
    """Such as "0.1 °C" in a row of units."""
    return not cell[-1].isdigit() and bool(exact_unit(cell, "temperature"))


def _is_time_title(cell: str) -> bool:
    """Such as "Time, GMT-04:00", where the digits come late."""
    return not cell[0].isdigit() and vocabulary.names_time(re.split(r"\d", cell)[0])


def names_air(cells: Cells) -> bool:
    """Whether a line could be the titles. In a row of units, "hr" and "degT" only look like it."""
    short = [cell for cell in cells if 0 < len(cell) < 100]
    named = set(map(vocabulary.named_quantity, short)) - {None}
    return len(named) >= 2 and sum(bool(exact_unit(cell, "temperature")) for cell in short) < 2


def _header_at(grid: Grid, lines: list[Line], position: int) -> Header:
    number, names = lines[position]
    names = [name[:_MAX_TITLE_CHARACTERS].lstrip("#").strip() or name for name in names]
    parts, last_line = [names], number
    above = lines[position - 1][1] if position else []
    if len(above) == len(names) and not above[0] and sum(map(bool, above)) > 1:
        parts.insert(0, above)  # titles that take two lines, such as "Dew" over "Pt."
    for number_below, cells in lines[position + 1 : position + 5]:
        if is_data(cells) or names_air(cells):
            break
        last_line = number_below
        if len(cells) > 1 and (len(cells) == len(names) or not grid.by_spaces):
            parts.append(["" if is_missing(cell) else cell for cell in cells])
    preamble = [" ".join(filter(None, cells)) for _, cells in lines[:position]]
    titles = []
    for index, name in enumerate(names):
        pieces = [part[index] for part in parts if index < len(part)] + [_legend(name, preamble)]
        titles.append(" ".join(filter(None, pieces))[:_MAX_TITLE_CHARACTERS])
    return Header(grid, number, last_line, names, titles, "\n".join(preamble))


def _legend(name: str, preamble: list[str]) -> str:
    """What a line above the table, such as "T = temperature in 0.1 °C", says of a short title."""
    if not re.fullmatch(r"\w{1,3}|[A-Z0-9_]+|\w*\d\w*", name):
        return ""
    pattern = re.compile(rf"[#\s]*{name}(?:\s*[:=]|\s\s)\s*(\D{{8}}.*)", re.IGNORECASE)
    return next((match[1] for line in preamble if (match := pattern.match(line))), "")


def _plain_header(grid: Grid, lines: list[Line], header_line: int | None) -> Header:
    """For titles that say nothing to us, or none: the user will have to name the columns."""
    rows = [position for position, (_, cells) in enumerate(lines) if _count_numbers(cells)]
    widths = [len(lines[position][1]) for position in rows]
    width = max(set(widths), key=widths.count)
    first = rows[widths.index(width)]
    check_width(*lines[first])
    if header_line:
        positions = [position for position, line in enumerate(lines) if line[0] == header_line]
        if not positions:
            raise UserError(f"line {header_line} holds no titles; check --header-line")
        return _header_at(grid, lines, positions[0])
    above = range(first - 1, max(first - 4, -1), -1) if header_line is None else ()
    for position in reversed(above):
        if len(lines[position][1]) == width and not is_data(lines[position][1]):
            return _header_at(grid, lines, position)
    return Header(grid, 0, lines[first][0] - 1, [""] * width, [""] * width)
