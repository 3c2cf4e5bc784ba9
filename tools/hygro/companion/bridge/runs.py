"""Checks what was downloaded, and makes the CSV of `hygro log download` from it."""

# pyright: reportMissingImports=false

import io

from ubinascii import a2b_base64, crc32  # the built-in one: this build's binascii is slow Python

from hygro.files.reading_cells import INSTRUMENT_COLUMNS, NUMBER_COLUMNS, as_text, cell_text
from hygro.link.logfile import Log
from instrument.log import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_ROWS_A_PART = 50
_parts: "Iterator[dict]" = iter(())


def is_intact(base64: str, crc: int) -> bool:
    try:
        return crc32(a2b_base64(base64)) == crc
    except (ValueError, TypeError):
        return False


def is_whole(pieces: list[str]) -> bool:
    """Whether a file holds nothing but batches with a good CRC."""
    file = io.BytesIO(_joined(pieces))
    return decode.DAMAGED not in decode.scan(lambda _, size: file.read(size))


def begin_csv(runs: list[dict]) -> None:
    """Each has the `run` and `count` of `log list`, and `files`: lists of pieces in base64."""
    global _parts
    _parts = _csv(runs)


def more_csv() -> dict:
    """A part at a time, so that the page can draw and MicroPython collect its garbage.

    The last part has `warnings`.
    """
    return next(_parts)


def _csv(runs: list[dict]) -> "Iterator[dict]":
    warnings: list[str] = []
    log = Log(warnings.append)
    for run in runs:
        for pieces in run.pop("files"):
            log.add_bytes("a file of run %d" % run["run"], _joined(pieces))
            yield {"text": "", "rows": 0}
    lines, rows, setup = [",".join(INSTRUMENT_COLUMNS) + "\n"], 0, None
    for run in runs:
        expected = rows + run["count"]
        for entry in log.entries(run["run"]):
            values = entry.values()
            if values["setup"] == setup:
                del values["setup"]  # it stands only where it changes
            else:
                setup = values["setup"]
            lines.append(
                ",".join([_cell(key, values.get(key)) for key in INSTRUMENT_COLUMNS]) + "\n"
            )
            rows += 1
            if len(lines) >= _ROWS_A_PART:
                yield {"text": "".join(lines), "rows": rows}
                lines = []
        if rows < expected:
            counts = run["run"], run["count"] - (expected - rows), run["count"]
            warnings.append("run %d: only %d of %d readings" % counts)
    yield {"text": "".join(lines), "rows": rows, "warnings": warnings}


def _cell(column: str, value: object) -> str:
    """Quoted as by the `csv` module, which MicroPython lacks."""
    if value is None:
        return ""
    if column in NUMBER_COLUMNS:
        return str(value)
    text = as_text(cell_text(column, value))
    if "," in text or '"' in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


def _joined(pieces: list[str]) -> bytes:
    return b"".join(map(a2b_base64, pieces))
