"""Writes logged runs as a table, with quantities derived here by the instrument's own code."""

import os
from pathlib import Path

from hygro.errors import UserError
from hygro.files.saving import Destination
from hygro.files.writer import INSTRUMENT_COLUMNS
from hygro.link.entries import Log


def refuse_to_replace(path: str | None, force: bool) -> None:
    """An earlier file may be the only copy of what has since been erased from the board."""
    if path and not force and Path(path).is_file() and Path(path).stat().st_size:
        raise UserError(f"{path} exists; choose another name, or add --force to replace it")


def write_runs(log: Log, runs: list[int], destination: Destination) -> dict[int, int]:
    """Returns how many readings of each run were written."""
    counts = dict.fromkeys(runs, 0)
    with destination.open() as begin:
        writer = begin(INSTRUMENT_COLUMNS)
        for run in runs:
            for entry in log.entries(run):
                writer.write(entry.values())
                counts[run] += 1
    if (path := destination.path) and Path(path).is_file():
        with open(path, "r+b") as file:
            os.fsync(file.fileno())  # the board's copy may be erased next
    return counts
