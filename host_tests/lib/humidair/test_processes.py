"""Processes against CoolProp and the conservation of water and heat."""

import random

import pytest
from CoolProp.HumidAirProp import HAPropsSI

from host_tests.support import humid_air_model as model
from humidair import AirError, air
from humidair.processes import compress, cool, heat, humidify, mix


def saturated_g_kg(t_c, pressure_pa=101325):
    """Over ice below 0 °C."""
    return 1e3 * HAPropsSI("W", "T", t_c + 273.15, "P", pressure_pa, "R", 1)


def test_heating_or_cooling_to_a_humidity():
    inlet = air(t_c=25, rh_pct=65)
    for process, rh_pct in ((heat, 20), (cool, 90)):
        outlet = process(inlet, rh_pct=rh_pct).outlet
        kelvin = HAPropsSI("T", "W", inlet.mixing_ratio_g_kg / 1e3, "P", 101325, "R", rh_pct / 100)
        assert outlet.t_c == pytest.approx(kelvin - 273.15, abs=0.02)


def test_cooling_to_saturation_stops_at_the_dew_point():
    inlet = air(t_c=25, rh_pct=65)
    process = cool(inlet, rh_pct=100)
    assert process.outlet.t_c == pytest.approx(inlet.dew_point_c, abs=0.002)
    assert process.condensate_g_kg == 0


def test_below_freezing_the_coil_takes_frost():
    inlet = air(t_c=20, rh_pct=50)
    process = cool(inlet, -15)
    assert process.outlet.mixing_ratio_g_kg == pytest.approx(saturated_g_kg(-15), rel=0.0015)
    assert process.condensate_g_kg == pytest.approx(
        inlet.mixing_ratio_g_kg - saturated_g_kg(-15), abs=0.002
    )
    assert "condensed" in process.outlet.flags


def test_a_compressor_wrings_water_out():
    inlet = air(t_c=20, rh_pct=60)
    process = compress(inlet, 801325, t_c=30)
    assert process.outlet.dew_point_c == pytest.approx(30, abs=0.002)
    assert process.condensate_g_kg == pytest.approx(
        inlet.mixing_ratio_g_kg - saturated_g_kg(30, 801325), abs=0.01
    )


def test_the_pressure_at_which_water_first_appears():
    inlet = air(t_c=20, rh_pct=25)
    outlet = compress(inlet, rh_pct=100).outlet
    assert saturated_g_kg(20, outlet.pressure_pa) == pytest.approx(
        inlet.mixing_ratio_g_kg, rel=3e-3
    )


def test_a_humidifier_of_known_efficiency():
    wet_bulb_c = HAPropsSI("B", "T", 308.15, "P", 101325, "R", 0.2) - 273.15
    outlet = humidify(air(t_c=35, rh_pct=20), efficiency=0.8).outlet
    assert outlet.t_c == pytest.approx(35 - 0.8 * (35 - wet_bulb_c), abs=0.03)


def test_saturated_air_takes_no_water_and_has_no_efficiency():
    process = humidify(air(t_c=20, rh_pct=100))
    assert (process.water_added_g_kg, process.efficiency) == (0, None)


def test_mixing_agrees_with_coolprop():
    streams = [("T", kelvin, "P", 101325, "R", rh) for kelvin, rh in ((305.15, 0.6), (288.15, 0.3))]
    x, h = (0.75 * HAPropsSI(key, *streams[0]) + 0.25 * HAPropsSI(key, *streams[1]) for key in "WH")
    outlet = mix(air(t_c=32, rh_pct=60), air(t_c=15, rh_pct=30), 0.25).outlet
    assert outlet.t_c + 273.15 == pytest.approx(
        HAPropsSI("T", "W", x, "H", h, "P", 101325), abs=0.02
    )
    assert outlet.mixing_ratio_g_kg == pytest.approx(1e3 * x, rel=0.0015)


def test_two_clear_streams_can_make_fog():
    process = mix(air(t_c=35, rh_pct=95), air(t_c=0, rh_pct=90))
    assert process.condensate_g_kg > 1
    assert process.outlet.mixing_ratio_g_kg == pytest.approx(
        saturated_g_kg(process.outlet.t_c), rel=0.0015
    )


def random_air(chance, pressure_pa):
    t_c = chance.choice((0, chance.uniform(-60, 55), chance.uniform(-5, 30)))
    return air(pressure_pa, t_c=t_c, rh_pct=chance.choice((0, 100, chance.uniform(0, 100))))


def test_water_and_heat_are_conserved_and_no_possible_process_is_refused():
    chance = random.Random(4)
    for _ in range(200):
        pressure_pa = chance.choice((30e3, 101325, 2.2e6))
        first, second = random_air(chance, pressure_pa), random_air(chance, pressure_pa)
        share = chance.choice((0, 1, chance.random()))
        mixed = mix(first, second, share)
        fog_g_kg, outlet = mixed.condensate_g_kg, mixed.outlet
        assert outlet.mixing_ratio_g_kg + fog_g_kg == pytest.approx(
            (1 - share) * first.mixing_ratio_g_kg + share * second.mixing_ratio_g_kg, 3e-4, 1e-5
        )
        assert outlet.enthalpy_kj_kg + fog_g_kg * 4.186e-3 * outlet.t_c == pytest.approx(
            (1 - share) * first.enthalpy_kj_kg + share * second.enthalpy_kj_kg, 3e-4, 0.005
        )
        for process in (
            heat(first, chance.uniform(first.t_c, 200)),
            cool(first, chance.uniform(-60, first.t_c)),
            compress(first, chance.uniform(30e3, 2.2e6)),
        ):
            assert process.outlet.mixing_ratio_g_kg + process.condensate_g_kg == pytest.approx(
                first.mixing_ratio_g_kg, 3e-4, 1e-5
            )
        if first.wet_bulb_c >= -60 and (first.rh_ice_pct or 0) <= 100:
            wetted = humidify(first, efficiency=share)
            ice = first.wet_bulb_c < 0
            water_kj_kg = -333.4 + 2.1 * first.wet_bulb_c if ice else 4.186 * first.wet_bulb_c
            # The wet bulb's balance leaves out what pressure does to the enthalpy of dry air.
            before, after = (
                model.real_enthalpy(t_c, 0, pressure_pa) - model.enthalpy(t_c, 0)
                for t_c in (first.t_c, wetted.outlet.t_c)
            )
            assert wetted.enthalpy_change_kj_kg == pytest.approx(
                wetted.water_added_g_kg / 1e3 * water_kj_kg + after - before,
                abs=0.005 + first.enthalpy_kj_kg / 2e4 * (not ice),
            )


MILD = air(t_c=25, rh_pct=40)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: heat(MILD, 20), "cool it"),
        (lambda: heat(MILD, rh_pct=50), "cool it"),
        (lambda: heat(MILD, rh_pct=0), "no temperature"),
        (lambda: heat(MILD), "exactly one target"),
        (lambda: cool(MILD, 30), "heat it"),
        (lambda: cool(air(t_c=20, rh_pct=5), rh_pct=100), "frost forms"),
        (lambda: humidify(MILD, 10), "from 25 to 16.2"),
        (lambda: humidify(MILD, rh_pct=30), "from 40 to 100"),
        (lambda: humidify(MILD, efficiency=1.1), "from 0 to 1"),
        (lambda: humidify(air(t_c=-10, rh_pct=99)), "saturation over ice"),
        (lambda: compress(MILD, 3e6), "pressure"),
        (lambda: compress(air(t_c=25, rh_pct=1), rh_pct=100), "no pressure"),
        (lambda: mix(MILD, air(9e4, t_c=25, rh_pct=40)), "one pressure"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(attempt, cause):
    with pytest.raises(AirError, match=cause):
        attempt()
