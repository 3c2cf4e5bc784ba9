"""The parts of a school kit, and copies of the SHT3x, as their owner meets them."""

import pytest
from pytest import approx

from host_tests.support.readings import coolprop, saturation_pa
from hygro.report.equipment import instrument_facts

DEW_POINT_C = coolprop("D", 25, 101_325, "R", 0.65)


@pytest.mark.parametrize(("sensor", "spread"), [("aht20", "±2.0"), ("bme280", "±3.0")])
def test_every_mode_with_a_probe_works_on_a_ds18b20(user_of, sensor, spread):
    user = user_of(chips=[sensor, "ds18b20", "ssd1306"])
    user.set(sensor="sht45")  # left from another sensor
    user.sees(spread)

    def reading(mode, *place):
        user.unit.set_probe(*place)
        user.set(mode=mode)
        user.unit.wait(2)
        return user.reading()

    surface = reading("surface", "surface", 26)
    assert (
        surface["dew_margin_k"] == approx(26 - DEW_POINT_C, abs=0.05) and "go" in surface["flags"]
    )
    assert reading("psychrometer", "wick")["rh_pct"] == approx(65, abs=0.4)
    cooler_rh_pct = 100 * coolprop("R", 20, 101_325, "D", DEW_POINT_C)
    assert reading("process", "surface", 20)["rh_pct"] == approx(cooler_rh_pct, abs=0.1)
    deficit_pa = saturation_pa(23) - 0.65 * saturation_pa(25)
    assert reading("leaf", "surface", 23)["leaf_vpd_pa"] == approx(deficit_pa, abs=3)
    for t_c in (17.5, 18.5):
        reading("mirror", "mirror", t_c)
        user.press("ok")
    assert user.look().large_number() == "18.0"


@pytest.mark.parametrize(
    ("chip", "attributes"), [("sht3x", {"serial_answer": "changing"}), ("aht20", {})]
)
def test_a_sensor_with_no_serial_number_is_calibrated_and_its_record_says_so(
    user_of, chip, attributes
):
    chips = {chip: attributes, "ds18b20": {"t_error_k": 0.4}, "ssd1306": {}}
    user = user_of(chips=chips, noise=True)
    user.set(sensor="sht35")
    user.menu("Calibrate", "Match probe, dry")
    user.press("ok")
    user.unit.wait(100)
    user.press("ok ok")
    user.sees("Calibration saved.")
    user.unit.reset()
    user.start()
    assert user.reading()["probe_c"] == approx(25, abs=0.1)
    user.menu("Calibrate", "View record")
    user.sees("any " + chip, "not tied")
    facts = dict(instrument_facts(user.ask("info")["setup"]))
    rating = {"sht3x": "SHT30", "aht20": "AHT20"}[chip]
    assert rating in facts["Humidity sensor"] and "not tied" in facts["Humidity sensor"]
    assert facts["Probe"] == "DS18B20"
    user.unit.fit("sht3x")  # a genuine one
    user.unit.wait(4)
    assert user.ask("info")["setup"]["calibration"] == {}
