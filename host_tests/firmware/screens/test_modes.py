from decimal import Decimal

import pytest
from pytest import approx

from host_tests.support.readings import SERIAL, coolprop, point, record

MODES = {
    "Air": "AIR",
    "Psychrometer": "PSYCH",
    "Surface": "SURFACE",
    "Leaf": "LEAF",
    "Process": "PROCESS",
    "Mirror": "MIRROR",
    "Compressed air": "COMP",
    "Compare": "COMPARE",
    "Calculator": "Calculator",
}
DIGITS = """
from instrument.ui.formats import Format
from instrument.ui.views.surface import margin_digits
form = Format("dew_margin_k", instrument.settings)
for margin in range(1500, 4500, 10):
    for spread in (0.46, 0.98, 1.04):
        print(margin / 1000, spread, *margin_digits(form, margin / 1000, spread, 3.0))
"""


@pytest.mark.parametrize("start", [0, 4, 7])
def test_every_mode_is_within_six_presses_of_every_other(user_of, start):
    user = user_of(chips=["sht4x", "ssd1306"])
    for distance in (-4, -3, -2, -1, 1, 2, 3, 4):
        user.set(mode=list(MODES)[start].split()[0].lower())
        user.press("back " + ("up " if distance < 0 else "down ") * abs(distance) + "ok")
        user.sees(list(MODES.values())[(start + distance) % len(MODES)])
        user.hold("back")


def test_the_psychrometer_asks_for_the_match_and_is_right_after_it(user_of):
    chips = {"sht4x": {}, "max31856": {"cold_junction_error_k": 0.7}, "bmp280": {}, "ssd1306": {}}
    user = user_of(chips=chips)
    user.unit.set_probe("wick")
    user.mode("Psychrometer")
    user.sees("OK: match it now")
    user.press("back")
    user.unit.wait(1)
    user.sees("Probe not matched", "SHT", "65.0 %")
    assert float(user.look().large_number()) == approx(70, abs=0.5)

    user.unit.set_probe("air")
    user.unit.wait(1)
    user.mode("Psychrometer")
    user.press("ok ok")
    user.unit.wait(95)
    user.press("ok ok")
    user.sees("Calibration saved.")
    user.unit.set_probe("wick")
    user.unit.wait(6)
    assert float(user.look().large_number()) == approx(65, abs=0.2)
    assert "unmatched" not in user.reading()["flags"]

    user.unit.set_probe("wick", dryness=0.3)
    user.unit.wait(2)
    user.sees("Wick drying")


def test_surface_gives_go_and_no_go_at_the_set_margin(user):
    user.unit.set_probe("surface", 22.5)
    user.mode("Surface")
    user.unit.wait(1)
    assert user.look().large_number() == "4.5" and "GO" in user.look() and "NO" not in user.look()
    user.menu("Mode settings", "Margin")
    user.press("up ok ok")
    user.hold("back")
    user.sees("UNSURE", "NO GO", "probe in ice", "65.0", "25.0", "22.5", "18.0")
    user.unit.set_probe("surface", 20)
    user.unit.wait(2)
    assert "NO GO" in user.look() and "UNSURE" not in user.look()
    user.press("down")
    user.sees("NO GO")


def test_the_highest_rh_is_set_and_switched_off_from_the_menu(user):
    user.mode("Surface")
    user.menu("Mode settings", "Highest RH")
    user.press("ok down down down down")
    user.hold("ok")
    user.hold("back")
    user.sees("NO GO", "RH is over 60 %")
    user.menu("Mode settings", "Highest RH")
    user.choose("Set to off")
    assert user.setting("highest_rh_pct") is None and "go" in user.reading()["flags"]


@pytest.mark.parametrize("units", ["si", "ip"])
def test_the_margins_digits_give_its_verdict(user, units):
    user.set(units=units)
    printed = user.unit.execute(DIGITS)
    least = Decimal("3.0" if units == "si" else "5.4")
    lines = [line.split() for line in printed.splitlines()]
    assert len(lines) == 900
    for margin, spread, number, band in lines:
        margin, spread = Decimal(margin), Decimal(spread)
        number, band = Decimal(number), Decimal(band[1:])
        assert (number >= least) == (margin >= 3)
        assert (number - band >= least) == (margin - spread >= 3)
        assert (number + band < least) == (margin + spread < 3)
        assert abs(band - spread * least / 3) <= Decimal("0.1")


def test_a_soaked_sensor_sounds_the_alarm_and_asks_to_be_dried(user):
    user.set(alarm1_quantity="rh_pct", alarm1_high=90)
    user.unit.set_air(rh_pct=100)
    user.unit.adjust("sht4x", rh_error_pct=9)
    seen = set()
    for _ in range(5):
        user.unit.wait(1)
        seen |= {words for words in ("ALARM: RH high", "dry the sensor") if words in user.look()}
    assert len(seen) == 2 and user.look().large_number() == "100.0"


@pytest.mark.parametrize(
    "air, key, side",
    [({"t_c": 45, "rh_pct": 80}, "heat_index_c", "high"), ({"rh_pct": 0}, "dew_point_c", "low")],
)
def test_air_beyond_a_quantitys_range_sounds_its_alarm(user, air, key, side):
    user.unit.adjust("sht4x", rh_error_pct=-1)
    user.unit.set_air(**air)
    user.unit.wait(2)
    user.set(alarm1_quantity=key, **{"alarm1_" + side: 40 if side == "high" else -20})
    user.unit.wait(2)
    assert user.reading()[key] is None
    user.sees("ALARM", side)


@pytest.mark.parametrize(
    "fault, words",
    [
        ("open", "Thermocouple open"),
        ("beyond_rails", "Probe loose or live"),
        ("dead", "No probe"),
        ("unplugged", "No probe"),
    ],
)
def test_a_thermocouple_fault_gives_no_verdict_and_mends_itself(user, fault, words):
    user.mode("Surface")
    user.unit.fault("max31856", fault)
    user.unit.wait(2)
    user.sees(words)
    assert "GO" not in user.look() and user.look().large_number() == "--.-"
    user.unit.fault("max31856", None)
    user.unit.wait(4)
    assert user.look().large_number() == "7.0"


def test_process_reads_near_saturated_air_through_a_warmed_sensor(user):
    user.unit.set_air(t_c=15, rh_pct=98)
    user.unit.set_sensor(warming_k=6)
    user.mode("Process")
    user.unit.wait(2)
    assert float(user.look().large_number()) == approx(98, abs=0.15)
    user.sees("15.0 °C")


def test_the_mirror_is_marked_with_two_presses(user):
    user.mode("Mirror")
    for words, t_c in (("appears", 17.6), ("clears", 18.4)):
        user.unit.set_probe("mirror", t_c)
        user.unit.wait(1.5)
        user.sees("OK when mist " + words)
        user.press("ok")
    assert user.look().large_number() == "18.0"
    user.hold("ok")
    user.sees("Menu")
    user.press("back")
    assert user.look().large_number() == "18.0"


def test_opening_the_menu_does_not_prolong_the_mirrors_marks(user):
    user.mode("Mirror")
    user.unit.set_probe("mirror", 18)
    user.unit.wait(1.5)
    user.press("ok ok")
    user.unit.set_probe("air")
    user.unit.set_battery(3900)  # so that it sleeps through the waits
    user.unit.wait(14 * 60)
    user.press("back")
    user.unit.wait(1)
    user.hold("ok")
    user.press("back")
    user.sees("Dew point", "18.0")
    user.unit.wait(65)
    user.sees("OK when mist appears")


def test_compressed_air_states_pressure_class_and_steady_state(user):
    user.unit.set_air(t_c=20, rh_pct=100 * coolprop("R", 20, 761_325, "D", 1))
    user.unit.set_sensor(line_pressure_pa=761_325)
    user.set(mode="compressed", line_gauge_pa=660_000)
    user.unit.wait(2)
    assert user.look().large_number() == "1.0"
    user.sees("6.60 bar(e)", "Class 4", "1.7 °C", "wait 20 min")
    user.unit.set_battery(3900)  # so that it sleeps through the wait
    user.unit.wait(21 * 60)
    user.press("ok")
    user.unit.wait(1)
    user.sees("steady")
    user.unit.set_air(rh_pct=0.5)
    user.unit.wait(2)
    user.sees("Class ≤3", "drifting")


def test_the_calculator_starts_from_the_reading_and_takes_any_pair(user):
    user.mode("Calculator")
    user.sees("25.0 °C", "65.0 %")
    user.choose("Change second", "Dew point")
    user.press("ok up up")  # 18.0 becomes 20.0
    user.hold("ok")
    user.choose("Results")
    user.sees("73.8 %")
    user.press("back")
    user.choose("Dew point")
    user.press("up")
    user.hold("ok")
    user.choose("Results")
    user.sees("No such air")


def test_an_undecided_surface_names_a_cure_that_has_not_been_tried(user):
    user.unit.fit("sht4x", serial_number=int(SERIAL, 16))
    user.unit.set_probe("surface", 21)
    user.set(mode="surface")
    matched = {"probe": record(point("match", 25, 25, 0.03, t=25), probe="max31856 K")}
    salts = {"rh": record(point("MgCl2", 33, 33, 0.5, t=25), point("NaCl", 75, 75, 0.7, t=25))}
    for kinds, cure in (({}, "probe in ice"), (matched, "2 salts"), (matched | salts, "Warm it")):
        user.unit.execute(f"instrument.calibration.restore({ {SERIAL: kinds} })")
        user.unit.wait(4)
        user.sees("UNSURE", cure)
