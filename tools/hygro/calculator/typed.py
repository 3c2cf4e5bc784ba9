"""Values as people type them (77F, -10C, 6.6barg, 65%, 21,5), turned into the keys' units."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from humidair import units
from humidair.quantities import quantity
from hygro.calculator.spellings import find_unit, fold, plain
from hygro.errors import UserError

_VALUE = re.compile(r"([-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?)\s*(.*)", re.I | re.A | re.S)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")

# Units that are read but never shown, as multiples of one that is.
_MULTIPLES = {"mpa": (1e6, "Pa"), "atm": (101325, "Pa"), "kg/kg": (1e3, "g/kg"), "km": (1e3, "m")}
_MULTIPLES["lb/lb"] = _MULTIPLES["kg/kg"]


class Span(NamedTuple):
    """The values that are accepted, and one that is ordinary, to guess what a slip meant."""

    lowest: float = -math.inf
    highest: float = math.inf
    ordinary: float = 0


class BareNumber(NamedTuple):
    name: str
    digits: str
    kind: str
    fitting: list[str]  # the units in which it would have been accepted


_ANY = Span()
_SPANS = {
    "t_c": Span(-60, 200, 20),
    "wet_bulb_c": Span(-100, 200, 15),
    "dew_point_c": Span(-100, 200, 10),
    "frost_point_c": Span(-100, 0.01, -10),
    "rh_pct": Span(0, 100, 50),
    "rh_ice_pct": Span(0, 200, 50),
    "pressure_pa": Span(30e3, 2.2e6, 101325),
    "line_pressure_pa": Span(30e3, 2.2e6, 801325),
    "vapour_pressure_pa": Span(0, 2.2e6, 1500),
    "mixing_ratio_g_kg": Span(0, 1000, 10),
    "enthalpy_kj_kg": Span(-70, 3100, 50),
    "density_kg_m3": Span(0.1, 40, 1.2),
}
_ALTITUDES = Span(-5000, 9160, 0)  # at the top, the standard atmosphere is down to 30 kPa
_listeners: list[list[BareNumber]] = []


@contextmanager
def bare_numbers() -> Iterator[list[BareNumber]]:
    """Collects every value that is read without a unit meanwhile."""
    _listeners.append([])
    try:
        yield _listeners[-1]
    finally:
        _listeners.pop()


def parse_quantity(
    text: str, key: str, name: str | None = None, ambient_pa: float = units.STANDARD_PRESSURE_PA
) -> float:
    """A value for one of the keys, within the range of the model. `name` is how errors call it."""
    described = quantity(key)
    span = _SPANS.get(key, _ANY)
    return parse_value(text, described.kind, name or described.label.lower(), span, ambient_pa)


def parse_altitude(text: str, name: str = "altitude") -> float:
    """Metres."""
    return parse_value(text, "length", name, _ALTITUDES)


def parse_value(
    text: str,
    kind: str,
    name: str = "the value",
    span: Span = _ANY,
    ambient_pa: float = units.STANDARD_PRESSURE_PA,
) -> float:
    """A value of any kind in `humidair.units`. A bare number is in the kind's first unit."""
    subject = f"{name} {_shortened(text)}"
    digits, spelling = split_value(text)
    numbers = _readings(digits)
    if not numbers:
        raise UserError(f"{subject} is not a number; write it like 21.5, with a unit or without")
    factor, unit = _unit(spelling, kind, subject)
    values = [units.from_unit(number * factor, kind, unit, ambient_pa) for number in numbers]
    accepted = [_clamped(value, span) for value in values if _within(value, span)]
    if len(accepted) > 1:
        raise UserError(
            f"{subject} can be read in two ways; write {numbers[0]:g}{spelling} "
            f"or {numbers[1]:g}{spelling}"
        )
    if not accepted:
        cure = _units_meant(numbers[0], kind, span, ambient_pa) or "check the value and its unit"
        raise UserError(f"{subject} is outside {_span_text(span, kind, unit, ambient_pa)}; {cure}")
    if _listeners and not spelling:
        fitting = _fitting_units(numbers[0], kind, span, ambient_pa)
        _listeners[-1].append(BareNumber(name, digits, kind, list(fitting)))
    return accepted[0]


def split_value(text: str) -> tuple[str, str]:
    """The digits and the unit as typed. The digits are empty if the text is no value."""
    match = _VALUE.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    return (match[1], match[2]) if match else ("", "")


def _readings(digits: str) -> list[float]:
    """What the digits can mean: 21,5 has a decimal comma, but 1,500 may have either kind."""
    spellings = [digits.replace(",", ".")]
    if _GROUPED.fullmatch(digits):
        spellings.append(digits.replace(",", ""))
    numbers = []
    for spelling in spellings:
        try:
            numbers.append(float(spelling))
        except ValueError:
            continue
    return [number for number in numbers if math.isfinite(number)]


def _unit(spelling: str, kind: str, subject: str) -> tuple[float, str]:
    names = units.names(kind)
    unit = find_unit(spelling, kind) if spelling else names[0]
    if unit:
        return 1, unit
    factor, unit = _MULTIPLES.get(fold(spelling), (1, ""))
    if unit in names:
        return factor, unit
    raise UserError(f"{subject} has the wrong unit; use " + _either([plain(n) for n in names]))


def _within(value: float, span: Span) -> bool:
    # 392F is exactly 200 °C, though not quite in floating point.
    return math.isfinite(value) and span.lowest - 1e-9 <= value <= span.highest + 1e-9


def _clamped(value: float, span: Span) -> float:
    return min(max(value, span.lowest), span.highest)


def _fitting_units(number: float, kind: str, span: Span, ambient_pa: float) -> dict[str, float]:
    """The units that would put the number in range, each with the value that it would give."""
    values = {unit: units.from_unit(number, kind, unit, ambient_pa) for unit in units.names(kind)}
    return {unit: value for unit, value in values.items() if _within(value, span)}


def _units_meant(number: float, kind: str, span: Span, ambient_pa: float) -> str | None:
    """Offers the units that would put the number in range, the likeliest first."""
    if kind not in ("temperature", "pressure", "line"):
        return None  # elsewhere a value out of range is no sign of another unit
    values = _fitting_units(number, kind, span, ambient_pa)
    fitting = list(values)
    # A small number of psig is always close to ambient, which is no evidence that it was meant.
    if "psig" in fitting and number < 20:
        fitting.remove("psig")
    fitting.sort(key=lambda unit: abs(values[unit] - span.ordinary))
    offers = [f"{number:g}{plain(unit)}" for unit in fitting[:3]]
    return f"did you mean {_either(offers)}?" if offers else None


def _span_text(span: Span, kind: str, unit: str, ambient_pa: float) -> str:
    lowest, highest = (units.to_unit(end, kind, unit, ambient_pa) for end in span[:2])
    return f"{round(lowest, 2):.10g} to {round(highest, 2):.10g} {unit}"


def _either(choices: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(choices[:-1]), choices[-1])))


def _shortened(text: str) -> str:
    if len(text) > 40:
        text = text[:37] + "..."
    return text if text.strip() and text.isprintable() else repr(text)
