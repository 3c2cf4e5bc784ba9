"""`hygro watch`, `log` and `config`, through pyserial to the simulated instrument."""

import csv
import io
import json
from datetime import datetime
from pathlib import Path

import pytest
from serial.urlhandler.protocol_socket import Serial

from benchmarks.log_rig import MARCH_2026, SETUP, Rig, new_flash
from hygro.link.connection import Connection

FROZEN = Path(__file__).parents[2] / "frozen"


@pytest.fixture(autouse=True)
def quick_close(monkeypatch):
    """pyserial waits 0.3 s after closing a socket, for servers slower than this one."""
    monkeypatch.setattr("serial.urlhandler.protocol_socket.time", type("", (), {"sleep": float}))


@pytest.fixture
def logged(device):
    """An instrument with 200 readings in run 1: 20 °C, a gap, then 25 °C."""
    unit = device(clock=MARCH_2026, air={"t_c": 20})
    unit.command("set log_interval_s 1")
    unit.command("log start")
    unit.wait(100)
    unit.fault("sht4x", "unplugged")
    unit.wait(10)
    unit.fault("sht4x", None)
    unit.set_air(t_c=25)
    unit.wait(90.5)
    unit.command("log stop")
    return unit


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def runs_on(unit):
    return [name for name in unit.files() if name.startswith("/data/log/")]


def test_watch_prints_a_table_and_adds_to_a_csv(device, hygro, tmp_path):
    port = device(air={"t_c": 25, "rh_pct": 50}).serve(speed=20)
    saved = tmp_path / "air.csv"
    for _ in range(2):
        status, out, _ = hygro("watch", "--port", port, "--count", 2, "--units=ip", "--save", saved)
    heading, _, last = out.splitlines()
    assert status == 0
    assert heading.split()[:7] == ["time", "T", "°F", "RH", "%", "Td", "°F"]
    assert last.split()[2:4] == ["77.00", "50.00"]
    assert [(row["t_c"], row["mode"]) for row in rows(saved.read_text())] == [("25.000", "air")] * 4
    assert "time_from_computer" in last


def test_watch_gives_every_second_as_json_and_ends_the_stream(device, hygro):
    unit = device(clock=MARCH_2026)
    out = hygro("watch", "--port", unit.serve(speed=10), "--json", "--count", 12)[1]
    times = [datetime.fromisoformat(json.loads(line)["time"]) for line in out.splitlines()]
    assert [(time - times[0]).seconds for time in times] == list(range(12))
    assert not unit.evaluate("instrument.link.streaming")


def test_watch_does_not_add_to_someone_elses_file(hygro, tmp_path):
    (tmp_path / "notes.csv").write_text("mine\n")
    status, _, err = hygro("watch", "--save", tmp_path / "notes.csv")
    assert (status, (tmp_path / "notes.csv").read_text()) == (2, "mine\n")
    assert "choose another name" in err


def test_a_download_has_every_reading_and_erases_nothing(logged, hygro):
    port = logged.serve()
    listed = hygro("log", "--port", port)[1].splitlines()[1]
    assert listed.split() == ["1", "2026-03-01", "00:00:01", "200", "1", "s", "air"]
    status, out, err = hygro("log", "download", "--port", port)
    assert (status, err) == (0, "run 1: 200 readings, verified\n")
    assert [row["elapsed_s"] for row in rows(out)] == [str(second) for second in range(200)]
    assert [rows(out)[index]["t_c"] for index in (50, 105, 150)] == ["20.000", "", "25.000"]
    out = hygro("log", "download", "--units", "ip", "--port", port)[1]
    assert [rows(out)[index]["t_f"] for index in (50, 105, 150)] == ["68.000", "", "77.000"]
    assert runs_on(logged)


def test_a_run_of_several_segments_downloads_as_its_files_decode(device, hygro, tmp_path):
    vfs = new_flash()
    rig = Rig(vfs, interval_s=1).start()
    for number in range(25):  # each change of setup takes a lot of room
        rig.setup = SETUP | {"pressure_pa": 100_000 + number}
        rig.log(2)
    rig.recorder.stop()
    for name, data in vfs.files().items():
        (tmp_path / Path(name).name).write_bytes(data)
    out = hygro("log", "download", "--port", device(files=vfs.files()).serve())[1]
    assert (len(vfs.files()), len(rows(out))) == (2, 50)
    assert out == hygro("log", "decode", tmp_path)[1]


def test_a_downloaded_reading_has_the_digits_that_were_streamed(device, hygro):
    unit = device(clock=MARCH_2026, noise=True)
    for command in ("set log_interval_s 1", "set mode surface", "log start", "stream on"):
        unit.command(command)
    unit.wait(10)
    unit.command("stream off")
    streamed = json.loads(unit.lines()[-2], parse_float=str, parse_int=str)
    out = hygro("log", "download", "--port", unit.serve())[1]
    [row] = [row for row in rows(out) if row["time"] == streamed["time"].replace("T", " ")]
    del streamed["time"]
    streamed["flags"] = " ".join(streamed["flags"])
    assert {key: row[key] for key in streamed} == {k: v or "" for k, v in streamed.items()}


def test_erase_follows_only_a_download_that_is_safe_on_disk(logged, hygro, tmp_path):
    download = ("log", "download", "--erase", "--port", logged.serve())
    out = tmp_path / "run.csv"
    out.write_text("an earlier download")
    assert "--out" in hygro(*download)[2]
    assert "--force" in hygro(*download, "--out", out)[2]
    assert hygro(*download, "--out", tmp_path / "absent" / "run.csv")[0] == 2
    assert runs_on(logged)
    assert hygro(*download, "--out", out, "--force")[0] == 0
    assert len(rows(out.read_text())) == 200
    assert not runs_on(logged)


def test_a_damaged_run_is_downloaded_reported_and_kept(logged, hygro, tmp_path):
    name = "/data/log/0001-0001.hyg"
    logged.write_file(name, logged.files()[name][:-1])
    out = tmp_path / "run.csv"
    status, _, err = hygro("log", "download", "--erase", "-o", out, "--port", logged.serve())
    assert status == 1
    assert "is damaged" in err
    assert "verified" not in err
    assert 200 - 128 <= len(rows(out.read_text())) < 200
    assert runs_on(logged)


def test_a_pulled_cable_loses_nothing(logged, hygro, tmp_path, monkeypatch):
    download = ("log", "download", "--erase", "-o", tmp_path / "run.csv", "--port", logged.serve())
    write = Serial.write

    def pull(line, data):
        if b"log read 1 1 0" in data:
            write(line, data[:-3])  # leaving half a command in the instrument
            line._socket.shutdown(2)
        return write(line, data)

    with monkeypatch.context() as patch:
        patch.setattr(Serial, "write", pull)
        status, _, err = hygro(*download)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "lost the connection" in err
    assert hygro(*download)[0] == 0
    assert len(rows((tmp_path / "run.csv").read_text())) == 200


def test_a_garbled_piece_is_fetched_again(logged, hygro, monkeypatch):
    ask, garbled = Connection.ask, set()

    def garble(board, command, *more):
        reply = ask(board, command, *more)
        if "data" in reply and command not in garbled:
            garbled.add(command)
            reply["data"] = "AAAA" + reply["data"][4:]
        return reply

    monkeypatch.setattr(Connection, "ask", garble)
    status, out, _ = hygro("log", "download", "--port", logged.serve())
    assert (status, len(rows(out)), bool(garbled)) == (0, 200, True)


def test_a_run_in_progress_downloads_whole_and_is_not_erased(device, hygro, tmp_path, monkeypatch):
    unit = device()
    port = unit.serve()
    ask = Connection.ask

    def dawdle(board, command, *more):
        if command == "log read 1 open 0":
            unit.wait(75)  # the batch that was open when the run was listed is sealed meanwhile
        return ask(board, command, *more)

    monkeypatch.setattr(Connection, "ask", dawdle)
    assert "clock is not set" in hygro("log", "start", "--interval", 1, "--port", port)[2]
    unit.wait(120)
    status, _, err = hygro("log", "download", "--erase", "-o", tmp_path / "a.csv", "--port", port)
    elapsed = [int(row["elapsed_s"]) for row in rows((tmp_path / "a.csv").read_text())]
    assert status == 0
    assert elapsed == list(range(max(180, len(elapsed))))
    assert "still growing" in err
    assert "hygro log stop" in hygro("log", "erase", "--all", "--yes", "--port", port)[2]


def test_erase_needs_to_be_meant(device, hygro):
    unit = device()
    for command in ("log start", "log stop") * 6:
        unit.command(command)
        unit.wait(2)
    port = ("--port", unit.serve())
    assert "--all" in hygro("log", "erase", *port)[2]
    assert "--yes" in hygro("log", "erase", 1, *port)[2]
    assert "no run 7" in hygro("log", "erase", 1, 7, "--yes", *port)[2]
    assert hygro("log", "erase", 2, "--yes", *port)[0] == 0
    listed = hygro("log", "list", "--json", *port)[1].splitlines()
    assert [json.loads(line)["run"] for line in listed] == [1, 3, 4, 5, 6]
    assert hygro("log", "erase", "--all", "--yes", *port)[0] == 0
    assert not runs_on(unit)


def test_config_changes_a_setting_for_good(device, hygro):
    unit = device()
    port = ("--port", unit.serve())
    assert hygro("config", "set", "altitude_m", "-30", *port)[:2] == (0, "altitude_m -30.0\n")
    for key, typed, stored in (("margin_k", "4,5F", "2.5"), ("line_gauge_pa", "6.6barg", "660000")):
        assert hygro("config", "set", key, typed, *port)[1] == f"{key} {stored}\n"
    assert "hPa" in hygro("config", "set", "pressure_pa", 1013, *port)[2]
    assert "from 1 to 3600" in hygro("config", "set", "log_interval_s", 0, *port)[2]
    assert (
        "did you mean log_interval_s or mqtt_interval_s?"
        in hygro("config", "get", "interval", *port)[2]
    )
    assert hygro("config", "set", "mode", "air\nlog start", *port)[0] == 2
    unit.power_cut()
    assert hygro("config", "get", "altitude_m", *port)[1] == "-30.0\n"
    assert ["log_when_full", "stop", "stop,", "overwrite"] in [
        line.split() for line in hygro("config", *port)[1].splitlines()
    ]


@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_config_sets_the_clock_whatever_the_epoch(device, hygro, board):
    unit = device(board=board, chips=["sht4x", "ds3231"])
    port = ("--port", unit.serve())
    assert hygro("config", "clock", *port)[1] == "unknown\n"
    assert hygro("config", "clock", "2028-02-29 12:00", *port)[1].startswith("2028-02-29T12:00:")
    unit.power_cut()
    assert hygro("config", "clock", *port)[1].startswith("2028-02-29T12:00:")
    assert "not a time" in hygro("config", "clock", "noon", *port)[2]


def test_config_sets_the_clock_from_the_computer(device, hygro):
    port = device().serve()
    before = datetime.now()
    shown = datetime.fromisoformat(hygro("config", "clock", "now", "--port", port)[1].strip())
    assert before.timestamp() - 1 <= shown.timestamp() <= datetime.now().timestamp() + 2


def test_calibration_comes_back_from_the_frozen_backup_and_is_saved_alike(device, hygro, tmp_path):
    unit = device(chips={"sht4x": {"serial_number": 0x1234ABCD}}, air={"t_c": 21})
    port = ("--port", unit.serve())
    frozen = FROZEN / "calibration_backup_v1.json"
    assert "no calibration" in hygro("config", "backup", tmp_path / "new.json", *port)[2]
    assert hygro("config", "restore", frozen, *port)[0] == 0
    unit.wait(2)
    assert unit.evaluate("instrument.reading.text('t_c')") == "20.370"
    assert hygro("config", "backup", tmp_path / "new.json", *port)[0] == 0
    assert json.loads((tmp_path / "new.json").read_text()) == json.loads(frozen.read_text())


def test_a_bad_backup_restores_nothing(device, hygro, tmp_path):
    unit = device()
    good = {"format": "hygro calibration", "version": 1}
    records = {"AAAAAAAA": SETUP["calibration"], "BBBBBBBB": {"rh": {}}}
    for content, message in (
        ("t_c,rh_pct", "not a calibration backup"),
        (json.dumps(good | {"version": 2}), "upgrade"),
        (json.dumps(good | {"calibration": records}), "malformed"),
    ):
        (tmp_path / "bad.json").write_text(content)
        assert (
            message in hygro("config", "restore", tmp_path / "bad.json", "--port", unit.serve())[2]
        )
    assert unit.evaluate("instrument.calibration.records") == {}


def test_an_instrument_stopped_at_the_prompt_is_named_as_such(device, hygro):
    unit = device()
    unit.wait(1)
    unit.write_serial(b"\x03")
    assert "MicroPython's prompt" in hygro("config", "--port", unit.serve())[2]


def test_places_come_from_the_command_line_or_a_file(device, hygro, tmp_path):
    port, file = device().serve(speed=20), tmp_path / "rooms.txt"

    def places(*words):
        return hygro("config", "places", *words, "--port", port)

    assert places("Attic", "Ku\u0308che 2") == (0, " 1 Attic\n 2 Küche 2\n", "")
    for encoding in ("utf-8-sig", "utf-16"):
        file.write_text('Büro\r\n\r\n "Hall, east" \r\n=1+1', encoding=encoding, newline="")
        assert places("--file", file)[1] == " 1 Büro\n 2 Hall, east\n 3 =1+1\n"
    for content, message in (
        ("Büro".encode("cp1252"), "not in UTF-8"),
        (b"\n\n", "no names"),
        (b"a\n" * 100, "at most 99"),
        (b"a\tb", "place 1"),
        (("倉" * 40 + "\n").encode() * 40, "too long"),
        (bytes(range(256)), "not a list"),
    ):
        file.write_bytes(content)
        status, out, err = places("--file", file)
        assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert "--file" in places(file)[2]
    assert places()[1].startswith(" 1 Büro\n")
    assert places("--reset")[1].count("\n") == 50


def test_watch_goes_on_in_a_file_that_has_no_place_column(device, hygro, tmp_path):
    saved, header = tmp_path / "air.csv", (FROZEN / "columns_v1.csv").read_text()
    saved.write_text(header)
    assert hygro("watch", "--port", device().serve(speed=20), "--count", 1, "--save", saved)[0] == 0
    [row] = rows(saved.read_text())
    assert list(row) == header.strip().split(",") and row["mode"] == "air"
