"""The one CSV writer: a single header row of keys, and cells that a spreadsheet reads as meant."""

import csv
import json
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from humidair.quantities import AIR_KEYS, KEYS
from hygro.errors import UserError

if TYPE_CHECKING:
    from instrument.measure.reading import Reading

UNCERTAINTY_COLUMN = "pressure_dew_point_uncertainty_k"
_AFTER_PRESSURE = AIR_KEYS.index("pressure_pa") + 1
AIR_COLUMNS = ("time", *AIR_KEYS[:_AFTER_PRESSURE], "probe_c", *AIR_KEYS[_AFTER_PRESSURE:], "flags")
MODE_COLUMNS = tuple(key for key in KEYS if key not in AIR_COLUMNS) + (UNCERTAINTY_COLUMN,)
INSTRUMENT_COLUMNS = (*AIR_COLUMNS, *MODE_COLUMNS, "run", "elapsed_s", "mode", "fault", "setup")
NUMBER_COLUMNS = frozenset((*KEYS, UNCERTAINTY_COLUMN, "run", "elapsed_s"))

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell as a formula."""
    return "'" + text if text.lstrip(" \n").startswith(_FORMULA_STARTS) else text


class CsvWriter:
    """Decimal commas come with semicolons between cells, as those spreadsheets expect."""

    def __init__(self, stream: TextIO, columns: Sequence[str], decimal_comma: bool = False) -> None:
        self._columns = tuple(columns)
        self._decimal_comma = decimal_comma
        self._setup: object = None
        self._csv = csv.writer(stream, delimiter=";" if decimal_comma else ",", lineterminator="\n")
        self._csv.writerow(map(as_text, self._columns))

    def write(self, values: Mapping[str, Any]) -> None:
        """Write one row. A value that is absent or None is an empty cell."""
        self._csv.writerow([self._cell(column, values.get(column)) for column in self._columns])

    def write_reading(self, reading: "Reading", setup: Mapping[str, Any], **more: Any) -> None:
        """Write an instrument's reading; `more` fills `time`, `run` and `elapsed_s`."""
        values: dict[str, Any] = {key: reading.text(key) for key in reading.keys}
        values[UNCERTAINTY_COLUMN] = declared_uncertainty(reading)
        values.update(flags=reading.flag_names(), fault=reading.fault, setup=setup)
        self.write({**values, "mode": setup.get("mode"), **more})

    def _cell(self, column: str, value: Any) -> str:
        if value is None or value == "":
            return ""
        if column in NUMBER_COLUMNS:
            return self._number(str(value))
        if column == "setup":
            # It is long and seldom changes, so it stands only where it does.
            changed, self._setup = value != self._setup, value
            return json.dumps(value, separators=(",", ":")) if changed else ""
        if column == "time":
            return as_text(str(value).replace("T", " ", 1))  # Excel takes the T form for text
        return as_text(" ".join(value) if isinstance(value, list | tuple) else str(value))

    def _number(self, text: str) -> str:
        try:
            float(text)
        except ValueError:
            return as_text(text)
        return text.replace(".", ",") if self._decimal_comma else text


def declared_uncertainty(reading: "Reading") -> str | None:
    """The one uncertainty that a CSV carries, since an ISO 8573-3 declaration has to state it."""
    if reading.fault or "pressure_dew_point_c" not in reading.keys:
        return None
    uncertainty_k = reading.uncertainty("pressure_dew_point_c")
    return None if uncertainty_k is None else f"{uncertainty_k:.2f}"


def refuse_overwriting(source: str, target: str | None) -> None:
    if target and all(map(os.path.isfile, (source, target))) and os.path.samefile(source, target):
        raise UserError(f"{target} is the file that is read; give --out another name")


@contextmanager
def open_output(path: str | Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that replaces an older one only once it is complete."""
    if path is None or path == "-":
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
        partial.unlink(missing_ok=True)
