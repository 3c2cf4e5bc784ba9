"""`hygro sim` without a browser."""

import csv
import json
import signal
import subprocess
import sys
from datetime import datetime, timedelta

import pytest
import serial
from CoolProp.HumidAirProp import HAPropsSI
from PIL import Image
from pytest import approx

from hygro.cli import main
from hygro.link.logfile import read_log
from instrument.storage.settings_table import MODES

AIRS = [(25.0, 65.0, 101325), (48.0, 30.0, 80000), (8.0, 95.0, 104000)]


@pytest.fixture
def sim(capsys, tmp_path, monkeypatch):
    """Runs it headless in an empty folder, with `air` and `script` as files; gives its lines."""
    monkeypatch.chdir(tmp_path)

    def run(*flags, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
            flags += (f"--{name}", name)
        status = main(["sim", "--headless", *map(str, flags)])
        output, messages = capsys.readouterr()
        assert status == 0, messages
        return [json.loads(line) for line in output.splitlines()]

    return run


def table(header, rows):
    return "\n".join([header] + [",".join(map(str, row)) for row in rows])


def dew_point_c(t_c, rh_pct, pressure_pa):
    return HAPropsSI("D", "T", t_c + 273.15, "R", rh_pct / 100, "P", pressure_pa) - 273.15


def test_boston_s_weather_through_the_chips_and_the_firmware(sim, samples):
    path = samples / "epw_boston_tmy3.epw"
    rows = list(csv.reader(path.read_text().splitlines()[8:]))
    readings = sim("--air", path)
    assert len(readings) == len(rows) > 250
    for reading, row in zip(readings, rows):
        year, month, day, hour = map(int, row[:4])
        assert reading["time"] == (datetime(year, month, day) + timedelta(hours=hour)).isoformat()
        assert reading["dew_point_c"] == approx(float(row[7]), abs=0.35)
        assert reading["pressure_pa"] == approx(float(row[9]), abs=3)


@pytest.mark.parametrize(
    ("mode", "board", "chips"),
    [(mode, "pico", "sht4x,max31856,bmp280,ssd1306") for mode in MODES if mode != "compressed"]
    + [("air", "esp32_c3", "sht3x,bme280")],
)
def test_each_mode_finds_each_row_s_dew_point(sim, mode, board, chips):
    flags = ("--mode", mode, "--board", board, "--chips", chips)
    readings = sim(*flags, air=table("t_c,rh_pct,pressure_pa", AIRS))
    expected = [dew_point_c(*air) for air in AIRS]
    assert [reading["dew_point_c"] for reading in readings] == approx(expected, abs=0.03)


def test_compressed_air_takes_the_line_pressure_from_the_row(sim):
    airs = [(20, 40, 601325), (20, 60, 1101325)]
    readings = sim("--mode", "compressed", air=table("t_c,rh_pct,pressure_pa", airs))
    for reading, air in zip(readings, airs, strict=True):
        assert reading["line_pressure_pa"] == approx(air[2], abs=3)
        assert reading["pressure_dew_point_c"] == approx(dew_point_c(*air), abs=0.12)


@pytest.mark.parametrize(("chip", "step_k"), [("max31856", 0.01), ("max6675", 0.3)])
def test_a_file_s_probe_column_places_the_thermocouple(sim, chip, step_k):
    air = "t_c,rh_pct,probe_c\n20,50,12\n20,50,\n20,50,31"
    readings = sim("--mode", "surface", "--chips", f"sht4x,{chip}", air=air)
    assert [reading["probe_c"] for reading in readings] == approx([12, 20, 31], abs=step_k)


def test_a_mirror_in_dry_air_does_not_repeat_the_row_before(sim):
    readings = sim("--mode", "mirror", air="t_c,rh_pct\n25,65\n25,0\n25,100")
    assert [reading["dew_point_c"] for reading in readings] == approx([17.97, None, 25], abs=0.02)


def test_the_flash_keeps_settings_and_the_whole_log(sim, tmp_path):
    script = "set log_interval_s 1\nsend log start\nwait 10\nsend read"
    replies = sim("--flash", "flash", "--mode", "surface", script=script)
    assert replies[0]["ok"] and replies[1]["reading"]["t_c"] == 21
    assert len(list(read_log(tmp_path / "flash"))) >= 10

    (reading,) = sim("--flash", "flash", "--screenshot", "pictures/last.png")
    assert "dew_margin_k" in reading
    with Image.open(tmp_path / "pictures" / "last.png") as picture:
        assert len(picture.getcolors()) == 2


@pytest.mark.parametrize(
    ("flags", "cure"),
    [
        ("--screenshot a.png", "--headless"),
        ("--headless --speed 2", "--serial"),
        ("--headless --export site", "not allowed"),
        ("--headless --chips dht22", "sht4x"),
        ("--headless --chips sht4x,sht3x", "choose one"),
        ("--headless --air missing.csv", "missing.csv"),
        ("--headless --script file", "line 1"),
        ("--headless --flash file", "folder"),
        ("--serial 70000", "65535"),
    ],
)
def test_bad_input_gets_one_line(flags, cure, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_bytes(b"\x89PNG\x00")
    assert main(["sim", *flags.split()]) == 2
    output, messages = capsys.readouterr()
    assert not output and cure in messages and messages.count("\n") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_serial_port_runs_until_ctrl_c_and_saves_the_flash(tmp_path):
    command = [sys.executable, "-m", "hygro", "sim", "--serial", "--speed", "20"]
    with subprocess.Popen(
        [*command, "--flash", tmp_path],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            with serial.serial_for_url(process.stdout.readline().strip(), timeout=20) as port:
                port.write(b"log spot\n")
                assert json.loads(port.readline())["ok"]
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    assert [entry.sample.t for entry in read_log(tmp_path)] == [21_000]
