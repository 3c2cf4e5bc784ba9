"""Follows the instrument's stream of readings, and saves them as they come."""

import io
import json
from collections.abc import Generator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from hygro.errors import UserError
from hygro.files.writer import INSTRUMENT_COLUMNS, CsvWriter
from hygro.link.connection import Connection, NoAnswer

# The stream is asked for a while at a time, so that it ends by itself if the cable is pulled.
_LEASE_S = 60
_RENEW_AFTER_READINGS = 10
_QUIET_S = 2.5
_LONGEST_HEADER = 4096


def follow(board: Connection) -> Generator[str, None, None]:
    """Each reading's JSON line. Carries on after the instrument restarts."""
    try:
        while True:
            try:
                board.ask(f"stream {_LEASE_S}")
            except NoAnswer:
                board.ask(f"stream {_LEASE_S}")  # the first may have met a restart
            for _ in range(_RENEW_AFTER_READINGS):
                line = board.next_reading(_QUIET_S)
                if line is None:
                    break
                yield line
    finally:
        with suppress(UserError):
            board.ask("stream 0", timeout_s=1)


def dated(line: str) -> dict[str, Any]:
    """The reading's fields. If the instrument does not know the time, the computer's is marked."""
    reading = json.loads(line, parse_float=_Digits)
    if reading["time"] is None:
        reading["time"] = datetime.now().isoformat(timespec="seconds")
        reading["flags"].append("time_from_computer")
    return reading


class _Digits(float):
    """A number that is written out again with the digits that the instrument sent."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


class SavedReadings:
    """Adds to a CSV file, or to JSON lines if the name ends in .jsonl. Nothing is held back."""

    def __init__(self, path: str, decimal_comma: bool) -> None:
        self._path = Path(path)
        self._buffer = io.StringIO()
        self._writer = None
        if self._path.suffix.lower() not in (".jsonl", ".ndjson", ".json"):
            self._writer = CsvWriter(self._buffer, self._columns(), decimal_comma)
        self._pending = self._take()
        if self._path.is_file() and self._path.stat().st_size:
            self._pending = self._continuation(self._pending or '{"time":')

    def add(self, line: str, board: Connection) -> None:
        if self._writer:
            setup = board.ask("info")["setup"]
            self._writer.write({**dated(line), "mode": setup["mode"], "setup": setup})
        else:
            self._buffer.write(line + "\n")
        with self._path.open("a", encoding="utf-8", newline="") as file:
            file.write(self._pending + self._take())
        self._pending = ""

    def _columns(self) -> tuple[str, ...]:
        """A file begun by an earlier release ends at `setup`, and goes on as it began."""
        if self._path.is_file():
            with self._path.open("rb") as file:
                if file.readline(_LONGEST_HEADER).rstrip().endswith(b"setup"):
                    return INSTRUMENT_COLUMNS[: INSTRUMENT_COLUMNS.index("setup") + 1]
        return INSTRUMENT_COLUMNS

    def _continuation(self, expected_start: str) -> str:
        """What must precede a new row in a file that already has some."""
        with self._path.open("rb") as file:
            if file.read(len(expected_start)) != expected_start.encode():
                raise UserError(
                    f"{self._path} holds something else, or has other columns; choose another name"
                )
            file.seek(-1, io.SEEK_END)
            return "" if file.read() == b"\n" else "\n"

    def _take(self) -> str:
        text = self._buffer.getvalue()
        self._buffer.seek(0)
        self._buffer.truncate()
        return text
