"""The properties that can fix a state, and which pairs of them cannot."""

from humidair.errors import AirError
from humidair.relations import Lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    Given = tuple[str, float]  # a key and its value

# Key, name, lowest, highest, unit; then how closely an answer must give the value back, as an
# amount and as a fraction: about what rounding to 1 mK can do. The earlier row is met exactly.
_INPUTS = (
    ("t_c", "dry bulb", -60, 200, "°C", 0.001, 0),
    ("rh_pct", "relative humidity", 0, 100, "%", 0, 1.5e-4),
    ("rh_ice_pct", "RH over ice", 0, 200, "%", 0, 1.5e-4),
    ("dew_point_c", "dew point", -100, 200, "°C", 0.002, 0),
    ("frost_point_c", "frost point", -100, 0.01, "°C", 0.002, 0),
    ("vapour_pressure_pa", "vapour pressure", 0, 2200000, "Pa", 0, 1.5e-4),
    ("mixing_ratio_g_kg", "mixing ratio", 0, 1000, "g/kg", 0, 1.5e-4),
    ("wet_bulb_c", "wet bulb", -100, 200, "°C", 0.002, 0),
    ("enthalpy_kj_kg", "enthalpy", -70, 3100, "kJ/kg", 0.003, 1e-4),
    ("density_kg_m3", "density", 0.1, 40, "kg/m³", 0, 1e-5),
)
INPUT_KEYS = tuple(row[0] for row in _INPUTS)
_HUMIDITIES = INPUT_KEYS[1:3]
_WATER_CONTENTS = INPUT_KEYS[3:7]


def describe(key: str) -> tuple[str, str, float, float, str, float, float]:
    return _INPUTS[INPUT_KEYS.index(key)]


def check_number(value: float, name: str) -> None:
    if not isinstance(value, (int, float)) or isinstance(value, bool) or value != value:
        raise AirError(f"the {name} is not a number", "Not a number")


def checked_pair(lines: Lines, two: dict[str, float]) -> "tuple[Given, Given]":
    if len(two) != 2 or not all(key in INPUT_KEYS for key in two):
        raise AirError("give exactly two of " + ", ".join(INPUT_KEYS), "Give two properties")
    first, second = ((key, two[key]) for key in INPUT_KEYS if key in two)
    for key, value in first, second:
        _, name, lowest, highest, unit, _, _ = describe(key)
        check_number(value, name)
        if not lowest <= value <= highest:
            raise AirError(f"the {name} must be from {lowest} to {highest} {unit}", "Out of range")
        if key in ("dew_point_c", "wet_bulb_c") and lines.saturation_pa(value) >= lines.pressure_pa:
            raise AirError(f"the {name} is above the boiling point of water", "Above boiling")
        if key == "vapour_pressure_pa" and value >= lines.pressure_pa:
            raise AirError("the vapour pressure must be below the total pressure", "Above boiling")
    _check_independent(first, second)
    return first, second


def _check_independent(first: "Given", second: "Given") -> None:
    (first_key, first_value), (second_key, second_value) = first, second
    names = names_of(first, second)
    if first_key in _WATER_CONTENTS and second_key in _WATER_CONTENTS:
        same = "how much water the air holds"
    elif first_key in _HUMIDITIES and second_key in _HUMIDITIES:
        same = "how near the air is to saturation"
    elif first_key == "wet_bulb_c" and second_key == "enthalpy_kj_kg" and abs(first_value) <= 5e-4:
        same = "at a wet bulb of 0 °C their lines coincide"
    elif first_key in _HUMIDITIES and second_key in _WATER_CONTENTS:
        says_dry = second_value == 0 and not second_key.endswith("_c")
        if says_dry != (first_value == 0):
            raise AirError(f"{names} disagree: one says dry air and the other does not")
        if not says_dry:
            return
        same = "that the air is dry"
    else:
        return
    raise AirError(
        f"{names} say the same thing twice ({same}): replace one, say by the dry bulb",
        "Same thing twice",
    )


def names_of(first: "Given", second: "Given") -> str:
    return f"the {describe(first[0])[1]} and the {describe(second[0])[1]}"


def nudged(given: "Given", tolerances: float) -> "Given":
    """Away from zero, so that a wet bulb stays water or ice."""
    key, value = given
    amount, fraction = describe(key)[5:]
    return key, value + tolerances * ((amount if value > -5e-4 else -amount) + fraction * value)
