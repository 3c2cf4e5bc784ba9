"""The ISO 8573-3 declaration: its numbers, and each reason for refusing one."""

import math
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from host_tests.support.logs import log_folder
from host_tests.support.readings import (
    SERIAL,
    coolprop,
    point,
    read,
    record,
    sample_of,
    setup_for,
)
from hygro.cli import main

SITE = Path(__file__).parents[2] / "frozen" / "site_v1.toml"
CALIBRATION = {"rh": record(point("MgCl2", 33.1, 33.1, 0.3))}
LINE_PA = 761_325  # 6.6 bar(e)
SETUP = setup_for("compressed", CALIBRATION, line_gauge_pa=660_000)
OTHER_MAKER = """\
measuring_system = "Dew-point transmitter 77"
calibration = "Certificate 1234 of 2026-01-10"
method = "capacitive"
uncertainty_k = 2
line_pressure = "6.6 barg"
"""


def rh_pct(dew_point_c, t_c=20):
    return 100 * coolprop("R", t_c, LINE_PA, "D", dew_point_c)


@pytest.fixture
def logged(tmp_path):
    def log(rh_by_minute, setup=SETUP, t_c=20, **options):
        samples = [sample_of(t_c, rh) for rh in rh_by_minute]
        return log_folder(tmp_path / "log", [(setup, samples)], **options)

    return log


@pytest.fixture
def site_with(tmp_path):
    def write(more):
        path = tmp_path / "site.toml"
        path.write_text(SITE.read_text("utf-8") + more, "utf-8-sig")
        return path

    return write


def transmitter(dew_points_c, every_min=1, t_c=20):
    start = datetime(2026, 3, 1, 8)
    return "Time,Temp °C,Dew point °C\n" + "".join(
        f"{start + timedelta(minutes=count * every_min)},{t_c},{dew_point_c}\n"
        for count, dew_point_c in enumerate(dew_points_c)
    )


def test_the_worked_case_has_every_item(report, logged):
    """+1 °C at 6.6 bar(e) is +1.70 °C at 7 bar(e). The wet start is not averaged."""
    page = report(logged([80, 60, 45] + [rh_pct(1)] * 25), "--iso8573", SITE)
    assert "Declared pressure dew point in accordance with ISO 8573-3" in page.text
    declared = [page.element(name) for name in ("actual", "reference", "pressure", "class")]
    assert declared == ["+1.0 °C", "+1.7 °C", "6.60 bar(e)", "4"]
    uncertainty_k = read(SETUP, 20, rh_pct(1)).uncertainty("pressure_dew_point_c")
    assert float(page.element("uncertainty")[1:-2]) == pytest.approx(uncertainty_k + 0.05, abs=0.06)
    for item in (
        *("Screw compressor", "Day shift", "Ring main", "Bypass", "Stainless", SERIAL, "MgCl2"),
        "Date of sampling 2026-03-01",
        "Readings averaged 25",
    ):
        assert item in page.text


def test_the_logs_csv_declares_the_same(report, logged, tmp_path, capsys):
    folder, decoded = logged([rh_pct(1)] * 25), tmp_path / "run.csv"
    assert main(["log", "decode", str(folder), "--out", str(decoded)]) == 0
    pages = [report(source, "--iso8573", SITE) for source in (folder, decoded)]
    assert pages[0].text.split("Source")[0] == pages[1].text.split("Source")[0]


def test_another_makers_file(report, site_with):
    site = site_with(OTHER_MAKER + 'sample_pressure = "6.6 barg"')
    page = report(transmitter([0.5, 1.5], every_min=20), "--iso8573", site)
    declared = [page.element(name) for name in ("actual", "reference", "uncertainty", "class")]
    assert declared == ["+1.0 °C", "+1.7 °C", "±2.0 K", "4"]


def test_a_sample_at_ambient_pressure_is_referred_to_the_line(report, site_with):
    """A pressure dew point of +3 °C at 7 bar(e) expands to a frost point of -20.53 °C."""
    site = site_with(OTHER_MAKER.replace("6.6", "7") + 'sample_pressure = "0 barg"')
    page = report(transmitter([-20.53] * 21), "--iso8573", site, "--column", "frost-point=3")
    assert (page.element("actual"), page.element("class")) == ("+3.0 °C", "5")


def test_air_too_dry_for_the_sensor_gets_a_bound(report, logged):
    page = report(logged([0.5] * 25), "--iso8573", SITE)
    bound_c = float(page.element("actual").removeprefix("at most ")[:-3])
    assert coolprop("D", 20, LINE_PA, "R", 0.015) < bound_c < -20
    assert page.element("class") == "3 or better"


def test_it_names_what_is_missing(report, logged):
    folder = logged([30] * 25, setup_for("compressed"), unix_s=None)
    assert "lacks calibration, sampling_date;" in report(folder, "--iso8573", SITE).refusal
    everything = "system, working_conditions, sampling_point, sampling_system, materials"
    assert everything in report(folder, "--iso8573").refusal
    lacking = "measuring_system, calibration, method, line_pressure, sample_pressure, uncertainty_k"
    assert lacking in report(transmitter([1] * 25), "--iso8573", SITE).refusal


@pytest.mark.parametrize(
    "table, cause",
    [
        (transmitter([1] * 20), "never reached steady state"),
        (transmitter([15 - minute / 5 for minute in range(60)]), "never reached steady state"),
        (transmitter([5 * math.sin(math.tau * m / 20) for m in range(60)]), "never reached"),
        (transmitter([1] * 15 + [""] * 30 + [1] * 15), "never reached steady state"),
        (transmitter([20] * 25), "not warmer than its dew point"),
        (transmitter([1] * 25, t_c=60), "air temperature is outside"),
    ],
    ids=["19 minutes", "drifting", "cycling", "interrupted", "saturated", "too hot"],
)
def test_a_run_that_cannot_be_declared(report, site_with, table, cause):
    site = site_with(OTHER_MAKER + 'sample_pressure = "6.6 barg"')
    assert cause in report(table, "--iso8573", site).refusal


def test_a_run_in_another_mode(report, logged):
    assert "air mode" in report(logged([30] * 25, setup_for()), "--iso8573", SITE).refusal


@pytest.mark.parametrize("key", ["line_pressure", "sample_pressure"])
def test_the_site_file_must_agree_with_the_instruments_pressures(report, logged, site_with, key):
    folder = logged([30] * 25)
    refusal = report(folder, "--iso8573", site_with(f'{key} = "7 barg"')).refusal
    assert f"{key} 7 barg, but the instrument was set to 6.60 barg" in refusal
    agreeing = report(folder, "--iso8573", site_with(f'{key} = "96 psig"'))
    assert agreeing.element("pressure") == "6.60 bar(e)"


def test_two_runs_need_a_choice(report, tmp_path):
    runs = [(SETUP, [sample_of(20, rh_pct(dew_point_c))] * 25) for dew_point_c in (1, 5)]
    folder = log_folder(tmp_path / "log", runs)
    assert "--run" in report(folder, "--iso8573", SITE).refusal
    assert report(folder, "--iso8573", SITE, "--run", 2).element("actual") == "+5.0 °C"


@pytest.mark.parametrize(
    "more, cause",
    [
        ('calibraton = "x"', "use calibration"),
        ("calibration = no quotes", "line 7"),
        ('line_pressure = "7 bar"', "gauge or absolute"),
        ("line_pressure = 7", "outside"),
        ('uncertainty_k = "two"', "number of kelvin"),
        (OTHER_MAKER.replace("capacitive", "hair") + "sample_pressure = 761325", "one of"),
        (OTHER_MAKER.replace("capacitive", "laser") + "sample_pressure = 761325", "pressure is"),
    ],
)
def test_a_bad_site_file(report, site_with, more, cause):
    assert cause in report(transmitter([1] * 25), "--iso8573", site_with(more)).refusal
