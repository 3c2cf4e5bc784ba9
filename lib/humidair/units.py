"""Units for people. Everything is computed and stored in the keys' units, and converted last."""

STANDARD_PRESSURE_PA = 101325
GAUGE_UNITS = ("bar(e)", "psig")  # counted from the ambient pressure
SYSTEMS = ("si", "ip")  # metric and inch-pound

# For each unit: how many of the key's unit make one, and the decimals worth showing on a handheld.
_UNITS = {
    "°C": (1, 1),
    "K": (1, 1),
    "°F": (5 / 9, 1),
    "Pa": (1, 0),
    "hPa": (100, 1),
    "kPa": (1000, 2),
    "bar": (100000, 3),
    "psia": (6894.757293, 2),
    "mmHg": (133.322387, 1),
    "inHg": (3386.389, 2),
    "bar(e)": (100000, 2),
    "psig": (6894.757293, 1),
    "%": (1, 1),
    "ppm": (1, 0),
    "g/kg": (1, 2),
    "gr/lb": (1 / 7, 1),
    "g/m³": (1, 2),
    "gr/ft³": (2.28835191, 2),
    "kJ/kg": (1, 1),
    "Btu/lb": (2.326, 1),
    "kg/m³": (1, 3),
    "lb/ft³": (16.0184634, 4),
    "m³/kg": (1, 3),
    "ft³/lb": (0.0624279606, 2),
    "m": (1, 0),
    "ft": (0.3048, 0),
    "m³/h": (1, 0),
    "cfm": (1.69901080, 0),
    "W": (1, 0),
    "kW": (1000, 2),
    "Btu/h": (0.293071070, 0),
    "kg/h": (1, 2),
    "pt/day": (0.473176473 / 24, 1),  # US pints, of a kilogram a litre
}
_PRESSURES = ("Pa", "hPa", "kPa", "bar", "psia", "mmHg", "inHg")
# For each kind: its usual unit in each of `SYSTEMS`, and all its units, the keys' own first.
_KINDS = {
    "temperature": ("°C", "°F", ("°C", "°F", "K")),
    "difference": ("K", "°F", ("K", "°F", "°C")),
    "pressure": ("hPa", "inHg", _PRESSURES + GAUGE_UNITS),
    "line": ("bar(e)", "psig", _PRESSURES + GAUGE_UNITS),
    "vapour": ("Pa", "inHg", _PRESSURES),
    "percent": ("%", "%", ("%",)),
    "share": ("%", "%", ("%",)),
    "ppm": ("ppm", "ppm", ("ppm",)),
    "ratio": ("g/kg", "gr/lb", ("g/kg", "gr/lb")),
    "concentration": ("g/m³", "gr/ft³", ("g/m³", "gr/ft³")),
    "enthalpy": ("kJ/kg", "Btu/lb", ("kJ/kg", "Btu/lb")),
    "density": ("kg/m³", "lb/ft³", ("kg/m³", "lb/ft³")),
    "volume": ("m³/kg", "ft³/lb", ("m³/kg", "ft³/lb")),
    "length": ("m", "ft", ("m", "ft")),
    "deficit": ("kPa", "kPa", _PRESSURES),  # growers everywhere read it in kPa
    "enthalpy_change": ("kJ/kg", "Btu/lb", ("kJ/kg", "Btu/lb")),
    "flow": ("m³/h", "cfm", ("m³/h", "cfm")),
    "heat": ("kW", "Btu/h", ("W", "kW", "Btu/h")),
    "water": ("kg/h", "pt/day", ("kg/h", "pt/day")),
}


def names(kind: str) -> list[str]:
    """The units of a kind. The first is the one that keys are in."""
    return list(_kind_row(kind)[2])


def default(kind: str, system: str = "si") -> str:
    return _kind_row(kind)[:2][SYSTEMS.index(system)]


def decimals(kind: str, unit: str) -> int:
    places = _unit_row(kind, unit)[1]
    # Vapour is a hundredth of the whole, so it earns more digits in the same unit.
    return places + 1 if kind in ("vapour", "share") and places else places


def size(kind: str, unit: str) -> float:
    """One `unit` in the key's unit: the whole conversion for a difference or an uncertainty."""
    return float(_unit_row(kind, unit)[0])


def to_unit(value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA) -> float:
    return (value - _zero(kind, unit, ambient_pa)) / size(kind, unit)


def from_unit(
    value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA
) -> float:
    return value * size(kind, unit) + _zero(kind, unit, ambient_pa)


def _kind_row(kind: str) -> tuple[str, str, tuple[str, ...]]:
    if kind not in _KINDS:
        raise ValueError(f"{kind} is not one of " + ", ".join(_KINDS))
    return _KINDS[kind]


def _unit_row(kind: str, unit: str) -> tuple[float, int]:
    if unit not in _kind_row(kind)[2]:
        raise ValueError(f"{unit} is not one of " + ", ".join(names(kind)))
    return _UNITS[unit]


def _zero(kind: str, unit: str, ambient_pa: float) -> float:
    """Where the unit's zero lies, in the key's unit."""
    if kind == "temperature":
        return -160 / 9 if unit == "°F" else -273.15 if unit == "K" else 0
    if kind == "enthalpy" and unit == "Btu/lb":
        # Dry air at 0 °F. Water keeps its zero, liquid at 32 °F, in both systems.
        return -0.240 * 32 * 2.326
    return ambient_pa if unit in GAUGE_UNITS else 0
