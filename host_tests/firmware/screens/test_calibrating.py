from pytest import approx

from host_tests.support.readings import SERIAL, point, record


def take_salt(user, salt, rh_pct):
    user.unit.set_air(rh_pct=rh_pct)
    user.choose(salt)
    user.press("ok")
    user.unit.wait(280)
    user.sees("Steady")
    user.press("ok")


def leave_jar(user):
    user.sees("Point taken")
    user.unit.set_air(rh_pct=50)
    user.unit.wait(2)


def test_two_salts_correct_this_sensor_and_no_other(user):
    user.unit.fit("sht4x", serial_number=0x1234ABCD, rh_error_pct=-1, rh_gain=1.05)
    user.unit.wait(4)
    user.menu("Calibrate", "RH over salts")
    take_salt(user, "MgCl2", 32.78)
    leave_jar(user)
    user.choose("Add a second point")
    take_salt(user, "NaCl", 75.29)
    leave_jar(user)
    user.sees("At 32.8 %: -0.6", "At 75.3 %: -2.8")
    assert user.ask("calibration")["calibration"] == {}
    user.press("ok")
    user.unit.power_cut()
    user.start()
    assert user.look().large_number() == "50.0"
    user.menu("Calibrate")
    user.sees("set clock first")  # the power cut cleared it
    user.choose("View record")
    user.sees("1234ABCD", "2026-03-01", "MgCl2 32.8", "NaCl 75.3", "Age unknown")
    user.hold("back")

    user.unit.fit("sht4x", serial_number=0x77, rh_error_pct=1)
    user.unit.wait(4)
    user.sees("sensor has no")
    user.press("ok")
    assert user.look().large_number() == "51.0"
    user.unit.fit("sht4x", serial_number=0x1234ABCD, rh_error_pct=-1, rh_gain=1.05)
    user.unit.wait(4)
    assert user.look().large_number() == "50.0"

    user.menu("Calibrate", "Reset")
    user.press("ok ok")
    assert user.look().large_number() == "51.5"


def test_the_wrong_salt_is_refused(user):
    user.menu("Calibrate", "RH over salts")
    take_salt(user, "LiCl", 75.29)
    user.sees("Refused", "NaCl")
    assert user.ask("calibration")["calibration"] == {}


def test_a_doubtful_salt_that_is_kept_widens_the_spread_to_cover_the_truth(user):
    user.unit.adjust("sht4x", rh_error_pct=-1.5)
    user.menu("Calibrate", "RH over salts")
    take_salt(user, "NaCl", 84.34)
    user.sees("Correction -7.5 %RH?", "It fits KCl better.")
    user.press("ok")
    user.choose("Keep, with a wider ±", "Save this point alone")
    user.unit.set_air(rh_pct=75)
    user.unit.wait(6)
    assert user.reading()["rh_pct"] == approx(65.95, abs=0.02)
    assert user.unit.evaluate("instrument.reading.uncertainty('rh_pct')") > 75 - 65.95


def test_room_air_taken_for_a_salt_is_doubted_and_discarded_by_default(user):
    user.menu("Calibrate", "RH over salts")
    take_salt(user, "Mg(NO3)2", 51)
    user.unit.wait(5)
    user.press("ok")
    user.sees("sealed?")
    user.press("ok ok")
    user.sees("Calibrate")
    assert user.ask("calibration")["calibration"] == {}


def test_a_creeping_jar_is_not_steady(user):
    user.menu("Calibrate", "RH over salts", "NaCl")
    user.press("ok")
    for step in range(10):  # as with 1 %RH to go, and an hour's time constant
        user.unit.set_air(rh_pct=74.3 + step / 120)
        user.unit.wait(30)
    user.sees("Waiting until steady")


def test_a_match_with_the_wick_wet_is_doubted(user):
    user.unit.set_air(rh_pct=85)
    user.unit.set_probe("surface", 23.1)
    user.menu("Calibrate", "Match probe, dry")
    user.press("ok")
    user.unit.wait(95)
    user.press("ok")
    user.sees("Correction +1.90 K?", "dry?")


def test_a_calibration_falls_due_as_the_clock_runs_and_a_sensor_swapped_while_off_has_none(user):
    user.unit.fit("sht4x", serial_number=int(SERIAL, 16))
    records = {SERIAL: {"t": record(point("reference", 25, 25, 0.1))}}
    user.unit.execute(f"instrument.calibration.restore({records})")
    user.ask("time 2027-02-28T23:30:00")
    user.unit.wait(4)
    user.press("ok")
    user.hold("back")
    assert "calibration_due" not in user.reading()["flags"]
    user.set(watchdog="off")
    user.unit.execute("rig.clock.advance(3_700_000)")
    user.unit.wait(3)
    assert "calibration_due" in user.reading()["flags"]
    user.sees("cal!")
    user.menu("Calibrate", "View record")
    user.sees("12 mo old; due now")
    user.unit.fit("sht4x", serial_number=0x77)
    user.unit.power_cut()
    user.start()
    user.sees("sensor has no")


def test_one_point_against_a_reference(user):
    user.menu("Calibrate", "RH by reference")
    user.press("ok")
    user.unit.wait(280)
    user.press("ok ok down down ok ok")  # it reads 63.0
    user.hold("ok")
    user.sees("Correction -2.0 %RH")
    user.press("ok ok")
    assert user.look().large_number() == "63.0"
    user.sees("±1.3")


def test_no_point_is_taken_while_it_drifts(user):
    user.menu("Calibrate", "Temperature")
    user.press("ok")
    for step in range(24):
        user.unit.set_air(t_c=25 + step / 100)
        user.unit.wait(5)
    user.press("ok")
    user.sees("Waiting until steady")
    user.unit.wait(100)
    user.press("ok ok ok up up up")  # 25.23 becomes 25.53
    user.hold("ok")
    user.hold("ok")
    user.sees("+0.30 K")
    user.press("ok")
    assert user.reading()["t_c"] == approx(25.53, abs=0.005)


def test_the_ice_point(user):
    user.unit.adjust("probe", cold_junction_error_k=0.6)
    user.unit.set_probe("surface", 0)
    user.menu("Calibrate", "Probe in ice")
    user.press("ok")
    user.unit.wait(95)
    user.press("ok ok")
    user.unit.set_probe("surface", 12)
    user.unit.wait(1)
    assert user.reading()["probe_c"] == approx(12, abs=0.02)
