"""Finds and opens the log files that were copied off a board."""

import io
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from hygro.errors import UserError
from hygro.link.entries import Entry, Log
from instrument.log import decode

SUFFIX = ".hyg"
_SNIFF_BYTES = 4096


def is_log(path: str | Path) -> bool:
    """True for a log file, under any name, and for a folder of them."""
    path = Path(path)
    if path.is_dir():
        return bool(_files_in(path))
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = io.BytesIO(file.read(_SNIFF_BYTES))
    found = decode.scan(lambda _, size: start.read(size))
    return path.suffix == SUFFIX or any(batch != decode.DAMAGED for batch in found)


def open_log(paths: Iterable[str | Path], on_damage: Callable[[str], None] | None = None) -> Log:
    log = Log(on_damage)
    for path in map(Path, paths):
        path.stat()  # for the usual message if it is not there
        if not is_log(path):
            raise UserError(f"{path} is not a log; give {SUFFIX} files, or the folder they are in")
        for name in _files_in(path) if path.is_dir() else [path]:
            with name.open("rb") as file:
                log.add(str(name), file)
    if not log.runs():
        raise UserError("nothing there can be read as a log; copy it from the board again")
    return log


def read_log(
    path: str | Path, on_damage: Callable[[str], None] | None = None, run: int | None = None
) -> Iterator[Entry]:
    """The readings of one run, or of all, in a file or folder."""
    log = open_log([path], on_damage)
    for number in choose_runs(log.runs(), [] if run is None else [run]):
        yield from log.entries(number)


def choose_runs(present: list[int], wanted: list[int]) -> list[int]:
    """Those wanted, or all if none is named."""
    for number in wanted:
        if number not in present:
            listed = ", ".join(map(str, present)) or "none"
            raise UserError(f"there is no run {number}; the runs are: {listed}")
    return sorted(set(wanted)) or present


def _files_in(folder: Path) -> list[Path]:
    """`mpremote cp -r` may have copied the log's folder, or one of those above it."""
    for place in (folder, folder / "log", folder / "data" / "log"):
        # macOS leaves a hidden twin of each file on a memory stick.
        if found := sorted(place.glob("[!.]*" + SUFFIX)):
            return found
    return []
