import json

import pytest
from pytest import approx

from humidair.quantities import AIR_KEYS, quantity


def test_it_starts_into_the_reading_with_each_spread(user):
    assert user.look().large_number() == "65.0"
    user.sees("AIR", "Relative humidity", "±1.8", "25.0 °C", "±0.2", "18.0 °C")


def test_one_reading_a_second_goes_out_as_json(user):
    user.ask("stream on")
    user.unit.wait(30)
    lines = [json.loads(line) for line in user.unit.lines()]
    assert len(lines) == approx(30, abs=1)
    assert lines[-1]["wet_bulb_c"] == approx(20.22, abs=0.015)


def paged(user, count):
    labels = []
    for _ in range(count):
        user.press("down")
        labels.append(user.setting("quantity"))
    return labels


def test_each_mode_keeps_the_pages_chosen_for_it(user):
    user.press("up")
    user.sees("Vapour deficit")
    user.menu("Pages", "Temperature", "Relative humidity", "Vapour deficit", "Enthalpy")
    user.hold("back")
    user.sees("Dew point")  # the first that is left
    assert paged(user, 4) == ["wet_bulb_c", "mixing_ratio_g_kg", "enthalpy_kj_kg", "dew_point_c"]
    user.set(leaf_pages="t_c,total_heat_w,leaf_vpd_pa", mode="leaf")
    assert paged(user, 2) == ["leaf_vpd_pa", "t_c"]
    user.set(mode="air")
    user.unit.power_cut()
    user.start()
    assert paged(user, 2) == ["wet_bulb_c", "mixing_ratio_g_kg"]
    assert "keys with commas" in user.unit.command("set air_pages t_c,nothing")["error"]
    user.set(air_pages="t_c")
    user.menu("Pages", "Temperature")
    assert user.setting("air_pages") == "t_c"


def test_paging_reaches_every_quantity_and_comes_round(user):
    user.menu("Pages", "All")
    user.hold("back")
    missing = {quantity(key).label for key in AIR_KEYS + ("probe_c",)}
    for _ in range(len(missing)):
        user.press("down")
        picture = user.look()
        missing = {label for label in missing if label not in picture}
    assert not missing and user.look().large_number() == "65.0"


def test_the_large_quantity_and_the_units_outlive_a_power_cut(user):
    user.press("down")
    user.menu("Switch to °F,")
    assert user.look().large_number() == "77.0"
    user.unit.wait(3)
    user.unit.power_cut()
    user.start()
    assert user.look().large_number() == "77.0"
    user.sees("±0.4", "64.3 °F")


def test_without_a_barometer_it_says_that_the_pressure_is_set(user_of):
    assert "p set" not in user_of().look()
    user = user_of(chips=["sht4x", "ssd1306"])
    user.sees("p set")
    user.menu("Settings", "Pressure", "Altitude")
    user.press("back back back up ok up up up up up")  # the thousands, then the hundreds
    user.hold("ok")
    user.sees("1500 m")
    assert user.reading()["pressure_pa"] == approx(84556, abs=5)


def test_the_steadiness_mark_comes_and_goes(user_of):
    user = user_of(noise=True)
    assert "stable" not in user.look()
    user.unit.wait(95)
    user.sees("stable")
    user.unit.set_air(rh_pct=75)
    user.unit.wait(1.5)
    assert "stable" not in user.look()


def test_hold_freezes_every_quantity_until_a_press(user):
    user.menu("Hold")
    user.unit.set_air(t_c=10, rh_pct=30)
    user.unit.wait(3)
    user.press("down")
    user.sees("HOLD", "65.0 %")
    assert user.look().large_number() == "25.0"
    user.press("back")
    assert user.look().large_number() == "10.0" and "HOLD" not in user.look()


def test_air_too_dry_to_measure_has_a_bound_for_a_dew_point(user):
    user.unit.set_air(t_c=20, rh_pct=1)
    user.press("down down")
    user.unit.wait(1.5)
    # Over water at 4 %RH and 20.2 °C.
    number = user.look().large_number()
    assert number[0] == "<" and float(number[1:]) == approx(-23.3, abs=0.2)
    user.sees("only a bound")


@pytest.mark.parametrize(
    "part, fault, words",
    [("sht4x", "unplugged", "No humidity sensor"), ("sht4x", "bad_crc", "Sensor data corrupt")],
)
def test_a_sensor_fault_is_dashes_and_a_reason_and_mends_itself(user, part, fault, words):
    user.unit.fault(part, fault)
    user.unit.wait(2)
    user.sees(words)
    assert user.look().large_number() == "--.-"
    user.unit.fault(part, None)
    user.unit.wait(3)
    assert user.look().large_number() == "65.0"


def test_no_reading_of_the_heated_sensor_is_shown_as_the_air(user):
    user.menu("Dry the sensor")
    user.press("ok")
    user.ask("stream 300")
    user.unit.wait(5)
    user.sees("Warm")
    assert user.look().large_number() == "--.-"
    user.unit.wait(130)
    lines = [json.loads(line) for line in user.unit.lines()]
    assert sum("heated" in line["flags"] for line in lines) > 60
    assert all(line["t_c"] == approx(25, abs=0.05) for line in lines if line["t_c"] is not None)
    assert user.look().large_number() == "65.0"


def test_without_a_display_it_logs_and_streams(user_of):
    user = user_of(chips=["sht4x"])
    user.set(log_interval_s=1)
    user.ask("log start")
    user.unit.wait(10)
    assert user.reading()["rh_pct"] == approx(65, abs=0.01) and user.ask("log")["count"] >= 10


def test_on_battery_the_display_dims_goes_off_and_wakes_to_fresh_air(user):
    bright = user.unit.status()["contrast"]
    user.unit.set_battery(3900)
    user.unit.wait(70)
    assert user.unit.status()["contrast"] < bright
    user.unit.wait(80)
    assert not any(user.unit.frame())
    user.unit.set_air(rh_pct=40)
    user.press("down")  # only wakes it
    assert user.look().large_number() in ("--.-", "40.0")
    user.unit.wait(0.5)
    assert user.look().large_number() == "40.0" and user.unit.status()["contrast"] == bright


def test_a_long_press_that_wakes_the_display_does_nothing_else(user):
    user.press("down")
    user.unit.set_battery(3900)
    user.unit.wait(150)
    user.hold("down")
    assert user.look().large_number() == "25.0"


@pytest.mark.parametrize("by_cable", [True, False])
def test_however_the_display_wakes_it_shows_no_old_reading(user, by_cable):
    unit = user.unit
    unit.set_battery(3900)
    unit.wait(200)
    unit.set_air(rh_pct=40)
    if by_cable:
        unit.set_battery(None)
        unit.wait(0.1)
        unit.send("help")
    else:  # just as the chips have begun their next conversion
        assert unit.wait_until("instrument.sensors.busy", 60)
        unit.key("down", True)
    unit.wait(0.1)
    assert user.look().large_number() in ("--.-", "40.0")


def test_a_stream_that_nobody_takes_does_not_keep_the_board_awake(user):
    user.set(stream="on")
    user.unit.fault("host", "not_reading")
    user.unit.set_battery(3900)
    user.unit.wait(130)
    before_ms = user.unit.status()["asleep_ms"]
    user.unit.wait(100)
    assert user.unit.status()["asleep_ms"] - before_ms > 95_000
    user.unit.set_battery(None)
    user.unit.fault("host", None)
    user.unit.wait(62)
    user.unit.lines()
    user.unit.wait(10)
    assert len(user.unit.lines()) == approx(10, abs=1)


def test_a_run_that_ended_unattended_says_so_until_a_press(user):
    user.ask("log start")
    user.unit.fault("flash", "failing")
    user.unit.wait(10)
    assert not user.ask("log")["running"]
    user.sees("Logging has stopped")
    user.press("down")
    assert "Logging has stopped" not in user.look()


def test_a_dying_battery_warns_and_loses_no_reading(user):
    user.set(log_interval_s=1, display_off_s=0)
    user.ask("log start")
    user.unit.set_battery(3420)  # an 18650 has about 12 % left
    user.unit.wait(12)
    user.sees("Battery low")
    user.unit.set_battery(3190)  # and 3 %
    user.unit.wait(15.5)
    taken = user.unit.evaluate("instrument.recorder.count")
    user.unit.power_cut()
    user.unit.wait(0.01)
    assert user.unit.evaluate("instrument.recorder.count") >= taken > 20


def test_a_full_flash_is_reported_and_the_setting_holds(user):
    user.unit.fault("flash", "full")
    user.press("down")
    user.unit.wait(3)
    user.sees("Settings not saved.")
    user.unit.fault("flash", None)
    user.unit.wait(62)
    user.unit.power_cut()
    user.start()
    assert user.look().large_number() == "25.0"


def test_damaged_settings_fall_back_with_a_notice(user):
    user.set(units="ip", contrast=3)
    user.unit.write_file("/data/settings.b", b"scrambled")
    user.unit.power_cut()
    user.start()
    user.sees("Settings damaged.")
    user.press("ok")
    user.sees("77.0 °F")
