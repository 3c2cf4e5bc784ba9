"""Checks what was downloaded, and makes the CSV of `hygro log download` from it."""

# pyright: reportMissingImports=false

import io

from ubinascii import a2b_base64, crc32  # the built-in one: this build's binascii is slow Python

from hygro.link.entries import Log
from hygro.link.log_csv import Csv
from instrument.log import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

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
    """The next part. The last has `warnings`."""
    return next(_parts)


def _csv(runs: list[dict]) -> "Iterator[dict]":
    warnings: list[str] = []
    log = Log(warnings.append)
    for run in runs:
        for pieces in run.pop("files"):
            log.add_bytes("a file of run %d" % run["run"], _joined(pieces))
            yield {"text": "", "rows": 0}
    table = Csv()
    for run in runs:
        rows_before = table.rows
        for text in table.parts(log.entries(run["run"])):
            yield {"text": text, "rows": table.rows}
        found = table.rows - rows_before
        if found < run["count"]:
            warnings.append("run %d: only %d of %d readings" % (run["run"], found, run["count"]))
    yield {"text": table.rest(), "rows": table.rows, "warnings": warnings}


def _joined(pieces: list[str]) -> bytes:
    return b"".join(map(a2b_base64, pieces))
