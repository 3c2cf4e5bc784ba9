"""Fetches runs from the instrument while it goes on logging, and checks every piece."""

import base64
import binascii
import io
from collections.abc import Callable
from typing import Any

from hygro.errors import UserError
from hygro.link.connection import Connection, NoAnswer, Refused
from instrument.log import OPEN, decode, segments

_TRIES = 3
_PIECE_TIMEOUT_S = 3.0

Progress = Callable[[int], object]  # told how many more bytes have arrived


def list_runs(board: Connection) -> list[dict[str, Any]]:
    """What `log list` says of each run, oldest first."""
    runs: list[dict[str, Any]] = []
    following = 0
    while following is not None:
        reply = board.ask(f"log list {following}")
        runs += reply["runs"]
        following = reply["next"]
    return runs


def fetch_run(board: Connection, run: dict[str, Any], progress: Progress) -> dict[str, bytes]:
    """The files of one run, under the names they have on the board."""
    number = run["run"]
    files = {}
    if run["open"]:
        # First, so that whatever is sealed meanwhile is found in the segments.
        files[OPEN] = _fetch_open(board, number)
        progress(len(files[OPEN]))
        run = next(iter(board.ask(f"log list {number}")["runs"]), run)
    if run["segments"]:
        first, last = run["segments"]
        for segment in range(first, last + 1):
            files[segments.name(number, segment)] = _fetch(board, number, segment, progress)
    return {name.rpartition("/")[2]: data for name, data in files.items() if data}


def _fetch_open(board: Connection, number: int) -> bytes:
    """Unlike a segment it is rewritten, perhaps between two pieces. Its own CRC tells."""
    data = b""
    for _ in range(_TRIES):
        data = _fetch(board, number, "open", lambda _: None)
        file = io.BytesIO(data)
        if decode.DAMAGED not in decode.scan(lambda _, size, file=file: file.read(size)):
            break
    return data


def _fetch(board: Connection, number: int, segment: int | str, progress: Progress) -> bytes:
    data = b""
    while True:
        piece, size = _fetch_piece(board, f"log read {number} {segment} {len(data)}")
        if size < len(data):  # the instrument has overwritten it
            return b""
        data += piece
        progress(len(piece))
        if len(data) >= size or not piece:
            return data


def _fetch_piece(board: Connection, command: str) -> tuple[bytes, int]:
    cause = "the data keeps arriving garbled"
    for _ in range(_TRIES):
        try:
            reply = board.ask(command, _PIECE_TIMEOUT_S)
            piece = base64.b64decode(reply["data"], validate=True)
            if binascii.crc32(piece) == reply["crc"]:
                return piece, reply["size"]
        except (NoAnswer, Refused) as error:
            cause = str(error).partition(";")[0]
        except (ValueError, KeyError):
            pass
    raise UserError(
        f"the download failed: {cause}; nothing was erased, so check the cable and retry"
    )
