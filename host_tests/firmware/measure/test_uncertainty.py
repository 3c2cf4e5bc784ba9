"""The ± against two independent propagations through CoolProp: linear, and by random draws."""

import math
import random

import pytest
from pytest import approx
from uncertainties import ufloat, wrap

from host_tests.support.readings import (
    MATCHED,
    coolprop,
    point,
    read,
    record,
    saturation_pa,
    setup_for,
)

# The 95 % figures of docs/uncertainty.md. `uncertainties` scales them like any deviation.
T_K, RH_PCT, BAROMETER_PA, WEATHER_PA, AMPLIFIER_K = 0.2, 1.8, 140, 2500, 0.77

REFERENCES = {
    "dew_point_c": lambda t, rh, p: coolprop("D", t, p, "R", rh / 100),
    "wet_bulb_c": lambda t, rh, p: coolprop("B", t, p, "R", rh / 100),
    "vapour_pressure_pa": lambda t, rh, p: coolprop("P_w", t, p, "R", rh / 100),
    "mixing_ratio_g_kg": lambda t, rh, p: 1000 * coolprop("W", t, p, "R", rh / 100),
    "enthalpy_kj_kg": lambda t, rh, p: coolprop("H", t, p, "R", rh / 100) / 1000,
    "density_kg_m3": lambda t, rh, p: 1 / coolprop("Vha", t, p, "R", rh / 100),
}


def linear(function, *inputs):
    def slope(index, step):
        def derivative(*values):
            up, down = list(values), list(values)
            up[index] += step
            down[index] -= step
            return (function(*up) - function(*down)) / (2 * step)

        return derivative

    slopes = [slope(index, spread / 10) for index, (_, spread) in enumerate(inputs)]
    return wrap(function, slopes)(*(ufloat(*pair) for pair in inputs)).std_dev


def assert_agrees(ours, reference):
    # Taking the larger side adds a few percent where the curve bends. It must never take away.
    assert 0.99 * reference <= ours <= 1.04 * reference


@pytest.mark.parametrize("key", REFERENCES)
@pytest.mark.parametrize("t_c, rh_pct", [(15, 45), (25, 65), (45, 35)])
@pytest.mark.parametrize("measured", [True, False])
def test_air(key, t_c, rh_pct, measured):
    reading = read(setup_for(), t_c, rh_pct, pressure_pa=101325 if measured else None)
    pressure = (101325, BAROMETER_PA if measured else WEATHER_PA)
    expected = linear(REFERENCES[key], (t_c, T_K), (rh_pct, RH_PCT), pressure)
    assert_agrees(reading.uncertainty(key), expected)


@pytest.mark.parametrize("rh_pct, spread_pct", [(50, 1.8), (10, 2.6)])
def test_the_dew_point_interval_covers_95_in_100(rh_pct, spread_pct):
    draws = random.Random(1)
    reading = read(setup_for(), 45, rh_pct)
    value, spread = reading.value("dew_point_c"), reading.uncertainty("dew_point_c")
    truths = [
        coolprop(
            "D", draws.gauss(45, T_K / 2), 101325, "R", draws.gauss(rh_pct, spread_pct / 2) / 100
        )
        for _ in range(1500)
    ]
    assert 0.94 <= sum(abs(truth - value) <= spread for truth in truths) / len(truths) <= 0.985


def psychrometer_rh(t_c, wick_c, coefficient):
    return (
        100 * (saturation_pa(wick_c) - coefficient * 101325 * (t_c - wick_c)) / saturation_pa(t_c)
    )


def test_the_dry_match_takes_the_cold_junction_out_of_a_psychrometer():
    coefficient = 6.53e-4 * (1 + 0.000944 * 15)
    ventilation, wire_k = (coefficient, 0.05 * coefficient), 0.02 * 5
    probe_k = (AMPLIFIER_K**2 + wire_k**2) ** 0.5
    unmatched = linear(psychrometer_rh, (20, T_K), (15, probe_k), ventilation)
    assert_agrees(read(setup_for("psychrometer"), 20, 59, 15).uncertainty("rh_pct"), unmatched)
    assert unmatched > 5

    # Matched, the SHT's error moves both bulbs together, and mostly cancels.
    matched = linear(
        lambda t_c, depression_k, a: psychrometer_rh(t_c, t_c - depression_k, a),
        (20, T_K),
        (5, (0.1**2 + 0.03**2 + wire_k**2) ** 0.5),
        ventilation,
    )
    reading = read(setup_for("psychrometer", MATCHED), 20, 59, 15)
    assert_agrees(reading.uncertainty("rh_pct"), matched)
    assert matched < 1.5


def test_surface_margin():
    expected = linear(
        lambda t, rh, surface: surface - coolprop("D", t, 101325, "R", rh / 100),
        (20, T_K),
        (60, RH_PCT),
        (15, (AMPLIFIER_K**2 + 0.1**2) ** 0.5),
    )
    margin_k = read(setup_for("surface"), 20, 60, 15).uncertainty("dew_margin_k")
    assert_agrees(margin_k, expected * 2 / 3**0.5)


def test_reference_dew_point_includes_the_gauge():
    def referred(t_c, rh_pct, gauge_pa):
        share = coolprop("psi_w", t_c, 101325 + gauge_pa, "R", rh_pct / 100)
        return coolprop("D", 40, 801325, "psi_w", share)

    reading = read(setup_for("compressed", line_gauge_pa=900_000), 20, 50)
    expected = linear(referred, (20, T_K), (50, RH_PCT), (900_000, 18_000))
    assert_agrees(reading.uncertainty("reference_dew_point_c"), expected)


@pytest.mark.parametrize(
    "sensor, rh_pct, expected",
    [
        ("auto", 50, 1.8),
        ("sht40", 100, 3),
        ("sht45", 50, 1),
        ("sht45", 100, 1.75),
        ("sht35", 50, 1.8),
    ],
)
def test_the_fitted_sensor_sets_the_rh_spread(sensor, rh_pct, expected):
    # The last: the chip found is an SHT4x, so a setting of the other family is not believed.
    assert read(setup_for(sensor=sensor), 25, rh_pct).uncertainty("rh_pct") == approx(
        expected, 0.01
    )


@pytest.mark.parametrize(
    "sensor, t_c, rh_pct, datasheet_k, datasheet_pct",
    [
        ("sht45", 10, 50, 0.1, 1.5),
        ("sht45", 58, 50, 0.1, 1.5),
        ("sht45", 25, 80, 0.1, 1.5),
        ("sht45", 25, 10, 0.1, 1.5),
        ("sht41", 25, 20, 0.2, 2),
        ("sht35", 25, 90, 0.1, 2),
        ("sht35", 0, 80, 0.2, 2),
        ("sht30", 25, 100, 0.2, 4),
        ("sht85", 25, 90, 0.2, 2),
        ("sht40", -40, 50, 0.6, None),
        ("sht40", 125, 5, 0.6, None),
        ("sht30", -40, 50, 0.6, None),
        ("sht31", 125, 5, 0.5, None),
        ("aht20", 25, 50, 0.3, 2),
        ("aht20", 10, 20, 0.3, 5.5),  # ours: between the map's 5 and, below 10 %, its 6
        ("aht20", 40, 50, 0.3, 3),
        ("aht20", 2, 95, 0.41, 5),
        ("aht20", -40, 50, 1, None),
        ("bme280", 25, 50, 0.5 + 0.5, 3),
        ("bme280", -30, 50, 1.5 + 0.5, None),
    ],
)
def test_the_datasheets_graphs_at_their_ends(sensor, t_c, rh_pct, datasheet_k, datasheet_pct):
    reading = read(setup_for() | {"sensor": sensor}, t_c, rh_pct)
    assert reading.uncertainty("t_c") == approx(datasheet_k, 0.01)
    assert datasheet_pct is None or reading.uncertainty("rh_pct") == approx(datasheet_pct, 0.01)


@pytest.mark.parametrize(
    "chip, t_c, probe_c, errors_k",
    [
        ("max31856", 20, 20, (0.7, 11.7 / 40, 0.13)),
        ("max31856", -30, -30, (1, 13.3 / 40, 0.13)),
        ("max31856", 110, 110, (2, 15.6 / 40, 0.13)),
        ("max31855", 20, 20, (2, 2)),
        ("max31855", -30, -30, (3, 6)),
        ("max31855", 20, 820, (2, 4, 6)),
        ("max6675", 20, 20, (3, 8 / 4)),
        ("max6675", 20, 820, (3, 17 / 4, 6)),
        ("ds18b20", 20, 80, (0.5,)),
        ("ds18b20", 20, -20, (2,)),
    ],
)
def test_the_amplifiers_at_their_ends(chip, t_c, probe_c, errors_k):
    reading = read(setup_for(probe_chip=chip), t_c, 5, probe_c)
    assert reading.uncertainty("probe_c") == approx(math.hypot(*errors_k), 0.01)


def test_a_ds18b20s_calibration_follows_the_probe_and_not_the_air():
    iced = {"probe": record(point("ice", 0, 0, 0.05), probe="ds18b20")}
    setup = setup_for(calibration=iced, probe_chip="ds18b20")
    assert read(setup, 40, 5, 0).uncertainty("probe_c") == approx(math.hypot(0.05, 0.1), 0.01)
    assert read(setup, 20, 5, 40).uncertainty("probe_c") > 0.5


def test_calibration_leaves_an_aht20_its_own_hysteresis_and_drift():
    setup = setup_for(calibration={"rh": record(point("reference", 50, 50, 0.5))})
    reading = read(setup | {"sensor": "aht20"}, 20, 50)
    assert reading.uncertainty("rh_pct") == approx(math.hypot(0.5, 1, 1), 0.01)


def test_calibration_narrows_the_spread_near_its_point_only():
    setup = setup_for(calibration={"rh": record(point("reference", 74, 75.3, 0.75))})
    assert read(setup, 20, 74).uncertainty("rh_pct") == approx(math.hypot(0.75, 0.84), 0.01)
    assert read(setup, 25, 33).uncertainty("rh_pct") > RH_PCT


@pytest.mark.parametrize(
    "mode, measured",
    [("air", (20, 104.9)), ("process", (25, 77.4, 20)), ("psychrometer", (20, 99, 20.4))],
)
def test_a_clipped_reading_keeps_its_spread(mode, measured):
    reading = read(setup_for(mode, MATCHED), *measured)
    assert "clipped" in reading.flags and reading.uncertainty("rh_pct") > 0.8


@pytest.mark.parametrize("surface_c", [11.9, 5, -30])
def test_a_wet_surface_keeps_the_spread_of_one_just_dry(surface_c):
    just_dry = read(setup_for("surface"), 20, 60, 12.1).uncertainty("surface_rh_pct")
    wet = read(setup_for("surface"), 20, 60, surface_c)
    assert wet.value("surface_rh_pct") == 100
    assert just_dry <= wet.uncertainty("surface_rh_pct") <= 2 * just_dry


@pytest.mark.parametrize("mode", ["psychrometer", "mirror", "process"])
@pytest.mark.parametrize("rh_pct", [-5, 104, 115])
def test_the_shts_own_rh_keeps_its_spread_at_either_end(mode, rh_pct):
    assert read(setup_for(mode), 20, rh_pct, 20).uncertainty("sensor_rh_pct") == approx(3, 0.01)


@pytest.mark.parametrize("mode", ["air", "psychrometer", "surface", "process", "compressed"])
def test_every_quantity_that_exists_has_a_spread(mode):
    reading = read(setup_for(mode), 20, 45, 14)
    before = reading.json(None)
    for key, spread in zip(reading.keys, reading.uncertainties(reading.keys)):
        assert (spread is None) if reading.value(key) is None else spread > 0, key
    assert reading.json(None) == before
