"""The CSV of `hygro log download`, as the bench and the companion page write it in MicroPython."""

from hygro.files.reading_cells import INSTRUMENT_COLUMNS, NUMBER_COLUMNS, as_text, cell_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from hygro.link.entries import Entry

_ROWS_A_PART = 50


class Csv:
    """A part at a time, so that the page can draw and MicroPython collect its garbage."""

    def __init__(self) -> None:
        self.rows = 0
        self._lines = [",".join(INSTRUMENT_COLUMNS) + "\n"]
        self._setup = None

    def parts(self, entries: "Iterable[Entry]") -> "Iterator[str]":
        """What does not fill a part is left for the next call, or for `rest`."""
        for entry in entries:
            values = entry.values()
            if values["setup"] == self._setup:
                del values["setup"]  # it stands only where it changes
            else:
                self._setup = values["setup"]
            cells = [_cell(column, values.get(column)) for column in INSTRUMENT_COLUMNS]
            self._lines.append(",".join(cells) + "\n")
            self.rows += 1
            if len(self._lines) >= _ROWS_A_PART:
                yield self.rest()

    def rest(self) -> str:
        text, self._lines = "".join(self._lines), []
        return text


def _cell(column: str, value: object) -> str:
    """Quoted as by the `csv` module, which MicroPython lacks."""
    if value is None:
        return ""
    if column in NUMBER_COLUMNS:
        return str(value)
    text = as_text(cell_text(column, value))
    if "," in text or '"' in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text
