"""The flags that describe a state of the air, shared by `calc`, `process` and `chart`."""

import argparse
import re
import sys

from humidair import pressure_at_altitude, units
from humidair.quantities import quantity
from hygro.calculator.spellings import find_unit, fold, plain
from hygro.calculator.typed import parse_altitude, parse_quantity, split_value
from hygro.errors import UserError

PROPERTIES = {
    "t": "t_c",
    "rh": "rh_pct",
    "rh-ice": "rh_ice_pct",
    "wet-bulb": "wet_bulb_c",
    "dew-point": "dew_point_c",
    "frost-point": "frost_point_c",
    "vapour-pressure": "vapour_pressure_pa",
    "mixing-ratio": "mixing_ratio_g_kg",
    "enthalpy": "enthalpy_kj_kg",
    "density": "density_kg_m3",
}
_CHOICE_KINDS = ("temperature", "pressure", "vapour", "ratio", "concentration")
_CHOICE_KINDS += ("enthalpy", "density", "volume")


class Once(argparse.Action):
    """Left to itself, argparse would silently keep the last of `--t 20 --t 25`."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{option_string} is given twice")
        setattr(namespace, self.dest, values)


def add_properties(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "the air", "Any two. A bare number is in the first unit; 77F, -10C, 65% and 21,5 work too."
    )
    for name, key in PROPERTIES.items():
        described = quantity(key)
        spellings = ", ".join(map(plain, units.names(described.kind))).replace("%", "%%")
        group.add_argument(
            f"--{name}", dest=key, action=Once, metavar="V", help=f"{described.label}: {spellings}"
        )


def add_pressure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the pressure", "101325 Pa unless given.")
    either = group.add_mutually_exclusive_group()
    spellings = ", ".join(map(plain, units.names("pressure")))
    either.add_argument("--pressure", action=Once, metavar="P", help=spellings)
    either.add_argument(
        "--altitude", action=Once, metavar="Z", help="m, ft: the standard atmosphere's pressure"
    )
    group.add_argument(
        "--ambient",
        action=Once,
        metavar="P",
        help="what barg and psig count from (default: that of --altitude, or 101325 Pa)",
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, in the keys' units")
    parser.add_argument(
        "--units", metavar="LIST", help="of the table: si, ip, or units, as in F,mmHg or ip,hPa"
    )


def read_ambient(arguments: argparse.Namespace) -> float:
    if arguments.ambient is not None:
        return parse_quantity(arguments.ambient, "pressure_pa", "--ambient")
    if arguments.altitude is not None:
        return pressure_at_altitude(parse_altitude(arguments.altitude, "--altitude"))
    return units.STANDARD_PRESSURE_PA


def read_pressure(arguments: argparse.Namespace) -> float:
    if arguments.pressure is not None:
        return parse_pressure(arguments.pressure, "--pressure", read_ambient(arguments))
    if arguments.altitude is not None:
        return pressure_at_altitude(parse_altitude(arguments.altitude, "--altitude"))
    return read_ambient(arguments)


def parse_pressure(text: str, name: str, ambient_pa: float) -> float:
    pressure_pa = parse_quantity(text, "pressure_pa", name, ambient_pa)
    digits, spelling = split_value(text)
    if spelling.casefold() in ("bar", "psi") and pressure_pa > 150e3:
        remark(f"{name} {text} is taken as absolute; a gauge reading is {digits}{fold(spelling)}g")
    return pressure_pa


def given_properties(arguments: argparse.Namespace) -> dict[str, str]:
    """As typed, by the name of the flag."""
    typed = {name: getattr(arguments, key) for name, key in PROPERTIES.items()}
    return {name: text for name, text in typed.items() if text is not None}


def read_pair(arguments: argparse.Namespace) -> dict[str, float]:
    return _parse_pair(given_properties(arguments), "--", "--t 25 --rh 65")


def parse_state(text: str, flag: str) -> dict[str, float]:
    """Two properties in one word, such as t=21,5,rh=65 or "t=70F dew-point=50F"."""
    before, *parts = re.split(r"(?:^|[\s,;])([A-Za-z][A-Za-z-]*)\s*=", text)
    names = parts[::2]
    if before.strip() or len(set(names)) != len(names) or not set(names) <= set(PROPERTIES):
        raise UserError(
            f"{flag} takes two properties, as in t=25,rh=65; they are " + ", ".join(PROPERTIES)
        )
    values = [value.strip(" ,;") for value in parts[1::2]]
    return _parse_pair(dict(zip(names, values)), f"{flag} ", f"{flag} t=25,rh=65")


def parse_share(text: str, name: str) -> float:
    """A part of a whole, typed as 0.3 or as 30%."""
    digits, spelling = split_value(text)
    value = parse_quantity(text, "rh_pct", name)
    if spelling:
        return value / 100
    if value > 1:
        raise UserError(f"{name} {digits} is more than the whole; did you mean {digits}%?")
    return value


def parse_units(text: str | None) -> dict[str, str]:
    """The unit of each kind in which there is a choice."""
    words = [word for word in re.split(r"[\s,]+", text or "") if word]
    system = "ip" if "ip" in map(str.lower, words) else "si"
    chosen = {kind: units.default(kind, system) for kind in _CHOICE_KINDS}
    for word in words:
        found = {kind: unit for kind in _CHOICE_KINDS if (unit := find_unit(word, kind))}
        if not found and word.lower() not in units.SYSTEMS:
            known = {plain(unit): None for kind in _CHOICE_KINDS for unit in units.names(kind)}
            raise UserError(f"--units does not know {word[:40]}; use si, ip, " + ", ".join(known))
        chosen |= found
    return chosen


def remark(message: str) -> None:
    print(f"note: {message}", file=sys.stderr)


def _parse_pair(typed: dict[str, str], prefix: str, example: str) -> dict[str, float]:
    if len(typed) != 2:
        given = f"{len(typed)} ({', '.join(typed)})" if typed else "none"
        raise UserError(f"give exactly two properties of the air, as in {example}; found {given}")
    return {
        PROPERTIES[name]: parse_quantity(text, PROPERTIES[name], prefix + name)
        for name, text in typed.items()
    }
