import json

import pytest
from pytest import approx

from host_tests.support.readings import MATCHED, coolprop, read, saturation_pa, setup_for
from instrument.measure.meter import Meter
from instrument.sensing import sample


def wick_rh_pct(t_c, wick_c, coefficient):
    vapour_pa = saturation_pa(wick_c) - coefficient * 101325 * (t_c - wick_c)
    return 100 * vapour_pa / saturation_pa(t_c)


def test_the_json_line_has_the_air_and_nulls():
    line = json.loads(read(setup_for(), 25, 65).json("2026-03-01T09:30:00"))
    assert line["time"] == "2026-03-01T09:30:00"
    assert line["dew_point_c"] == approx(17.97, abs=0.01)
    assert line["wet_bulb_c"] == approx(20.22, abs=0.01)
    assert (line["frost_point_c"], line["probe_c"], line["flags"]) == (None, None, [])


@pytest.mark.parametrize(
    "settings, expected_pa",
    [
        ({"altitude_m": 1524}, 24.90 * 3386.389),
        ({"assume": "pressure", "pressure_pa": 90_000}, 90_000),
    ],
)
def test_without_a_barometer_the_pressure_is_assumed_and_flagged(settings, expected_pa):
    reading = read(setup_for(**settings), 20, 50, pressure_pa=None)
    assert reading.value("pressure_pa") == approx(expected_pa, abs=20)
    assert reading.flags == ["pressure_assumed"]


@pytest.mark.parametrize(
    "bit, flag",
    [
        (sample.HUMIDITY_ABSENT, "no_sensor"),
        (sample.HUMIDITY_CORRUPT, "bad_crc"),
        (sample.BUS_STUCK, "bus_stuck"),
        (sample.HEATED, "heated"),
    ],
)
@pytest.mark.parametrize("mode", ["air", "psychrometer", "surface", "mirror", "compressed"])
def test_a_failed_sensor_gives_no_numbers(mode, bit, flag):
    reading = read(setup_for(mode), None, None, 15, flags=bit)
    known = {key for key in reading.keys if reading.value(key) is not None}
    assert known <= {"probe_c", "pressure_pa", "line_pressure_pa"}
    assert reading.fault and flag in reading.flags


@pytest.mark.parametrize("t_c", [-45, 130])
def test_the_end_of_the_sensors_scale_is_not_a_temperature(t_c):
    reading = read(setup_for(), t_c, 5)
    assert (reading.value("t_c"), reading.flags) == (None, ["out_of_range"])


@pytest.mark.parametrize("mode", ["air", "surface", "process", "compressed"])
@pytest.mark.parametrize("rh_pct", [104, 106, 119])
def test_a_wet_sensor_reads_100_and_beyond_105_is_soaked(mode, rh_pct):
    reading = read(setup_for(mode), 20, rh_pct, 20)
    assert reading.value("rh_pct") == approx(100)
    assert (reading.flags.count("clipped"), "soaked" in reading.flags) == (1, rh_pct > 105)


@pytest.mark.parametrize(
    "settings, coefficient",
    [
        ({}, 6.53e-4 * (1 + 0.000944 * 18)),
        ({"ventilation": "natural"}, 1.13 * 6.53e-4 * (1 + 0.000944 * 18)),
        ({"ventilation": "tropical"}, 1.20 * 6.53e-4 * (1 + 0.000944 * 18)),
        ({"ventilation": "calibrated", "coefficient_ppm_k": 700}, 7e-4),
    ],
)
def test_psychrometer_coefficients(settings, coefficient):
    reading = read(setup_for("psychrometer", MATCHED, **settings), 25, 49, 18)
    assert reading.value("rh_pct") == approx(wick_rh_pct(25, 18, coefficient), abs=0.03)
    assert (reading.value("sensor_rh_pct"), reading.flags) == (49, [])


def test_a_frozen_wick_is_over_ice():
    reading = read(setup_for("psychrometer", MATCHED, wick="frozen"), 2, 45, -2)
    assert reading.value("rh_pct") == approx(wick_rh_pct(2, -2, 5.75e-4), abs=0.05)
    assert "frozen_wick" in reading.flags
    assert "wick_may_freeze" in read(setup_for("psychrometer", MATCHED), 2, 45, -2).flags


def test_psychrometer_warnings():
    assert read(setup_for("psychrometer"), 25, 50, 18).flags == ["unmatched"]
    assert read(setup_for("psychrometer", MATCHED), 25, 50, 19.5).flags == ["wick_drying"]


@pytest.mark.parametrize(
    "above_k, verdict",
    [(4.2, "go"), (4, "no_go marginal"), (2, "no_go marginal"), (1.8, "no_go"), (-1, "no_go")],
)
def test_surface_verdict(above_k, verdict):
    dew_point_c = coolprop("D", 20, 101325, "R", 0.6)
    surface_c = dew_point_c + above_k
    reading = read(setup_for("surface"), 20, 60, surface_c)
    assert reading.value("dew_margin_k") == approx(above_k, abs=0.02)
    expected_pct = min(100, 100 * saturation_pa(dew_point_c) / saturation_pa(surface_c))
    assert reading.value("surface_rh_pct") == approx(expected_pct, abs=0.05)
    assert reading.flags == verdict.split()  # the ± is 1.1 K


def test_a_coarse_amplifier_that_reads_high_does_not_pass_wet_steel():
    wet_c = coolprop("D", 15, 101325, "R", 0.7) - 0.1
    reading = read(setup_for("surface", probe_chip="max6675"), 15, 70, wet_c + 3.4)
    assert reading.flags == ["no_go", "marginal"]


@pytest.mark.parametrize(
    "rh_pct, surface_c, verdict",
    [
        (82, 25, "go"),
        (84, 25, "no_go marginal rh_limit"),
        (88, 25, "no_go rh_limit"),
        (84, 17, "no_go rh_limit"),
    ],
)
def test_the_highest_rh_has_its_own_guard_band(rh_pct, surface_c, verdict):
    setup = setup_for("surface", highest_rh_pct=85)
    assert read(setup, 20, rh_pct, surface_c).flags == verdict.split()


def test_a_setup_logged_without_a_highest_rh_has_none():
    setup = setup_for("surface")
    del setup["highest_rh_pct"]
    assert read(setup, 20, 95, 25).flags == ["go"]


def test_the_surface_margin_is_to_the_frost_point_where_there_is_one():
    frost_point_c = coolprop("D", 5, 101325, "R", 0.3)
    reading = read(setup_for("surface"), 5, 30, -5)
    assert reading.value("dew_margin_k") == approx(-5 - frost_point_c, abs=0.02)


def test_a_surface_is_never_passed_on_air_too_dry_to_measure():
    # 0.5 %RH would put the frost point near -40 °C, but the sensor allows -22 °C.
    assert "no_go" in read(setup_for("surface"), 20, 0.5, -25).flags
    assert "no_go" in read(setup_for("surface", probe_chip="max31855"), 20, 0.5, -18).flags
    assert "go" in read(setup_for("surface"), 20, 0, 10).flags


def test_surface_without_a_probe_gives_no_verdict():
    reading = read(setup_for("surface"), 20, 60, None, flags=sample.PROBE_OPEN)
    assert (reading.flags, reading.value("rh_pct")) == (["probe_open"], approx(60))


def test_process_gives_the_rh_at_the_thermocouple():
    warmed_pct = 98 * saturation_pa(15) / saturation_pa(21)
    reading = read(setup_for("process"), 21, warmed_pct, 15)
    assert (reading.value("t_c"), reading.value("rh_pct")) == (15, approx(98, abs=0.05))
    assert "below_dew_point" in read(setup_for("process"), 21, warmed_pct, 12).flags


def mirror(*marks_c, **settings):
    meter = Meter(setup_for("mirror", **settings))
    for second, mark_c in enumerate(marks_c):
        meter.accept(sample.Sample(20_000, 50_000, round(mark_c * 1000), 101325), second * 1000)
        meter.set_marks((*meter.marks, meter.reading.inputs.probe))
    return meter


def test_the_mirror_takes_the_mean_of_its_marks():
    assert "unmarked" in mirror(9).reading.flags
    reading = mirror(9, 10).reading
    assert reading.value("dew_point_c") == approx(9.5, abs=0.002)
    assert reading.value("rh_pct") == approx(100 * coolprop("R", 20, 101325, "D", 9.5), abs=0.03)
    frosted = mirror(-6, -4, mirror_deposit="frost").reading
    assert frosted.value("frost_point_c") == approx(-5, abs=0.002)


def test_old_marks_are_dropped():
    meter = mirror(9, 10)
    meter.accept(sample.Sample(20_000, 50_000, 20_000, 101325), 16 * 60_000)
    assert meter.reading.value("dew_point_c") is None


def line_air(dew_point_c, line_pa, sensor_pa):
    share = coolprop("psi_w", 20, line_pa, "D", dew_point_c)
    return 100 * coolprop("R", 20, sensor_pa, "psi_w", share)


def test_compressed_air_is_referred_to_7_bar():
    setup = setup_for("compressed", line_gauge_pa=660_000)
    reading = read(setup, 20, line_air(1, 761_325, 761_325))
    assert reading.value("pressure_dew_point_c") == approx(1, abs=0.03)
    assert reading.value("reference_dew_point_c") == approx(1.70, abs=0.03)
    assert reading.flags == ["class_4"]


def test_a_reduced_sample_is_recalculated_to_the_line():
    reading = read(setup_for("compressed", sampled_at="reduced"), 20, line_air(3, 801_325, 101_325))
    assert reading.value("frost_point_c") == approx(-20.53, abs=0.05)
    assert reading.value("pressure_dew_point_c") == approx(3, abs=0.05)


def test_the_class_must_hold_at_the_top_of_the_uncertainty():
    assert "class_5" in read(setup_for("compressed"), 20, line_air(2.8, 801_325, 801_325)).flags
    assert "no_class" in read(setup_for("compressed"), 20, line_air(12, 801_325, 801_325)).flags


@pytest.mark.parametrize("rh_pct", [-1, 0, 0.5, 1.6])
def test_air_drier_than_the_sensor_can_tell_gives_a_bound(rh_pct):
    reading = read(setup_for("compressed"), 20, rh_pct)
    # The SHT40's ±3 %RH at 0 %RH, and its ±0.2 K.
    wettest = max(rh_pct, 0) * (1 - 0.04) + 3
    bound_c = coolprop("D", 20.2, 801_325, "R", wettest / 100)
    assert reading.value("pressure_dew_point_c") == approx(bound_c, abs=0.12)
    assert reading.uncertainty("pressure_dew_point_c") is None
    assert "upper_bound" in reading.flags
    assert ("class_3" if bound_c <= -20 else "class_4") in reading.flags


def test_compressed_air_warnings():
    assert "sample_too_cold" in read(setup_for("compressed"), 20, 99).flags
    assert "sample_too_cold" in read(setup_for("compressed", sampled_at="reduced"), 20, 20).flags
    assert "method_range" in read(setup_for("compressed"), 55, 10).flags


@pytest.mark.parametrize("t_c, rh_pct", [(2, 100), (2, 92), (55, 4), (-35, 20)])
def test_no_class_is_given_to_a_sample_that_may_be_wet_or_is_out_of_range(t_c, rh_pct):
    assert read(setup_for("compressed"), t_c, rh_pct).flags[-1] == "no_class"


@pytest.mark.parametrize("swing_pct, is_steady", [(0.5, True), (8, False)])
def test_a_swing_within_the_20_minutes_is_not_steady(swing_pct, is_steady):
    meter = Meter(setup_for("compressed"))
    for second in range(0, 21 * 60, 20):
        rh = 28_000 + round(swing_pct * 1000) * (second == 620)
        meter.accept(sample.Sample(20_000, rh, None, 101325), second * 1000)
    assert ("steady_state" in meter.reading.flags) == is_steady


@pytest.mark.parametrize(
    "mirror_c, disagrees", [(9.3, False), (10.5, False), (14, True), (5, True)]
)
def test_a_mirror_that_the_sht_contradicts_is_flagged(mirror_c, disagrees):
    marks = [round(mirror_c * 1000) + half_gap for half_gap in (-100, 100)]
    reading = read(setup_for("mirror") | {"marks": marks}, 20, 50, 15)  # its dew point is 9.3 °C
    assert ("mirror_disagrees" in reading.flags) == disagrees
