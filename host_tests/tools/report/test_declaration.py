"""The ISO 8573-3 declaration: its numbers, and each reason for refusing one."""

import math
import random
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
from hygro.files.row import Row
from hygro.files.writer import UNCERTAINTY_COLUMN, declared_uncertainty
from hygro.report import sampling
from hygro.report.declaration import evaluate
from hygro.report.series import collect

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
    assert declared == ["+1.0 °C", "+1.7 °C", "±2.0 K", "5"]  # 1.5 + 2.0 passes class 4's +3 °C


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


@pytest.fixture
def declare(report, site_with):
    site = site_with(OTHER_MAKER + 'sample_pressure = "6.6 barg"')
    return lambda table, *flags: report(table, "--iso8573", site, *flags)


FAILING = transmitter([0, 0, 0, 12, 16, 12, 18], every_min=10, t_c=26)


def test_a_refusal_says_what_was_seen_and_when(declare):
    refusal = declare(FAILING).refusal
    assert "0.0 °C at 2026-03-01 08:00" in refusal and "+18.0 °C at 2026-03-01 09:00" in refusal
    ramp = declare(transmitter([step / 4 - 8 for step in range(73)], every_min=10)).refusal
    assert "+10.0 °C at 2026-03-01 20:00" in ramp and "drifting by 1.5 K an hour" in ramp


def test_a_chosen_period_is_stated_and_the_whole_run_plotted(declare):
    page = declare(FAILING, "--to", "2026-03-01T08:20")
    assert page.element("actual") == "0.0 °C"
    assert "--from and --to: 2026-03-01 08:00 to 2026-03-01 08:20" in page.element("choice")
    assert "reached +18.0 °C, at 2026-03-01 09:00" in page.element("choice")
    assert '<rect class="period" x="0.0" width="220.0"' in page.source  # a third of the axis
    assert "no reading" in declare(FAILING, "--from", "2027-01-01").refusal


@pytest.mark.parametrize(
    "step_k, time_constant_min, minutes", [(15, 3, 40), (15, 10, 70), (15, 45, 300), (-12, 5, 50)]
)
def test_settling_is_left_out_and_stated(declare, step_k, time_constant_min, minutes):
    noise = random.Random(minutes)
    settling = (step_k * math.exp(-m / time_constant_min) for m in range(minutes))
    page = declare(transmitter([round(2 + k + noise.gauss(0, 0.05), 2) for k in settling]))
    assert float(page.element("actual")[:-3]) == pytest.approx(2, abs=0.25)
    assert "Left out as settling" in page.text


def test_the_class_holds_for_the_highest_reading(declare):
    assert declare(transmitter([0, 1] * 15)).element("class") == "4"
    assert declare(transmitter([0] * 29 + [1.04])).element("class") == "5"


def test_a_missed_reading_is_stated(declare):
    assert "Gaps in it 1, lasting 1 min" in declare(transmitter([1] * 15 + [""] + [1] * 15)).text


def test_readings_that_are_no_air_are_not_passed_over(declare, report, logged):
    flooded = transmitter([1] * 25 + [28])
    assert "at 2026-03-01 08:25:00 there is no reading" in declare(flooded).refusal
    assert (
        "1 row of the file could not be read" in declare(flooded, "--to", "2026-03-01T08:24").text
    )
    dead_sensor = logged([30] * 25 + [None] * 7)
    assert "not steady to its end" in report(dead_sensor, "--iso8573", SITE).refusal


def declared_class(setup, t_c, rh_pct):
    """Of two like readings, since noise could only raise the highest."""
    reading = read(setup, t_c, rh_pct)
    texts = {key: reading.text(key) for key in sampling.KEYS}
    texts["upper_bound"] = str(int("upper_bound" in reading.flags))
    texts[UNCERTAINTY_COLUMN] = declared_uncertainty(reading)
    rows = [Row(1, None, elapsed_s=seconds, texts=texts) for seconds in (0, 1200)]
    return evaluate(collect(rows, tuple(texts)), None).humidity_class or math.inf


@pytest.mark.parametrize("draws", [100, pytest.param(4000, marks=pytest.mark.soak)])
@pytest.mark.parametrize(
    "number, limit_c, sensor_pa, tolerance_pct",
    [(3, -20, 801_325, 2.6), (4, 3, 801_325, 1.8), (6, 10, 801_325, 1.8), (4, 3, 101_325, 2.6)],
)
def test_a_class_is_seldom_wrong_at_its_limit(number, limit_c, sensor_pa, tolerance_pct, draws):
    """Errors are drawn within an SHT40's datasheet, and the line's gauge within 2 %."""
    chance = random.Random(1)
    vapour_share = coolprop("psi_w", 20, 801_325, "D", limit_c + 0.001)
    true_pct, wrong = 100 * coolprop("R", 20, sensor_pa, "psi_w", vapour_share), 0
    setup = setup_for("compressed", sampled_at="line" if sensor_pa > 2e5 else "reduced")
    for _ in range(draws):
        t_k, rh_pct, gauge = (chance.uniform(-x, x) for x in (0.2, tolerance_pct, 0.02))
        as_set = setup | {"line_gauge_pa": round(700_000 * (1 + gauge))}
        wrong += declared_class(as_set, 20 + t_k, true_pct + rh_pct) <= number
    print(f"{wrong / draws:.2%}")
    assert wrong / draws < 0.025
    assert declared_class(setup, 20, true_pct - 3.2) == number


@pytest.mark.parametrize("draws", [300, pytest.param(4000, marks=pytest.mark.soak)])
def test_nor_once_calibration_has_made_two_errors_alike(draws):
    """Then the errors of RH and temperature together pass their ± most often."""
    salts = record(point("MgCl2", 33.1, 33.1, 0.3), point("NaCl", 75.5, 75.5, 0.2))
    chance, setup = random.Random(1), setup_for("compressed", {"rh": salts})
    true_pct = 100 * coolprop("R", 9, 801_325, "D", 3.001)
    left_pct = read(setup, 9, true_pct).uncertainty("rh_pct")
    errors = ((chance.uniform(-x, x) for x in (0.2, left_pct)) for _ in range(draws))
    wrong = sum(declared_class(setup, 9 + t_k, true_pct + rh) <= 4 for t_k, rh in errors)
    print(f"{wrong / draws:.2%}")
    assert wrong / draws < 0.025


@pytest.mark.parametrize(
    "table, cause",
    [
        (transmitter([1] * 20), "never reached steady state"),
        (transmitter([15 - minute / 5 for minute in range(60)]), "never reached steady state"),
        (transmitter([5 * math.sin(math.tau * m / 20) for m in range(60)]), "never reached"),
        (transmitter([1] * 15 + [""] * 30 + [1] * 15), "never reached steady state"),
        (transmitter([1] * 30 + [""] * 30 + [1] * 30), "none from 2026-03-01 08:29 to"),
        (transmitter([1] * 600 + [4]), "still changing"),
        (transmitter([1] * 5 + [9] + [1] * 200), "came and went"),
        (transmitter([15, 5] + [m / 60 for m in range(180)]), "came and went"),
        (transmitter([12] * 30 + [1] * 200), "too long to be settling"),
        (transmitter([1] * 30 + [12] * 200), "too long to be settling"),
        (transmitter([m / 100 for m in range(240)]), "still drifting"),
        (transmitter([15, 8] + [3 - m / 60 for m in range(180)]), "still drifting"),
        (transmitter([18.5] * 25), "at 2026-03-01 08:00 the sample was not warmer"),
        (transmitter([20] * 25), "not warmer than its dew point"),
        (transmitter([1] * 25, t_c=60), "air temperature is outside"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_run_that_cannot_be_declared(declare, table, cause):
    assert cause in declare(table).refusal


def test_a_change_of_the_samples_pressure(report, site_with):
    rows = (f"2026-03-01 08:{m:02},20,1,{761325 - 2000 * m}\n" for m in range(25))
    table = "time,t_c,dew_point_c,pressure_pa\n" + "".join(rows)
    refusal = report(table, "--iso8573", site_with(OTHER_MAKER)).refusal
    assert "6.60 bar(e) at 2026-03-01 08:00 and 6.12 bar(e) at 2026-03-01 08:24" in refusal


def test_two_places_need_a_choice(declare):
    rows = (f"2026-03-01 08:{m:02},20,{c},Dryer {c}\n" for m in range(25) for c in (1, 2))
    table = "time,t_c,dew_point_c,place\n" + "".join(rows)
    assert "Dryer 1, Dryer 2; give --place" in declare(table).refusal
    assert declare(table, "--place", "Dryer 2").element("actual") == "+2.0 °C"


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
