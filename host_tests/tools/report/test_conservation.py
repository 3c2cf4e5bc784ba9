"""The conservation report, and its models against ConSciR's results."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from hygro.report import charts, preservation

KIND = "--kind", "conservation"


def table(airs, start=datetime(2026, 1, 30)):
    """Hourly. None is a missed reading."""
    rows = ((start + timedelta(hours=hour), air) for hour, air in enumerate(airs))
    return "time,t_c,rh_pct\n" + "".join(f"{time},{a[0]},{a[1]}\n" for time, a in rows if a)


# What ConSciR's calcPI and calcMould_Zeng returned, run in R.
@pytest.mark.parametrize(
    "t_c, rh_pct, years, isoline_pct",
    [
        (20, 50, 41.76134, 75.61875),
        (5, 30, 513.278, 88.01037),
        (12, 85, 69.46304, 79.82863),
        (30, 70, 8.787521, 74.163),
    ],
)
def test_against_conscir(t_c, rh_pct, years, isoline_pct):
    assert 1 / preservation.acetate_decay_per_year(t_c, rh_pct) == pytest.approx(years, rel=1e-6)
    around = isoline_pct + np.array([-0.001, 0.001])
    assert preservation.above_lowest_isoline(t_c, around).tolist() == [False, True]


@pytest.mark.parametrize(
    "t_c, critical_pct", [(-1, 100), (0, 100), (5, 88.02), (10, 82.03), (35, 80), (51, 100)]
)
def test_the_critical_humidity(t_c, critical_pct):
    around = np.minimum(critical_pct + np.array([-0.02, 0.02]), 100)
    assert preservation.mould_can_grow(t_c, around).tolist() == [False, critical_pct < 100]


def test_a_steady_room(report):
    page = report(table([(20, 50)] * 48), *KIND)
    found = [page.element(name) for name in ("index", "acetate", "mould", "inside", "rh-swing")]
    assert found == ["44.6 years", "41.8 years", "never", "100.0 % of the time", "typically 0.0 %"]
    assert "16.0 to 25.0 °C; Relative humidity 40.0 to 60.0 % (the default)" in page.text


def test_the_index_is_a_harmonic_mean_over_time_and_not_over_readings(report):
    """Equal times at 41.76 and 8.79 years, the second logged six times as often."""
    start = datetime(2026, 1, 1)
    minutes = [*range(0, 12_000, 60), *range(12_000, 24_000, 10)]
    rows = (
        f"{start + timedelta(minutes=m)},{'20,50' if m < 12_000 else '30,70'}\n" for m in minutes
    )
    page = report("time,t_c,rh_pct\n" + "".join(rows), *KIND)
    assert page.element("acetate") == f"{2 / (1 / 41.76134 + 1 / 8.787521):.1f} years"
    assert page.element("inside") == "50.0 % of the time"


# Two days of January, the second with a damp spell that lacks a reading; then one of February.
WINTER = [(20, 50)] * 30 + [(22, 85)] * 3 + [None] + [(22, 85)] * 3 + [(20, 50)] * 11
WINTER += [(17, 45), (18, 47)] * 12


def test_mould_swings_and_months(report):
    page = report(table(WINTER), *KIND)
    assert page.element("mould") == "6 h (8.5 %)"
    assert "Longest spell: 7 h, from 2026-01-31 06:00; 1 h of it not measured" in page.text
    assert "typically 1.0 K the largest 2.0 K, on 2026-01-31" in page.text
    assert "typically 2.0 % the largest 35.0 %, on 2026-01-31" in page.text
    months = page.table("months")
    assert list(months) == ["2026-01", "2026-02"]
    assert months["2026-01"][:9] == "1 d 23 h|20.3|20.0|22.0|2.0|54.5|50.0|85.0|35.0".split("|")
    assert [cells[-2:] for cells in months.values()] == [["12.8 %", "87.2 %"], ["0.0 %", "100.0 %"]]


def test_in_inch_pound_units(report):
    page = report(table(WINTER), *KIND, "--units", "ip", "--limit", "t=65F..70F")
    assert page.table("months")["2026-02"][1:5] == ["63.5", "62.6", "64.4", "1.8"]
    assert page.element("t-swing") == "typically 1.8 °F"
    assert page.element("inside") == f"{100 * 41 / 71:.1f} % of the time"


def test_nothing_is_called_safe_within_the_uncertainty(report):
    airs = table([(22, 50)] * 3 + [(22, 78)])
    page = report(airs, *KIND, "--limit", "rh=..80")
    assert (page.element("mould"), page.element("isoline")[-8:]) == ("not ruled out", "(25.0 %)")
    assert page.table("months")["2026-01"][-2:] == ["*0.0 %", "*100.0 %"]
    assert "* As read, but not at the bad end" in page.text
    assert "100.0 % of the time 75.0 % at the bad end" in page.text
    assert report(airs, *KIND, "--accuracy", "rh=1.5").element("mould") == "never"


def test_places_without_times(report):
    page = report("place,t_c,rh_pct\nHall,20,50\nCrypt,20,90\nCrypt,20,50\n", *KIND)
    assert [page.element(name) for name in ("mould", "mould-2")] == ["never", "1 of 2 readings"]
    assert [cells[-1] for cells in page.table("places").values()] == ["100.0 %", "50.0 %"]
    assert page.element("t-swing") == "not known"


def test_the_chart_has_the_limits_as_a_box(report, monkeypatch):
    boxes, draw = [], charts.points_svg
    monkeypatch.setattr(
        charts, "points_svg", lambda *a, **k: boxes.append(k["box"]) or draw(*a, **k)
    )
    page = report(table(WINTER), *KIND, "--limit", "t=18..22", "--limit", "rh=..55")
    assert boxes == [(18, 22, 0, 55)]
    assert "Limits" in page.source.split('aria-label="Psychrometric chart"')[1]
