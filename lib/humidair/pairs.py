"""Any two properties give the rest: the air is where their two lines on the chart cross."""

from humidair.constants import DEW_POINT_BELOW_RANGE, ILL_CONDITIONED
from humidair.crossing import find_crossing, is_answer, rh_fraction
from humidair.edges import on_the_edge
from humidair.inputs import INPUT_KEYS, check_number, checked_pair, nudged
from humidair.relations import Lines, to_log
from humidair.state import State
from humidair.vapour import from_log_vapour, keep_wet_bulb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.crossing import Point
    from humidair.inputs import Given

__all__ = ["INPUT_KEYS", "locate", "solve"]

_NEARLY_PARALLEL = (("t_c", "density_kg_m3"), ("wet_bulb_c", "enthalpy_kj_kg"))


def solve(state: State, pressure_pa: float, **two: float) -> State:
    """Fill `state` from two of `INPUT_KEYS`, or raise an `AirError` that names the cause."""
    check_number(pressure_pa, "pressure")
    lines = Lines(pressure_pa)
    t_c, share, ill_conditioned = locate(lines, two)
    t = round(t_c * 1000)
    from_log_vapour(state, t, to_log(share) + lines.log_pressure, lines.pressure_pa)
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
    first, second = checked_pair(lines, two)
    crossing = find_crossing(lines, first, second)
    point = crossing
    if not is_answer(lines, point, first, second):
        point = on_the_edge(lines, crossing, first, second)
    return point[0], point[1], _is_ill_conditioned(lines, crossing, first, second)


def _is_ill_conditioned(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> bool:
    """Whether a slip in a value's last digit (0.02 K, 0.15 %, ...) moves the air 1 K or 5 %RH."""
    if (first[0], second[0]) in _NEARLY_PARALLEL:
        return True
    for one, other in (nudged(first, 10), second), (first, nudged(second, 10)):
        moved = find_crossing(lines, one, other)
        rh_change = rh_fraction(lines, moved) - rh_fraction(lines, crossing)
        if abs(moved[0] - crossing[0]) > 1 or abs(rh_change) > 0.05:
            return True
    return False
