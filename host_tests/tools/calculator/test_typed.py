"""Typed values. The expected numbers follow from the units' definitions (NIST SP 811)."""

import pytest

from humidair import units
from humidair.quantities import KEYS, quantity
from hygro.calculator.spellings import find_unit, plain
from hygro.calculator.typed import parse_altitude, parse_quantity, parse_value
from hygro.errors import UserError


@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        ("25", "t_c", 25),
        ("77F", "t_c", 25),
        ("77 °F", "t_c", 25),
        ("77degF", "t_c", 25),
        ("-10C", "t_c", -10),
        ("−10 ℃", "t_c", -10),
        ("298.15K", "t_c", 25),
        ("392F", "t_c", 200),
        ("21,5", "t_c", 21.5),
        ("-,5", "t_c", -0.5),
        ("65%", "rh_pct", 65),
        ("65 %RH", "rh_pct", 65),
        ("1e5", "pressure_pa", 100000),
        ("760mmHg", "pressure_pa", 101325),
        ("1013,25mbar", "pressure_pa", 101325),
        ("1,013.25hPa", "pressure_pa", 101325),
        ("101,325", "pressure_pa", 101325),
        ("1atm", "pressure_pa", 101325),
        ("0.8MPa", "pressure_pa", 800000),
        ("6.6barg", "pressure_pa", 761325),
        ("6.6 bar(e)", "pressure_pa", 761325),
        ("6.6bar", "pressure_pa", 660000),
        ("100psig", "pressure_pa", 790800.7),
        ("14.696psia", "pressure_pa", 101325.4),
        ("29.92inHg", "pressure_pa", 101320.8),
        ("70gr/lb", "mixing_ratio_g_kg", 10),
        ("0.012kg/kg", "mixing_ratio_g_kg", 12),
        ("1,175", "density_kg_m3", 1.175),
        ("0.075lb/ft3", "density_kg_m3", 1.201385),
        ("9F", "dew_margin_k", 5),
    ],
)
def test_a_value_arrives_in_its_keys_unit(text, key, expected):
    assert parse_quantity(text, key) == pytest.approx(expected, rel=1e-6)


def test_gauge_pressure_counts_from_the_ambient_pressure_given():
    assert parse_quantity("7barg", "pressure_pa", ambient_pa=85000) == 785000


@pytest.mark.parametrize(
    ("text", "key", "first_offer"),
    [
        ("1013", "pressure_pa", "1013hPa"),
        ("101.3", "pressure_pa", "101.3kPa"),
        ("760", "pressure_pa", "760mmHg"),
        ("29.92", "pressure_pa", "29.92inHg"),
        ("14.7", "pressure_pa", "14.7psia"),
        ("1.013", "pressure_pa", "1.013bar"),
        ("101325hPa", "pressure_pa", "101325Pa"),
        ("298", "t_c", "298K"),
        ("25K", "t_c", "25C"),
        ("20", "frost_point_c", "20F"),
    ],
)
def test_a_slip_is_answered_with_the_unit_meant(text, key, first_offer):
    with pytest.raises(UserError, match=f"did you mean {first_offer}"):
        parse_quantity(text, key)


@pytest.mark.parametrize(
    "text", ["", " ", "abc", "nan", "inf", "1e999", "1.2.3", "--5", "25 hPa", "2\n5", "9" * 5000]
)
def test_nonsense_is_refused_in_one_short_line(text):
    with pytest.raises(UserError) as refusal:
        parse_quantity(text, "t_c", "--t")
    message = str(refusal.value)
    assert message.startswith("--t ") and "\n" not in message and len(message) < 140


def test_a_comma_that_can_mean_two_things_is_not_guessed():
    with pytest.raises(UserError, match=r"write 1\.5ft or 1500ft"):
        parse_altitude("1,500ft")


def test_every_unit_can_be_typed_in_ascii():
    for kind in {quantity(key).kind for key in KEYS} | {"length"}:
        for unit in units.names(kind):
            assert plain(unit).isascii()
            assert find_unit(plain(unit), kind) == find_unit(unit, kind) == unit
            assert parse_value("2" + plain(unit), kind) == units.from_unit(2, kind, unit)


@pytest.mark.parametrize(
    ("spelling", "kind", "unit"),
    [
        ("ºC", "temperature", "°C"),
        ("*F", "temperature", "°F"),
        ("Degrees Fahrenheit", "temperature", "°F"),
        ("in Hg", "pressure", "inHg"),
        ("kg/m^3", "density", "kg/m³"),
        ("barg", "vapour", None),
        ("hPa", "temperature", None),
        ("", "percent", None),
    ],
)
def test_spellings(spelling, kind, unit):
    assert find_unit(spelling, kind) == unit
