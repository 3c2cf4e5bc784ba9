"""Calibration records to and from a file on the computer."""

import json
from pathlib import Path
from typing import Any

from hygro.errors import UserError
from hygro.files.writer import open_output
from hygro.link.connection import Connection
from instrument.measure.calibration import CALIBRATION_VERSION
from instrument.measure.calibration_rules import check_records

_FORMAT = "hygro calibration"
_LARGEST_BYTES = 1 << 20


def write_backup(path: str, records: dict[str, Any]) -> None:
    content = {"format": _FORMAT, "version": CALIBRATION_VERSION, "calibration": records}
    with open_output(path) as stream:
        stream.write(json.dumps(content, indent=2, sort_keys=True) + "\n")


def read_backup(path: str) -> dict[str, Any]:
    """The records in a backup, checked by the instrument's own rules."""
    with Path(path).open("rb") as file:
        data = file.read(_LARGEST_BYTES)
    try:
        content = json.loads(data)  # given bytes, it copes with a BOM and with UTF-16
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise UserError(f"{path} is not a calibration backup; make one with `hygro config backup`")
    if content.get("version") != CALIBRATION_VERSION:
        raise UserError(f"{path} is from another version of hygro; upgrade to restore it")
    records = content.get("calibration", [])
    try:
        check_records(records)
    except ValueError as error:
        raise UserError(f"{path} was not restored: {error}") from error
    return records


def restore(board: Connection, records: dict[str, Any]) -> None:
    """Replace the records of the sensors named. Other sensors keep theirs."""
    try:
        check_records(board.ask("calibration")["calibration"] | records)
    except ValueError as error:
        raise UserError(f"nothing was restored: {error}") from error
    for serial, kinds in records.items():  # one at a time, to fit a line
        text = json.dumps({serial: kinds}, separators=(",", ":"))
        if board.ask("calibration restore " + text)["calibration"].get(serial) != kinds:
            raise UserError(f"the records of sensor {serial} arrived garbled; restore them again")
