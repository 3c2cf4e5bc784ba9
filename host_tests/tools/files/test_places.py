"""Rows from several sensors keep the name of theirs."""

import io

import pytest

from hygro.cli import main


def table(title, *names):
    rows = [f"{name},2026-03-14 10:{n:02},20,50\n" for n, name in enumerate(names)]
    return f"{title},Time,Temp °C,RH %\n" + "".join(rows)


@pytest.mark.parametrize("title", ["place", "Sensor", "Device name", "STATIONS_ID", "Raum"])
def test_a_name_column_becomes_the_last_column(convert, title):
    result = convert(table(title, "Attic", "Cellar", "Attic"))
    assert result.column("place") == ["Attic", "Cellar", "Attic"]
    assert list(result.rows[0])[-1] == "place"


def test_one_sensor_or_a_count_of_rows_is_no_place(convert):
    assert "place" not in convert(table("Sensor", "Attic", "Attic")).rows[0]
    assert "place" not in convert(table("ID", 1, 2, 3, 4)).rows[0]
    assert convert(table("ID", 1, 2, 1, 2)).column("place") == ["1", "2", "1", "2"]


def test_it_takes_as_many_columns_as_tell_the_sensors_apart(convert):
    result = convert(table("Site,Serial,Room", *["North,17,Hall", "North,18,Shop"] * 2))
    assert result.column("place")[:2] == ["Hall", "Shop"]
    result = convert(table("Site,Room", "North,Hall", "South,Hall", "South,Shop"))
    assert result.column("place") == ["North / Hall", "South / Hall", "South / Shop"]


def test_a_second_sensor_may_begin_late(convert):
    rows = "room,t_c,rh_pct\n" + "Attic,20,50\n" * 2100 + "Cellar,12,80\n"
    assert convert(rows).column("place")[-2:] == ["Attic", "Cellar"]


def test_the_flag_names_the_column_or_none(convert):
    assert convert(table("Which", "a", "b"), "--column", "place=1").column("place") == ["a", "b"]
    assert "place" not in convert(table("Room", "a", "b"), "--column", "place=none").rows[0]


def test_a_place_borrows_no_other_places_last_pressure(convert):
    rows = "place,t_c,rh_pct,pressure_pa\nHill,20,50,85000\nPort,20,50,101000\nHill,20,50,\n"
    assert convert(rows).numbers("pressure_pa") == [85000, 101000, 85000]


def test_names_stay_text_and_read_back(convert):
    once = convert(table("place", "=1+1", "'t Hoekje", "-1 Keller"))
    assert once.column("place") == ["'=1+1", "'t Hoekje", "'-1 Keller"]
    assert convert(once.out).out == once.out
    assert convert(once.out, "--where", "place==1+1").column("place") == ["'=1+1"]


def test_whatever_its_title_a_column_that_tells_equal_times_apart_is_the_place(convert):
    rows = [f"10:0{n},dry,{name},20,50\n" for n in range(2) for name in ("Nave", "Crypt")]
    result = convert("Time,Weather,Which,T °C,RH %\n" + "".join(rows))
    assert result.column("place") == ["Nave", "Crypt"] * 2


@pytest.mark.parametrize("title", ["Room", "Which"])
def test_a_chart_keeps_them_apart(tmp_path, title):
    rows = [
        f"03/04/26 10:0{n},{cells}\n" for n in range(3) for cells in ("Nave,20,50", "Crypt,9,80")
    ]
    source, out = tmp_path / "church.csv", tmp_path / "chart.svg"
    source.write_text(f"Time,{title},T °C,RH %\n" + "".join(rows), encoding="utf-8")
    assert main(["chart", str(source), "--out", str(out)]) == 0
    drawing = out.read_text(encoding="utf-8")
    assert "Nave (3)" in drawing and "Crypt (3)" in drawing


def test_names_outlive_a_pipe_in_a_legacy_code_page(tmp_path, monkeypatch):
    file = tmp_path / "rooms.csv"
    file.write_text(table("place", "倉庫", "Küche"), encoding="utf-8")
    pipe = io.BytesIO()
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(pipe, "cp1252", write_through=True))
    assert main(["convert", str(file)]) == 0
    rows = pipe.getvalue().decode("utf-8").splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["place", "倉庫", "Küche"]
