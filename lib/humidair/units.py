"""Units for people. Everything is computed and stored in the keys' units, and converted last."""

STANDARD_PRESSURE_PA = 101325
GAUGE_UNITS = ("bar(e)", "psig")  # counted from the ambient pressure

# Name, how many of the key's unit make one, and the decimals worth showing on a handheld.
_PRESSURES = (
    ("Pa", 1, 0),
    ("hPa", 100, 1),
    ("kPa", 1000, 2),
    ("bar", 100000, 3),
    ("psia", 6894.757293, 2),
    ("mmHg", 133.322387, 1),
    ("inHg", 3386.389, 2),
    ("bar(e)", 100000, 2),
    ("psig", 6894.757293, 1),
)
_TEMPERATURES = (("°C", 1, 1), ("°F", 5 / 9, 1), ("K", 1, 1))
_KINDS = {
    "temperature": _TEMPERATURES,
    "difference": (("K", 1, 1), ("°F", 5 / 9, 1), ("°C", 1, 1)),
    "pressure": _PRESSURES,
    "line": _PRESSURES,
    "vapour": _PRESSURES[:-2],  # a partial pressure has no gauge value
    "percent": (("%", 1, 1),),
    "share": (("%", 1, 2),),
    "ppm": (("ppm", 1, 0),),
    "ratio": (("g/kg", 1, 2), ("gr/lb", 1 / 7, 1)),
    "concentration": (("g/m³", 1, 2), ("gr/ft³", 2.28835191, 2)),
    "enthalpy": (("kJ/kg", 1, 1), ("Btu/lb", 2.326, 1)),
    "density": (("kg/m³", 1, 3), ("lb/ft³", 16.0184634, 4)),
    "volume": (("m³/kg", 1, 3), ("ft³/lb", 0.0624279606, 2)),
    "length": (("m", 1, 0), ("ft", 0.3048, 0)),
}
# The unit of each kind that has a choice, in the metric and the inch-pound system.
SYSTEMS = ("si", "ip")
_DEFAULTS = {
    "temperature": ("°C", "°F"),
    "difference": ("K", "°F"),
    "pressure": ("hPa", "inHg"),
    "line": ("bar(e)", "psig"),
    "vapour": ("Pa", "inHg"),
}


def names(kind: str) -> list[str]:
    """The units of a kind. The first is the one that keys are in."""
    return [row[0] for row in _KINDS[kind]]


def default(kind: str, system: str = "si") -> str:
    index = SYSTEMS.index(system)
    return _DEFAULTS[kind][index] if kind in _DEFAULTS else _KINDS[kind][-index][0]


def decimals(kind: str, unit: str) -> int:
    places = _row(kind, unit)[2]
    # Vapour is a hundredth of the whole pressure, so it earns more digits in the same unit.
    return places + 1 if kind == "vapour" and places else places


def size(kind: str, unit: str) -> float:
    """One `unit` in the key's unit: the whole conversion for a difference or an uncertainty."""
    return _row(kind, unit)[1]


def to_unit(value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA) -> float:
    return (value - _zero(kind, unit, ambient_pa)) / size(kind, unit)


def from_unit(
    value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA
) -> float:
    return value * size(kind, unit) + _zero(kind, unit, ambient_pa)


def _row(kind: str, unit: str) -> tuple[str, float, int]:
    for row in _KINDS[kind]:
        if row[0] == unit:
            return row
    raise ValueError(f"{unit} is not one of " + ", ".join(names(kind)))


def _zero(kind: str, unit: str, ambient_pa: float) -> float:
    """Where the unit's zero lies, in the key's unit."""
    if kind == "temperature":
        return -160 / 9 if unit == "°F" else -273.15 if unit == "K" else 0
    if unit == "Btu/lb":
        # Dry air at 0 °F. Water keeps its zero, liquid at 32 °F, in both systems.
        return -0.240 * 32 * 2.326
    return ambient_pa if unit in GAUGE_UNITS else 0
