"""The real board code and firmware, on MicroPython, over each port's simulated `machine`."""

import calendar

import pytest

import boards
from drivers.buttons import DOWN
from host_tests.support.picture import Picture

PORTS = ["pico", "esp32"]
WITH_GAUGE = {"/my_board.py": b"BATTERY = 'lipo'"}
NOON = calendar.timegm((2031, 7, 15, 12, 0, 0))


def reading(unit):
    return unit.command("read")["reading"]


def left_alone(device, board, **options):
    unit = device(board, **options)
    unit.wait(0.5)
    unit.execute("instrument.settings.set('display_off_s', 10)")
    unit.wait(12)
    return unit


def asleep(device, board, **options):
    """On a battery, with the display off."""
    unit = left_alone(device, board, files=WITH_GAUGE, battery_mv=3900, **options)
    assert not unit.status()["display_on"]
    return unit


def share_asleep(unit, seconds):
    before_ms = unit.status()["asleep_ms"]
    unit.wait(seconds)
    return (unit.status()["asleep_ms"] - before_ms) / seconds / 1000


@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_it_sleeps_with_the_display_on_and_loses_no_quick_press(device, board):
    unit = device(board, files=WITH_GAUGE, battery_mv=3900)
    unit.wait(2)
    assert share_asleep(unit, 10) > 0.9 and unit.status()["display_on"]
    unit.execute("presses = []; instrument.ui.press = presses.append")
    for pause_ms in range(100, 200, 3):
        unit.press("down", 0.03)
        unit.wait(pause_ms / 1000)
    assert unit.evaluate("presses") == [DOWN] * 34


@pytest.mark.parametrize("board", boards.NAMES)
def test_it_reads_every_chip_and_passes_its_self_test(device, board):
    chips = ["sht4x", "max31856", "bmp280", "ssd1306", "ds3231"]
    air = {"t_c": 18.5, "rh_pct": 62, "pressure_pa": 97_000}
    unit = device(board, chips=chips, air=air, clock=NOON)
    unit.wait(1.5)
    assert Picture(unit.frame()).large_number() == "62.0"
    statuses = {part: status for part, status, _ in unit.command("selftest")["selftest"]}
    assert statuses.pop("Battery") == "absent" and set(statuses.values()) == {"ok"}
    unit.wait(2)  # it has had its hands on the wires
    values = reading(unit)
    assert {key: values[key] for key in air} == pytest.approx(air, abs=0.01, rel=3e-5)
    assert values["probe_c"] == 18.5


@pytest.mark.parametrize("board", PORTS)
def test_the_clock_is_unix_time_whatever_the_epoch(device, board):
    """An ESP32 counts from 2000, which puts timestamps 30 years out (MicroPython issue 16490)."""
    unit = device(board)
    assert unit.evaluate("board.read_clock()") is None
    unit.execute(f"board.set_clock({NOON})")
    unit.wait(5.5)
    assert unit.evaluate("board.read_clock()") == NOON + 5
    assert unit.evaluate("__import__('time').gmtime()[:6]") == [2031, 7, 15, 12, 0, 5]


@pytest.mark.parametrize("board", boards.NAMES)
def test_the_battery_is_measured(device, board):
    """A Pico W reads 0.09 V unless GPIO25 is high (MicroPython issue 10406)."""
    unit = device(board, files=WITH_GAUGE)
    unit.wait(1)
    assert unit.evaluate("board.on_usb(), board.battery_mv()") == [True, None]
    unit.set_battery(3700)
    assert unit.evaluate("board.on_usb(), board.battery_mv()") == [
        False,
        pytest.approx(3700, abs=8),
    ]


@pytest.mark.parametrize("board", boards.NAMES)
def test_on_a_battery_it_sleeps_with_the_chips_idle_until_a_short_press(device, board):
    unit = asleep(device, board)
    assert share_asleep(unit, 120) > 0.99
    conversions = unit.evaluate("rig.chip('sht4x').conversions")
    unit.wait(180.017)
    assert unit.evaluate("rig.chip('sht4x').conversions") - conversions == 3
    unit.set_air(rh_pct=33)
    unit.press("ok")
    assert unit.status()["display_on"]
    unit.wait(0.5)
    assert Picture(unit.frame()).large_number() == "33.0"


@pytest.mark.parametrize("board", boards.NAMES)
def test_plugging_in_usb_ends_sleep_so_that_ctrl_c_arrives(device, board):
    unit = asleep(device, board)
    unit.set_usb(True)
    unit.wait(2.1)
    assert share_asleep(unit, 8) == 0
    unit.write_serial(b"\x03")
    unit.wait(0.1)
    assert not unit.status()["running"]


@pytest.mark.parametrize("board", boards.NAMES)
def test_it_never_sleeps_on_a_power_bank(device, board):
    """A bank may take a sleeping board for none, and cut out (MicroPython issue 9006)."""
    unit = device(board)
    unit.wait(1)
    before_ms = unit.status()["ms"]
    unit.execute("type(board).wait(board, 500, True)")  # the simulator wraps the instance's
    assert unit.status()["ms"] - before_ms >= 499 and unit.status()["asleep_ms"] == 0


@pytest.mark.parametrize("board", ["esp32_s3", "esp32_c3"])
def test_a_max6675_converts_while_the_board_sleeps(device, board):
    """These chips let their pins float in sleep (esp-idf issue 12351); a low CS aborts it."""
    unit = asleep(device, board, chips=["sht4x", "max6675", "ssd1306"])
    unit.execute("instrument.settings.set('probe_chip', 'max6675')")
    for t_c in (40, 60):
        unit.set_probe("surface", t_c)
        unit.wait(60)
        assert unit.evaluate("instrument.sample.probe") == pytest.approx(t_c * 1000, abs=500)


def test_an_alarm_still_sounds_while_an_s3_sleeps(device):
    unit = asleep(device, "esp32_s3")
    unit.execute("instrument.settings.update({'alarm1_quantity': 't_c', 'alarm1_high': 0})")
    unit.wait(75)
    assert share_asleep(unit, 5) > 0.9
    assert any(state["buzzer"] for state in unit.batch([("wait", 0.1), ("status",)] * 11)[1::2])
    assert unit.evaluate("sorted(engine.hardware.circuit.dropped_asleep)") == []


@pytest.mark.parametrize("files", [{}, WITH_GAUGE])
def test_an_esp32_without_its_divider_does_not_guess_that_it_may_sleep(device, files):
    unit = left_alone(device, "esp32", wiring={"supply_adc": None}, files=files)
    assert share_asleep(unit, 5) == 0
    assert unit.evaluate("board.on_usb()") is None


@pytest.mark.parametrize("board", PORTS)
def test_a_stuck_button_does_not_keep_it_awake(device, board):
    unit = asleep(device, board, faults={"up": "stuck"})
    assert share_asleep(unit, 120) > 0.99


@pytest.mark.parametrize("board", ["pico", "pico2", "esp32"])
def test_the_watchdog_can_be_stopped_and_its_bite_is_told_from_a_reset(device, board):
    """At the REPL nothing feeds it, and it resets the board in mid-upload (pymakr issue 73)."""
    unit = device(board, crashes="restart")
    assert unit.evaluate("board.reset_cause") == "power"
    unit.execute("import time; board.start_watchdog(); board.stop_watchdog(); time.sleep(3600)")
    assert unit.status()["resets"] == 0
    unit.reset()
    unit.wait(0.1)
    assert unit.evaluate("board.reset_cause") == "reset"
    unit.execute("import time; board.start_watchdog(); time.sleep(9)")
    unit.wait(0.1)
    assert unit.evaluate("board.reset_cause") == "watchdog"


def test_an_esp32s_watchdog_stays_stopped_for_more_than_its_longest_timeout(device):
    unit = device("esp32")
    unit.wait(1)
    unit.execute("import time; board.start_watchdog(); board.stop_watchdog()")
    for _ in range(14):
        unit.execute("time.sleep(43_200); type(board).wait(board, 0, False)")
    assert unit.status()["resets"] == 0


@pytest.mark.parametrize("board", ["pico", "esp32_s3", "esp32_c3"])
def test_a_computer_that_stops_reading_costs_no_reading(device, board):
    unit = device(board)
    unit.command("set stream on")
    unit.wait(2)
    unit.fault("host", "not_reading")
    before = unit.evaluate("instrument.readings")
    unit.wait(25)
    assert unit.evaluate("instrument.readings") - before == 25
    assert unit.status()["stalled_ms"] <= (0 if board == "pico" else 1500)
    unit.fault("host", None)
    unit.wait(12)
    unit.lines()
    unit.wait(3)
    assert len(unit.lines()) == 3


def test_my_board_moves_pins_and_chooses_chips(device):
    changes = b"SDA, SCL = 26, 27\nOK = 2\nDISPLAY_CHIP = 'sh1106'\nPROBE_CHIP = 'max31855'\n"
    unit = device(
        files={"/my_board.py": changes},
        wiring={"sda": 26, "scl": 27, "ok": 2},
        chips=["sht3x", "sh1106", "max31855"],
    )
    unit.wait(1.5)
    assert Picture(unit.frame()).large_number() == "50.0"
    assert reading(unit)["probe_c"] == pytest.approx(21, abs=0.2)
    unit.press("ok")
    assert "Hold" in Picture(unit.frame())


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (b"SDA = 7", "SDA cannot be on pin 7"),
        (b"SDA = = 8", "syntax"),
        (b"SDA = GP8", "GP8"),
        (b"import nothing_here", "nothing_here"),
        ("SDA = 8".encode("utf-16"), "my_board.py"),
        (b"\xff\xfe", "??"),
    ],
)
def test_a_wrong_my_board_is_reported_and_the_instrument_still_works(device, source, reason):
    unit = device(files={"/my_board.py": source})
    unit.wait(1)
    assert "my_board.py" in Picture(unit.frame())
    part, status, advice = unit.command("selftest")["selftest"][-1]
    assert (part, status) == ("Board file", "fault") and reason in advice
    assert reading(unit)["rh_pct"] == 50
