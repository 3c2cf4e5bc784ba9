"""Leaf and compare modes against CoolProp, and their ± against sensors with errors."""

import random

import pytest
from pytest import approx

from host_tests.support.readings import coolprop, read, saturation_pa, setup_for
from instrument.sensing.sample import PROBE_OPEN, PROBE_SHORTED, STEADY

LEAF = setup_for("leaf")


def compared(first, second, airflow_m3_h=2040.0, flags=STEADY, first_pa=101325):
    reference = [round(first[0] * 1000), round(first[1] * 1000), None, first_pa, flags]
    return read(setup_for("compare", airflow_m3_h=airflow_m3_h) | {"reference": reference}, *second)


@pytest.mark.parametrize(
    "t_c, rh_pct, leaf_c, pressure_pa",
    [(24.9, 55, 22.9, 101325), (35, 20, 38, 80_000), (12, 95, 9, 101325)],
)
def test_leaf_vpd(t_c, rh_pct, leaf_c, pressure_pa):
    expected = saturation_pa(leaf_c, pressure_pa) - saturation_pa(t_c, pressure_pa) * rh_pct / 100
    reading = read(LEAF, t_c, rh_pct, leaf_c, pressure_pa)
    assert reading.value("leaf_vpd_pa") == approx(expected, abs=2)
    assert "leaf_assumed" not in reading.flags


def test_the_offset_stands_in_for_an_absent_probe_but_not_for_a_faulty_one():
    measured = read(LEAF, 24.9, 55, 22.9)
    for flags in (0, PROBE_OPEN):
        assumed = read(LEAF, 24.9, 55, flags=flags)
        assert assumed.value("leaf_vpd_pa") == approx(1065, abs=1)
        assert "leaf_assumed" in assumed.flags and not assumed.fault
        assert assumed.uncertainty("leaf_vpd_pa") > 2 * measured.uncertainty("leaf_vpd_pa")
    for faulty in (read(LEAF, 24.9, 55, flags=PROBE_SHORTED), read(LEAF, 24.9, 55, 300)):
        assert faulty.fault and faulty.value("leaf_vpd_pa") is None


@pytest.mark.parametrize(
    "t_c, leaf_c, flags",
    [
        (20, 19, []),
        (20, 16.9, ["leaf_dew", "marginal"]),  # the dew point is 16.44 °C
        (20, 16.0, ["leaf_dew", "marginal"]),
        (20, 14, ["leaf_dew"]),
        (-15, -16.0, ["ice_bulb", "leaf_dew", "marginal"]),  # frost at -15.8 °C, before dew
    ],
)
def test_a_leaf_is_dry_only_at_the_bad_end_of_the_uncertainty(t_c, leaf_c, flags):
    assert read(LEAF, t_c, 80, leaf_c).flags == flags


def test_a_wet_leaf_is_seldom_called_dry():
    draw = random.Random(1).uniform
    missed = 0
    for _ in range(300):
        t_c, rh_pct = draw(10, 35), draw(60, 95)
        leaf_c = coolprop("D", t_c, 101325, "R", rh_pct / 100) - 0.01
        measured = t_c + draw(-0.2, 0.2), rh_pct + draw(-1.8, 1.8), leaf_c + draw(-0.7, 0.7)
        missed += "leaf_dew" not in read(LEAF, *measured).flags
    assert missed <= 300 * 0.025


@pytest.mark.parametrize(
    "first, second, first_pa",
    [((26.7, 50), (13, 90), 101325), ((22, 70), (34, 18), 101325), ((2, 80), (45, 60), 99_000)],
)
def test_two_airs(first, second, first_pa):
    def both(name):
        airs = (first, first_pa), (second, 101325)
        return [coolprop(name, t_c, at_pa, "R", rh_pct / 100) for (t_c, rh_pct), at_pa in airs]

    (x1, x2), (h1, h2), delta_t = both("W"), both("H"), second[0] - first[0]
    dry_air_kg_s = 2040 / 3600 / both("V")[1]
    expected = {
        "delta_t_k": delta_t,
        "delta_mixing_ratio_g_kg": 1000 * (x2 - x1),
        "delta_enthalpy_kj_kg": (h2 - h1) / 1000,
        "total_heat_w": dry_air_kg_s * (h2 - h1),
        "sensible_heat_w": dry_air_kg_s * (1006 + 1860 * x2) * delta_t,
        "water_kg_h": dry_air_kg_s * 3600 * (x2 - x1),
    }
    reading = compared(first, second, first_pa=first_pa)
    # A small difference of two enthalpies keeps the library's error in each: docs/accuracy.md.
    least = {"delta_enthalpy_kj_kg": 0.02, "total_heat_w": 20 * dry_air_kg_s}
    for key, value in expected.items():
        assert reading.value(key) == approx(value, rel=0.003, abs=least.get(key, 0)), key
    assert all(reading.uncertainties(tuple(expected)))


def test_what_lacks_an_input_is_missing_and_not_zero():
    assert compared((20, 50), (25, 50), 0).value("total_heat_w") is None
    alone = read(setup_for("compare"), 25, 50)
    assert alone.value("delta_t_k") is None and alone.flags == ["settling", "no_reference"]
    assert "reference_unsettled" in compared((20, 50), (25, 50), flags=0).flags


def test_the_sensors_offset_cancels_between_like_airs():
    reading = compared((25, 50), (25, 52))
    for delta, key in (("delta_t_k", "t_c"), ("delta_mixing_ratio_g_kg", "mixing_ratio_g_kg")):
        assert 0 < reading.uncertainty(delta) < reading.uncertainty(key) / 2
    assert reading.uncertainty("rh_pct") == approx(1.8, abs=0.01)


def test_a_difference_holds_for_sensors_with_offset_slope_and_hysteresis():
    draw = random.Random(2).uniform
    inside = dict.fromkeys(("delta_t_k", "delta_mixing_ratio_g_kg", "delta_enthalpy_kj_kg"), 0)
    for _ in range(200):
        airs = [(draw(5, 40), draw(10, 90)) for _ in range(2)]
        # Each error is a straight line between two ends that are inside the tolerance.
        cold, hot, dry, wet = (draw(-most, most) for most in (0.2, 0.2, 1.8, 1.8))
        measured = [
            (
                t_c + cold + (hot - cold) * t_c / 65,
                rh_pct + dry + (wet - dry) * (rh_pct - 10) / 80 + draw(-0.4, 0.4),
            )
            for t_c, rh_pct in airs
        ]
        true, reading = compared(*airs), compared(*measured)
        for key, spread in zip(inside, reading.uncertainties(tuple(inside))):
            inside[key] += abs(reading.value(key) - true.value(key)) <= spread
    assert min(inside.values()) >= 200 * 0.95, inside
