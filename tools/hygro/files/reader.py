"""The one reader of air in files. It serves `convert`, `chart`, `report` and `sim --air`."""

import gzip
import os
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO, cast

from tqdm import tqdm

from hygro.errors import UserError
from hygro.files import grids, text
from hygro.files.computing import BATCH_ROWS, computed
from hygro.files.header import find_header, shortened
from hygro.files.joining import joined
from hygro.files.journal import Journal
from hygro.files.layout import find_layout
from hygro.files.logs import log_rows
from hygro.files.options import DELIMITERS, Options
from hygro.files.row import Logged, Row
from hygro.files.table import Table
from hygro.files.writer import INSTRUMENT_COLUMNS
from hygro.link.logfile import is_log


@dataclass
class AirFile:
    """Iterate over it, once, for a `Row` for each reading."""

    journal: Journal
    columns: tuple[str, ...]  # of a CSV that would hold all of it
    is_typical_year: bool  # its months may come from different years
    preamble: list[str]  # the lines above the table, which often name the instrument
    _unsolved: Iterable[Row]
    _stream: BinaryIO | None
    _progress: bool

    def __iter__(self) -> Iterator[Row]:
        return self.rows()

    def rows(self, keys: tuple[str, ...] = ()) -> Iterator[Row]:
        """A caller that names the keys it will want has them computed in bulk."""
        for row, texts in self.with_texts(keys):
            row.texts = dict(zip(keys, texts)) | row.texts
            yield row

    def with_texts(self, keys: tuple[str, ...]) -> Iterator[tuple[Row, list[str]]]:
        """The same, but with the computed texts beside each row, in the order of `keys`."""
        journal = self.journal
        with _naming(journal.name), self._bar() as bar:
            outcomes = computed(self._unsolved, keys, bool(keys))
            for count, (row, (texts, _, problem)) in enumerate(outcomes):
                if count % BATCH_ROWS == 0:
                    bar.update((self._stream.tell() if self._stream else count) - bar.n)
                if problem is None:
                    journal.reading()
                    yield row, texts.split(",")
                    continue
                journal.refused.append((row, problem))
                if isinstance(row.given, Logged):
                    journal.faults[problem] += 1
                else:
                    journal.bad_row(row.line, problem)
            if not journal.readings:
                cause = journal.bad_rows[0] if journal.bad_rows else journal.tally()
                raise UserError(f"no row holds a reading ({cause}); check the columns and units")
        journal.close()

    def _bar(self) -> tqdm:
        size = os.fstat(self._stream.fileno()).st_size if self._stream else None
        return tqdm(
            total=size,
            unit="B" if self._stream else " readings",
            unit_scale=True,
            delay=0.5,
            leave=False,
            disable=None if self._progress else True,  # None: unless standard error is a terminal
        )


@contextmanager
def open_air(
    path: str | Path,
    options: Options | None = None,
    *,
    times: bool = True,
    progress: bool = True,
    hold: bool = False,
) -> Iterator[AirFile]:
    """Works out how to read the file, or raises UserError. "-" is standard input."""
    options = options or Options()
    journal = Journal("standard input" if path == "-" else Path(path).name or str(path), hold)
    with ExitStack() as stack:
        with _naming(journal.name):
            if (os.path.isfile(path) or os.path.isdir(path)) and is_log(Path(path)):
                rows = log_rows(Path(path), options, journal)
                columns = tuple(column for column in INSTRUMENT_COLUMNS if column != "fault")
                air = AirFile(journal, columns, False, [], rows, None, progress)
            else:
                stream, rewindable = _open(path, stack)
                header = find_header(_grids(rewindable, options), options)
                header, options = joined(header, options, journal, stack)
                table = Table(find_layout(header, options, times, journal.note), journal)
                preamble = [shortened(line, 120) for line in header.preamble.splitlines()]
                air = AirFile(
                    journal, table.columns(), header.is_epw, preamble, table, stream, progress
                )
        yield air


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        raise UserError(f"{name}: {error}") from None
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise UserError(f"{name}: the compressed file is damaged; fetch it again") from None


def _open(path: str | Path, stack: ExitStack) -> tuple[BinaryIO, BinaryIO]:
    """The file as it is stored, and its content, which can be read more than once."""
    stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
    if path == "-" or not stream.seekable():
        copy = stack.enter_context(tempfile.TemporaryFile())
        shutil.copyfileobj(stream, copy)
        stream = cast(BinaryIO, copy)
    stream.seek(0)
    is_compressed = stream.read(2) == b"\x1f\x8b"
    stream.seek(0)
    return stream, cast(BinaryIO, gzip.GzipFile(fileobj=stream)) if is_compressed else stream


def _grids(stream: BinaryIO, options: Options) -> list[grids.Grid]:
    """The ways in which the content may be a table, the likeliest first."""
    if stream.read(4) == b"PK\x03\x04":
        from hygro.files.workbook import sheet_grids  # openpyxl takes 0.2 s to import

        return sheet_grids(stream, options.sheet)
    encoding = options.encoding or text.find_encoding(stream)
    if text.is_binary(stream, encoding):
        raise UserError("this is not text, an .xlsx workbook or a Hygro log; export it as CSV")
    head = [line.strip() for _, line in islice(text.read_lines(stream, encoding), 20)]
    if sum(bool(re.match(r'\{\s*"', line)) for line in head) * 2 >= max(sum(map(bool, head)), 1):
        return [grids.json_grid(stream, encoding)]
    if re.match(r'\s*(\[\s*)?\{\s*"|<[?!a-z]', "".join(head)):
        raise UserError("this is a JSON, XML or HTML document; give CSV, or one JSON object a line")
    delimiters = [options.delimiter] if options.delimiter else list(DELIMITERS.values())
    if " " in delimiters:
        delimiters.insert(-1, grids.ALIGNED)
    return [grids.delimited_grid(stream, encoding, delimiter) for delimiter in delimiters]
