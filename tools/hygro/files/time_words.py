"""The words that stand in dates and times, in many languages. Babel knows them, from CLDR."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

# Not all of CLDR: among 300 languages, any two letters mean something.
_LANGUAGES = (
    "en es fr de it pt nl sv da nb fi is et lv lt pl cs sk hu ro sl hr sr sr_Latn bg mk sq el tr "
    "ru uk ca eu ga af ar fa he hi th vi id ms zh zh_Hant ja ko"
).split()
_ENGLISH_HALVES = {"am": 0, "a": 0, "pm": 12, "p": 12}
# What other programs write, and CLDR does not have.
_MORE_HALVES = {"vorm": 0, "nachm": 12, "上昼": 0, "凌晨": 0, "早上": 0, "晚上": 12}
_MORE_MONTHS = {"mrz": 3, "maer": 3, "jaen": 1, "janner": 1}
_FILLERS = frozenset(
    "t z utc gmt h hr hrs m min s at on of st nd rd th uhr um den de del a as las la le er uur om "
    "kl klo ore alle hod r godz г года в ч 年 月 日 時 时 分 秒 년 월 일 시 분 초".split()
)
_SHORTEST_STEM = 3


class _Names(NamedTuple):
    halves: dict[str, int]
    months: set[tuple[str, int]]
    weekdays: set[str]


def words_of(text: str) -> list[str]:
    """In lower case, and without digits or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if unicodedata.category(letter)[0] != "M")
    return re.findall(r"[^\W\d_]+", unicodedata.normalize("NFC", plain))


@lru_cache(maxsize=256)
def half_of_day(text: str) -> int | None:
    """The hours that a word for AM or PM adds, however it is dotted. None for any other text."""
    word = "".join(words_of(text))
    if word in _ENGLISH_HALVES or not word or word in _FILLERS - {"de"}:
        return _ENGLISH_HALVES.get(word)
    return _names().halves.get(word)


@lru_cache(maxsize=256)
def month_named(word: str) -> int | None:
    """None also where languages disagree: "listopad" is October in one and November in another."""
    for names in _english_then_all() if word else ():
        whole = {month for name, month in names.months if name == word}
        begun = {month for name, month in names.months if _begins(name, word)}
        if months := whole or begun:
            return months.pop() if len(months) == 1 else None
    return None


@lru_cache(maxsize=256)
def is_weekday(word: str) -> bool:
    return any(
        name == word or _begins(name, word)
        for names in _english_then_all()
        for name in names.weekdays
    )


def is_understood(word: str) -> bool:
    return word in _FILLERS or month_named(word) is not None or is_weekday(word)


def _begins(name: str, word: str) -> bool:
    return len(word) >= _SHORTEST_STEM and name.startswith(word)


def _english_then_all() -> Iterator[_Names]:
    yield _names(1)
    yield _names()  # which takes a third of a second


@cache
def _names(languages: int | None = None) -> _Names:
    from babel import Locale

    halves, months, weekdays = dict(_MORE_HALVES), set(_MORE_MONTHS.items()), set()
    for locale in map(Locale.parse, _LANGUAGES[:languages]):
        for period, words in _spellings(locale.day_periods):
            if period in ("am", "pm"):
                halves["".join(words)] = _ENGLISH_HALVES[period]
        for month, words in _spellings(locale.months):
            if words and len(words[-1]) >= _SHORTEST_STEM:  # the last, for "de maig"
                months.add((words[-1], month))
        weekdays.update(word for _, words in _spellings(locale.days) for word in words)
    return _Names(halves, months, weekdays)


def _spellings(names: Any) -> Iterator[tuple[Any, list[str]]]:
    """Of every grammatical form and every length, but for the single letters."""
    for lengths in names.values():
        for length, spellings in lengths.items():
            if length != "narrow":
                yield from ((meaning, words_of(name)) for meaning, name in spellings.items())
