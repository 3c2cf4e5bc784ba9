"""The writer, and the reader on the instrument's logs in each of their forms."""

import csv
import io
import json

import pytest

from benchmarks.log_rig import Rig, new_flash
from host_tests.support.logs import log_folder
from host_tests.support.readings import coolprop, point, read, record, sample_of, setup_for
from hygro.cli import main
from hygro.files import computing
from hygro.files.reader import open_air
from hygro.files.writer import MODE_COLUMNS, CsvWriter
from instrument.sensing.sample import HUMIDITY_ABSENT, Sample

# The sensor reads 2 %RH high, and the calibration takes that off.
SETUP = setup_for("surface", {"rh": record(point("NaCl", 77.3, 75.3, 0.2))})
SAMPLES = [sample_of(25, 67, 19), Sample(flags=HUMIDITY_ABSENT), sample_of(25, 52, 19)]


def written(values, **options):
    stream = io.StringIO()
    CsvWriter(stream, list(values), **options).write(values)
    return stream.getvalue().split("\n", 1)[1]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "\t1"])
def test_text_never_becomes_a_formula(text):
    [cells] = csv.reader([written({"time": text, "fault": text, "t_c": text + "x"})])
    assert cells == ["'" + text, "'" + text, f"'{text}x"]


def test_decimal_commas_touch_only_numbers():
    values = {"time": "2026-03-01T12:00:00.250", "t_c": -1.5, "rh_pct": None, "fault": "v1.2; ok"}
    assert written(values, decimal_comma=True) == '2026-03-01 12:00:00.250;-1,5;;"v1.2; ok"\n'


def test_a_log_is_calibrated_and_its_faults_are_no_rows(convert, tmp_path):
    result = convert(log_folder(tmp_path / "log", [(SETUP, SAMPLES)]))
    assert result.numbers("rh_pct") == [65, 50]
    assert result.numbers("elapsed_s") == [0, 120]
    margin_k = 19 - coolprop("D", 25, 101325, "R", 0.5)
    assert result.numbers("dew_margin_k")[1] == pytest.approx(margin_k, abs=0.02)
    assert json.loads(result.column("setup")[0]) == SETUP
    assert "1 sensor fault" in result.messages


@pytest.mark.parametrize("flags", [[], ["--decimal-comma"]])
def test_a_logs_csv_gives_what_the_log_gives(convert, tmp_path, capsys, flags):
    folder = log_folder(tmp_path / "log", [(SETUP, SAMPLES[1:]), (setup_for(), SAMPLES)])
    decoded = tmp_path / "decoded.csv"
    assert main(["log", "decode", str(folder), "--out", str(decoded), *flags]) == 0
    capsys.readouterr()
    assert convert(decoded).rows == convert(folder).rows
    assert "2 sensor faults" in convert(decoded).messages
    for source in (folder, decoded):
        assert convert(source, "--run", "2").numbers("rh_pct") == [67, 52]


def test_a_stream_whose_mode_changes_late(convert):
    lines = [read(setup_for(), 25, 65).json(None)] * 1100 + [read(SETUP, 25, 67, 19).json(None)]
    *_, before, after = convert("\n".join(lines)).column("dew_margin_k")
    assert (before, float(after)) == ("", pytest.approx(19 - 17.97, abs=0.01))


def test_workers_keep_the_order_and_the_line_numbers(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(computing, "BATCH_ROWS", 40)
    monkeypatch.setattr(computing, "_ROWS_ALONE", 100)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    t_c = [n / 10 for n in range(600)]
    path = tmp_path / "many.csv"
    path.write_text("t_c,rh_pct\n" + "".join(f"{t},{50}\n" for t in t_c) + "101,100\n")
    with open_air(path) as air:
        rows = list(air.rows(("t_c", "dew_point_c")))
    assert [(row.line, row.value("t_c")) for row in rows] == list(enumerate(t_c, 2))
    expected_c = coolprop("D", 59.9, 101325, "R", 0.5)
    assert float(rows[-1].texts["dew_point_c"]) == pytest.approx(expected_c, abs=0.02)
    assert [(row.line, "boils" in why) for row, why in air.journal.refused] == [(602, True)]
    assert "line 602: " in capsys.readouterr().err


@pytest.mark.parametrize("units", ["si", "ip"])
def test_leaves_comparisons_and_places_go_through_every_form(convert, tmp_path, units):
    rig, folder = Rig(vfs := new_flash(), 60), tmp_path / "log"
    reference = [26_000, 50_000, None, 101_325, 0]
    compare = setup_for("compare", airflow_m3_h=1000) | {"reference": reference}
    rig.recorder.spot(sample_of(25, 60, 23), setup_for("leaf"), "Bench 2")
    rig.recorder.spot(sample_of(13, 90), compare, "=Coil")
    folder.mkdir()
    for name, content in vfs.files("/data/log").items():
        (folder / name.rpartition("/")[2]).write_bytes(content)

    result = convert(folder, "--units", units)
    leaf, coil = result.rows
    assert result.column("place") == ["Bench 2", "'=Coil"]
    vpd_pa = 2811 - 0.6 * 3170  # saturation at 23 and 25 °C, from the steam tables
    if units == "si":
        assert float(leaf["leaf_vpd_pa"]) == pytest.approx(vpd_pa, rel=0.01)
        assert float(coil["delta_t_k"]) == -13
    else:
        assert float(leaf["leaf_vpd_kpa"]) == pytest.approx(vpd_pa / 1000, rel=0.01)
        assert float(coil["delta_t_f"]) == -23.4
        assert (
            coil["total_heat_btu_h"] and coil["water_pt_day"] and coil["delta_mixing_ratio_gr_lb"]
        )
    keys = (*MODE_COLUMNS, "place")
    for again, logged in zip(convert(result.out).rows, convert(folder).rows, strict=True):
        assert [again[key] for key in keys] == [logged[key] for key in keys]
