"""Log files copied off a board, starting with the frozen sample of version 1."""

import csv
import io
import shutil
from pathlib import Path

import pytest

from benchmarks.log_rig import MARCH_2026, Rig, new_flash, weather
from hygro.link.logfile import is_log, read_log

FROZEN = Path(__file__).parents[2] / "frozen" / "log_v1"


def copied(rig, folder):
    rig.recorder.flush()
    folder.mkdir(exist_ok=True)
    for name in rig.flash.names("log"):
        (folder / name).write_bytes(rig.flash.read("log/" + name))
    return folder


def test_the_frozen_sample_holds_what_was_logged():
    found = [
        (entry.run, entry.time and entry.time - MARCH_2026, entry.elapsed_s, entry.setup["mode"])
        + (*vars(entry.sample).values(), *entry.marks)
        for entry in read_log(FROZEN)
    ]
    assert found == [
        (0, 181, None, "air", 22000, 40000, None, 100000, 0),
        (1, 1, 0, "air", 25000, 50000, None, 101325, 0),
        (1, 61, 60, "air", 25010, 49980, None, 101320, 0x200),
        (1, 121, 120, "air", None, None, None, 101321, 1),
        (1, 181, 180, "surface", 20000, 60000, 9871, None, 0),
        (1, None, 240, "air", -10000, 80000, -12000, 70000, 0, "time_unknown", "resumed"),
        (2, 86_400, 0, "air", 21000, 45000, None, None, 0, "time_inferred"),
        (2, 86_410, 10, "air", 21500, 45500, None, None, 0),
    ]


def test_the_instrument_resumes_the_frozen_run(device):
    unit = device(files={f"/data/log/{path.name}": path.read_bytes() for path in FROZEN.iterdir()})
    unit.wait(2)
    runs = unit.command("log list")["runs"]
    assert [(run["count"], run["running"]) for run in runs] == [(1, False), (5, False), (3, True)]


def test_decode_computes_the_quantities_and_leaves_gaps_empty(hygro):
    status, out, _ = hygro("log", "decode", FROZEN)
    spot, first, _, gap, surface, undated, *_ = csv.DictReader(io.StringIO(out))
    assert status == 0
    assert (spot["t_c"], spot["rh_pct"]) == ("21.370", "39.370")  # calibrated: 0.63 less
    assert first["time"] == "2026-03-01 00:00:01"
    assert float(first["dew_point_c"]) == pytest.approx(13.87, abs=0.01)  # ASHRAE's tables
    assert (gap["t_c"], gap["dew_point_c"], gap["flags"]) == ("", "", "no_sensor")
    assert float(surface["dew_margin_k"]) == pytest.approx(9.871 - 12.01, abs=0.01)
    assert (undated["time"], undated["elapsed_s"]) == ("", "240")


def test_decimal_commas_come_with_semicolons(hygro):
    out = hygro("log", "decode", FROZEN, "--run", 1, "--decimal-comma")[1]
    assert out.splitlines()[1].startswith("2026-03-01 00:00:01;25,000;50,000;")


def test_a_clock_set_after_a_reset_does_not_date_readings_from_before_it(tmp_path):
    vfs = new_flash()
    Rig(vfs, unix_s=None).start().log(1)
    rig = Rig(vfs, unix_s=None)
    rig.log(1)
    rig.clock.set(MARCH_2026)
    rig.log(1)
    times = [entry.time for entry in read_log(copied(rig, tmp_path))]
    assert times == [None, MARCH_2026, MARCH_2026 + 60]


def test_damage_is_reported_with_the_readings_it_cost(hygro, tmp_path):
    rig = Rig(new_flash(), interval_s=1).start()
    rig.log(500)
    segment = copied(rig, tmp_path) / "0001-0001.hyg"
    data = bytearray(segment.read_bytes())
    data[-700] ^= 1
    segment.write_bytes(data)
    status, out, err = hygro("log", "decode", tmp_path)
    lost = sorted(set(range(500)) - {int(r["elapsed_s"]) for r in csv.DictReader(io.StringIO(out))})
    assert status == 1
    assert 0 < len(lost) <= 128
    assert "0001-0001.hyg is damaged in one place" in err
    assert f"readings {lost[0] + 1} to {lost[-1] + 1} are damaged" in err


def test_an_old_copy_of_the_open_file_adds_no_repeats(tmp_path):
    rig = Rig(new_flash(), interval_s=1).start()
    rig.log(20)
    copied(rig, tmp_path)
    rig.log(20)
    rig.recorder.stop()
    assert [entry.elapsed_s for entry in read_log(copied(rig, tmp_path))] == list(range(40))


def test_the_logs_of_two_boards_are_not_mixed(hygro, tmp_path):
    for seed in (1, 2):
        rig = Rig(new_flash()).start()
        rig.air = weather(seed)
        rig.log(3)
        copied(rig, tmp_path / str(seed))
    status, _, err = hygro("log", "decode", tmp_path / "1", tmp_path / "2")
    assert status == 2
    assert "two different runs numbered 1" in err


def test_a_log_is_known_by_its_content(tmp_path):
    shutil.copy(FROZEN / "open.hyg", tmp_path / "renamed.bin")
    (tmp_path / "air.csv").write_text("HYG,t_c\n1,2\n")
    assert [is_log(tmp_path / name) for name in ("renamed.bin", "air.csv", ".")] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    "words, message",
    [
        ([FROZEN / "absent.hyg"], "No such file"),
        ([__file__], "is not a log"),
        ([FROZEN, "--run", 9], "the runs are: 0, 1, 2"),
    ],
)
def test_bad_input_is_one_line(hygro, words, message):
    status, out, err = hygro("log", "decode", *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
