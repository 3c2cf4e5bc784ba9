"""Finds a unit inside a longer text: "Temp, °C (S/N 12)", "pressure_mbar", "TempF"."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from humidair import units
from hygro.calculator.spellings import find_unit
from hygro.files.vocabulary import fold

_SCALES = {"c": "°C", "f": "°F", "k": "K"}
# A degree sign often arrives as an o, a star, a question mark or a replacement character.
_DEGREES = re.compile(
    r"(?:[°º˚]\s?|(?<![a-z])(?:deg(?:rees?)?|grad(?:en|os|i)?)[\s._]*)([cfk])(?![a-z])"
    r"|(?-i:(?:[*?\ufffd]|\bo)([CF])\b)|(c)elsius|(c)entigrade|(f)ahrenheit|(k)elvin",
    re.IGNORECASE,
)
_LOOK_ALIKES = str.maketrans({"℃": "°C", "℉": "°F", "С": "C", "％": "%", "_": " "})
_BARE_LETTER = re.compile(r"(?:\b|temp|tmp|dwp|dewpt|bulb|air ?t)([cfk])\b(?! type| temp)")
_TENTHS = re.compile(r"(?<![\d.])(?:0[.,]1(?!\d)|1/10\b|tenths?\b|[x*×] ?10\b)", re.IGNORECASE)
# Units that nothing read here has. The shorter they are, the more clearly they must be units.
_WATER_COLUMN = r"""(in(ch(es)?)?|mm|cm|ft|["″])[\s._]*(of )?(w\.?[cgs]|h[2₂]o|aq|water)|iw[cg]"""
_LONG_UNITS = r"psid|volts?|cfm|rpm|lux|mph|km/h|m/s|l/s|m[3³]/h|w/m\^?[2²]|[µμu]g/m[3³]"
_SHORT_UNITS = "mV|mA|kW|kWh|mm|lx|ppm|ppb|Hz|ms|[Oo]hms?|dBm?"
_FOREIGN = re.compile(
    rf"(?i:(?<![a-z])({_WATER_COLUMN}|{_LONG_UNITS})(?![a-z]))"
    rf"|[(\[]\s*(in )?(0[.,]1 ?)?({_SHORT_UNITS})\s*[)\]]|[ _/]({_SHORT_UNITS}|s)$"
    r"|[(\[]\s*([VAWsh]|Ω)\s*[)\]]$"
)
# Spellings that only files have, as a multiple of a known unit.
_MULTIPLES = {
    "kg/kg": (1000, "g/kg"),
    "lb/lb": (1000, "g/kg"),
    "j/kg": (0.001, "kJ/kg"),
    "mpa": (1000, "kPa"),
    "atm": (101325, "Pa"),
    "fraction": (100, "%"),
    "гпа": (1, "hPa"),
    "百帕": (1, "hPa"),
}


class Unit(NamedTuple):
    name: str  # as in `humidair.units`
    factor: float = 1  # 0.1 for a column in tenths

    def __str__(self) -> str:
        return self.name if self.factor == 1 else f"{self.factor:g} {self.name}"

    @property
    def is_gauge(self) -> bool:
        return self.name in units.GAUGE_UNITS

    def to_key(self, number: float, kind: str) -> float:
        size, zero = _scale(kind, self.name)
        return number * self.factor * size + zero


@cache
def _scale(kind: str, name: str) -> tuple[float, float]:
    return units.size(kind, name), units.from_unit(0, kind, name)


@lru_cache(maxsize=1024)
def exact_unit(text: str, kind: str) -> Unit | None:
    """The unit, if the text is nothing else: "deg F", "mbar", "0.1C", "fraction"."""
    text = text.translate(_LOOK_ALIKES).strip()
    scaled = re.fullmatch(r"(0[.,]0*1|10+)\s*(\D.*)", text)
    factor, text = (float(scaled[1].replace(",", ".")), scaled[2]) if scaled else (1, text)
    if name := find_unit(text.lstrip("Â?\ufffd"), kind):
        return Unit(name, factor)
    multiple, name = _MULTIPLES.get(text.lower(), (1, ""))
    return Unit(name, factor * multiple) if name in units.names(kind) else None


def written_scale(text: str) -> Unit | None:
    """The temperature unit that a text spells out beyond doubt, if it has exactly one."""
    found = {"".join(groups).lower() for groups in _DEGREES.findall(text.translate(_LOOK_ALIKES))}
    return Unit(_SCALES[found.pop()]) if len(found) == 1 else None


@lru_cache(maxsize=4096)
def labelled_unit(title: str, kind: str) -> Unit | None:
    unit = _temperature_unit(title) if kind == "temperature" else _other_unit(title, kind)
    if unit and unit.factor == 1 and speaks_of_tenths(title):
        return Unit(unit.name, 0.1)
    return unit


def has_foreign_unit(title: str) -> bool:
    if written_scale(title) or "%" in title:
        return False
    return bool(_FOREIGN.search(title)) and not labelled_unit(title, "pressure")


def air_unit(text: str) -> str:
    """The usual spelling, if the text is just a unit of temperature, RH or pressure; else ""."""
    found = (exact_unit(text, kind) for kind in ("temperature", "percent", "pressure"))
    unit = next(filter(None, found), None)
    return "" if unit is None else f"({unit})"


def speaks_of_tenths(text: str) -> bool:
    return bool(_TENTHS.search(text))


def _temperature_unit(title: str) -> Unit | None:
    if _DEGREES.search(title.translate(_LOOK_ALIKES)):
        return written_scale(title)
    bracketed = re.findall(r"[(\[]\s*([CFK])\s*[)\]]", title, re.IGNORECASE)
    letters = {letter.lower() for letter in bracketed or _BARE_LETTER.findall(fold(title))}
    return Unit(_SCALES[letters.pop()]) if len(letters) == 1 else None


def _is_name(word: str, position: int, title: str) -> bool:
    """As the first word "Bar" is the barometer, or a room. "PA" is the air's pressure."""
    is_bracketed = re.search(rf"[(\[]\s*{word}\s*[)\]]", title)
    is_first = position == 0 and (word.lower() == "bar" or word in ("PA", "pa"))
    return not is_bracketed and is_first


def _other_unit(title: str, kind: str) -> Unit | None:
    title = title.translate(_LOOK_ALIKES)
    if kind == "percent" and "%" in title:
        return Unit("%")
    # Once as written, and once with "PressureHPa" and "pressurePa" taken apart.
    for text in (title, re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title)):
        words = re.findall(r"[^\W\d]\w*", text)
        for length in (3, 2, 1):  # "bar g" before "bar"
            for start in reversed(range(len(words) - length + 1)):
                part = words[start : start + length]
                if length == 1 and _is_name(part[0], start, title):
                    continue
                if unit := exact_unit("".join(part), kind) or exact_unit("/".join(part), kind):
                    return unit
    return None
