"""Faults in the wiring, through the whole firmware: what is said, and that it recovers."""

import pytest

from host_tests.support.picture import Picture
from host_tests.support.user import User

FITTED = ["sht4x", "max31856", "bmp280", "ssd1306"]


def findings(unit):
    unit.wait(1.5)
    return {part: (status, advice) for part, status, advice in unit.command("selftest")["selftest"]}


def faults(unit):
    return {part: advice for part, (status, advice) in findings(unit).items() if status == "fault"}


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"wiring": {"sda": 5, "scl": 4}}, "swapped. SDA goes to GP4 and SCL to GP5"),
        ({"board": "esp32", "wiring": {"sda": 22, "scl": 21}}, "SDA goes to GPIO21"),
        ({"wiring": {"sda": None}}, "SDA: its wire does not reach GP4"),
        ({"wiring": {"scl": 3}}, "SCL: its wire does not reach GP5"),
        ({"chips": []}, "No pull-ups"),
        ({"faults": {"i2c": "no_pull_ups"}}, "No pull-ups"),
        ({"faults": {"i2c": "joined"}}, "touch each other"),
        ({"faults": {"i2c": "sda_shorted"}}, "SDA (GP4) is held low"),
        ({"board": "esp32_c3", "faults": {"i2c": "scl_shorted"}}, "SCL (GPIO10) is held low"),
    ],
)
def test_the_wrong_i2c_wire_is_named(device, options, advice):
    assert advice in faults(device(**options))["I2C bus"]


@pytest.mark.parametrize(
    ("part", "fault", "name", "advice"),
    [
        ("sht4x", "unplugged", "Humidity", "SDA to GP4"),
        ("sht4x", "bad_crc", "Humidity", "damaged"),
        ("ssd1306", "unplugged", "Display", "No display"),
        ("bmp280", "unplugged", "Barometer", "stopped answering"),
        ("max31856", "open", "Probe", "open"),
        ("max31856", "beyond_rails", "Probe", "above 3V3 or below GND"),
        ("max31856", "dead", "Probe", "SDO (GP16) stays low"),
        ("flash", "full", "Flash", "full"),
        ("back", "stuck", "Buttons", "BACK (GP13)"),
    ],
)
def test_one_fault_is_blamed_on_its_own_part_until_it_is_mended(device, part, fault, name, advice):
    unit = device()
    assert faults(unit) == {}
    unit.fault(part, fault)
    unit.wait(6)
    if part == "flash":
        unit.execute("instrument.flash.remove('nothing')")  # it remembers the free space
    found = faults(unit)
    assert list(found) == [name] and advice in found[name]
    unit.fault(part, None)
    unit.wait(3)
    if part != "flash":
        assert faults(unit) == {}


def test_optional_parts_are_absent_and_not_faults(device):
    found = findings(device(chips=["sht4x", "ssd1306"]))
    absent = {part for part, (status, _) in found.items() if status != "ok"}
    assert absent == {"Probe", "Barometer", "Clock chip", "Battery"}
    assert {found[part][0] for part in absent} == {"absent"}
    assert "SCK to GP18, SDO to GP16, SDI to GP19, CS to GP17" in found["Probe"][1]


@pytest.mark.parametrize(
    ("options", "name", "advice"),
    [
        ({"chips": [*FITTED, "max31855"]}, "Probe", "as a max31855, not a max31856. Set Amp"),
        ({"chips": [*FITTED, "max6675"]}, "Probe", "as a max6675"),
        ({"chips": [*FITTED, "bmp180"]}, "Barometer", "It is a BMP180"),
        ({"chips": [*FITTED, "bme680"]}, "Barometer", "It is a BME680"),
        ({"chips": FITTED[1:]}, "Humidity", "a BMP280 has no RH"),
        ({"chips": [*FITTED, "ds3231"], "clock": 946_684_900}, "Clock chip", "lost the time"),
        ({"wiring": {"mosi": None}}, "Probe", "check SDI (GP19)"),
        ({"chips": [*FITTED, "ds3231"]}, "Clock chip", "lost the time"),
        ({"faults": {"up": "stuck"}}, "Buttons", "UP (GP10)"),
        ({"battery_mv": 3400}, "Battery", "3.40 V"),
        (
            {
                "board": "esp32",
                "wiring": {"supply_adc": None},
                "files": {"/my_board.py": b"BATTERY='aa3'"},
            },
            "Battery",
            "GPIO35",
        ),
    ],
)
def test_mistakes_in_the_build_are_named(device, options, name, advice):
    found = faults(device(**options))
    assert list(found) == [name] and advice in found[name]


@pytest.mark.parametrize("board", ["pico", "esp32_c3"])
def test_a_school_kit_works_and_its_faults_are_named(device, board):
    unit = device(board, chips=["aht20", "ds18b20", "bme280", "ssd1315"], battery_mv=4000)
    unit.command("set battery lipo")  # so that it sleeps through the conversions
    found = findings(unit)
    assert found["Probe"] == ("ok", "ds18b20.") and "aht20" in found["Humidity"][1]
    for part, fault, name, advice in (
        ("ds18b20", "short_to_ground", "Probe", "held low"),
        ("ds18b20", "bad_crc", "Probe", "4.7k"),
        ("aht20", "bad_crc", "Humidity", "AHT10"),
        ("aht20", "unplugged", "Humidity", "restart to use another kind"),
    ):
        unit.fault(part, fault)
        unit.wait(1)
        assert advice in faults(unit)[name]
        unit.fault(part, None)
    unit.wait(3)
    assert faults(unit) == {}


@pytest.mark.parametrize(
    ("chips", "drivers"),
    [
        (["sht4x", "bme280"], {"bmp280"}),
        (["aht20", "bmp180", "ds18b20"], {"aht20", "ds18b20"}),
        (["bme280", "max31856", "ds3231"], {"bmp280", "bme280", "max31856", "ds3231"}),
    ],
)
def test_only_the_drivers_of_fitted_chips_take_up_ram(device, chips, drivers):
    unit = device(chips=chips)
    findings(unit)
    modules = unit.evaluate("list(__import__('sys').modules)")
    always = {"buttons", "civil", "oled", "sensirion", "sht4x", "thermocouple"}
    assert {name[8:] for name in modules if name.startswith("drivers.")} - always == drivers


def test_the_button_that_opens_the_self_test_is_not_stuck(device):
    user = User(device(faults={"max31856": "open"}))
    user.menu("Self-test")
    user.sees("FAULT")
    user.press("ok")
    user.sees("thermocouple")
    user.press("back")
    user.choose("Buttons")
    user.sees("None is stuck")


@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_a_stuck_bus_is_freed_without_losing_a_reading(device, board):
    unit = device(board)
    unit.command("set stream on")
    unit.wait(2)
    unit.lines()
    for _ in range(10):
        unit.fault("i2c", "stuck")
        unit.wait(1.1)  # so that it strikes at each part of the cycle in turn
        assert unit.status()["faults"] == {}
    lines = unit.lines()
    assert len(lines) == 11 and all('"rh_pct":50' in line.replace(" ", "") for line in lines)


@pytest.mark.parametrize("phase_s", [0, 0.1, 0.21, 0.25, 0.6, 0.99])
def test_pulling_the_sensor_shows_within_two_seconds(device, phase_s):
    unit = device()
    unit.wait(2 + phase_s)
    unit.fault("sht4x", "unplugged")
    unit.wait(1.5)
    assert Picture(unit.frame()).large_number() != "50.0"
    assert "sensor" in Picture(unit.frame())
    unit.fault("sht4x", None)
    unit.wait(1.5)
    assert Picture(unit.frame()).large_number() == "50.0"


@pytest.mark.parametrize("interruption", ["reset", "power_cut"])
def test_a_reset_during_a_heater_pulse_never_gives_a_hot_reading(device, interruption):
    unit = device()
    unit.wait(1.5)
    assert unit.evaluate("instrument.sensors.start_drying(board.ticks_ms())") is None
    unit.execute("pass")  # ends the board's wait, as the press that starts it would
    unit.wait(0.5)
    assert 0 < unit.evaluate("rig.chip('sht4x').heater_ms") < 1000
    unit.call(interruption)
    temperatures = unit.batch([("wait", 1), ("evaluate", "instrument.sample.t")] * 64)[1::2]
    assert temperatures[0] is None and temperatures[-1] is not None
    assert all(t is None or t == pytest.approx(21_000, abs=50) for t in temperatures)
