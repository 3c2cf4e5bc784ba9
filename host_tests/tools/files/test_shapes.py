"""However a file is laid out, encoded or packed, it gives the readings of the clean one."""

import gzip
import io
from datetime import datetime

import openpyxl
import pytest

from host_tests.support.tables import (
    CLEAN,
    PRESSURE_PA,
    RH_PCT,
    SHAPES,
    T_C,
    TIMES,
    WITHOUT_PRESSURE,
)


def assert_the_three_readings(result, has_pressure=True):
    assert [time.replace(" ", "T") for time in result.column("time")] == TIMES
    assert result.numbers("t_c") == pytest.approx(T_C, abs=0.001)
    assert result.numbers("rh_pct") == pytest.approx(RH_PCT, abs=0.001)
    expected_pa = PRESSURE_PA if has_pressure else [101325] * 3
    assert result.numbers("pressure_pa") == pytest.approx(expected_pa, abs=2)
    assert "left out" not in result.messages


@pytest.mark.parametrize("name", SHAPES)
def test_shape(convert, name):
    assert_the_three_readings(convert(SHAPES[name]), name not in WITHOUT_PRESSURE)


@pytest.mark.parametrize(
    "name, encoding",
    [
        ("german", "utf-8-sig"),
        ("german", "cp1252"),
        ("german", "cp850"),
        ("french", "utf-16"),
        ("french", "utf-16-le"),
        ("french", "utf-16-be"),
        ("french", "utf-32"),
        ("units_in_cells", "mac-roman"),
        ("russian", "cp1251"),
        ("japanese", "cp932"),
        ("json_lines", "utf-16"),
    ],
)
def test_encoding(convert, name, encoding):
    assert_the_three_readings(convert(SHAPES[name].encode(encoding)))


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\n\n", "\r\r\n", "\n\0\0\0"])
def test_line_ending(convert, ending):
    assert_the_three_readings(convert(SHAPES["unit_rows"].replace("\n", ending)))


def test_degree_sign_that_was_encoded_twice(convert):
    assert_the_three_readings(convert(SHAPES["german"].encode().decode("cp1252")))


def test_compressed(convert):
    assert_the_three_readings(convert(gzip.compress(CLEAN.encode())))
    assert "damaged" in convert(gzip.compress(CLEAN.encode())[:-20]).refusal


def test_standard_input(convert, monkeypatch, capsys):
    from hygro.cli import main

    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert main(["convert", "-"]) == 0
    assert capsys.readouterr().out == convert(CLEAN).out


def test_workbook_with_a_cover_sheet_and_percent_cells(convert):
    book = openpyxl.Workbook()
    book.active.append(["Cellar survey"])
    sheet = book.create_sheet("Readings")
    sheet.append(["Time", "Temperature (°C)", "RH", "Pressure (hPa)"])
    for time, t_c, rh_pct, pressure_pa in zip(TIMES, T_C, RH_PCT, PRESSURE_PA):
        sheet.append([datetime.fromisoformat(time), t_c, rh_pct / 100, pressure_pa / 100])
        sheet.cell(sheet.max_row, 3).number_format = "0.0%"
    saved = io.BytesIO()
    book.save(saved)
    assert_the_three_readings(convert(saved.getvalue()))
    assert "Readings" in convert(saved.getvalue(), "--sheet", "Other").refusal


def test_joined_files_repeat_their_header(convert):
    result = convert((CLEAN.encode("utf-8-sig")) * 2)
    assert result.numbers("t_c") == T_C * 2
    assert "left out" not in result.messages


def test_no_titles_and_flags_for_everything(convert):
    rows = "14|03/14/26 23:00|50|680|980\n15|03/15/26 00:00|80|230|990\n"
    rows += "16|03/15/26 13:30|25|905|1001\n"
    assert "--column t=NUMBER --column rh=NUMBER" in convert(rows).refusal
    flags = "--column t=4 --column rh=3 --column pressure=5 --column-unit t=0.1F"
    assert_the_three_readings(convert(rows, *flags.split()))


def test_titles_that_say_nothing(convert):
    table = CLEAN.replace("time,t_c,rh_pct,pressure_pa", "Survey\na,b,c,d")
    assert '2 "b", 3 "c"' in convert(table).refusal
    flags = "--column t=b --column rh=c --column pressure=d --column time=a".split()
    assert_the_three_readings(convert(table, *flags))


@pytest.mark.parametrize("flags", [[], ["--decimal-comma"]])
def test_own_output_is_read_back_unchanged(convert, flags):
    once = convert(SHAPES["several_sensors"])
    assert convert(convert(SHAPES["several_sensors"], *flags).out).out == once.out
