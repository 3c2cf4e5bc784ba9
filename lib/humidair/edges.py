"""When two lines cross off the chart: the air on its edge that they round from, or why not."""

from humidair.constants import COLDEST_AIR, HOTTEST, TRIPLE_POINT
from humidair.crossing import find_crossing, hottest_air, is_answer, rh_fraction
from humidair.errors import AirError
from humidair.inputs import describe, names_of
from humidair.relations import Lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.crossing import Point
    from humidair.inputs import Given

_SATURATED = ("rh_pct", 100)
_DRY = ("mixing_ratio_g_kg", 0)


def on_the_edge(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> "Point":
    t_c, share = crossing
    edge = _DRY if share < 0 else _SATURATED
    for given in second, first:
        if given[0] != "t_c":
            point = t_c, lines.share(given[0], given[1], t_c)
            if is_answer(lines, point, first, second):
                return point
        edge_t_c = min(find_crossing(lines, given, edge)[0], hottest_air(first, second) / 1000)
        point = edge_t_c, lines.share(edge[0], edge[1], edge_t_c)
        if is_answer(lines, point, first, second):
            return point
    if (first[0], second[0]) == ("wet_bulb_c", "enthalpy_kj_kg"):
        # Where these two all but coincide, the real gas can bend one to cross the other twice,
        # which a search of the whole range misses. Search from saturation to dry air alone.
        low, high = (
            round(1000 * find_crossing(lines, first, end)[0]) for end in (_SATURATED, _DRY)
        )
        t_c, share = find_crossing(lines, first, second, (low, high))
        point = t_c, min(max(share, 0), lines.share("rh_pct", 100, t_c))
        if is_answer(lines, point, first, second):
            return point
    raise _refusal(lines, crossing, first, second)


def _refusal(lines: Lines, crossing: "Point", first: "Given", second: "Given") -> AirError:
    t_c, share = crossing
    t = round(t_c * 1000)
    names, name = names_of(first, second), describe(second[0])[1]
    t_given = first[0] == "t_c"
    if t == TRIPLE_POINT == hottest_air(first, second) and (not t_given or first[1] > t_c):
        return AirError("RH over ice exists only in air up to 0.01 °C", "Too warm for ice")
    if not t_given and t in (COLDEST_AIR, HOTTEST):
        side = "below -60" if t < 0 else "above 200"
        return AirError(f"{names} would put the dry bulb {side} °C", "T out of range")
    if share < 0:
        side = "above" if t_given and second[0] == "density_kg_m3" else "below"
        cause = f"the {name} is {side} that of perfectly dry air" if t_given else ""
        return AirError(cause or f"{names} would need less water than none", "Drier than dry air")
    # An ice bulb may be above the dry bulb, so that alone is not the cause.
    is_liquid = second[0] == "dew_point_c" or (second[0] == "wet_bulb_c" and second[1] >= 0)
    if t_given and is_liquid:
        return AirError(f"the {name} is above the dry bulb", "Above saturation")
    if first[0] == "dew_point_c" and second[0] == "wet_bulb_c" and first[1] > second[1]:
        return AirError("the dew point is above the wet bulb", "Above saturation")
    found = f"{100 * rh_fraction(lines, crossing):.2f} %RH at {t_c:.2f} °C"
    return AirError(
        f"{names} mean more vapour than saturated air holds: {found}", "Above saturation"
    )
