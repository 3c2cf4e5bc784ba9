"""The instrument's list of places: reading one from a text file, and sending it."""

import codecs
import csv
import io
import json
import re
import unicodedata
from itertools import zip_longest
from typing import Any

from hygro.errors import UserError
from hygro.files.text import find_encoding, is_binary
from hygro.link.connection import Connection
from instrument.link.session import LONGEST_LIST_LINE
from instrument.log import places

_LARGEST_FILE_BYTES = 100_000
_COMMAND_BYTES = 20  # its number, and `places set`
_TITLES = re.compile("(place|name|room|location)s?", re.IGNORECASE)


def read_names(path: str) -> list[str]:
    """One name a line; empty lines are left out."""
    with open(path, "rb") as file:
        data = file.read(_LARGEST_FILE_BYTES)
        encoding = find_encoding(file)
        if is_binary(file, encoding) or len(data) == _LARGEST_FILE_BYTES:
            raise UserError(f"{path} is not a list of places; give plain text, one name a line")
    try:
        # An old code page cannot be told from so few words, and a wrong guess would be saved.
        text = codecs.decode(data, encoding if encoding.startswith("utf") else "utf-8")
    except UnicodeError:
        raise UserError(f"{path} is not in UTF-8; save it again in that encoding") from None
    text = text.replace("\ufeff", "").replace("\x1a", "")
    if path.lower().endswith((".csv", ".tsv")):
        names = _only_column(path, text)
    else:
        names = [_unquoted(line.strip()) for line in text.splitlines()]
    if not any(names):
        raise UserError(f"{path} has no names; write one a line")
    return list(filter(None, names))


def _only_column(path: str, text: str) -> list[str]:
    """Of a spreadsheet's export, without its title."""
    text = re.sub(r"\Asep=.[\r\n]", "", text)
    # A mark separates only if every row has it, and with no space as in `Hall, east`.
    for mark in ",;\t":
        rows = _rows(text, mark)
        if all(len(row) > 1 and not row[1].startswith(" ") for row in rows):
            break
    else:
        rows = _rows(text, "\x1f")  # which no name holds
    columns = [column for column in zip_longest(*rows, fillvalue="") if "".join(column).strip()]
    if len(columns) > 1:
        raise UserError(f"{path} has {len(columns)} columns; save the one with the names alone")
    names = [_unquoted(cell.strip()) for column in columns for cell in column]
    return names[1:] if names and _TITLES.fullmatch(names[0]) else names


def _rows(text: str, mark: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=mark)
    return [row for row in rows if "".join(row).strip()]


def _unquoted(line: str) -> str:
    """A spreadsheet puts quotes round a name that has a comma."""
    is_quoted = len(line) > 1 and line[0] == line[-1] == '"'
    if is_quoted and '"' not in line[1:-1].replace('""', ""):
        return line[1:-1].replace('""', '"').strip()
    return line


def replace(board: Connection, names: list[str]) -> dict[str, Any]:
    """An empty list brings back the defaults."""
    # The display knows "ü" as one character, not as the letter and accent that macOS may give.
    names = [unicodedata.normalize("NFC", name.strip()) for name in names]
    try:
        places.check(names)
    except ValueError as error:
        raise UserError(str(error)) from None
    text = json.dumps(names, ensure_ascii=False, separators=(",", ":"))
    excess = len(text.encode()) + _COMMAND_BYTES - LONGEST_LIST_LINE
    if excess > 0:
        raise UserError(f"the list is {excess} bytes too long; shorten or leave out some names")
    return board.ask("places set " + text)
