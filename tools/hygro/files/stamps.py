"""Dates and times of day, as people and programs spell them."""

import re
from datetime import UTC, date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from hygro.files.numbers import ungrouped
from hygro.files.time_words import half_of_day, is_understood, is_weekday, month_named, words_of

ORDERS = ("dmy", "mdy", "ymd")

_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?)(?:(?:[:h時时]|시 ?)(?P<minute>\d\d?)"
    r"(?:(?:[:分]|분 ?|m(?=\d))(?P<second>\d\d?(?:[.,]\d+)?))?|(?=\s?[ap]\.? ?m\b|[時时시]))(?!\d)"
    r"\s*(?P<after>(?:(?!z\b|utc|gmt)[^\d\s+/-]+\s*)*)"
    r"(?P<utc>z\b|utc|gmt)?\s*(?P<offset>[-+]\d\d?(?::?\d\d)?(?![\d/.-]))?",
    re.IGNORECASE,
)
_ZONE = r"(?P<zone> ?(?:Z|UTC|GMT|[-+]\d\d:?\d\d)?)"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_DIGITS_CLOCK = r"(?P<hour>\d\d)(?:[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:\.\d+)?))?)?"
_COMPACT = re.compile(rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?:[-T _:.]?{_DIGITS_CLOCK}{_ZONE})?")
_ORDINAL = re.compile(rf"{_YEAR}[-/:. _]?(?P<day>\d\d\d)(?:[-T _:/]?{_DIGITS_CLOCK}{_ZONE})?")
# After a whole date: "10.15.30", "10-15", "1015", or a clock that is joined on by a colon.
_LOOSE_CLOCK = re.compile(
    r"(\d+[-/. ]*(?:[^\W\d]+[-/. ]*|\d+[-/.] ?)\d+\.?(?: [^\W\d]{2,}\.?)?)[ T_:,]+"
    r"(\d\d?)[-.:_]?(\d\d)(?:[-.:_]?(\d\d(?:[.,]\d+)?))?((?:[^\d:.,].*)?)"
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
    text = _spelled_out(text.strip().lstrip("'"))
    match = _CLOCK.search(text)
    if not match:
        return Stamp(text, None, None)
    half, rest = _half_and_rest(text, match)
    return Stamp(rest if re.search(r"\d", rest) else "", _clock(match, half), _zone(match))


def _spelled_out(text: str) -> str:
    """Gives compact forms their dashes and colons, and a day of the year its month."""
    if found := _COMPACT.fullmatch(ungrouped(text)):
        day = f"{found['year']}-{found['month']}-{found['day']}"
    elif found := _ORDINAL.fullmatch(text):
        day = str(from_day_of_year(int(found["year"]), int(found["day"])).date())
    elif hourly := re.fullmatch(r"(\d{4}[-/]\d\d[-/]\d\d)[ T_:](\d\d)", text):
        return f"{hourly[1]} {hourly[2]}:00"
    elif loose := _LOOSE_CLOCK.fullmatch(text):
        return "{} {}:{}:{}{}".format(*loose.groups("0"))
    else:
        return text
    clock = " {hour}:{minute}:{second}{zone}".format(**found.groupdict("0"))
    return day + clock if found["hour"] else day


def punctuated(digits: str) -> str:
    """For 250514, 14052025 and 2505140900, whose digits alone do not show that they are dates."""
    if re.fullmatch(r"\d{5}", digits):  # a year, and a day of it
        return f"{full_year(int(digits[:2]))}-{digits[2:]}"
    has_century = re.fullmatch(r"\d{4}(19|20)\d\d(\d{4}|\d{6})?", digits) and len(digits) != 12
    day, clock = (digits[:8], digits[8:]) if has_century else (digits[:6], digits[6:])
    if not digits.isdecimal() or len(day) < 6 or len(clock) not in (0, 4, 6):
        return digits
    return f"{day[:2]}-{day[2:4]}-{day[4:]} {clock}".strip()


def _half_and_rest(text: str, clock: re.Match[str]) -> tuple[int | None, str]:
    """What AM or PM next to the clock adds to it, and all the rest of the text."""
    before, after = text[: clock.start()], clock["after"].split()
    end, half = text[clock.end() :], None
    for count in (2, 1):  # "p. m." is two words
        if half is None and (half := half_of_day("".join(after[:count]))) is not None:
            after = after[count:]
    word = re.split(r"[\d日일]", before)[-1].strip(" ,.")
    # In front, "a" is a preposition, and "Sa" is Saturday rather than Vietnamese for AM.
    if half is None and word != "a" and (half := half_of_day(word)) is not None:
        if word.istitle() and is_weekday(word.lower()):
            half = None
        else:
            before = before[: before.rindex(word)]
    return half, " ".join((before.strip(), *after, end)).strip()


def strange_words(text: str) -> list[str]:
    """The words of a date or time that play no part in how it is read, as they are written."""
    text = _spelled_out(text)
    clock = _CLOCK.search(text)
    rest = _half_and_rest(text, clock)[1] if clock else text
    words = re.findall(r"[^\s\d,;:()\[\]+/_-]+", rest)
    return [word for word in words if not all(map(is_understood, words_of(word)))]


def _clock(match: re.Match[str], half: int | None) -> timedelta:
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if half is not None and hour <= 12:
        hour = hour % 12 + half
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
    """Since "mar." is also a Tuesday, a word that is only a month wins; else the last."""
    words = [word for word in reversed(words_of(text)) if month_named(word)]
    if len(words) > 1:
        words.sort(key=is_weekday)
    return month_named(words[0]) if words else None


def parse_stamp(text: str, order: str) -> datetime:
    """Raises ValueError if the text holds no date."""
    if text[4:5] == "-":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    # Most files put one space between the two, and then each half has been seen before.
    first, _, rest = text.partition(" ")
    day = parse_day(first, order) if rest and first[-1].isdigit() else None
    stamp = split_stamp(rest) if day else None
    if stamp is None or stamp.day:
        stamp = split_stamp(text)
        day = parse_day(stamp.day, order)
    if day is None:
        raise ValueError("no such date")
    return datetime(day.year, day.month, day.day, tzinfo=stamp.zone) + (stamp.clock or timedelta())


def from_day_of_year(year: int, day: float) -> datetime:
    """1 January is day 1. A fraction is rounded to the minute, which is all its digits hold."""
    start = datetime(full_year(year), 1, 1)
    if not 1 <= day < (start.replace(year=start.year + 1) - start).days + 1:
        raise ValueError("no such day of the year")
    return start + timedelta(minutes=round((day - 1) * 1440))


def from_serial(days: float) -> datetime:
    """A spreadsheet's day count. Its last digits are noise, so it is rounded to the second."""
    return _SPREADSHEET_EPOCH + timedelta(seconds=round(days * 86400))


def from_unix(seconds: float) -> datetime:
    return _UNIX_EPOCH + timedelta(seconds=seconds)
