from pytest import approx


def take_salt(user, salt, rh_pct):
    user.unit.set_air(rh_pct=rh_pct)
    user.choose(salt)
    user.press("ok")
    user.unit.wait(280)
    user.sees("Steady")
    user.press("ok")


def test_two_salts_correct_this_sensor_and_no_other(user):
    user.unit.fit("sht4x", serial_number=0x1234ABCD, rh_error_pct=-1, rh_gain=1.05)
    user.unit.wait(4)
    user.menu("Calibrate", "RH over salts")
    take_salt(user, "MgCl2", 32.78)
    user.choose("Add a second point")
    take_salt(user, "NaCl", 75.29)
    user.unit.set_air(rh_pct=50)
    user.unit.power_cut()
    user.start()
    assert user.look().large_number() == "50.0"
    user.menu("Calibrate", "View record")
    user.sees("1234ABCD", "2026-03-01", "MgCl2 32.8", "NaCl 75.3")
    user.hold("back")

    user.unit.fit("sht4x", serial_number=0x77, rh_error_pct=1)
    user.unit.wait(4)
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
    user.sees("Refused")
    assert user.ask("calibration")["calibration"] == {}


def test_one_point_against_a_reference(user):
    user.menu("Calibrate", "RH by reference")
    user.press("ok")
    user.unit.wait(280)
    user.press("ok ok down down ok ok")  # it reads 63.0
    user.hold("ok")
    user.sees("Correction -2.0 %RH")
    user.press("ok ok")
    assert user.look().large_number() == "63.0"
    user.sees("±2.4")  # the reference's 1.0, 0.84 that remains, and the unconfirmed 2.0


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
    assert user.reading()["t_c"] == approx(25.53, abs=0.005)


def test_the_ice_point(user):
    user.unit.adjust("probe", cold_junction_error_k=0.6)
    user.unit.set_probe("surface", 0)
    user.menu("Calibrate", "Probe in ice")
    user.press("ok")
    user.unit.wait(95)
    user.press("ok")
    user.unit.set_probe("surface", 12)
    user.unit.wait(1)
    assert user.reading()["probe_c"] == approx(12, abs=0.02)
