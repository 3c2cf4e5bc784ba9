"""`hygro watch`: a board's live readings, as a table or JSON lines."""

import argparse
from contextlib import closing, suppress
from itertools import islice

from humidair import quantities, units
from hygro.errors import UserError
from hygro.link.connection import add_port_argument, connect
from hygro.link.table import Table
from hygro.link.watching import SavedReadings, dated, follow


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument("--json", action="store_true", help="print every quantity, as JSON lines")
    parser.add_argument("--show", metavar="KEYS", help="the table's columns, as in t_c,dew_point_c")
    parser.add_argument("--units", choices=units.SYSTEMS, default="si", help="of the table")
    parser.add_argument("--count", type=int, metavar="N", help="stop after N readings")
    parser.add_argument(
        "--save", metavar="FILE", help="also add the readings to a CSV file, or a .jsonl one"
    )
    parser.add_argument(
        "--decimal-comma", action="store_true", help="save 21,5 with semicolons between cells"
    )


def run(arguments: argparse.Namespace) -> int:
    keys = (arguments.show or "").replace(",", " ").split()
    for key in keys:
        if key not in quantities.KEYS:
            raise UserError(f"there is no key {key}; choose from " + ", ".join(quantities.KEYS))
    if arguments.count is not None and arguments.count < 1:
        raise UserError("--count must be 1 or more; leave it out to watch until Ctrl-C")
    table = Table(keys, arguments.units)
    saved = SavedReadings(arguments.save, arguments.decimal_comma) if arguments.save else None
    with (
        connect(getattr(arguments, "port", None)) as board,
        closing(follow(board)) as lines,
        suppress(KeyboardInterrupt),  # the usual way to finish
    ):
        for line in islice(lines, arguments.count):
            if saved:
                saved.add(line, board)
            print(line if arguments.json else "\n".join(table.lines(dated(line))), flush=True)
    return 0
