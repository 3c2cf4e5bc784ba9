"""Units for people. Everything is computed and stored in the keys' units, and converted last."""

STANDARD_PRESSURE_PA = 101325
GAUGE_UNITS = ("bar(e)", "psig")  # counted from the ambient pressure
SYSTEMS = ("si", "ip")  # metric and inch-pound

# Tables are text, since on the board each string or float of a tuple costs 20 to 50 bytes.
# A unit, how many of the key's unit make one, and the decimals worth showing on a handheld.
_UNITS = """
°C 1 1
K 1 1
°F 0.5555555555555556 1
Pa 1 0
hPa 100 1
kPa 1000 2
bar 100000 3
psia 6894.757293 2
mmHg 133.322387 1
inHg 3386.389 2
bar(e) 100000 2
psig 6894.757293 1
% 1 1
ppm 1 0
g/kg 1 2
gr/lb 0.14285714285714285 1
g/m³ 1 2
gr/ft³ 2.28835191 2
kJ/kg 1 1
Btu/lb 2.326 1
kg/m³ 1 3
lb/ft³ 16.0184634 4
m³/kg 1 3
ft³/lb 0.0624279606 2
m 1 0
ft 0.3048 0
"""
# A kind; the place of its usual unit in each system; its units, the keys' own first.
_KINDS = """
temperature 01 °C °F K
difference 01 K °F °C
pressure 16 Pa hPa kPa bar psia mmHg inHg bar(e) psig
line 78 Pa hPa kPa bar psia mmHg inHg bar(e) psig
vapour 06 Pa hPa kPa bar psia mmHg inHg
percent 00 %
share 00 %
ppm 00 ppm
ratio 01 g/kg gr/lb
concentration 01 g/m³ gr/ft³
enthalpy 01 kJ/kg Btu/lb
density 01 kg/m³ lb/ft³
volume 01 m³/kg ft³/lb
length 01 m ft
"""


# compile: on demand
def names(kind: str) -> list[str]:
    """The units of a kind. The first is the one that keys are in."""
    return _row(_KINDS, kind).split(" ")[1:]


def default(kind: str, system: str = "si") -> str:
    row = _row(_KINDS, kind).split(" ")
    return row[1 + int(row[0][SYSTEMS.index(system)])]


def decimals(kind: str, unit: str) -> int:
    places = int(_unit_row(kind, unit)[-1])
    # Vapour is a hundredth of the whole, so it earns more digits in the same unit.
    return places + 1 if kind in ("vapour", "share") and places else places


def size(kind: str, unit: str) -> float:
    """One `unit` in the key's unit: the whole conversion for a difference or an uncertainty."""
    return float(_unit_row(kind, unit)[:-2])


def to_unit(value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA) -> float:
    return (value - _zero(kind, unit, ambient_pa)) / size(kind, unit)


def from_unit(
    value: float, kind: str, unit: str, ambient_pa: float = STANDARD_PRESSURE_PA
) -> float:
    return value * size(kind, unit) + _zero(kind, unit, ambient_pa)


def _row(table: str, name: str) -> str:
    start = table.index("\n" + name + " ") + len(name) + 2
    return table[start : table.index("\n", start)]


def _unit_row(kind: str, unit: str) -> str:
    if " " + unit + " " not in _row(_KINDS, kind) + " ":
        raise ValueError(f"{unit} is not one of " + ", ".join(names(kind)))
    return _row(_UNITS, unit)


def _zero(kind: str, unit: str, ambient_pa: float) -> float:
    """Where the unit's zero lies, in the key's unit."""
    if kind == "temperature":
        return -160 / 9 if unit == "°F" else -273.15 if unit == "K" else 0
    if unit == "Btu/lb":
        # Dry air at 0 °F. Water keeps its zero, liquid at 32 °F, in both systems.
        return -0.240 * 32 * 2.326
    return ambient_pa if unit in GAUGE_UNITS else 0
