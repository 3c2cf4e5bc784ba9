"""Units, against their definitions as SciPy holds them and PsychroLib's inch-pound formulas."""

import psychrolib
import pytest
from scipy import constants

from humidair import units
from humidair.quantities import KEYS, quantity

KINDS = sorted({quantity(key).kind for key in KEYS} | {"length", "flow"})


@pytest.mark.parametrize(
    ("kind", "unit", "size"),
    [
        ("pressure", "hPa", constants.hecto),
        ("pressure", "kPa", constants.kilo),
        ("pressure", "bar", constants.bar),
        ("pressure", "psia", constants.psi),
        ("pressure", "mmHg", constants.mmHg),
        ("pressure", "inHg", constants.mmHg * 25.4),
        ("ratio", "gr/lb", 1000 * constants.grain / constants.pound),
        ("concentration", "gr/ft³", 1000 * constants.grain / constants.foot**3),
        ("density", "lb/ft³", constants.pound / constants.foot**3),
        ("volume", "ft³/lb", constants.foot**3 / constants.pound),
        ("length", "ft", constants.foot),
        ("difference", "°F", constants.degree_Fahrenheit),
        ("difference", "°C", 1),
        ("flow", "cfm", 60 * constants.foot**3),
        ("heat", "Btu/h", constants.Btu / constants.hour),
        ("water", "pt/day", constants.gallon_US / 8 / constants.liter / 24),
        ("enthalpy_change", "Btu/lb", constants.Btu / constants.pound / 1e3),
    ],
)
def test_plain_multiples(kind, unit, size):
    assert units.from_unit(3, kind, unit) == pytest.approx(3 * size, rel=3e-7)


@pytest.mark.parametrize("t_c", [-60, -40, 0, 21.5, 200])
@pytest.mark.parametrize("unit", ["°F", "K"])
def test_temperatures(t_c, unit):
    expected = constants.convert_temperature(t_c, "C", unit[-1])
    assert units.to_unit(t_c, "temperature", unit) == pytest.approx(expected, abs=1e-9)


def test_gauge_pressure_is_above_ambient():
    assert units.from_unit(7, "line", "bar(e)") == 7 * constants.bar + constants.atm
    assert units.from_unit(100, "line", "psig", 9e4) == pytest.approx(100 * constants.psi + 9e4)


@pytest.mark.parametrize(("t_c", "x"), [(-40, 0), (-160 / 9, 0), (25, 0.013), (60, 0.1)])
def test_btu_per_pound_counts_from_zero_fahrenheit(t_c, x):
    psychrolib.SetUnitSystem(psychrolib.IP)
    expected = psychrolib.GetMoistAirEnthalpy(t_c * 1.8 + 32, x)
    psychrolib.SetUnitSystem(psychrolib.SI)
    kj_kg = psychrolib.GetMoistAirEnthalpy(t_c, x) / 1000
    # The handbook rounds its two sets of coefficients separately: 0.240 is 1.0048, not 1.006.
    assert units.to_unit(kj_kg, "enthalpy", "Btu/lb") == pytest.approx(expected, abs=0.04)


def test_an_enthalpy_difference_has_no_zero():
    assert units.size("enthalpy", "Btu/lb") == pytest.approx(constants.Btu / constants.pound / 1e3)


@pytest.mark.parametrize("kind", KINDS)
def test_every_unit_converts_both_ways(kind):
    for unit in units.names(kind):
        there = units.to_unit(12.5, kind, unit, 9e4)
        assert units.from_unit(there, kind, unit, 9e4) == pytest.approx(12.5)
    assert all(units.default(kind, system) in units.names(kind) for system in units.SYSTEMS)


def test_each_key_is_in_the_first_unit_of_its_kind():
    for described in map(quantity, KEYS):
        assert units.names(described.kind)[0] == described.unit


def test_a_unit_of_another_kind_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="°C, °F, K"):
        units.to_unit(1, "temperature", "Pa")
