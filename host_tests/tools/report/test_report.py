"""The report, read as its reader would."""

import re
from datetime import datetime, timedelta

import numpy as np
import pytest

from host_tests.support.logs import log_folder
from host_tests.support.readings import SERIAL, point, record, sample_of, setup_for
from host_tests.support.tables import CLEAN
from hygro.files.row import Pair, Row
from hygro.report import plots
from hygro.report.series import collect
from instrument.sensing.sample import HUMIDITY_ABSENT, Sample

START = datetime(2026, 3, 1)


def table(rh_by_minute):
    rows = (f"{START + timedelta(minutes=m)},20,{rh}\n" for m, rh in rh_by_minute.items())
    return "time,t_c,rh_pct\n" + "".join(rows)


def series_of(seconds, values):
    air = Pair("t_c", 20, "rh_pct", 50, 101325)
    rows = (
        Row(line, air, START + timedelta(seconds=float(second)), texts={"t_c": str(value)})
        for line, (second, value) in enumerate(zip(seconds, values))
    )
    return collect(rows, ("t_c",))


def test_the_page_with_its_chart_is_self_contained(report):
    page = report(CLEAN)
    assert 'aria-label="Psychrometric chart"' in page.source
    assert page.source.count("<svg") == 5
    links = re.findall(r'(?:href="|src="|url\()([^")]*)', page.source)
    assert all(link.startswith(("#", "data:")) for link in links)
    assert "<script" not in page.source


def test_statistics(report):
    statistics = report(CLEAN).table("statistics")
    night, day = "2026-03-15 00:00", "2026-03-15 13:30"
    assert statistics["Temperature"] == ["°C", "15.8", "15.6", "-5.0", night, "32.5", day]
    statistics = report(CLEAN, "--units", "ip").table("statistics")
    assert statistics["Temperature"] == ["°F", "60.5", "28.1", "23.0", night, "90.5", day]


# Every 10 minutes for 5 hours, less an hour. Damp for 30 minutes before that gap, and 20 after.
DAMP = {m: 70 if 90 <= m < 200 else 50 for m in range(0, 300, 10) if not 120 <= m < 180}


@pytest.mark.parametrize("order", [1, -1], ids=["oldest first", "newest first"])
def test_time_outside_the_limits_leaves_out_the_gap(report, order):
    page = report(table(dict(list(DAMP.items())[::order])), "--limit", "rh=50..60")
    assert page.table("limits") == {
        "Relative humidity below 50.0 %": ["never", "0.0 %", "0", "0", ""],
        "Relative humidity above 60.0 %": [
            *("50 min", "20.8 %", "5", "2"),
            "30 min, from 2026-03-01 01:30",
        ],
    }
    assert "Gaps 1, lasting 1 h" in page.text


def test_missed_readings_do_not_split_an_excursion(report):
    damp = {m: 72 for m in range(0, 101, 5) if m not in (20, 50, 75)}
    [cells] = report(table(damp), "--limit", "rh=..60").table("limits").values()
    longest = "1 h 40 min, from 2026-03-01 00:00; 15 min of it not measured"
    assert cells == ["1 h 25 min", "100.0 %", "18", "1", longest]


def test_a_reading_inside_ends_an_excursion_and_a_long_one_outlasts_a_long_gap(report):
    damp = {m: 50 if m == 600 else 72 for m in range(0, 700, 10) if not 200 <= m < 320 and m != 650}
    page = report(table(damp), "--limit", "rh=..60")
    [cells] = page.table("limits").values()
    assert cells[3:] == ["2", "10 h, from 2026-03-01 00:00; 2 h of it not measured"]
    assert "also span 2 h 10 min that was not measured" in page.text


def test_never_is_not_claimed_within_the_uncertainty(report, tmp_path):
    close = table({0: 50, 10: 50, 20: 50, 30: 57.5})
    page = report(close, "--limit", "rh=..60")
    assert "above 60.0 % cannot be ruled out for 25.0 % of the time" in page.text
    assert "assumed, at 95 %: ±0.5 K in the air's temperature, ±3 %RH. Give" in page.text
    assert "ruled out" not in report(close, "--limit", "rh=..60", "--accuracy", "rh=2").text
    samples = [sample_of(20, rh) for rh in (50, 50, 58.1, 58.3)]  # an SHT40 has ±1.8 %RH
    page = report(log_folder(tmp_path / "log", [(setup_for(), samples)]), "--limit", "rh=..60")
    assert "ruled out for 25.0 %" in page.text and "the instrument's own" in page.text


ROOMS = "Sensor,Date,Temp (°C),RH (%)\n" + "".join(
    f"{room},2026-03-01 09:{minute}0,{t_c},{rh}\n"
    for minute in range(4)
    for room, t_c, rh in (("<b>Store", 17, 70), ("Hall", 21, 45))
)


def test_places_are_kept_apart(report):
    page = report(ROOMS, "--limit", "rh=..60")
    assert re.findall('class="place">(.*)<', page.source) == ["&lt;b&gt;Store", "Hall"]
    means = [page.table(name)["Temperature"][1:3] for name in ("statistics", "statistics-2")]
    assert means == [["17.0", "0.0"], ["21.0", "0.0"]]
    excesses = [next(iter(page.table(name).values()))[:4] for name in ("limits", "limits-2")]
    assert excesses == [["30 min", "100.0 %", "4", "1"], ["never", "0.0 %", "0", "0"]]
    assert "repeat the time" not in page.text
    assert report(ROOMS, "--place", "Hall").table("statistics")["Temperature"][1] == "21.0"


def test_a_limit_takes_units_and_any_quantity(report):
    page = report(CLEAN, "--limit", "t=23F..", "--limit", "enthalpy=..45")
    assert [cells[2] for cells in page.table("limits").values()] == ["0", "1"]
    assert 'aria-label="Enthalpy over time"' in page.source


def test_a_period(report):
    assert "Readings 2," in report(CLEAN, "--from", "2026-03-15").text
    assert "Readings 1 " in report(CLEAN, "--to", "2026-03-14").text


def test_one_reading_in_many_survives_the_thinning():
    values = 20 + np.sin(np.arange(20_000))
    values[[7_777, 12_345]] = 40, 0
    series = series_of(range(20_000), values)
    [trace] = plots.plot(series, plots.TimeAxis(series), ["t_c"], "si", []).traces
    x, y = np.array(trace.path[1:].split(), float).reshape(-1, 2).T
    assert len(x) < 5_400
    assert (y.min(), y.max()) == (0, plots.HEIGHT)
    assert x[[y.argmin(), y.argmax()]] / plots.WIDTH == pytest.approx([0.3889, 0.6173], abs=2e-4)


def test_the_line_breaks_at_a_gap_and_a_lone_reading_is_a_dot():
    seconds = [*range(100), 150, *range(200, 301)]
    series = series_of(seconds, [20] * len(seconds))
    axis = plots.TimeAxis(series)
    [trace] = plots.plot(series, axis, ["t_c"], "si", []).traces
    assert re.findall(r"M([\d.]+)", trace.path) == ["0.0", "440.0"]
    assert re.findall(r"M([\d.]+)", trace.dots) == ["330.0"]
    assert axis.gaps == [(217.8, 222.2)]


def test_a_change_of_interval_is_no_gap_but_one_missed_reading_is():
    seconds = [*range(0, 3330, 10), *range(3330, 30_000, 60)]
    assert not series_of(seconds, seconds).gap_after.any()
    seconds.remove(1000)
    assert np.flatnonzero(series_of(seconds, seconds).gap_after).tolist() == [99]


def test_summer_time_is_no_gap(report):
    times = ["00:00+01:00", "01:00+01:00", "03:00+02:00", "04:00+02:00"]
    page = report("time,t_c,rh_pct\n" + "".join(f"2026-03-29T{time},20,50\n" for time in times))
    assert "UTC+01:00 (3 h)" in page.text
    assert "Gaps none" in page.text


def test_a_typical_year_is_shown_as_one(report):
    rows = ["1976,1,31,23", "1976,1,31,24", "2004,2,1,1", "2004,2,1,2"]
    page = report("LOCATION,X\nDATA PERIODS,1\n" + "".join(f"{r},0,?,2,0,87,99000\n" for r in rows))
    assert "31 Jan 23:00 to 01 Feb 02:00 (3 h)" in page.text


def test_without_times_no_duration_is_invented(report):
    page = report("t_c,rh_pct\n20,50\n20,70\n", "--limit", "rh=..60")
    assert page.table("limits") == {"Relative humidity above 60.0 %": ["50.0 %", "1", "1"]}
    assert "times are not known" in page.text


def test_a_log_shows_its_instrument_calibration_and_faults(report, tmp_path):
    setup = setup_for("surface", {"rh": record(point("NaCl", 77.3, 75.3, 0.2))})
    samples = [sample_of(25, 67, 19)] * 9
    samples[4] = Sample(flags=HUMIDITY_ABSENT)
    page = report(log_folder(tmp_path / "log", [(setup, samples)], unix_s=None))
    assert f"SHT40, serial number {SERIAL}" in page.element("instrument")
    assert "2026-03-01 NaCl: read 77.30 % for 75.30 ± 0.20 %" in page.element("instrument")
    assert "Period 0:00:00 to 0:08:00" in page.text
    assert "Gaps 1, lasting 1 min" in page.text
    assert page.table("statistics")["Relative humidity"][3] == "65.0"
    assert "Margin to dew" in page.table("statistics")


def test_doubtful_readings_are_pointed_out(report):
    assert "1 reading, marked as suspect" in report(CLEAN.replace("32.5", "32.5s")).text


def test_the_users_text_stays_text(report):
    page = report("Logger <b>7</b>\n" + CLEAN + "<i>,<i>,1,1\n", "--title", "<u>Cellar & co")
    assert not re.search("<[biu]>", page.source)
    assert "<u>Cellar & co" in page.text
    assert "Logger <b>7</b>" in page.element("instrument")


def test_on_a_terminal_it_writes_a_file_and_replaces_none(report, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    (tmp_path / "readings.html").write_text("mine")
    assert "wrote readings-2.html" in report(CLEAN).messages
    assert (tmp_path / "readings.html").read_text() == "mine"


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--limit rh=60", "no range"),
        ("--limit rh=60..40", "backwards"),
        ("--limit damp=..1", "knows no"),
        ("--limit probe=..1", "has no probe_c"),
        ("--place Attic", "Attic has no readings"),
        ("--accuracy rh", "not understood"),
        ("--accuracy t=0", "outside"),
        ("--out page.pdf", "is HTML"),
        ("--from yesterday", "not a time"),
        ("--from 2027-01-01", "no reading"),
    ],
)
def test_bad_flags(report, flags, cause):
    assert cause in report(CLEAN, *flags.split()).refusal
