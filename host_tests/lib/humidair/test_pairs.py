"""Any two properties: every answer gives its inputs back, or is a refusal that names the cause."""

import itertools
import json
import math
import random

import pytest

from host_tests.support import airs
from host_tests.support import humid_air_model as model
from humidair import AirError, air
from humidair.pairs import INPUT_KEYS
from humidair.quantities import AIR_KEYS
from humidair.relations import Lines

WATER_CONTENTS = {"dew_point_c", "frost_point_c", "vapour_pressure_pa", "mixing_ratio_g_kg"}
PAIRS = list(itertools.combinations(INPUT_KEYS, 2))
REDUNDANT = [pair for pair in PAIRS if set(pair) <= WATER_CONTENTS] + [("rh_pct", "rh_ice_pct")]
INDEPENDENT = [pair for pair in PAIRS if pair not in REDUNDANT]
NEARLY_PARALLEL = [("t_c", "density_kg_m3"), ("wet_bulb_c", "enthalpy_kj_kg")]
SPANS = {
    "t_c": (-70, 210),
    "rh_pct": (-5, 105),
    "rh_ice_pct": (-5, 190),
    "dew_point_c": (-105, 110),
    "frost_point_c": (-105, 3),
    "vapour_pressure_pa": (-100, 20000),
    "mixing_ratio_g_kg": (-1, 100),
    "wet_bulb_c": (-70, 110),
    "enthalpy_kj_kg": (-70, 400),
    "density_kg_m3": (0.5, 1.8),
}


def assert_gives_back(found, two):
    for key, value in two.items():
        if key.endswith("_c"):
            expected = pytest.approx(value, abs=0.0026)
        elif key == "enthalpy_kj_kg":
            expected = pytest.approx(value, abs=0.004 + 1.1e-4 * abs(value))
        else:
            expected = pytest.approx(value, rel=2e-5 if key == "density_kg_m3" else 2e-4, abs=1e-9)
        assert getattr(found, key) == expected, two


def model_air(t, rh, p):
    pv = rh / 100 * model.saturation(t, p)
    values = model.mixture(t, pv, p) | {"t_c": t, "rh_pct": rh, "vapour_pressure_pa": pv}
    values["enthalpy_kj_kg"] = model.real_enthalpy(t, values["mixing_ratio_g_kg"] / 1000, p)
    values["wet_bulb_c"] = model.wet_bulb(t, pv, p)
    values["dew_point_c"] = model.saturation_point(pv, p)
    if t < 0:
        values["rh_ice_pct"] = 100 * pv / model.saturation(t, p, ice=True)
        values["frost_point_c"] = model.saturation_point(pv, p, ice=True)
    return values


def test_there_are_25_independent_pairs_of_the_eight():
    assert sum(not {"rh_ice_pct", "frost_point_c"} & set(pair) for pair in INDEPENDENT) == 25


@pytest.mark.parametrize("pair", INDEPENDENT, ids="+".join)
def test_each_pair_finds_ordinary_air(pair):
    for t, rh, p in (25, 65, 101325), (-12, 80, 85000), (70, 20, 101325), (20, 30, 801325):
        values = model_air(t, rh, p)
        if set(pair) <= set(values):
            found = air(p, **{key: values[key] for key in pair})
            barely_fixed = pair in NEARLY_PARALLEL
            assert ("ill_conditioned" in found.flags) == barely_fixed
            assert found.t_c == pytest.approx(t, abs=0.2 if barely_fixed else 0.01)
            assert found.rh_pct == pytest.approx(rh, abs=1 if barely_fixed else 0.05)


@pytest.mark.parametrize("air_at", [(25, 65, 101325), (-12, 80, 85000), (90, 90, 2000000)])
def test_a_line_of_specific_volume_passes_through_its_air(air_at):
    (t, _, p), values = air_at, model_air(*air_at)
    share = Lines(p).share("specific_volume_m3_kg", values["specific_volume_m3_kg"], t)
    assert share == pytest.approx(values["vapour_pressure_pa"] / p, abs=2e-6)


@pytest.mark.parametrize("count", [40, pytest.param(2000, marks=pytest.mark.soak)])
def test_printed_values_lead_back_even_on_the_edges_of_the_chart(count):
    states = airs.states(count, seed=3)
    generator = random.Random(3)
    for state in states:
        for pair in generator.sample(INDEPENDENT, 12):
            two = {key: state.value(key) for key in pair}
            if None in two.values() or state.mixing_ratio > 999e6:
                continue
            both_say_dry = not any(two.values()) and "t_c" not in two
            if both_say_dry or (pair == NEARLY_PARALLEL[1] and state.wet_bulb == 0):
                continue
            found = air(state.pressure, **two)
            assert_gives_back(found, two)
            if "ill_conditioned" not in found.flags:
                assert found.t_c == pytest.approx(state.t / 1000, abs=0.06), two
                assert found.rh_pct == pytest.approx(state.rh / 1000, abs=0.3), two


@pytest.mark.parametrize("count", [40, pytest.param(800, marks=pytest.mark.soak)])
def test_arbitrary_values_are_given_back_or_refused(count):
    generator = random.Random(4)
    answers = 0
    for pair in INDEPENDENT * count:
        two = {key: generator.uniform(*SPANS[key]) for key in pair}
        try:
            found = air(generator.choice([60000, 101325, 101325, 900000]), **two)
        except AirError as refusal:
            assert "\n" not in str(refusal) and len(refusal.reason) <= 20
            continue
        answers += 1
        assert_gives_back(found, two)
        assert 0 <= found.rh_pct <= 100
    assert answers > 5 * count


@pytest.mark.parametrize("pair", REDUNDANT, ids="+".join)
def test_saying_the_same_thing_twice_is_refused(pair):
    values = model_air(-5, 50, 101325)
    with pytest.raises(AirError, match="same thing twice"):
        air(**{key: values[key] for key in pair})


@pytest.mark.parametrize(
    ("two", "cause"),
    [
        ({"t_c": 20}, "exactly two"),
        ({"t_c": 20, "rh_pct": 50, "dew_point_c": 9}, "exactly two"),
        ({"t_c": 20, "ppmv": 5}, "exactly two"),
        ({"t_c": 20, "rh_pct": 100.01}, "from 0 to 100"),
        ({"t_c": 101, "rh_pct": 100}, "boils"),
        ({"t_c": 95, "rh_pct": 95}, "1000 g/kg"),
        ({"t_c": 20, "dew_point_c": 20.01}, "dew point is above the dry bulb"),
        ({"t_c": -20, "dew_point_c": -19}, "dew point is above the dry bulb"),
        ({"t_c": 20, "wet_bulb_c": 21}, "wet bulb is above the dry bulb"),
        ({"t_c": 20, "wet_bulb_c": 5}, "wet bulb is below that of perfectly dry air"),
        ({"t_c": 20, "enthalpy_kj_kg": 19}, "enthalpy is below that of perfectly dry air"),
        ({"t_c": 20, "density_kg_m3": 1.3}, "density is above that of perfectly dry air"),
        ({"t_c": 20, "mixing_ratio_g_kg": 20}, "more vapour than saturated air"),
        ({"t_c": 150, "wet_bulb_c": 101}, "boiling point"),
        ({"t_c": 150, "vapour_pressure_pa": 101325}, "below the total pressure"),
        ({"t_c": 5, "rh_ice_pct": 50}, "only in air up to 0.01"),
        ({"rh_ice_pct": 50, "enthalpy_kj_kg": 40}, "only in air up to 0.01"),
        ({"dew_point_c": 16, "wet_bulb_c": 15}, "dew point is above the wet bulb"),
        ({"dew_point_c": 60, "rh_pct": 0.01}, "above 200"),
        ({"density_kg_m3": 2, "rh_pct": 50}, "below -60"),
        ({"density_kg_m3": 1.1, "enthalpy_kj_kg": 10}, "less water than none"),
        ({"rh_pct": 0, "mixing_ratio_g_kg": 0}, "same thing twice"),
        ({"rh_pct": 0, "dew_point_c": 0}, "one says dry air"),
        ({"rh_pct": 50, "vapour_pressure_pa": 0}, "one says dry air"),
        ({"wet_bulb_c": 0, "enthalpy_kj_kg": 9.47}, "coincide"),
    ],
)
def test_refusals_name_the_cause(two, cause):
    with pytest.raises(AirError, match=cause):
        air(**two)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, 1e300, 10**400, "5", None, True])
def test_what_is_no_number_or_absurd_is_refused(bad):
    for key in INPUT_KEYS:
        with pytest.raises(AirError, match="not a number|must be from"):
            air(**{"t_c" if key != "t_c" else "rh_pct": 20, key: bad})
    with pytest.raises(AirError, match="pressure"):
        air(bad, t_c=20, rh_pct=50)


@pytest.mark.parametrize("tiny", [5e-324, 1e-300, 1e-30])
def test_less_than_a_trace_of_vapour_is_dry_air(tiny):
    for key in "rh_pct", "vapour_pressure_pa", "mixing_ratio_g_kg":
        assert air(t_c=20, **{key: tiny}).as_dict() == air(t_c=20, rh_pct=0).as_dict()


def test_a_wet_bulb_barely_fixes_very_cold_air():
    assert "ill_conditioned" in air(t_c=-55, wet_bulb_c=-55.01).flags


def test_air_has_every_key_and_turns_into_json():
    found = air(t_c=25, rh_pct=65)
    assert list(json.loads(json.dumps(found.as_dict()))) == [*AIR_KEYS, "flags"]
    assert repr(found) == "Air(t_c=25.0, rh_pct=65.0, pressure_pa=101325.0)"
    assert found.state.rh == 65000
