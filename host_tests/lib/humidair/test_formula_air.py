"""Whole states on a named formula."""

import math
import random
from itertools import combinations

import psychrolib
import pytest

from host_tests.support import humid_air_model as model
from humidair import AirError, air
from humidair.formula_air import formula_air
from humidair.formulations import NAMES
from humidair.pairs import INPUT_KEYS

WATER_CONTENTS = ("dew_point_c", "vapour_pressure_pa", "mixing_ratio_g_kg")
EIGHT = ("t_c", "rh_pct", "wet_bulb_c", "enthalpy_kj_kg", "density_kg_m3", *WATER_CONTENTS)
PAIRS = [pair for pair in combinations(EIGHT, 2) if not set(pair) <= set(WATER_CONTENTS)]


def psychrolibs(t_c, rh_pct, pressure_pa):
    x, wet_bulb_c, dew_point_c, vapour_pa, enthalpy, volume, _ = (
        psychrolib.CalcPsychrometricsFromRelHum(t_c, rh_pct / 100, pressure_pa)
    )
    values = t_c, rh_pct, wet_bulb_c, enthalpy / 1e3, (1 + x) / volume
    return dict(zip(EIGHT, (*values, dew_point_c, vapour_pa, 1e3 * x)))


@pytest.mark.parametrize("pair", PAIRS, ids="+".join)
def test_hyland_wexler_is_psychrolib_for_all_25_pairs(pair):
    assert len(PAIRS) == 25
    expected = psychrolibs(38, 45, 90000)
    found = formula_air("hyland-wexler", 90000, **{key: expected[key] for key in pair})
    # PsychroLib's wet bulb is good to 1 mK, and beside the enthalpy that is magnified 40 times.
    tolerance = 6e-3 if "ill_conditioned" in found.flags else 2e-4
    assert {key: getattr(found, key) for key in EIGHT} == pytest.approx(expected, rel=tolerance)


def test_below_freezing_it_has_psychrolibs_frost_point_and_ice_bulb():
    expected = psychrolibs(-12, 60, 101325)
    found = formula_air("hyland-wexler", t_c=-12, rh_ice_pct=60)
    assert found.frost_point_c == pytest.approx(expected["dew_point_c"], abs=0.002)
    assert found.wet_bulb_c == pytest.approx(expected["wet_bulb_c"], abs=0.002)
    assert (found.rh_pct, found.dew_point_c) == (None, None)
    assert found.flags == ["ice_bulb", "outside_formula"]


def test_vaisalas_example_with_and_without_the_enhancement_factor():
    assert round(formula_air("sonntag", t_c=25, dew_point_c=20).rh_pct, 2) == 73.80
    assert round(formula_air("sonntag-enhanced", t_c=25, dew_point_c=20).rh_pct, 2) == 73.79


def test_padfields_example():
    found = formula_air("tetens-wylie", t_c=20, wet_bulb_c=15.7)
    assert (round(found.rh_pct), round(found.vapour_pressure_pa, -2)) == (65, 1500)
    assert (round(found.absolute_humidity_g_m3), round(found.mixing_ratio_g_kg)) == (11, 9)
    assert round(found.dew_point_c) == 13


def test_tetens_has_its_own_psychrometer_and_a_closed_inverse():
    vapour_pa = 610.78 * math.exp(17.2694 * 15.7 / (15.7 + 238.3)) - 66.7 * 4.3
    logarithm = math.log(vapour_pa / 610.78)
    found = formula_air("tetens", t_c=20, wet_bulb_c=15.7)
    assert found.vapour_pressure_pa == pytest.approx(vapour_pa, rel=1e-5)
    assert found.dew_point_c == pytest.approx(238.3 * logarithm / (17.2694 - logarithm), abs=1e-3)


def test_bucks_enhancement_factor_takes_hectopascals():
    found = formula_air("buck", 100000, t_c=0, rh_pct=100)
    assert found.vapour_pressure_pa == pytest.approx(1.00416 * 611.21, rel=1e-5)


def test_the_direct_fit_is_used_both_ways():
    on_curve = formula_air("hyland-wexler", t_c=20, frost_point_c=-40).vapour_pressure_pa
    direct = formula_air("hyland-wexler-direct", t_c=20, vapour_pressure_pa=on_curve)
    assert direct.frost_point_c == pytest.approx(-39.4, abs=0.05)
    back = formula_air("hyland-wexler-direct", t_c=20, frost_point_c=direct.frost_point_c)
    assert back.vapour_pressure_pa == pytest.approx(on_curve, rel=1e-4)


def test_saturation_follows_the_formula_where_it_is_above_the_model():
    found = formula_air("dupre", t_c=-45, rh_pct=100)
    assert found.vapour_pressure_pa > 1.04 * air(t_c=-45, rh_pct=100).vapour_pressure_pa
    assert found.dew_point_c == found.wet_bulb_c == -45


@pytest.mark.parametrize(
    ("name", "two"),
    [
        ("magnus", {"t_c": 61, "rh_pct": 10}),
        ("magnus", {"t_c": -50, "rh_pct": 10}),
        ("magnus", {"rh_pct": 5, "dew_point_c": 30}),  # the dry bulb would be 96 °C
        ("wexler", {"t_c": 20, "dew_point_c": -1}),
        ("dupre", {"t_c": 20, "frost_point_c": -10}),
        ("buck", {"t_c": 51, "wet_bulb_c": 30}),
    ],
)
def test_the_range_is_enforced(name, two):
    with pytest.raises(AirError, match=name):
        formula_air(name, **two)


@pytest.mark.parametrize("name", NAMES)
def test_any_answer_gives_its_own_values_back(name):
    chance, answered = random.Random(name), 0
    for _ in range(120):
        pressure_pa = chance.choice((30e3, 101325, 2.2e6))
        t_c = chance.choice((0, chance.uniform(-60, 200), chance.uniform(-20, 50)))
        rh_pct = chance.choice((0, 100, chance.uniform(1, 100)))
        try:
            model = air(pressure_pa, t_c=t_c, rh_pct=rh_pct).as_dict()
            keys = chance.sample([key for key in INPUT_KEYS if model[key] is not None], 2)
            found = formula_air(name, pressure_pa, **{key: model[key] for key in keys})
        except AirError:
            continue
        answered += 1
        for key in keys:
            # The solver's promise: what rounding the dry bulb to 1 mK can do.
            assert abs(getattr(found, key) - model[key]) <= 0.003 + 1.5e-4 * abs(model[key])
        for key in ("dew_point_c", "frost_point_c", "wet_bulb_c"):
            value_c = getattr(found, key)
            if value_c is not None and found.rh_pct and found.t_c - value_c > 0.5:
                again = formula_air(name, pressure_pa, t_c=found.t_c, **{key: value_c})
                assert again.rh_pct == pytest.approx(found.rh_pct, abs=0.1)
    assert answered > 20


def test_a_named_formula_keeps_to_the_ideal_gas():
    found = formula_air("sonntag", 2e6, t_c=20, rh_pct=50)
    for key, value in model.mixture(20, found.vapour_pressure_pa, 2e6, ideal=True).items():
        assert getattr(found, key) == pytest.approx(value, rel=2e-5), key
    ideal_kj_kg = model.enthalpy(20, found.mixing_ratio_g_kg / 1000)
    assert found.enthalpy_kj_kg == pytest.approx(ideal_kj_kg, abs=1e-3)
