"""`hygro sim --export`, and the server behind plain `hygro sim`."""

import csv
import re
import socket
import subprocess
import sys
import urllib.request

import pytest

from host_tests.support.command import hygro, refusal
from hygro.sim.page import export


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_an_export_stays_under_2_mb_with_a_long_file_and_carries_the_licence(tmp_path):
    row = {"time": "2026-01-01T00:00:00", "t_c": -12.345, "rh_pct": 67.891, "pressure_pa": 101325.0}
    export(tmp_path, {"board": "pico"}, [row] * 100_000)
    assert sum(map(len, contents(tmp_path).values())) < 2_000_000
    with open(tmp_path / "recording.csv") as stream:
        assert len(list(csv.DictReader(stream))) == 10_000
    notice = (tmp_path / "LICENSES.txt").read_text()
    assert "Damien P. George" in notice and "Permission is hereby granted" in notice


def test_exporting_again_replaces_its_own_files_and_no_others(tmp_path):
    (tmp_path / "marks.txt").write_text("mine")
    export(tmp_path, {"board": "pico"}, [{"t_c": 20, "rh_pct": 50, "pressure_pa": 101325}])
    (tmp_path / "scripts" / "mine.js").write_text("mine too")
    assert hygro("sim --board esp32 --export", tmp_path).status == 0
    assert "esp32" in (tmp_path / "bench.json").read_text()
    assert not (tmp_path / "recording.csv").exists()
    assert (tmp_path / "marks.txt").read_text() == "mine"
    assert (tmp_path / "scripts" / "mine.js").read_text() == "mine too"


def test_the_answer_key_is_there_only_when_asked_for_and_every_link_leads_somewhere(tmp_path):
    for flag in ("--answers", ""):
        assert hygro(f"sim {flag} --export", tmp_path).status == 0
        assert any(b"Resolution is not" in data for data in contents(tmp_path).values()) == bool(
            flag
        )
        pages = list(tmp_path.glob("labs/*.html"))
        assert len(pages) == 8 + bool(flag)
        for page in pages:
            for target in re.findall(r'(?:href|src)="([^"?#]*)', page.read_text("utf-8")):
                assert (page.parent / target).is_file(), (page.name, target)
    assert "--answers is for the page" in refusal("sim --headless --answers")


@pytest.mark.parametrize("name", ["index.html", "bench.json", "scripts"])
def test_someone_elses_file_is_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text("[1]")
    assert "new or empty folder" in refusal("sim --export", tmp_path)
    assert "new or empty folder" in refusal("sim --export", tmp_path / name)
    assert contents(tmp_path) == {tmp_path / name: b"[1]"}


def test_the_server_gives_the_page_on_loopback():
    command = [sys.executable, "-m", "hygro", "sim", "--no-browser", "--http-port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"Hygro bench" in opener.open(address).read()
            script = opener.open(address + "scripts/main.js")
            assert script.headers["Content-Type"] == "text/javascript"
        finally:
            server.terminate()


def test_a_busy_port_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in refusal(f"sim --no-browser --http-port {port}")
