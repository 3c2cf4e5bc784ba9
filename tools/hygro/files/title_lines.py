"""Puts a column's whole title together, from the lines above and the units in its rows."""

import re
from collections import Counter
from itertools import pairwise

from hygro.files import vocabulary
from hygro.files.grids import Cells, column_cells
from hygro.files.numbers import is_number, looks_like_time, parse_number
from hygro.files.titles import quantity_of
from hygro.files.unit_labels import air_unit

_COUNTER = re.compile(r"|n[or]?|num\w*|id|i|idx|index|rec\w*|row|line|seq\w*|sample|count\w*|scan")


def with_row_names(names: Cells, rows: list[Cells]) -> Cells:
    """R gives the first column, which holds the rows' names, no title: not even an empty one."""
    longer = [cells for cells in rows if len(cells) == len(names) + 1]
    if 2 * len(longer) <= len(rows) or not any(cells[-1] for cells in longer):
        return names
    shifted = ["", *names]
    gain = _fit(shifted, longer) - _fit(names, longer)
    firsts = [int(cells[0]) for cells in longer if re.fullmatch(r"\d{1,9}", cells[0])]
    counts_up = len(firsts) == len(longer) and firsts == sorted(set(firsts))
    is_untitled_count = counts_up and not _COUNTER.fullmatch(vocabulary.fold(names[0]))
    if vocabulary.names_time(names[0]) or re.search(r"(?i)\b(m?s|sec\w*|millis)\b", names[0]):
        is_untitled_count = is_untitled_count and firsts[0] == 1
    return shifted if gain > 0 or (gain == 0 and is_untitled_count) else names


def _fit(names: Cells, rows: list[Cells]) -> int:
    """How many of the titles stand over what they promise."""
    return sum(
        any(map(is_number if quantity_of(name) else looks_like_time, column_cells(rows, index)))
        for index, name in enumerate(names)
        if quantity_of(name) or vocabulary.names_time(name)
    )


def laid_over(text: str, names_text: str, names: Cells) -> Cells | None:
    """The words of a line, by the title that each stands over or under. None if one has none."""
    spans, end = [], 0
    names_text = names_text.expandtabs()
    for name in names:
        start = max(names_text.find(name, end), end)
        spans.append((start, end := start + len(name)))
    cells = [""] * len(names)
    for word in re.finditer(r"[^\s#]+", text.expandtabs()):
        overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in spans]
        if max(overlaps) < 0:
            return None
        index = overlaps.index(max(overlaps))
        cells[index] = f"{cells[index]} {word[0]}".strip()
    return cells


def is_upper_line(above: Cells, names: Cells) -> bool:
    """Whether the line above holds the titles' first halves, such as "Dew" over "Pt."."""
    if len(above) > len(names) or not any(above[1:]):
        return False
    if not above[0] and sum(map(bool, above)) > 1:
        return True
    # A heading may be as wide by chance, so the titles must need it to be told apart.
    keys = Counter(filter(None, map(quantity_of, names)))
    is_needed = len(keys) < 2 or max(keys.values()) > 1
    is_setting = not any(above[2:]) and bool(above[0])  # such as "Logger, Cellar"
    return is_needed and not is_setting and len(above) >= len(names) - 2


def spread(upper: Cells, lower: Cells) -> Cells:
    """A merged cell is saved once, over the first of the columns that it covers."""
    cells = upper + [""] * (len(lower) - len(upper))
    starts = [index for index, cell in enumerate(cells) if cell and not vocabulary.names_time(cell)]
    widths = [later - earlier for earlier, later in pairwise(starts)]
    names = list(filter(None, lower))
    if widths and min(widths) > 1 and len(set(names)) < len(names):
        for start, width in zip(starts, [*widths, max(widths)]):
            for index in range(start, min(start + width, len(lower))):
                cells[index] = cells[index] or (cells[start] if lower[index] else "")
    return cells


def legend(name: str, preamble: list[str]) -> str:
    """What a line above the table, such as "T = temperature in 0.1 °C", says of a short title."""
    if not re.fullmatch(r"\w{1,3}|[A-Z0-9_]+|\w*\d\w*", name):
        return ""
    pattern = re.compile(rf"[#\s]*{name}(?:\s*[:=]|\s\s)\s*(\D{{5}}.{{3,}})", re.IGNORECASE)
    return next((match[1] for line in preamble if (match := pattern.match(line))), "")


def unit_in_rows(rows: list[Cells], index: int) -> str:
    """The unit that a column's numbers carry, or the next column; there a letter may be a code."""
    numbers = [parse_number(cell) for cell in column_cells(rows, index)]
    if not any(numbers):
        return ""
    units = {number.suffix for number in numbers if number}
    if units == {""}:
        units = {cell for cell in column_cells(rows, index + 1) if cell not in ("C", "F", "K")}
    return air_unit(units.pop()) if len(units) == 1 else ""
