"""Finds the table in a file: how its cells are separated, its titles, and where its rows begin."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, islice, takewhile

from hygro.errors import UserError
from hygro.files import title_lines, vocabulary
from hygro.files.grids import Cells, Grid, Line, check_width, leading
from hygro.files.numbers import is_missing, is_number, looks_like_time
from hygro.files.options import Options
from hygro.files.titles import percents_beside, quantity_of
from hygro.files.unit_labels import exact_unit

_SEARCHED_LINES = 1000
_LOOKED_AT = 20  # rows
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
    first_row: Cells = field(default_factory=list)  # to know the columns without a title by
    series: dict[int, Cells] = field(default_factory=dict)  # that a joined column is made of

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
        if names := self.series.get(index):
            shown = ", ".join(f'"{shortened(name, 60)}"' for name in names[:3])
            return f"series {shown}" + (f" and {len(names) - 3} more" if names[3:] else "")
        title = self.titles[index] if len(self.titles[index]) <= 60 else self.names[index]
        return f"column {index + 1}" + (f' "{shortened(title, 60)}"' if title else "")

    def listing(self, indexes: list[int] | None = None) -> str:
        indexes = indexes or list(range(len(self.names)))
        labels = {index: self.label(index).removeprefix("column ") for index in indexes}
        for index, cell in enumerate(self.first_row):
            if index in labels and not self.titles[index] and cell.strip():
                labels[index] += f" (holding {shortened(cell.strip())})"
        return ", ".join(labels.values())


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
        used.update(percents_beside(header.titles))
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
            any(map(looks_like_time, below[0])) or any(map(vocabulary.names_time, cells)),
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


def is_data(cells: Cells) -> bool:
    """False for titles and units. A row of data may name quantities too, in its remarks."""
    filled = [cell for cell in cells[:200] if cell]
    numbers = sum(is_number(cell) and not _is_scaled_unit(cell) for cell in filled)
    stamps = [cell for cell in filled[:3] if looks_like_time(cell) and not _is_title(cell)]
    dated = any(len(re.findall(r"\d", cell)) > 3 and not _is_time_title(cell) for cell in stamps)
    return dated or numbers > 1 or (numbers == 1 and not names_air(cells))


def _is_title(cell: str) -> bool:
    """The T of "2026-03-14T10:00" is no temperature."""
    return bool(quantity_of(cell)) and not re.match(r"[-\d]+T\d", cell)


def _is_scaled_unit(cell: str) -> bool:
    """Such as "0.1 °C" in a row of units."""
    return not cell[-1].isdigit() and bool(exact_unit(cell, "temperature"))


def _is_time_title(cell: str) -> bool:
    """Such as "Time, GMT-04:00", where the digits come late."""
    return not cell[0].isdigit() and vocabulary.names_time(re.split(r"\d", cell)[0])


def names_air(cells: Cells) -> bool:
    """Whether a line could be the titles. In a row of units, "hr" and "degT" only look like it."""
    short = [cell for cell in cells if 0 < len(cell) < 100 and _is_title(cell)]
    named = set(map(vocabulary.named_quantity, short)) - {None}
    return len(named) >= 2 and sum(bool(exact_unit(cell, "temperature")) for cell in short) < 2


def _header_at(grid: Grid, lines: list[Line], position: int) -> Header:
    number, names = lines[position]
    names = [name[:_MAX_TITLE_CHARACTERS].lstrip("#").strip() or name for name in names]
    below = lines[position + 1 : position + 5]
    more = list(takewhile(lambda line: not is_data(line[1]) and not names_air(line[1]), below))
    rows = [cells for _, cells in lines[position + 1 + len(more) :][:_LOOKED_AT]]
    rows = list(takewhile(is_data, rows))
    written, names = names, title_lines.with_row_names(names, rows)

    def aligned(line: Line) -> Cells:
        if grid.texts and len(line[1]) != len(written):
            texts = dict(islice(grid.texts(), max(number, line[0])))
            is_prose = "  " not in texts[line[0]] and "\t" not in texts[line[0]]
            laid = title_lines.laid_over(texts[line[0]], texts[number], names)
            return [] if is_prose else laid or []
        return [""] * (len(names) - len(written)) + line[1] if len(line[1]) > 1 else []

    parts = [names]
    if position and rows and not is_data(lines[position - 1][1]):
        if title_lines.is_upper_line(above := aligned(lines[position - 1]), names):
            parts.insert(0, above)
    parts += [["" if is_missing(cell) else cell for cell in aligned(line)] for line in more]
    if len(parts) > 1:
        parts[0] = title_lines.spread(parts[0], parts[1])
    preamble = [" ".join(filter(None, cells)) for _, cells in lines[:position]]
    titles = []
    for index, name in enumerate(names):
        pieces = [part[index] for part in parts if index < len(part)]
        title = " ".join(filter(None, [*pieces, title_lines.legend(name, preamble)]))
        if not quantity_of(title):
            title = f"{title} {title_lines.unit_in_rows(rows, index)}".strip()
        titles.append(title[:_MAX_TITLE_CHARACTERS])
    last_line = more[-1][0] if more else number
    return Header(
        grid,
        number,
        last_line,
        names,
        titles,
        "\n".join(preamble),
        first_row=rows[0] if rows else [],
    )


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
    # A line of comments holds the titles only if no other does.
    for position in sorted(above, key=lambda at: (lines[at][1][0].startswith("#"), at)):
        if width - len(lines[position][1]) in (0, 1) and not is_data(lines[position][1]):
            if len((header := _header_at(grid, lines, position)).names) == width:
                return header
    below = [cells for _, cells in lines[first:][:_LOOKED_AT]]
    units = [title_lines.unit_in_rows(below, index) for index in range(width)]
    return Header(grid, 0, lines[first][0] - 1, [""] * width, units, first_row=below[0])
