"""What `convert` and `log` write: inch-pound columns, workbooks, and no format they cannot."""

from datetime import datetime

import openpyxl
import psychrolib
import pytest

from host_tests.support.logs import log_folder
from host_tests.support.readings import sample_of, setup_for
from host_tests.support.tables import CLEAN
from hygro.cli import main
from hygro.files import sheet_writer

NAMES = ["=1+1", "007", "#N/A", "@home", "Küche"]
PLACES = "time,t_c,rh_pct,place\n" + "".join(f"2026-03-14 10:00,20,50,{n}\n" for n in NAMES)


def test_inch_pound_columns_name_their_units(convert):
    [row] = convert("t_c,rh_pct,pressure_pa\n25,65,101325\n", "--units", "ip").rows
    psychrolib.SetUnitSystem(psychrolib.IP)
    x, wet_bulb, dew_point, vapour, enthalpy, volume, _ = psychrolib.CalcPsychrometricsFromRelHum(
        77, 0.65, 14.696
    )
    psychrolib.SetUnitSystem(psychrolib.SI)
    expected = {
        "wet_bulb_f": wet_bulb,
        "dew_point_f": dew_point,
        "vapour_pressure_inhg": vapour * 2.03602,
        "mixing_ratio_gr_lb": x * 7000,
        "enthalpy_btu_lb": enthalpy,
        "specific_volume_ft3_lb": volume,
        "density_lb_ft3": (1 + x) / volume,
        "absolute_humidity_gr_ft3": x * 7000 / volume,
    }
    # PsychroLib leaves out the enhancement factor, of 0.5 %.
    assert {key: float(row[key]) for key in expected} == pytest.approx(expected, rel=0.006)
    assert (row["t_f"], row["rh_pct"], row["pressure_inhg"]) == ("77.000", "65.000", "29.9213")
    assert not [title for title in row if title.endswith(("_c", "_pa", "_kg", "_m3"))]


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.XLSX"])
@pytest.mark.parametrize("flags", [[], ["--units", "ip"], ["--units", "ip", "--decimal-comma"]])
def test_each_form_reads_back_to_the_same_digits(convert, tmp_path, name, flags):
    table = (
        "time,t_c,rh_pct,pressure_pa,probe_c,place\n"
        "2026-03-14 10:00:00.250,-17.778,50.001,98761,-40,=1+1\n"
        "2026-03-14 10:00:01+01:00,21.113,3.2,701325,19.999,a;b\n"
    )
    assert convert(table, "--out", str(tmp_path / name), *flags).status == 0
    assert convert(tmp_path / name).out == convert(table).out


@pytest.mark.parametrize("name", ["log.csv", "log.xlsx"])
def test_a_log_in_inch_pound_units_reads_back(convert, tmp_path, name):
    runs = [(setup_for(mode), [sample_of(25, 40, 19)]) for mode in ("surface", "compressed")]
    folder, out = log_folder(tmp_path / "log", runs), tmp_path / name
    assert main(["log", "decode", str(folder), "--units", "ip", "--out", str(out)]) == 0
    assert convert(out).rows == convert(folder).rows
    surface, line = convert(out, "--units", "ip").rows
    margin_f = float(surface["probe_f"]) - float(surface["dew_point_f"])
    assert float(surface["dew_margin_f"]) == pytest.approx(margin_f, abs=0.002)
    assert line["line_pressure_psia"] and line["pressure_dew_point_uncertainty_f"]


def test_a_workbook_holds_numbers_times_and_text(convert, tmp_path):
    out = tmp_path / "out.xlsx"
    assert convert(PLACES, "--out", str(out)).status == 0
    titles, *rows = openpyxl.load_workbook(out).worksheets[0].iter_rows()
    assert [cell.value for cell in titles[:3]] == ["time", "t_c", "rh_pct"]
    assert [cell.value for cell in rows[0][:4]] == [datetime(2026, 3, 14, 10), 20, 50, None]
    assert [(row[-1].value, row[-1].data_type) for row in rows] == [(name, "s") for name in NAMES]


def test_more_rows_than_a_sheet_holds_are_refused(convert, tmp_path, monkeypatch):
    monkeypatch.setattr(sheet_writer, "MOST_ROWS", 3)
    result = convert(CLEAN, "--out", str(tmp_path / "out.xlsx"))
    assert (result.status, ".csv" in result.messages) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["readings.csv"]


@pytest.mark.parametrize("name", ["out.xls", "out.ods", "out.json", "out.pdf", "out.csv.gz"])
def test_an_ending_that_cannot_be_written_is_refused(convert, tmp_path, name):
    assert ".xlsx" in convert(CLEAN, "--out", str(tmp_path / name)).refusal
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize("name", ["out", "out.txt", "out.2026"])
def test_a_name_that_promises_no_other_format_gets_csv(convert, tmp_path, name):
    convert(CLEAN, "--out", str(tmp_path / name))
    assert (tmp_path / name).read_text() == convert(CLEAN).out
