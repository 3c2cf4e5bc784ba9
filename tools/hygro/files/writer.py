"""Writes readings as a table: one row of keys, and cells that a spreadsheet reads as meant."""

import csv
import io
import json
import os
import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from hygro.errors import UserError
from hygro.files.inch_pound import inch_pound_columns
from hygro.files.reading_cells import AIR_COLUMNS as AIR_COLUMNS
from hygro.files.reading_cells import INSTRUMENT_COLUMNS as INSTRUMENT_COLUMNS
from hygro.files.reading_cells import MODE_COLUMNS as MODE_COLUMNS
from hygro.files.reading_cells import NUMBER_COLUMNS, as_text, cell_text
from hygro.files.reading_cells import UNCERTAINTY_COLUMN as UNCERTAINTY_COLUMN
from hygro.files.reading_cells import declared_uncertainty as declared_uncertainty

_ONLY_NUMBERS = re.compile(r"[\d.;]*+(?:(?:(?<![^;])-|e[-+]?)\d[\d.;]*+)*+").fullmatch


def from_text(cell: str) -> str:
    """Undoes `as_text`."""
    return cell[1:] if cell.startswith("'") and as_text(cell[1:]) == cell else cell


class TableWriter(ABC):
    """What a table holds, whichever format it is saved in."""

    def __init__(self, columns: Sequence[str], system: str) -> None:
        converted = inch_pound_columns() if system == "ip" else {}
        self.titles = [converted[key].title if key in converted else key for key in columns]
        numbers = [key for key in columns if key in NUMBER_COLUMNS]
        self._numbers = {key: index for index, key in enumerate(numbers)}
        self._converted = [
            (index, converted[key]) for index, key in enumerate(self._numbers) if key in converted
        ]
        self._text_columns = [item for item in enumerate(columns) if item[1] not in NUMBER_COLUMNS]
        self._setup: object = None

    @abstractmethod
    def write(self, values: Mapping[str, Any], computed: Sequence[str] = ()) -> None:
        """Write one row, from values in their keys' units. Absent or None is an empty cell.

        `computed` may hold a text for each column of numbers, to stand where `values` has none.
        """

    def _number_texts(self, values: Mapping[str, Any], computed: Sequence[str]) -> list[str]:
        texts = list(computed) or [""] * len(self._numbers)
        for key, value in values.items():
            if key in self._numbers and value is not None:
                texts[self._numbers[key]] = str(value)
        for index, column in self._converted:
            if texts[index]:
                texts[index] = column.text(texts[index])
        return texts

    def _text(self, column: str, value: Any) -> str:
        if value is None:
            return ""
        if column == "setup":
            # It is long and seldom changes, so it stands only where it does.
            changed, self._setup = value != self._setup, value
            if not changed:
                return ""
            if not isinstance(value, str):  # a log's is JSON already
                return json.dumps(value, separators=(",", ":"))
        return cell_text(column, value)


class CsvWriter(TableWriter):
    """Decimal commas come with semicolons between cells, as those spreadsheets expect."""

    def __init__(
        self,
        stream: TextIO,
        columns: Sequence[str],
        decimal_comma: bool = False,
        system: str = "si",
        tabs: bool = False,
    ) -> None:
        super().__init__(columns, system)
        self._stream, self._decimal_comma = stream, decimal_comma
        self._delimiter = "\t" if tabs else ";" if decimal_comma else ","
        self._csv = csv.writer(stream, delimiter=self._delimiter, lineterminator="\n")
        self._csv.writerow(map(as_text, self.titles))

    def write(self, values: Mapping[str, Any], computed: Sequence[str] = ()) -> None:
        cells = self._number_cells(values, computed)
        for index, column in self._text_columns:
            cells.insert(index, as_text(self._text(column, values.get(column))))
        line = self._delimiter.join(cells)
        is_plain = line and '"' not in line and "\n" not in line and "\r" not in line
        if is_plain and line.count(self._delimiter) == len(cells) - 1:
            self._stream.write(line + "\n")  # nothing to quote: a fifth of the time of `writerow`
        else:
            self._csv.writerow(cells)

    def _number_cells(self, values: Mapping[str, Any], computed: Sequence[str]) -> list[str]:
        cells = self._number_texts(values, computed)
        is_all_computed = self._numbers.keys().isdisjoint(values)  # else a device may have sent it
        if not is_all_computed and not _ONLY_NUMBERS(";".join(cells)):
            return [self._marked(cell) if _ONLY_NUMBERS(cell) else as_text(cell) for cell in cells]
        return list(map(self._marked, cells)) if self._decimal_comma else cells

    def _marked(self, number: str) -> str:
        return number.replace(".", ",") if self._decimal_comma else number


def refuse_overwriting(source: str, target: str | None) -> None:
    if target and all(map(os.path.isfile, (source, target))) and os.path.samefile(source, target):
        raise UserError(f"{target} is the file that is read; give --out another name")


@contextmanager
def open_output(path: str | Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that replaces an older one only once it is complete."""
    if path is None or path == "-":
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8")  # a code page would turn names into ???
        yield sys.stdout
        return
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device stays what it is
        with open(path, "w", encoding="utf-8", newline="") as stream:
            yield stream
        return
    target = Path(path).resolve()
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with open(partial, "w", encoding="utf-8", newline="") as stream:
            yield stream
        os.replace(partial, target)
    except OSError as error:
        if error.filename == str(partial):
            error.filename = str(path)
        raise
    finally:
        with suppress(FileNotFoundError, NotADirectoryError):
            partial.unlink()
