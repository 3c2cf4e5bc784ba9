"""Any two properties give the rest: the air is where their two lines on the chart cross."""

from humidair.constants import (
    COLDEST_AIR,
    DEW_POINT_BELOW_RANGE,
    HOTTEST,
    ILL_CONDITIONED,
    LOG_NO_VAPOUR,
    TRIPLE_POINT,
)
from humidair.errors import AirError
from humidair.relations import Lines, to_log
from humidair.state import State
from humidair.vapour import from_log_vapour
from humidair.wick import keep_wet_bulb

TYPE_CHECKING = False
if TYPE_CHECKING:
    Given = tuple[str, float]  # a key and its value
    Point = tuple[float, float]  # t in °C, and the vapour's share pv/p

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
    ("enthalpy_kj_kg", "enthalpy", -61, 3100, "kJ/kg", 0.003, 1e-4),
    ("density_kg_m3", "density", 0.1, 40, "kg/m³", 0, 1e-5),
)
INPUT_KEYS = tuple(row[0] for row in _INPUTS)
_HUMIDITIES = INPUT_KEYS[1:3]
_WATER_CONTENTS = INPUT_KEYS[3:7]
_NEARLY_PARALLEL = (("t_c", "density_kg_m3"), ("wet_bulb_c", "enthalpy_kj_kg"))
_SATURATED = ("rh_pct", 100)
_DRY = ("mixing_ratio_g_kg", 0)


def solve(state: State, pressure_pa: float, **two: float) -> State:
    """Fill `state` from two of `INPUT_KEYS`, or raise an `AirError` that names the cause."""
    _check_number(pressure_pa, "pressure")
    lines = Lines(pressure_pa)
    t_c, share, ill_conditioned = locate(lines, two)
    t = round(t_c * 1000)
    log_vapour = to_log(share) + lines.log_pressure if share else LOG_NO_VAPOUR
    from_log_vapour(state, t, log_vapour, lines.pressure_pa)
    if ill_conditioned:
        state.flags |= ILL_CONDITIONED
    # Solving again for what was given could move it by 1 mK, and so out of range.
    if "dew_point_c" in two:
        state.dew_point = min(round(two["dew_point_c"] * 1000), t)
        state.flags &= ~DEW_POINT_BELOW_RANGE
    if "frost_point_c" in two:
        state.frost_point = round(two["frost_point_c"] * 1000)
    if "wet_bulb_c" in two:
        wet_bulb = round(two["wet_bulb_c"] * 1000)
        keep_wet_bulb(state, wet_bulb if wet_bulb < 0 else min(wet_bulb, t))
    return state


def locate(lines: Lines, two: dict[str, float]) -> tuple[float, float, bool]:
    """t in °C, the vapour's share, and whether the two properties barely fix them."""
    first, second = _checked_pair(lines, two)
    crossing = _crossing(lines, first, second)
    point = crossing
    if not _is_answer(lines, point, first, second):
        point = _on_the_edge(lines, crossing, first, second)
    return point[0], point[1], _is_ill_conditioned(lines, crossing, first, second)


def _row(key: str) -> tuple[str, str, float, float, str, float, float]:
    return _INPUTS[INPUT_KEYS.index(key)]


def _check_number(value: float, name: str) -> None:
    if not isinstance(value, (int, float)) or isinstance(value, bool) or value != value:
        raise AirError(f"the {name} is not a number", "Not a number")


def _checked_pair(lines: Lines, two: dict[str, float]) -> "tuple[Given, Given]":
    if len(two) != 2 or not all(key in INPUT_KEYS for key in two):
        raise AirError("give exactly two of " + ", ".join(INPUT_KEYS), "Give two properties")
    first, second = ((key, two[key]) for key in INPUT_KEYS if key in two)
    for key, value in first, second:
        _, name, lowest, highest, unit, _, _ = _row(key)
        _check_number(value, name)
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
    names = _names(first, second)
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


def _names(first: "Given", second: "Given") -> str:
    return f"the {_row(first[0])[1]} and the {_row(second[0])[1]}"


def _hottest(first: "Given", second: "Given") -> int:
    return TRIPLE_POINT if "rh_ice_pct" in (first[0], second[0]) else HOTTEST


def _crossing(lines: Lines, first: "Given", second: "Given") -> "Point":
    """Where two lines cross, to 1 mK, or else the end of the range at which they are closest."""
    low, high = COLDEST_AIR, _hottest(first, second)
    if first[0] == "t_c":
        t_c = min(round(first[1] * 1000), high) / 1000
        return t_c, lines.share(second[0], second[1], t_c)

    def gap(t: int) -> float:
        t_c = t / 1000
        return lines.share(first[0], first[1], t_c) - lines.share(second[0], second[1], t_c)

    low_gap, high_gap = gap(low), gap(high)
    while high - low > 1 and (low_gap < 0) != (high_gap < 0):
        middle = (low + high) // 2
        middle_gap = gap(middle)
        if (middle_gap < 0) == (low_gap < 0):
            low, low_gap = middle, middle_gap
        else:
            high, high_gap = middle, middle_gap
    t_c = (low if abs(low_gap) <= abs(high_gap) else high) / 1000
    return t_c, lines.share(first[0], first[1], t_c)


def _nudged(given: "Given", tolerances: float) -> "Given":
    """Away from zero, so that a wet bulb stays water or ice."""
    key, value = given
    amount, fraction = _row(key)[5:]
    return key, value + tolerances * ((amount if value > -5e-4 else -amount) + fraction * value)


def _saturation(lines: Lines, point: "Point") -> float:
    """RH as a fraction."""
    return point[1] * lines.pressure_pa / lines.saturation_pa(point[0])


def _is_answer(lines: Lines, point: "Point", first: "Given", second: "Given") -> bool:
    """Whether this is real air that gives both values back."""
    t_c, share = point
    for given in first, second:
        key, value = given
        nudged = _nudged(given, 1)[1]
        if key == "t_c":
            miss, allowed = t_c - value, nudged - value
        else:
            exact = lines.share(key, value, t_c)
            miss, allowed = share - exact, lines.share(key, nudged, t_c) - exact
        if abs(miss) > abs(allowed):
            return False
    return 0 <= _saturation(lines, point) <= 1.00001


def _on_the_edge(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> "Point":
    """Rounded values can put the crossing just off the chart. Look along its edge, or refuse."""
    t_c, share = crossing
    edge = _DRY if share < 0 else _SATURATED
    for given in second, first:
        if given[0] != "t_c":
            point = t_c, lines.share(given[0], given[1], t_c)
            if _is_answer(lines, point, first, second):
                return point
        edge_t_c = min(_crossing(lines, given, edge)[0], _hottest(first, second) / 1000)
        point = edge_t_c, lines.share(edge[0], edge[1], edge_t_c)
        if _is_answer(lines, point, first, second):
            return point
    raise _refusal(lines, crossing, first, second)


def _refusal(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> AirError:
    t_c, share = crossing
    t = round(t_c * 1000)
    names, name = _names(first, second), _row(second[0])[1]
    t_given = first[0] == "t_c"
    if t == TRIPLE_POINT == _hottest(first, second) and (not t_given or first[1] > t_c):
        return AirError("RH over ice exists only in air up to 0.01 °C", "Too warm for ice")
    if not t_given and t in (COLDEST_AIR, HOTTEST):
        side = "below -60" if t < 0 else "above 200"
        return AirError(f"{names} would put the dry bulb {side} °C", "T out of range")
    if share < 0:
        side = "above" if t_given and second[0] == "density_kg_m3" else "below"
        cause = f"the {name} is {side} that of perfectly dry air" if t_given else ""
        return AirError(cause or f"{names} would need less water than none", "Drier than dry air")
    if t_given and second[0] in ("dew_point_c", "wet_bulb_c") and second[1] >= max(t_c, 0):
        return AirError(f"the {name} is above the dry bulb", "Above saturation")
    if first[0] == "dew_point_c" and second[0] == "wet_bulb_c" and first[1] > second[1]:
        return AirError("the dew point is above the wet bulb", "Above saturation")
    return AirError(
        f"{names} mean more vapour than saturated air holds: "
        f"{100 * _saturation(lines, crossing):.2f} %RH at {t_c:.2f} °C",
        "Above saturation",
    )


def _is_ill_conditioned(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> bool:
    """Whether a slip in a value's last digit (0.02 K, 0.15 %, ...) moves the air 1 K or 5 %RH."""
    if (first[0], second[0]) in _NEARLY_PARALLEL:
        return True
    for one, other in (_nudged(first, 10), second), (first, _nudged(second, 10)):
        moved = _crossing(lines, one, other)
        rh_change = _saturation(lines, moved) - _saturation(lines, crossing)
        if abs(moved[0] - crossing[0]) > 1 or abs(rh_change) > 0.05:
            return True
    return False
