"""Numbers as files spell them: either decimal mark, grouped digits, markers and suffixes."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_NUMBER = re.compile(r"([-+]?) ?(\d[\d.,' ]*|[.,]\d+)(e[-+]?\d{1,2}(?!\d))? ?(\D.*)?", re.I | re.S)
_ORDINARY = re.compile(r"-?\d{1,30}(\.\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*(?:(?!\1)[.,](\d*))?")
_PLAIN = re.compile(r"\d*[.,]?\d*")
# "+0044,1" packs tenths and a quality code into one cell. It must not pass for 44.1.
_PACKED = re.compile(r"0\d{3,},\d")
_TYPOGRAPHY = str.maketrans("−–\xa0\u202f\u2009\u3000’＋，％٫", "--    '+,%.")
_NO_VALUE = re.compile(
    r"[-—_.*?/x#\s]*|[-+]?(nan?|inf)|n[/.]?[acdv]\.?|null|none|nil|m|mq|miss(ing)?|no ?data"
    r"|undefined|unknown|unavailable|invalid|err(or)?|ovf|#n/?[av]|<na>|\\n|--+[.,]-+.*",
    re.IGNORECASE,
)


class Number(NamedTuple):
    value: float
    suffix: str  # a unit or a quality mark, or ""


def is_missing(cell: str) -> bool:
    return bool(_NO_VALUE.fullmatch(cell.strip().translate(_TYPOGRAPHY)))


def parse_number(cell: str, grouping_mark: str | None = None) -> Number | None:
    """The number in a cell, or None.

    Only "1,013" and "1.013" can be read in two ways. Their mark is a decimal one unless it is
    `grouping_mark`, which callers give for quantities that can reach a thousand.
    """
    if grouping_mark != "." and _ORDINARY.fullmatch(cell):
        return Number(float(cell), "")
    text = cell.translate(_TYPOGRAPHY).strip().lstrip("='\"").rstrip('"')
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    sign, digits, exponent, suffix = match[1], match[2].strip(), match[3] or "", match[4] or ""
    if _PACKED.fullmatch(digits) or re.search(r"\d", re.sub(r"(m|ft)\^?[23]", "", suffix)):
        return None
    plain, grouped = _PLAIN.fullmatch(digits), _GROUPED.fullmatch(digits)
    if grouped and (not plain or grouped[1] == grouping_mark):
        digits = digits.replace(grouped[1], "")
    elif not plain:
        return None
    return Number(float(sign + digits.replace(",", ".") + exponent), suffix.strip())


def ungrouped(cell: str) -> str:
    """A year or a date that was taken for a number: "2,026" and "20260314.0" lose their marks."""
    if re.fullmatch(r"[1-9]\d{0,2}([.,' \xa0\u202f]\d{3})+", cell):
        return re.sub(r"\D", "", cell)
    return re.sub(r"^(\d+)[.,]0+$", r"\1", cell)


def is_number(cell: str) -> bool:
    """False for a title that begins with digits, such as "4711 [°C]" or "2 m temperature"."""
    number = parse_number(cell)
    return number is not None and bool(re.fullmatch(r"[^(\[]{0,6}", number.suffix))


def looks_like_time(cell: str) -> bool:
    return bool(re.search(r"\d:\d\d|\d[-/.]\w+[-/.]\d|^\d{8}", cell))


def find_decimal_mark(cells: Iterable[str]) -> str:
    """The mark that most numbers use, counting only those where it cannot group thousands."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        match = re.fullmatch(r"\D*([\d.,' ]*)([.,])(\d+)\D*", cell)
        if match and is_number(cell) and (len(match[3]) != 3 or len(match[1]) > 3):
            votes[match[2]] += 1
    return "," if votes[","] > votes["."] else "."
