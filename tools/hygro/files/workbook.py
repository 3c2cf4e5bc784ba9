"""The sheets of an .xlsx workbook as grids."""

import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import Any, BinaryIO

import openpyxl

from hygro.errors import UserError
from hygro.files.grids import Grid, Line, check_width
from hygro.files.text import tidied

_DAMAGE = (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, OSError)
_UNREADABLE = "this is an archive or a workbook that cannot be read; save the table as CSV"


def sheet_grids(stream: BinaryIO, wanted: str | None) -> list[Grid]:
    # Its remarks are about styles and extensions, which play no part here.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        sheets = openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets
    except _DAMAGE:
        raise UserError(_UNREADABLE) from None
    names = ", ".join(sheet.title for sheet in sheets)
    chosen = [
        sheet
        for sheet in sheets
        if (sheet.title == wanted if wanted else sheet.sheet_state == "visible")
    ]
    if not chosen:
        raise UserError(f"there is no such sheet; give --sheet with one of {names}")
    others = f" (--sheet takes any of {names})" if len(sheets) > 1 else ""
    return [Grid(f"sheet {sheet.title}{others}", partial(_lines, sheet)) for sheet in chosen]


def _lines(sheet: Any) -> Iterator[Line]:
    sheet.reset_dimensions()  # some programs state a size that cuts the table short
    try:
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = [_text(cell) for cell in row]
            check_width(number, cells)
            yield number, cells
    except _DAMAGE:
        raise UserError(_UNREADABLE) from None


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and "ss.0" not in cell.number_format:
        # It is stored as a fraction of a day, and so a little off.
        return (value + timedelta(milliseconds=500)).replace(microsecond=0).isoformat(" ")
    if isinstance(value, int | float):
        # 45 % is stored as 0.45, unless the sign is only a quoted label.
        is_percent = cell.number_format.endswith("%") and not cell.number_format.endswith("\\%")
        return f"{value * 100:.12g}%" if is_percent else f"{value:.15g}"
    return "" if value is None else tidied(str(value))
