"""The instrument's binary logs, as rows."""

import json
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from hygro.errors import UserError
from hygro.files.journal import Journal
from hygro.files.options import Options
from hygro.files.row import Logged, Row
from hygro.link.logfile import read_log

_EPOCH = datetime(1970, 1, 1)  # the instrument's clock holds local time, with no zone


def log_rows(path: Path, options: Options, journal: Journal) -> Iterator[Row]:
    if options.columns or options.units or options.where or options.stated_pressure_pa():
        raise UserError(
            "a log knows its own columns, units and pressure; to change them, convert it first"
        )
    journal.note("a Hygro log")
    setup, setup_text = None, ""
    entries = read_log(path, lambda sentence: journal.note(f"warning: {sentence}"), options.run)
    for count, entry in enumerate(entries, 1):
        if entry.setup is not setup:
            setup, setup_text = entry.setup, json.dumps(entry.setup)
        sample = entry.sample
        yield Row(
            count,
            Logged((sample.t, sample.rh, sample.probe, sample.pressure, sample.flags), setup_text),
            None if entry.time is None else _EPOCH + timedelta(seconds=entry.time),
            entry.elapsed_s,
            tuple(entry.marks),
            entry.run,
            entry.setup,
            place=entry.place,
        )
