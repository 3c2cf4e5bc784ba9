"""Dates and times of day, as people and programs spell them."""

import re
from datetime import UTC, date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from hygro.files.numbers import ungrouped
from hygro.files.vocabulary import fold

ORDERS = ("dmy", "mdy", "ymd")

_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?)(?:[:h時时](?P<minute>\d\d?)(?:[:分](?P<second>\d\d?(?:[.,]\d+)?))?"
    r"|(?=\s?[ap]\.?m\b))(?!\d)\s*(?:(?P<half>[ap])(?:\.?\s?m\b\.?|\b))?"
    r"\s*(?P<utc>z\b|utc|gmt)?\s*(?P<offset>[-+]\d\d?(?::?\d\d)?(?![\d/.-]))?",
    re.IGNORECASE,
)
_DOTTED_CLOCK = re.compile(r"(?<=\d)([ T_]+\d\d?)[.-](\d\d)(?:[.-](\d\d))?$")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(?::?(\d\d))?(\d\d)?(Z?))?")
_HALVES = {"a": "午前|上午|오전", "p": "午後|下午|오후"}
_MONTHS = (
    "jan|ene|gen|янв",
    "feb|fev|фев",
    "mar|mrz|mrt|maa|мар",
    "apr|avr|abr|апр",
    "ma[yijg]|mei|ма[ия]",
    "jun|juin|giu|июн",
    "jul|juil|lug|июл",
    "aug|aou|ago|авг",
    "sep|set|сен",
    "o[ckut]t|окт",
    "nov|ноя",
    "de[czs]|dic|дек",
)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Stamp(NamedTuple):
    day: str  # the date as written, or ""
    clock: timedelta | None  # since midnight; 24:00 is a whole day
    zone: timezone | None


@lru_cache(maxsize=4096)
def split_stamp(text: str) -> Stamp:
    """Separates the time of day from the date. Raises ValueError for a time like 25:70."""
    text = text.strip().lstrip("'")
    if compact := _COMPACT.fullmatch(ungrouped(text)):
        year, month, day, hour, minute, second, utc = compact.groups()
        text = f"{year}-{month}-{day}"
        text += f" {hour}:{minute or 0}:{second or 0}{utc}" if hour else ""
    elif ":" not in text and len(text) > 12:
        text = _DOTTED_CLOCK.sub(lambda match: f"{match[1]}:{match[2]}:{match[3] or 0}", text)
    match = _CLOCK.search(text)
    if not match:
        return Stamp(text, None, None)
    day = (text[: match.start()] + " " + text[match.end() :]).strip()
    return Stamp(day if re.search(r"\d", day) else "", _clock(match, day), _zone(match))


def _clock(match: re.Match[str], rest: str) -> timedelta:
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    half = (match["half"] or "").lower()
    if not rest.isascii():
        half = next((half for half, words in _HALVES.items() if re.search(words, rest)), half)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    if minute > 59 or second > 60 or hour > (23 if minute or second else 24):
        raise ValueError("no such time of day")
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _zone(match: re.Match[str]) -> timezone | None:
    if not match["offset"]:
        return UTC if match["utc"] else None
    digits = match["offset"][1:].replace(":", "")
    hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, 0)
    offset = timedelta(hours=int(hours), minutes=int(minutes))
    return timezone(-offset if match["offset"][0] == "-" else offset)


@lru_cache(maxsize=1024)
def parse_day(text: str, order: str) -> date | None:
    """The date, read in `order` where its spelling leaves a choice. None if there is none such."""
    fields = re.findall(r"\d+", text)
    if len(fields) == 2 and (month := _named_month(text)):
        day, year = reversed(fields) if len(fields[0]) == 4 or order == "ymd" else fields
    elif len(fields) != 3:
        return None
    elif len(fields[0]) == 4 or (order == "ymd" and len(fields[2]) != 4):
        year, month, day = fields
    elif order == "ymd":
        return None
    else:
        day, month, year = fields if order == "dmy" else (fields[1], fields[0], fields[2])
    if len(year) not in (2, 4) or len(day) > 2 or len(str(month)) > 2:
        return None
    try:
        return date(full_year(int(year)), int(month), int(day))
    except ValueError:
        return None


def full_year(year: int) -> int:
    """Two digits stand for 1969 to 2068, as in POSIX."""
    return year if year >= 100 else year + (1900 if year >= 69 else 2000)


def _named_month(text: str) -> int | None:
    for word in reversed(fold(text).split()):  # from the end, since "mar." is also a Tuesday
        for number, pattern in enumerate(_MONTHS, 1):
            if re.match(pattern, word):
                return number
    return None


def parse_stamp(text: str, order: str) -> datetime:
    """Raises ValueError if the text holds no date."""
    if text[4:5] == "-":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    # Most files put one space between the two, and then each half has been seen before.
    first, _, rest = text.partition(" ")
    day = parse_day(first, order) if rest and first.isascii() else None
    stamp = split_stamp(rest) if day else None
    if stamp is None or stamp.day:
        stamp = split_stamp(text)
        day = parse_day(stamp.day, order)
    if day is None:
        raise ValueError("no such date")
    return datetime(day.year, day.month, day.day, tzinfo=stamp.zone) + (stamp.clock or timedelta())


def from_serial(days: float) -> datetime:
    """A spreadsheet's day count. Its last digits are noise, so it is rounded to the second."""
    return _SPREADSHEET_EPOCH + timedelta(seconds=round(days * 86400))


def from_unix(seconds: float) -> datetime:
    return _UNIX_EPOCH + timedelta(seconds=seconds)
