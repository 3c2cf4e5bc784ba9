"""Where the lines of two properties cross on the chart."""

from humidair.constants import COLDEST_AIR, HOTTEST, TRIPLE_POINT
from humidair.inputs import nudged
from humidair.relations import Lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.inputs import Given

    Point = tuple[float, float]  # t in °C, and the vapour's share pv/p


def hottest_air(first: "Given", second: "Given") -> int:
    return TRIPLE_POINT if "rh_ice_pct" in (first[0], second[0]) else HOTTEST


def find_crossing(
    lines: Lines, first: "Given", second: "Given", span: tuple[int, int] | None = None
) -> "Point":
    """Where two lines cross, to 1 mK, or else the end of the range at which they are closest."""
    low, high = span or (COLDEST_AIR, hottest_air(first, second))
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


def rh_fraction(lines: Lines, point: "Point") -> float:
    """RH as a fraction."""
    return point[1] * lines.pressure_pa / lines.saturation_pa(point[0])


def is_answer(lines: Lines, point: "Point", first: "Given", second: "Given") -> bool:
    """Whether this is real air that gives both values back."""
    t_c, share = point
    for given in first, second:
        key, value = given
        nearby = nudged(given, 1)[1]
        if key == "t_c":
            miss, allowed = t_c - value, nearby - value
        else:
            exact = lines.share(key, value, t_c)
            miss, allowed = share - exact, lines.share(key, nearby, t_c) - exact
        if abs(miss) > abs(allowed):
            return False
    return 0 <= rh_fraction(lines, point) <= 1.00001
