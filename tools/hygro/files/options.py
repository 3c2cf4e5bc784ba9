"""The flags that overrule what the reader finds, shared by every command that reads a file."""

import argparse
import codecs
from dataclasses import dataclass, field

from humidair import pressure_at_altitude
from hygro.calculator.typed import parse_altitude, parse_quantity
from hygro.errors import UserError

# What a column can stand for, by its name on the command line.
ROLES = {
    "t": "t_c",
    "rh": "rh_pct",
    "dew-point": "dew_point_c",
    "wet-bulb": "wet_bulb_c",
    "frost-point": "frost_point_c",
    "rh-ice": "rh_ice_pct",
    "vapour-pressure": "vapour_pressure_pa",
    "mixing-ratio": "mixing_ratio_g_kg",
    "enthalpy": "enthalpy_kj_kg",
    "density": "density_kg_m3",
    "pressure": "pressure_pa",
    "probe": "probe_c",
    "time": "time",
    "date": "date",
    "place": "place",
}
ROLE_NAMES = {key: name for name, key in ROLES.items()}
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}
NO_COLUMN = "none"


@dataclass
class Options:
    """Whatever is left at its default is worked out from the file."""

    columns: dict[str, str] = field(default_factory=dict)  # key: a title, a number or NO_COLUMN
    units: dict[str, str] = field(default_factory=dict)  # key: a unit as typed
    where: dict[str, str] = field(default_factory=dict)  # title or number: the text to keep
    missing: tuple[str, ...] = ()
    date_order: str | None = None
    header_line: int | None = None
    delimiter: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    run: int | None = None
    pressure_pa: float | None = None
    altitude_m: float | None = None
    wants_surface: bool = False  # so that a column titled as one is taken as the probe

    def stated_pressure_pa(self) -> float | None:
        if self.pressure_pa is None and self.altitude_m is not None:
            return pressure_at_altitude(self.altitude_m)
        return self.pressure_pa


def add_arguments(parser: argparse.ArgumentParser, pressure: bool = True) -> None:
    """Pass `pressure=False` if the command has a --pressure and an --altitude of its own."""
    group = parser.add_argument_group("reading the file (each is worked out unless given)")
    add = group.add_argument
    add(
        "--column",
        action="append",
        metavar="ROLE=COLUMN",
        help=f"take ROLE from this title or number, or from `none`. Roles: {', '.join(ROLES)}",
    )
    add("--column-unit", action="append", metavar="ROLE=UNIT", help="such as t=F or t=0.1C")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="day, month or year first")
    add("--where", action="append", metavar="COLUMN=TEXT", help="keep only these rows")
    add("--run", dest="run_number", type=int, metavar="N", help="keep only this run of a log")
    add("--missing", action="append", metavar="TEXT", help="one more marker for no value")
    add("--header-line", type=int, metavar="N", help="the line with the titles; 0 if there is none")
    add("--delimiter", metavar="CHARACTER", help="or one of " + ", ".join(DELIMITERS))
    add("--decimal-mark", choices=tuple(DECIMAL_MARKS))
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or shift_jis")
    add("--sheet", metavar="NAME", help="which sheet of a workbook")
    if pressure:
        either = group.add_mutually_exclusive_group()
        either.add_argument(
            "--pressure", dest="file_pressure", metavar="P", help="station pressure for every row"
        )
        either.add_argument(
            "--altitude",
            dest="file_altitude",
            metavar="Z",
            help="gives the pressure, from the file's sea-level pressure if it has one",
        )


def from_arguments(arguments: argparse.Namespace) -> Options:
    pressure = getattr(arguments, "file_pressure", None)
    altitude = getattr(arguments, "file_altitude", None)
    if arguments.header_line is not None and arguments.header_line < 0:
        raise UserError("--header-line is negative; lines count from 1, and 0 means no header")
    return Options(
        columns=_by_key(arguments.column, "--column", "t=Outdoor"),
        units=_by_key(arguments.column_unit, "--column-unit", "t=F"),
        where=_pairs(arguments.where, "--where", "sensor=cellar"),
        missing=tuple(arguments.missing or ()),
        date_order=arguments.date_order,
        header_line=arguments.header_line,
        delimiter=_delimiter(arguments.delimiter),
        decimal_mark=DECIMAL_MARKS.get(arguments.decimal_mark),
        encoding=_encoding(arguments.encoding),
        sheet=arguments.sheet,
        run=arguments.run_number,
        pressure_pa=parse_quantity(pressure, "pressure_pa", "--pressure") if pressure else None,
        altitude_m=parse_altitude(altitude, "--altitude") if altitude else None,
    )


def _pairs(words: list[str] | None, flag: str, example: str) -> dict[str, str]:
    pairs = {}
    for word in words or ():
        left, _, right = (part.strip() for part in word.partition("="))
        if not left or not right:
            raise UserError(f"{flag} {word} needs two sides; write it like {flag} {example}")
        pairs[left] = right
    return pairs


def _by_key(words: list[str] | None, flag: str, example: str) -> dict[str, str]:
    chosen = {}
    for role, value in _pairs(words, flag, example).items():
        key = role if role in ROLE_NAMES else ROLES.get(role.lower().replace("_", "-"))
        if key is None:
            raise UserError(f"{flag} knows no role `{role}`; use one of {', '.join(ROLES)}")
        chosen[key] = value
    return chosen


def _delimiter(typed: str | None) -> str | None:
    if typed is None:
        return None
    delimiter = "\t" if typed == "\\t" else DELIMITERS.get(typed, typed)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise UserError(f"--delimiter takes one character, or one of {', '.join(DELIMITERS)}")
    return delimiter


def _encoding(typed: str | None) -> str | None:
    if typed is None:
        return None
    try:
        "".encode(typed)  # also refuses the codecs that are not for text
    except (LookupError, UnicodeError):
        raise UserError(f"--encoding {typed} is unknown; try utf-8, utf-16 or cp1252") from None
    return codecs.lookup(typed).name
