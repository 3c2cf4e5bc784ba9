"""Worked cases from textbooks and standards, typed into the command. Each holds to its last digit.

Where a source rounds or omits the enhancement factor, the figures are those of the same model in
double precision.
"""

import pytest

from host_tests.support.command import hygro_json, refusal
from humidair import saturation_pressure_pa


def to_the_digit(text):
    return pytest.approx(float(text), abs=0.5 * 10 ** -len(text.partition(".")[2]) + 1e-9)


CASES = {
    "calc --t 25 --dew-point 20": {"rh_pct": "73.79"},
    "calc --t 20 --wet-bulb 15.7": {
        "rh_pct": "64.3",
        "absolute_humidity_g_m3": "11",
        "mixing_ratio_g_kg": "9",
        "dew_point_c": "13",
    },
    "calc --t 25 --rh 65": {
        "wet_bulb_c": "20.22",
        "dew_point_c": "17.97",
        "vapour_pressure_pa": "2069",
        "mixing_ratio_g_kg": "12.96",
        "enthalpy_kj_kg": "58.17",
        "density_kg_m3": "1.1753",  # CoolProp's
    },
    "process heat --t 25 --rh 65 --to 50": {
        "outlet.rh_pct": "16.66",
        "outlet.wet_bulb_c": "26.93",
        "outlet.enthalpy_kj_kg": "83.93",
        "outlet.density_kg_m3": "1.0841",
    },
    "process cool --t 30 --rh 30 --to 20": {"outlet.rh_pct": "54.48", "condensate_g_kg": "0.00000"},
    "process cool --t 30 --rh 30 --to 5": {"outlet.rh_pct": "100.00", "condensate_g_kg": "2.53"},
    "process humidify --t 37.5 --rh 15": {
        "outlet.t_c": "18.88",
        "water_added_g_kg": "7.71",
        "enthalpy_change_kj_kg": "0.61",
        "efficiency": "1.000",
    },
    "process humidify --t 37.5 --rh 15 --to-rh 70": {
        "outlet.t_c": "22.70",
        "limit.t_c": "18.88",
        "efficiency": "0.795",
    },
    "process compress --t 20 --dew-point 1 --pressure 6.6barg --to 7barg": {
        "outlet.dew_point_c": "1.70"
    },
    "process expand --t 20 --dew-point 3 --pressure 7barg --to 0barg": {
        "outlet.frost_point_c": "-20.53"
    },
    "calc --t 5 --rh 35": {"wet_bulb_c": "0.2"},
    "calc --t 5 --wet-bulb -0.2": {"rh_pct": "35"},
    "calc --t 150 --mixing-ratio 1000": {"wet_bulb_c": "87.6"},
}


@pytest.mark.parametrize("line", CASES)
def test_worked_case(line):
    answer = hygro_json(line)
    for path, expected in CASES[line].items():
        part, _, key = path.rpartition(".")
        assert (answer[part] if part else answer)[key] == to_the_digit(expected), path


def test_saturated_air_above_boiling_is_impossible():
    assert "boils" in refusal("calc --t 101 --rh 100")


@pytest.mark.parametrize(
    ("t_c", "mmhg"),
    list(
        zip(
            (0, 20, 40, 60, 80, 100, 150, 200),
            (4.581, 17.53, 55.33, 149.4, 355.3, 760, 3571, 11666),
        )
    ),
)
def test_an_old_steam_table(t_c, mmhg):
    assert saturation_pressure_pa(t_c) / 133.322387 == pytest.approx(mmhg, rel=0.0015)


@pytest.mark.parametrize(("feet", "inhg"), [(1000, "28.86"), (3000, "26.82"), (5000, "24.90")])
def test_the_standard_atmosphere(feet, inhg):
    answer = hygro_json(f"calc --t 20 --rh 50 --altitude {feet}ft")
    assert answer["pressure_pa"] / 3386.389 == to_the_digit(inhg)
