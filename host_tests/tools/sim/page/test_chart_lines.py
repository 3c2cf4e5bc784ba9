import itertools

import psychrolib
import pytest

from humidair import State
from hygro.sim.page.bridge import chart

PROPERTIES = {
    "wet_bulb": psychrolib.GetTWetBulbFromHumRatio,
    "enthalpy": lambda t_c, ratio, _: psychrolib.GetMoistAirEnthalpy(t_c, ratio) / 1000,
    "volume": psychrolib.GetMoistAirVolume,
}


def air(t_c, rh_pct, pressure_pa):
    state = State()
    state.from_rh(t_c * 1000, round(rh_pct * 1000), pressure_pa)
    return state


@pytest.mark.parametrize("pressure_pa", [101300, 70000])
def test_the_lines_are_where_psychrolib_puts_them(pressure_pa):
    lines = chart.lines(chart.choose_axes(air(22, 45, pressure_pa), None))
    curves = [*zip(range(10, 100, 10), lines["rh"], strict=True), (100, lines["saturation"])]
    for rh_pct, line in curves:
        for t_c, ratio in line:
            expected = psychrolib.GetHumRatioFromRelHum(t_c, rh_pct / 100, pressure_pa)
            assert ratio / 1000 == pytest.approx(
                expected, rel=0.007
            )  # it has no enhancement factor
    # It takes air for an ideal gas, and so is off by these.
    for family, within in (("wet_bulb", 0.1), ("enthalpy", 0.15), ("volume", 0.001)):
        assert len(lines[family]) >= 4
        for value, *ends in lines[family]:
            for t_c, ratio in ends:
                assert PROPERTIES[family](t_c, ratio / 1000, pressure_pa) == pytest.approx(
                    value, abs=within
                )
    for ratio, kelvin, grams in lines["protractor"]:
        before, warmed, after = (
            psychrolib.GetMoistAirEnthalpy(25 + k, 0.005 + g / 1000)
            for k, g in ((0, 0), (kelvin, 0), (kelvin, grams))
        )
        assert (warmed - before) / (after - before) == pytest.approx(ratio, rel=0.03, abs=0.005)


def test_any_air_is_on_the_chart_whatever_came_before():
    axes = None
    corners = itertools.product((60000, 110000, 1600000), (-60, 22, 60), (0, 45, 100))
    for pressure_pa, t_c, rh_pct in [*corners, (101300, 200, 1), (30000, 125, 5)]:
        state = air(t_c, rh_pct, pressure_pa)
        axes = chart.choose_axes(state, axes)
        (x, y), _ = chart.marks(state)
        assert axes["lowest_c"] <= x <= axes["highest_c"] and 0 <= y <= axes["highest_g_kg"]
        lines = chart.lines(axes)
        assert 3 <= len(lines["ratio_ticks"]) <= 7
        assert lines["ratio_ticks"][-1] == pytest.approx(axes["highest_g_kg"])


def test_the_axes_stand_still_for_a_breath():
    before = chart.choose_axes(air(22, 45, 101300), None)
    assert chart.choose_axes(air(29, 86, 101300), before) == before
