"""`hygro convert`: a file of readings as CSV or a workbook, with every quantity computed."""

import argparse
import gc
import sys
from itertools import chain

from hygro.files import options, saving


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", help="CSV or other text, .xlsx, EPW, JSON lines or a log; - is stdin"
    )
    saving.add_arguments(parser)
    options.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from hygro.files.reader import open_air
    from hygro.files.writer import NUMBER_COLUMNS, refuse_overwriting

    gc.set_threshold(50_000)  # rows hold no cycles, and looking for some takes a tenth of the time
    refuse_overwriting(arguments.file, arguments.out)
    progress = bool(arguments.out) or not sys.stdout.isatty()  # else rows would run through the bar
    with (
        saving.from_arguments(arguments).open() as begin,  # first, so a bad name is refused at once
        open_air(arguments.file, options.from_arguments(arguments), progress=progress) as air,
    ):
        keys = tuple(key for key in air.columns if key in NUMBER_COLUMNS)
        rows = air.with_texts(keys)
        first = next(rows)  # a file without readings is refused before anything is written
        writer = begin(air.columns)
        for row, texts in chain([first], rows):
            writer.write(row.cells(), texts)
    return 0
