"""Bytes to lines of text, in whatever encoding they came, and never more of them than is sane."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from hygro.errors import UserError
from hygro.files.vocabulary import is_spelled_out, named_quantity

MAX_LINE_CHARACTERS = 100_000
_HEAD_BYTES = 65_536
_MARKS = (  # UTF-32 first: its little-endian mark begins like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac-roman", "cp1250", "cp1251", "cp932", "gbk", "cp949", "big5")
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
# A logger that loses power leaves zero bytes, and files that were joined a byte-order mark each.
_TIDIED = str.maketrans(
    "０１２３４５６７８９．－：／", "0123456789.-:/", "\0\x1a\ufeff\u200b\u200e\u200f"
)


def find_encoding(stream: BinaryIO) -> str:
    stream.seek(0)
    head = stream.read(_HEAD_BYTES)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and delimiters leave every other byte zero.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
    broken = text.count("\ufffd")
    if not broken:
        return "utf-8"
    # Numbers are the same in every code page. Only the titles can tell them apart.
    is_mostly_utf8 = sum(not letter.isascii() for letter in text) >= 2 * broken
    pages = ("utf-8", *_CODE_PAGES) if is_mostly_utf8 else _CODE_PAGES
    return max(pages, key=lambda page: _sense(head[:8192], page))


def _sense(head: bytes, encoding: str) -> int:
    """How much of the text is recognised when it is read in this encoding."""
    text = head.decode(encoding, "replace")
    cells = {cell[:200] for cell in re.split(r"[\r\n\t;,|]", text) if not cell.isascii()}
    degrees = sum(bool(re.search(r"(?<!Â)[°º] ?[CFС]\b|[℃℉]", cell)) for cell in cells)
    keys = {key for cell in cells if (key := named_quantity(cell)) and is_spelled_out(cell, key)}
    return degrees + len(keys)


def read_lines(stream: BinaryIO, encoding: str) -> Iterator[tuple[int, str]]:
    """Numbered lines from the start of the stream, without their endings."""
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors="replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_CHARACTERS), ""), 1):
            if len(line) >= MAX_LINE_CHARACTERS and line.strip("\0"):
                raise UserError(
                    f"line {number} is over {MAX_LINE_CHARACTERS:,} characters long; "
                    "give a table with one reading a line"
                )
            yield number, tidied(line.rstrip("\n"))
    except UnicodeError:
        raise UserError(f"the file is not in {encoding}; give another --encoding") from None
    finally:
        if not stream.closed:
            text.detach()  # else the wrapper would close the stream, which is read more than once


def tidied(text: str) -> str:
    return text if text.isascii() and text.isprintable() else text.translate(_TIDIED)


def is_binary(stream: BinaryIO, encoding: str) -> bool:
    stream.seek(0)
    head = stream.read(4096).decode(encoding, "replace")
    return len(_CONTROLS.findall(head)) > len(head) / 50
