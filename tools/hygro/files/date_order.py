"""Settles whether 03/04/26 is in March or in April, from the file's own dates if they can tell."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from itertools import pairwise

from hygro.errors import UserError
from hygro.files import stamps
from hygro.files.header import Header, shortened

_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_ENOUGH_DAYS = 40  # by then a 13th has come, unless the file has one row a month
_STATED = {"dmy": r"(dd|tt|jj)\W?mm", "mdy": r"mm\W?dd\W?yy", "ymd": r"yy\W?mm\W?dd"}


def find_date_order(
    header: Header, index: int, given: str | None, spell: Callable[[str], str] = str
) -> tuple[str, str]:
    """The order, and a remark on it for the user. Reads as far into the file as it has to."""
    if given:
        return given, _ORDER_WORDS[given]
    days: list[str] = []
    is_within_days = False  # whether it is a log of times of day, not a list of dates
    previous = None
    for stamp in _stamps(header, index, spell):
        if previous and (stamp.day == previous.day or stamp.clock != previous.clock):
            is_within_days = True
        previous = stamp
        if stamp.day in days[-1:]:
            continue
        if re.match(r"\D*\d{4}", stamp.day):
            return "ymd", ""
        days.append(stamp.day)
        if len(days) == _ENOUGH_DAYS or (len(days) > 2 and len(_readings(days)) == 1):
            break
    readings = _readings(days)
    if len(readings) > 1:
        labels = header.titles[index] + "\n" + header.preamble
        readings = _narrow(readings, days[0], labels, is_within_days)
    if len(readings) > 1:
        meanings = " or ".join(f"{dates[0]}" for dates in readings.values())
        raise UserError(
            f'the date "{shortened(days[0])}" in {header.label(index)} may be {meanings}, and no '
            f"other settles it; give --date-order {'|'.join(readings)}"
        )
    order = next(iter(readings))
    return order, "" if re.search(r"[^\W\d]{3}", "".join(days[:1])) else _ORDER_WORDS[order]


def _stamps(header: Header, index: int, spell: Callable[[str], str]) -> Iterator[stamps.Stamp]:
    for _, cells in header.rows():
        try:
            stamp = stamps.split_stamp(spell(cells[index].strip()))
        except (ValueError, IndexError):
            continue
        if any(stamps.parse_day(stamp.day, order) for order in stamps.ORDERS):
            yield stamp


def _readings(days: list[str]) -> dict[str, list[date]]:
    """The orders that make sense of the most dates. Of those that agree, one is enough."""
    parsed = {
        order: [parsed for day in days if (parsed := stamps.parse_day(day, order))]
        for order in stamps.ORDERS
    }
    most = max(map(len, parsed.values()))
    readings: dict[str, list[date]] = {}
    for order, dates in parsed.items():
        if len(dates) == most and dates not in readings.values():
            readings[order] = dates
    return readings


def _narrow(
    readings: dict[str, list[date]], day: str, labels: str, is_within_days: bool
) -> dict[str, list[date]]:
    stated = [order for order in readings if re.search(_STATED[order], labels, re.IGNORECASE)]
    if len(stated) == 1:
        return {stated[0]: readings[stated[0]]}
    # A log passes from one day to the next. Read the wrong way, it would leap a month at midnight.
    daily = {order: dates for order, dates in readings.items() if _has_next_day(dates)}
    if daily and is_within_days:
        readings = daily
    if re.fullmatch(r"\D*\d+\. ?\d+\. ?\d+\D*", day) and "dmy" in readings:
        return {"dmy": readings["dmy"]}  # those who write dots write the day first
    if "ymd" in readings and len(readings) > 1 and ("/" in day or re.search(r"[^\W\d]{3}", day)):
        del readings["ymd"]  # 21/06/16 and 21-Jun-16 end in the year, unless the log says otherwise
    return readings


def _has_next_day(dates: list[date]) -> bool:
    steps = [abs((later - earlier).days) for earlier, later in pairwise(dates) if later != earlier]
    return bool(steps) and 2 * steps.count(1) >= len(steps)
