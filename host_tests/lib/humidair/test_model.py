"""The integers against the same formulas in double precision, and against worked cases."""

import json

import pytest

import humidair
from host_tests.support import airs
from host_tests.support import humid_air_model as model
from humidair import State, air
from humidair.quantities import AIR_KEYS

MMHG = 133.322387
INHG = 3386.389


@pytest.fixture(scope="module")
def states():
    return airs.states(1500)


@pytest.mark.parametrize(("ice", "hottest"), [(False, 200000), (True, 10)])
def test_saturation_pressure(ice, hottest):
    for t in [*range(-100000, hottest, 97), hottest]:
        expected = model.pure_pressure(t / 1000, ice)
        assert humidair.saturation_pressure_pa(t / 1000, ice) == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize("pressure", [30000, 101325, 801325, 2200000])
@pytest.mark.parametrize(("ice", "coldest", "hottest"), [(False, -49, 98), (True, -100, -4.1)])
def test_saturation_in_air(ice, coldest, hottest, pressure):
    for t in range(round(coldest * 1000), round(hottest * 1000), 211):
        found = humidair.saturation_pressure_pa(t / 1000, ice, pressure)
        # In this corner the factor is 1.3 and bends sharply, and its table has a row every 4 K.
        allowed = 5e-4 if t < -85000 and pressure > 1000000 else 2e-4
        assert found == pytest.approx(model.saturation(t / 1000, pressure, ice), rel=allowed)


@pytest.mark.parametrize("pressure", [30000, 101325, 2200000])
def test_saturation_rises_without_a_jump_where_formulas_meet(pressure):
    for joint in -50000, 0, 69100, 100000:
        temperatures = range(joint - 200, joint + 200, 2)
        pressures = [
            humidair.saturation_pressure_pa(t / 1000, False, pressure) for t in temperatures
        ]
        for colder, warmer in zip(pressures, pressures[1:]):
            assert 1 < warmer / colder < 1.0003


def test_dew_point_frost_point_and_wet_bulb(states):
    compared = 0
    for state in states:
        t, pv, p = state.t / 1000, state.value("vapour_pressure_pa"), state.pressure
        if p > 110000 or not pv:
            continue
        compared += 1
        if state.dew_point is not None and -50000 < state.dew_point < 100000:
            assert state.dew_point / 1000 == pytest.approx(model.saturation_point(pv, p), abs=1e-3)
        if state.frost_point is not None:
            expected = model.saturation_point(pv, p, ice=True)
            assert state.frost_point / 1000 == pytest.approx(expected, abs=2.5e-3)
        if abs(state.wet_bulb) > 1:  # at 0 °C itself, rounding picks the root
            assert state.wet_bulb / 1000 == pytest.approx(model.wet_bulb(t, pv, p), abs=1.5e-3)
    assert compared > 500


def test_every_other_quantity_has_five_good_digits(states):
    for state in states:
        t, p = state.t / 1000, state.pressure
        saturated = humidair.saturation_pressure_pa(t, False, p)
        pv = state.rh / 1e5 * saturated
        expected = model.mixture(t, pv, p)
        expected |= {"t_c": t, "rh_pct": state.rh / 1000, "pressure_pa": p}
        expected |= {"vapour_pressure_pa": pv, "saturation_pressure_pa": saturated}
        for key, value in expected.items():
            assert state.value(key) == pytest.approx(value, rel=1e-5, abs=0), key
        assert state.value("vpd_pa") == pytest.approx(saturated - pv, abs=1.2e-5 * saturated)
        x = expected["mixing_ratio_g_kg"] / 1000
        assert state.enthalpy / 1000 == pytest.approx(
            model.real_enthalpy(t, x, p), rel=3e-6, abs=1e-3
        )
        assert state.mixing_ratio == pytest.approx(x * 1e9, rel=3e-6, abs=30)
        assert state.vapour_pressure == pytest.approx(pv * 100, rel=3e-6, abs=3)
        if t <= 0.01:
            over_ice = 100 * pv / humidair.saturation_pressure_pa(t, True, p)
            assert state.value("rh_ice_pct") == pytest.approx(over_ice, rel=6e-5, abs=0)
        else:
            assert state.value("rh_ice_pct") is None


def test_text_is_the_value_as_json(states):
    for state in states[::5]:
        for key in AIR_KEYS:
            assert json.loads(state.text(key) or "null") == state.value(key)


def test_heat_index():
    for t in range(-1003, 65000, 457):
        for rh in 0, 5000, 12999, 13000, 50000, 85001, 100000:
            expected = model.heat_index(t / 1000, rh / 1000)
            found = airs.state_of(t, rh, 101325).value("heat_index_c")
            charted = t <= 50000 and expected * 1.8 + 32 <= 137.5
            assert found == (pytest.approx(expected, abs=4e-3) if charted else None)


@pytest.mark.parametrize(("t_f", "rh_pct", "index_f"), [(108, 45, 137), (90, 100, 132)])
def test_the_heat_index_reaches_the_edge_of_the_weather_services_chart(t_f, rh_pct, index_f):
    found_c = air(t_c=(t_f - 32) / 1.8, rh_pct=rh_pct).heat_index_c
    assert found_c * 1.8 + 32 == pytest.approx(index_f, abs=0.5)
    assert air(t_c=(t_f + 2 - 32) / 1.8, rh_pct=rh_pct).heat_index_c is None


@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ({"t_c": 25, "dew_point_c": 20}, {"rh_pct": "73.79"}),
        ({"t_c": 20, "wet_bulb_c": 15.7}, {"rh_pct": "64.3"}),
        (
            {"t_c": 25, "rh_pct": 65},
            {
                "wet_bulb_c": "20.22",
                "dew_point_c": "17.97",
                "vapour_pressure_pa": "2069",
                "mixing_ratio_g_kg": "12.96",
                "enthalpy_kj_kg": "58.17",
                "density_kg_m3": "1.1753",  # CoolProp's
            },
        ),
        (
            {"t_c": 50, "dew_point_c": 17.97},
            {
                "rh_pct": "16.66",
                "wet_bulb_c": "26.93",
                "enthalpy_kj_kg": "83.93",
                "density_kg_m3": "1.0841",
            },
        ),
        ({"t_c": 37.5, "rh_pct": 15}, {"wet_bulb_c": "18.88"}),
        ({"t_c": 5, "rh_pct": 35}, {"wet_bulb_c": "0.2"}),
        ({"t_c": 150, "mixing_ratio_g_kg": 1000}, {"wet_bulb_c": "87.6"}),
    ],
)
def test_worked_cases(given, printed):
    found = air(**given)
    for key, text in printed.items():
        half_digit = 0.5001 / 10 ** len(text.partition(".")[2])
        assert getattr(found, key) == pytest.approx(float(text), abs=half_digit)


def test_worked_pressure_dew_points():
    state = State()
    state.from_dew_point(20000, 1000, 761325)
    assert state.dew_point_at(801325) == pytest.approx(1700, abs=5)
    assert state.frost_point_at(801325) is None
    state.from_dew_point(20000, 3000, 801325)
    assert state.frost_point_at(101325) == pytest.approx(-20530, abs=5)


def test_an_old_steam_table():
    table = {0: 4.581, 20: 17.53, 40: 55.33, 60: 149.4, 80: 355.3, 100: 760, 150: 3571, 200: 11666}
    for t_c, mmhg in table.items():
        assert humidair.saturation_pressure_pa(t_c) / MMHG == pytest.approx(mmhg, rel=0.0015)


def test_standard_atmosphere():
    for feet, inhg in (1000, 28.86), (3000, 26.82), (5000, 24.90):
        assert humidair.pressure_at_altitude(feet * 0.3048) / INHG == pytest.approx(inhg, abs=0.005)
    for metres in range(-5000, 9161, 40):
        expected = 101325 * (1 - 2.25577e-5 * metres) ** 5.2559
        assert humidair.pressure_at_altitude(metres) == pytest.approx(expected, abs=1)
    assert humidair.pressure_at_altitude(0) == 101325


@pytest.mark.parametrize(
    ("t", "wet_bulb", "coefficient", "frozen", "per_kelvin"),
    [
        (20, 15.7, 0, False, 6.53e-4 * (1 + 0.000944 * 15.7)),
        (90, 55, 0, False, 6.53e-4 * (1 + 0.000944 * 55)),
        (30, 21, 800000, False, 8e-4),
        (1, -2, 0, False, 6.53e-4 * (1 - 0.000944 * 2)),
        (-5, -7, 0, True, 5.75e-4),
        (-10, -9.8, 0, True, 5.75e-4),
    ],
)
def test_psychrometer(t, wet_bulb, coefficient, frozen, per_kelvin):
    state = State()
    state.from_psychrometer(t * 1000, round(wet_bulb * 1000), 95000, coefficient, frozen)
    expected = model.saturation(wet_bulb, 95000, frozen) - per_kelvin * 95000 * (t - wet_bulb)
    assert state.value("vapour_pressure_pa") == pytest.approx(expected, rel=5e-5)
