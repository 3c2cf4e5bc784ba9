"""Writes a table as an .xlsx workbook: numbers as numbers, times as times and text as text."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from hygro.errors import UserError
from hygro.files.writer import NUMBER_COLUMNS, TableWriter, as_text

MOST_ROWS = 1_048_576  # of a sheet
_TEXT_WIDTH = 22  # a time that is wider than its column shows as ####


@contextmanager
def new_sheet(stream: BinaryIO) -> Iterator[Any]:
    book = openpyxl.Workbook(write_only=True)  # rows go to the disk, so memory stays flat
    sheet = book.create_sheet("Readings")
    try:
        yield sheet
    finally:
        sheet.close()
    book.save(stream)


class SheetWriter(TableWriter):
    def __init__(self, sheet: Any, columns: Sequence[str], system: str) -> None:
        super().__init__(columns, system)
        self._sheet, self._rows = sheet, 1
        sheet.freeze_panes = "B2"
        titles = [WriteOnlyCell(sheet, title) for title in self.titles]
        for number, (column, title) in enumerate(zip(columns, self.titles), 1):
            width = max(len(title) + 2, 10) if column in NUMBER_COLUMNS else _TEXT_WIDTH
            sheet.column_dimensions[get_column_letter(number)].width = width
            titles[number - 1].font = Font(bold=True)
        sheet.append(titles)

    def write(self, values: Mapping[str, Any], computed: Sequence[str] = ()) -> None:
        self._rows += 1
        if self._rows > MOST_ROWS:
            raise UserError(f"a sheet holds {MOST_ROWS:,} rows at most; give --out a .csv name")
        texts = self._number_texts(values, computed)
        cells: list[Any] = [float(text) if text else None for text in texts]
        for index, column in self._text_columns:
            text = self._text(column, values.get(column))
            cell = self._time_cell(text) if text and column == "time" else None
            cells.insert(index, cell or self._text_cell(text))
        self._sheet.append(cells)

    def _time_cell(self, text: str) -> Cell | None:
        """None for a time that a spreadsheet cannot hold: it has no zones, and begins in 1900."""
        time = datetime.fromisoformat(text)
        if time.tzinfo or time.year <= 1900:
            return None
        cell = WriteOnlyCell(self._sheet, time)
        cell.number_format = "yyyy-mm-dd hh:mm:ss" + (".000" if time.microsecond else "")
        return cell

    def _text_cell(self, text: str) -> Cell | None:
        if not text:
            return None
        cell = WriteOnlyCell(self._sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
        cell.data_type = "s"  # else "=1+1" is taken for a formula, and "#N/A" for an error
        cell.quotePrefix = as_text(text) != text  # so that it is still text after an edit
        return cell
