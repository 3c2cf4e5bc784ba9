"""Real files from loggers and weather services, against their makers' own computed columns."""

import csv

import pytest


def rows_of(path, skipped_lines=0):
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    return list(csv.reader(lines[skipped_lines:]))


def celsius(rows, index):
    return [(float(row[index]) - 32) / 1.8 for row in rows]


def test_epw(convert, samples):
    result = convert(samples / "epw_boston_tmy3.epw")
    rows = rows_of(samples / "epw_boston_tmy3.epw", 8)
    assert result.numbers("dew_point_c") == pytest.approx([float(r[7]) for r in rows], abs=0.35)
    assert result.numbers("pressure_pa") == [float(row[9]) for row in rows]
    assert result.column("time")[23] == "1976-01-02 00:00:00"


def test_noaa(convert, samples):
    result = convert(samples / "noaa_lcd_v1_degF.csv")
    titles, *rows = rows_of(samples / "noaa_lcd_v1_degF.csv")
    rows = [row for row in rows if row[titles.index("HourlyDryBulbTemperature")]]
    for key, title in ("dew_point_c", "DewPoint"), ("wet_bulb_c", "WetBulb"):
        index = titles.index(f"Hourly{title}Temperature")
        pairs = [(ours, row) for ours, row in zip(result.numbers(key), rows, strict=True)]
        ours, theirs = zip(*[pair for pair in pairs if pair[1][index]])
        assert ours == pytest.approx(celsius(theirs, index), abs=0.6)
    assert result.numbers("pressure_pa")[0] == pytest.approx(28.93 * 3386.389, abs=1)


def test_kestrel(convert, samples):
    result = convert(samples / "kestrel5400_link.csv")
    rows = rows_of(samples / "kestrel5400_link.csv", 5)
    assert result.numbers("dew_point_c") == pytest.approx(celsius(rows, 10), abs=0.15)
    assert result.numbers("wet_bulb_c") == pytest.approx(celsius(rows, 2), abs=0.15)


def test_hobo(convert, samples):
    result = convert(samples / "hobo_rh.csv")
    rows = rows_of(samples / "hobo_rh.csv", 2)
    assert result.numbers("rh_pct") == [float(row[3]) for row in rows if row[3]]
    assert result.column("time")[1] == "2016-06-21 13:50:13"


def test_govee(convert, samples):
    result = convert(samples / "govee_h5106.csv")
    rows = rows_of(samples / "govee_h5106.csv", 1)
    assert result.numbers("t_c") == pytest.approx(celsius(rows, 2), abs=0.001)
    assert result.numbers("rh_pct") == [float(row[3]) for row in rows]
