"""The many ways in which people and loggers spell the units of `humidair.units`."""

import re
import unicodedata

from humidair import units

# What to type for each unit on any keyboard. Units that are not listed are typed as they print.
_PLAIN = {
    "°C": "C",
    "°F": "F",
    "bar(e)": "barg",
    "g/m³": "g/m3",
    "gr/ft³": "gr/ft3",
    "kg/m³": "kg/m3",
    "lb/ft³": "lb/ft3",
    "m³/kg": "m3/kg",
    "ft³/lb": "ft3/lb",
    "m³/h": "m3/h",
}
_SYNONYMS = {
    "°C": ("celsius", "centigrade"),
    "°F": ("fahrenheit",),
    "K": ("kelvin",),
    "Pa": ("pascal", "N/m2"),
    "hPa": ("mbar", "mb", "millibar", "millibars", "hectopascal"),
    "bar": ("bara", "bar(abs)"),
    "bar(e)": ("barg", "bar gauge"),
    "psia": ("psi",),
    "mmHg": ("torr",),
    "inHg": ("inches Hg", '"Hg'),
    "%": ("%RH", "RH%", "%rF", "%HR", "pct", "percent"),
    "ppm": ("ppmv", "ppmw"),
    "gr/lb": ("gpp", "grains/lb"),
    "gr/ft³": ("grains/ft3",),
    "m": ("metre", "metres", "meter", "meters"),
    "ft": ("foot", "feet"),
}


def find_unit(spelling: str, kind: str) -> str | None:
    """The unit of this kind that `spelling` stands for: "deg F" gives "°F", "mbar" gives "hPa"."""
    wanted = fold(spelling)
    for unit in units.names(kind):
        if any(fold(name) == wanted for name in (unit, *_SYNONYMS.get(unit, ()))):
            return unit
    return None


def plain(unit: str) -> str:
    """A spelling that needs no special key, and no quotes in a shell."""
    return _PLAIN.get(unit, unit)


def fold(spelling: str) -> str:
    """Drops what varies between spellings of one unit: case, spacing, brackets, degree signs."""
    # Before normalising, which would turn the look-alikes of ° into a letter and an accent.
    text = re.sub("[°º˚]", "", spelling)
    text = unicodedata.normalize("NFKC", text).casefold()
    text = re.sub(r"degrees?|deg|°", "", text)
    return re.sub(r"[\s._^*()\[\]]", "", text.replace(" per ", "/"))
