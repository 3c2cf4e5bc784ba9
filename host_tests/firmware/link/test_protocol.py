"""The serial protocol, as a terminal sees it on the simulated instrument."""

import json
import random

import pytest

from benchmarks.log_rig import MARCH_2026, SETUP


@pytest.fixture
def unit(device):
    unit = device(clock=MARCH_2026)
    unit.wait(2)
    return unit


def typed(unit, data, seconds=1.5):
    unit.write_serial(data)
    unit.wait(seconds)
    return [json.loads(line) for line in unit.lines()]


def test_it_is_silent_until_asked_and_takes_any_line_end(unit):
    assert unit.lines() == []
    replies = typed(unit, b"1 get mode\r2 get mode\n\n3\tget  mode \r\n")
    assert replies == [{"id": n, "ok": True, "settings": {"mode": "air"}} for n in (1, 2, 3)]


def test_a_slow_typist_may_correct_or_cancel_a_line(unit):
    assert typed(unit, b"set mode surface\x15get mox", seconds=40) == []
    assert typed(unit, b"\x7fde\r") == [{"ok": True, "settings": {"mode": "air"}}]


@pytest.mark.parametrize(
    "line, error",
    [
        (b"\xff\xfe\x00set mode surface", "not plain text"),
        (b"set mode surface" + b" " * 5000, "longer than 1024"),
        (b"sett mode surface", "unknown command"),
        (b"set mode", "usage: set KEY VALUE"),
        (b"set log_interval_s 0", "from 1 to 3600"),
        (b"time 2026-02-30T00:00:00", "no such time"),
        (b"time 1999-01-01T00:00:00", "2024 to 2099"),
        (b"log read 1 ../settings.a 0", "usage: log"),
        (b"log erase 5", "no run 5"),
        (b'calibration restore {"a":{"rh":1}}', "malformed"),
        (b"calibration restore {", "JSON"),
    ],
)
def test_a_bad_line_gets_one_error_and_changes_nothing(unit, line, error):
    [reply] = typed(unit, line + b"\n", seconds=3)
    assert reply["ok"] is False
    assert error in reply["error"]
    assert not [name for name in unit.files() if name.startswith("/data/")]
    assert unit.command("time")["time"].startswith("2026-03-01T00:00")


def test_every_jumble_of_words_gets_exactly_one_reply(unit):
    commands = "get set time stream log calibration crash info read".split()
    words = 'list read erase open all restore 0 1 -1 1e99 nan 99999999999 mode contrast [] {} " %s'
    pick = random.Random(5)
    for number in range(150):
        line = " ".join([pick.choice(commands), *pick.choices(words.split(), k=pick.randrange(5))])
        replies = [json.loads(text) for text in unit.ask(f"{number} {line}")]
        assert [reply["id"] for reply in replies if "ok" in reply] == [number], line


def test_a_flood_of_commands_is_cut_short_with_an_error(unit):
    replies = typed(unit, b"info\n" * 200, seconds=5)
    assert any("dropped" in reply.get("error", "") for reply in replies)
    assert unit.command("get mode")["ok"]


def test_read_and_spot_measure_afresh_when_nobody_has_been_looking(unit):
    unit.set_battery(3900)
    unit.wait(200)
    unit.set_air(t_c=30)
    unit.set_usb(True)
    assert unit.command("read")["reading"]["t_c"] == pytest.approx(30, abs=0.01)
    unit.set_air(t_c=5)
    assert unit.command("log spot")["ok"]
    unit.execute("from instrument.log.runs import Run")
    assert unit.evaluate("next(Run(instrument.flash, 0).readings())[2].t") == 5000


def test_the_stream_sends_each_reading_whole_at_once_and_lapses(unit):
    unit.command("stream 5")
    unit.lines()
    for _ in range(80):
        unit.wait(0.1)
    times = [json.loads(line)["time"] for line in unit.lines()]
    assert times == [f"2026-03-01T00:00:0{second}" for second in range(2, 7)]
    assert not unit.evaluate("instrument.link.streaming")


def test_the_stream_setting_starts_it_at_boot_and_a_host_may_stop_it(unit):
    unit.command("set stream on")
    unit.power_cut()
    unit.lines()
    unit.wait(3.5)
    assert [json.loads(line)["time"] for line in unit.lines()][-2:] == [None, None]
    unit.command("stream off")
    unit.lines()
    unit.wait(60)
    assert unit.lines() == []


@pytest.mark.parametrize("board", ["pico", "esp32_s3"])
def test_a_host_that_stops_reading_does_not_stall_the_log(device, board):
    unit = device(board=board)
    for command in ("set log_interval_s 1", "stream on", "log start"):
        unit.command(command)
    unit.fault("host", "not_reading")
    unit.send("get")
    unit.wait(90)
    unit.fault("host", None)
    unit.wait(15)
    # An ESP32-S3's own USB drops what it could not send, which tears a line. The rest are whole.
    assert len([json.loads(line) for line in unit.lines()[0 if board == "pico" else -3 :]]) >= 3
    [run] = unit.command("log list")["runs"]
    assert run["count"] in (104, 105, 106)
    unit.execute("from instrument.log.runs import Run")
    elapsed = unit.evaluate("[row[1] for row in Run(instrument.flash, 1).readings()]")
    assert elapsed == list(range(run["count"]))


def test_a_download_is_plain_text_whatever_the_log_holds(device):
    unit = device(files={"/data/log/0001-0001.hyg": bytes(range(256)) * 3})
    [line] = unit.ask("log read 1 1 0")
    assert line.isprintable()
    assert json.loads(line)["size"] == 768


def test_restoring_one_sensor_keeps_the_others(unit):
    for serial in ("AAAAAAAA", "BBBBBBBB"):
        reply = unit.command("calibration restore " + json.dumps({serial: SETUP["calibration"]}))
    assert sorted(reply["calibration"]) == ["AAAAAAAA", "BBBBBBBB"]
    assert unit.command("calibration reset")["calibration"] == {}


def test_a_setting_that_cannot_be_saved_says_so(unit):
    unit.fault("flash", "failing")
    assert "not saved" in unit.command("set contrast 2")["error"]


def test_a_sample_is_fresh_and_comes_with_its_setup(device):
    unit = device(clock=MARCH_2026)
    unit.set_air(t_c=30, rh_pct=40, pressure_pa=95_000)
    unit.set_battery(2600)
    unit.wait(310)  # the screen is off by now, and the last reading is old
    unit.fault("sht4x", "unplugged")
    unit.set_usb(True)
    reply = unit.command("sample")
    t, rh, _, pressure_pa, _ = reply["sample"]
    assert (t, rh) == (None, None) and pressure_pa == pytest.approx(95_000, abs=150)
    assert reply["setup"]["mode"] == "air" and reply["time"].startswith("2026-03-01T00:05")
