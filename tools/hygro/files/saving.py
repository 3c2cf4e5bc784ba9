"""Where a table is written and in what form: the flags that say so, and the writer for them."""

import argparse
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from humidair.units import SYSTEMS
from hygro.errors import UserError
from hygro.files.writer import CsvWriter, TableWriter, open_output

_TEXT_ENDINGS = ("csv", "tsv", "txt", "dat", "log", "out", "tmp")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--out", metavar="FILE", help=".csv, .tsv or .xlsx; default: standard output")
    add("--units", choices=SYSTEMS, type=str.lower, default="si", help="metric or inch-pound")
    add("--decimal-comma", action="store_true", help="write 21,5, with semicolons between cells")


def ending_of(path: str | None) -> str:
    """ "" where the name promises no format: a pipe, "cellar" or "cellar.2026"."""
    ending = Path(path or "").suffix[1:].lower()
    is_stream = bool(path and os.path.exists(path) and not os.path.isfile(path))
    return "" if is_stream or not any(map(str.isalpha, ending)) else ending


@dataclass
class Destination:
    path: str | None
    system: str = "si"
    decimal_comma: bool = False

    def __post_init__(self) -> None:
        if ending_of(self.path) not in ("", "xlsx", *_TEXT_ENDINGS):
            raise UserError(
                f"a .{ending_of(self.path)} file cannot be written; "
                "give --out a name that ends in .csv, .tsv or .xlsx"
            )

    @contextmanager
    def open(self) -> Iterator[Callable[[Sequence[str]], TableWriter]]:
        """Gives a function that takes the columns, writes their titles and returns the writer."""
        ending = ending_of(self.path)
        with open_output(self.path) as stream:
            if ending == "xlsx":
                from hygro.files.sheet_writer import SheetWriter, new_sheet  # slow to import

                with new_sheet(stream.buffer) as sheet:
                    yield lambda columns: SheetWriter(sheet, columns, self.system)
            else:
                tabs = ending == "tsv"
                yield lambda columns: CsvWriter(
                    stream, columns, self.decimal_comma, self.system, tabs
                )


def from_arguments(arguments: argparse.Namespace) -> Destination:
    return Destination(arguments.out, arguments.units, arguments.decimal_comma)
