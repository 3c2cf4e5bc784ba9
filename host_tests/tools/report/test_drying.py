"""The drying report, and the fields that every job's report has."""

import re

import pytest

from host_tests.support.logs import log_folder
from host_tests.support.readings import SERIAL, coolprop, point, record, sample_of, setup_for

VISITS = [
    ("2026-03-09 09:00", "Kitchen", 20, 85),
    ("2026-03-09 09:05", "Unaffected", 21, 45),
    ("2026-03-09 09:10", "Dehu out", 32, 20),
    ("2026-03-09 09:15", "Dehu in", 21, 80),
    ("2026-03-11 09:00", "Unaffected", 21, 45),
    ("2026-03-11 09:05", "Kitchen", 26, 36),
    ("2026-03-11 17:05", "Kitchen", 28, 30),
]


def table(visits):
    return "time,place,t_c,rh_pct\n" + "".join(",".join(map(str, row)) + "\n" for row in visits)


def ratio_g_kg(t_c, rh_pct):
    return 1000 * coolprop("W", t_c, 101325, "R", rh_pct / 100)


def test_every_reading_by_place_and_day(report):
    rows = report(table(VISITS[::-1]), "--kind", "drying").rows("readings")
    expected = [VISITS[index] for index in (0, 5, 6, 1, 4, 3, 2)]
    assert [row[:3] for row in rows] == [[p, t[:10], t[11:] + ":00"] for t, p, *_ in expected]
    for row, (*_, t_c, rh_pct) in zip(rows, expected):
        dew_point_c = coolprop("D", t_c, 101325, "R", rh_pct / 100)
        assert list(map(float, row[3:6])) == pytest.approx([t_c, rh_pct, dew_point_c], abs=0.06)
        assert float(row[6]) == pytest.approx(ratio_g_kg(t_c, rh_pct), abs=0.015)


def test_the_differences_and_what_they_show(report):
    page = report(table(VISITS), "--kind", "drying")
    headings = re.findall(r'colspan="7">(.*?)<', page.source)
    assert headings == ["Kitchen less Unaffected", "Dehu in less Dehu out (grain depression)"]
    wet, dried, depression = page.rows("differences")
    assert wet[:3] == ["2026-03-09", "-1.0", "+40.0"]
    assert float(wet[4]) == pytest.approx(ratio_g_kg(20, 85) - ratio_g_kg(21, 45), abs=0.02)
    errors = [
        ratio_g_kg(t_c + dt, rh + drh) - ratio_g_kg(t_c, rh)
        for t_c, rh in ((20, 85), (21, 45))
        for dt, drh in ((0.5, 0), (0, 3))
    ]
    standard = sum(e * e / 3 for e in errors) ** 0.5  # of errors spread evenly over their ±
    assert float(wet[5][1:]) == pytest.approx(2 * standard, abs=0.01)
    assert dried[:3] == ["2026-03-11", "+6.0", "-12.0"]
    findings = [row[-1] for row in (wet, dried, depression)]
    assert findings == ["Unaffected is drier", "no clear difference", "Dehu out is drier"]
    assert page.rows("means")[1][:5] == ["Kitchen", "2026-03-11", "2", "27.0", "33.0"]


def test_in_inch_pound_units_between_chosen_places(report):
    flags = "--kind", "drying", "--units", "ip", "--between", "Dehu out", "Kitchen"
    page = report(table(VISITS), *flags)
    [row] = page.rows("differences")
    assert row[1] == "+21.6"
    assert float(row[4]) == pytest.approx(7 * (ratio_g_kg(32, 20) - ratio_g_kg(20, 85)), abs=0.15)
    assert page.rows("readings")[0][3] == "68.0"
    assert not re.search(r"°C|g/kg| K\b", page.text.split("How the file was read")[0])


def test_the_plot_has_a_trace_for_each_place_however_many(report):
    visits = [(f"2026-03-0{day} 09:00", f"Room {n}", 20, 50) for day in (1, 2) for n in range(8)]
    page = report(table(visits), "--kind", "drying")
    figures = [f for f in page.source.split("<figure") if 'aria-label="Mixing ratio' in f]
    assert [len(re.findall(r'class="trace trace-\d" d="M', f)) for f in figures] == [6, 2]


def test_readings_without_a_time_or_a_dew_point_are_listed_too(report):
    page = report("place,t_c,rh_pct\nA,20,50\nB,20,0\n", "--kind", "drying")
    assert page.rows("readings")[1] == ["B", "not dated", "", "20.0", "0.0", "–", "0.00", ""]


@pytest.mark.parametrize("kind", ["drying", "coating", "conservation"])
def test_the_fields_of_a_job_stay_text(report, kind):
    texts = {"job": "<b>Mill", "operator": "<i>AB", "instrument": "<u>T5", "calibration": "<s>C7"}
    flags = [word for name, text in texts.items() for word in (f"--{name}", text)]
    visits = table((*visit, 19) for visit in VISITS).replace("rh_pct", "rh_pct,probe_c")
    page = report(visits.replace("Kitchen", "<q>Kitchen"), "--kind", kind, *flags)
    assert not re.search("<[iusq]>|<b>Mill", page.source)
    assert all(f"{name.title()} {text}" in page.text for name, text in texts.items())
    assert "Signature" in page.text
    assert report(visits, "--kind", kind).source.count("<dd></dd>") == len(texts)


def test_a_log_names_its_instrument_and_calibration(report, tmp_path):
    setup = setup_for("air", {"rh": record(point("NaCl", 77.3, 75.3, 0.2))})
    page = report(
        log_folder(tmp_path / "log", [(setup, [sample_of(20, 52)] * 3)]), "--kind", "drying"
    )
    assert SERIAL in page.element("instrument") and "NaCl" in page.element("instrument")
    assert [row[4] for row in page.rows("readings")] == ["50.0"] * 3


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--kind drying --between Kitchen Attic", "Attic has no readings; the places are: Kitchen"),
        ("--kind drying --limit rh=..60", "no limits"),
        ("--kind conservation --between a b", "--kind drying"),
        ("--job Mill", "add --kind"),
        ("--kind drying --iso8573", "not allowed"),
        ("--kind baking", "invalid choice"),
    ],
)
def test_bad_flags(report, flags, cause):
    assert cause in report(table(VISITS), *flags.split()).refusal
