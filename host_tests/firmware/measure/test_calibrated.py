"""What a calibration is doubted for, and the ± that it leaves as it ages."""

import math

import pytest
from pytest import approx

from host_tests.support.readings import coolprop, point, read, record, saturation_pa, setup_for
from instrument.measure.calibration_doubts import doubts_about

TWO_SALTS = {"rh": record(point("MgCl2", 33, 33, 0.5), point("NaCl", 75, 75.3, 0.75))}


def doubts(kind, taken, rh_pct=50, chip="max31856"):
    return " ".join(doubts_about(kind, setup_for(probe_chip=chip), taken, rh_pct * 1000, 101325))


@pytest.mark.parametrize("error_pct", [-3.4, 0, 3.4])
@pytest.mark.parametrize("salt, true_pct", [("MgCl2", 33.1), ("Mg(NO3)2", 54.4), ("KCl", 85.1)])
def test_a_sensor_within_its_datasheet_is_not_doubted(salt, true_pct, error_pct):
    assert not doubts("rh", point(salt, true_pct + error_pct, true_pct, 0.7))


def test_a_jar_one_kelvin_warmer_than_the_sensor():
    measured = 75.5 * saturation_pa(21) / saturation_pa(20)
    assert "3.6 %RH at most" in doubts("rh", point("NaCl", measured, 75.5, 0.75))
    measured = 33.1 * saturation_pa(21) / saturation_pa(20)  # which a sound sensor could read
    reading = read(
        setup_for(calibration={"rh": record(point("MgCl2", measured, 33.1, 0.5))}), 20, 35
    )
    assert reading.uncertainty("rh_pct") > 35 - reading.value("rh_pct") > 2


@pytest.mark.parametrize("chip", ["max31856", "max6675"])
@pytest.mark.parametrize("rh_pct", [70, 85, 95])
def test_a_wet_wick_is_doubted_even_inside_the_amplifiers_tolerance(chip, rh_pct):
    wet_c = coolprop("B", 20, 101325, "R", rh_pct / 100)
    assert "Is it dry?" in doubts("probe", point("match", wet_c, 20, 0.03), rh_pct, chip)
    assert not doubts("probe", point("match", 19.8, 20, 0.03), rh_pct, chip)


def test_a_reference_or_ice_beyond_the_datasheet_is_doubted():
    assert doubts("t", point("reference", 20.6, 20, 0.1))
    assert not doubts("t", point("reference", 20.35, 20, 0.1))
    assert doubts("probe", point("ice", 2, 0, 0.05))
    assert not doubts("probe", point("ice", 2, 0, 0.05), chip="max31855")


@pytest.mark.parametrize("jar_error_pct", [-7.5, -3, 0, 1, 4.6])
def test_one_salt_narrows_nothing_and_its_spread_covers_a_wrong_jar(jar_error_pct):
    """Also in a record made before points were questioned, which bears no mark."""
    taken = point("NaCl", 75.3 + jar_error_pct, 75.3, 0.75)
    reading = read(setup_for(calibration={"rh": record(taken)}), 20, 60)
    assert reading.uncertainty("rh_pct") >= max(abs(reading.value("rh_pct") - 60), 1.799)


def test_a_point_kept_against_advice_narrows_nothing():
    kept = record(point("Mg(NO3)2", 53, 53, 0.6) | {"doubtful": True})
    assert read(setup_for(calibration={"rh": kept}), 20, 53).uncertainty("rh_pct") > 1.8


@pytest.mark.parametrize(
    "today, growth_pct, is_due",
    [
        ("2027-02-28", 0, False),
        ("2027-03-01", 0.04, True),
        ("2030-02-28", 1.5, True),
        (None, 0.5, False),
        ("2025-01-01", 0.5, False),
    ],
)
def test_the_spread_grows_past_a_year_and_with_an_unknown_age(today, growth_pct, is_due):
    reading = read(setup_for(calibration=TWO_SALTS, today=today), 20, 75)
    assert reading.uncertainty("rh_pct") == approx(math.hypot(0.75, 0.84) + growth_pct, abs=0.01)
    assert ("calibration_due" in reading.flags) == is_due


@pytest.mark.parametrize("date", [None, "", "last spring"])
def test_a_record_with_no_usable_date_is_of_unknown_age(date):
    setup = setup_for(calibration={"rh": TWO_SALTS["rh"] | {"date": date}})
    assert setup["overdue_months"] == {"rh": None}
