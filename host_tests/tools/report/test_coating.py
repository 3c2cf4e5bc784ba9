"""The coating report: its rows, and that a GO holds at the bad end of the ±."""

import random

import pytest

from benchmarks.log_rig import MARCH_2026, Rig, new_flash
from host_tests.support.logs import log_folder
from host_tests.support.readings import coolprop, read, sample_of, setup_for
from hygro.cli import main

KIND = "--kind", "coating"
DEW_C = coolprop("D", 15, 101325, "R", 0.7)


def table(airs, titles="t_c,rh_pct,probe_c"):
    rows = (f"2026-03-09 09:{m:02},{','.join(map(str, air))}\n" for m, air in enumerate(airs))
    return f"time,{titles}\n" + "".join(rows)


def verdicts(page):
    return [row[-2:] for row in page.rows("readings")]


def test_a_row_a_reading_with_a_stated_assumption(report):
    page = report(table([(15, 70, 18), (15, 70, 12.68), (15, 70, 9), (15, 70, "")]), *KIND)
    when, *numbers, spread, _, _ = page.rows("readings")[0]
    assert when == "2026-03-09 09:00"
    assert list(map(float, numbers)) == pytest.approx([70, 15, 18, DEW_C, 18 - DEW_C], abs=0.05)
    errors = [coolprop("D", t_c, 101325, "R", rh) - DEW_C for t_c, rh in ((15.5, 0.7), (15, 0.67))]
    standard_k = sum(error**2 / 3 for error in (*errors, 0.5)) ** 0.5
    assert float(spread[1:]) == pytest.approx(2 * standard_k, abs=0.05)
    assert verdicts(page) == [
        ["GO", ""],
        ["NO GO", "undecided: margin may be below 3.0 K"],
        ["NO GO", "margin below 3.0 K"],
        ["NO GO", "undecided: no surface reading"],
    ]
    assert page.element("result") == "NO GO at 3 of 4 readings (2 undecided)"
    assert "assumed" in page.element("accuracy") and "±0.5 K at the surface" in page.text


@pytest.mark.parametrize("chip", ["max31856", "max6675"])
def test_a_log_and_its_csv_get_the_instruments_verdicts(report, tmp_path, chip):
    setup = setup_for("surface", probe_chip=chip, margin_k=4, highest_rh_pct=85)
    airs = [(15, 70, 12 + step / 2) for step in range(16)]
    airs += [(15, 84, 30), (15, 90, 30), (20, 0.5, 20), (2, 60, 5), (15, 70, None)]
    folder = log_folder(tmp_path / "log", [(setup, [sample_of(*air) for air in airs])])
    page = report(folder, *KIND)
    flags = [read(setup, *air).flags for air in airs[:-1]]
    expected = [("GO" if "go" in x else "NO GO", "marginal" in x) for x in flags]
    assert len(set(expected)) == 3
    assert [(word, "undecided" in why) for word, why in verdicts(page)] == [
        *expected,
        ("NO GO", True),
    ]
    assert "instrument's own" in page.element("accuracy")
    assert "4.0 K; Relative humidity not above 85.0 %" in page.element("required")
    assert main(["log", "decode", str(folder), "--out", str(tmp_path / "run.csv")]) == 0
    assert report(tmp_path / "run.csv", *KIND).rows("readings") == page.rows("readings")


@pytest.mark.parametrize("units, least", [("si", 3), ("ip", 5.4)])
def test_the_digits_never_contradict_the_verdict(report, units, least):
    steps = [*range(-115, -95, 2), *range(95, 115, 2)]  # around each end of the ±
    page = report(
        table((15, 70, f"{DEW_C + 3 + x / 100:.2f}") for x in steps), *KIND, "--units", units
    )
    found = set()
    for *_, margin, spread, word, why in page.rows("readings"):
        lowest, highest = (round(float(margin) + way * float(spread[1:]), 3) for way in (-1, 1))
        assert (word == "GO", "undecided" in why) == (lowest >= least, lowest < least <= highest)
        found.add((word, "undecided" in why))
    assert len(found) == 3


def test_a_go_is_seldom_wrong_at_the_limit(report):
    """The steel is a hair under 3 K above the dew point; the gauge errs within what is assumed."""
    chance, truth = random.Random(1), ((15, 0.5), (70, 3), (DEW_C + 2.999, 0.5))
    draws = ((value + chance.uniform(-x, x) for value, x in truth) for _ in range(600))
    rows = (",".join(f"{value:.3f}" for value in draw) + "\n" for draw in draws)
    words = [word for word, _ in verdicts(report("t_c,rh_pct,probe_c\n" + "".join(rows), *KIND))]
    assert len(words) == 600 and words.count("GO") / 600 < 0.025


def test_a_specifications_limits(report):
    airs = table([(20, 50, 25), (20, 83, 30), (20, 89, 30), (20, 50, 45), (20, 50, 13.8)])
    limits = "--limit", "rh=..85", "--limit", "surface=..40", "--limit", "margin=6.."
    assert [why for _, why in verdicts(report(airs, *KIND, *limits))] == [
        "",
        "undecided: RH may be above 85.0 %",
        "RH above 85.0 %",
        "surface above 40.0 °C",
        "margin below 6.0 K",
    ]
    assert verdicts(report(airs, *KIND, *limits, "--accuracy", "rh=1.5"))[1] == ["GO", ""]
    assert report(airs, *KIND).element("result") == "GO at all 5 readings"


def test_frost_and_air_that_may_be_bone_dry(report):
    frosty, dry = report(table([(2, 60, 5), (20, 0, 20)]), *KIND).rows("readings")
    frost_c = coolprop("D", 2, 101325, "R", 0.6)
    assert list(map(float, frosty[4:6])) == pytest.approx([frost_c, 5 - frost_c], abs=0.05)
    assert frosty[-1] == "frost point"
    least_k = 19.5 - coolprop("D", 20.5, 101325, "R", 0.03)
    assert least_k - 0.1 < float(dry[5].removeprefix("> ")) <= least_k
    assert dry[7] == "GO"


@pytest.mark.parametrize(
    "titles",
    [
        "RH (%),Ts (°C),Ta (°C),Ts-Td (°C),Td (°C)",
        "RH %,Steel temp °C,Temp °C,Surface - dew point °C,Dew point °C",
        "Probe RH %,Surface °C,Probe temp °C,Delta T °C,Dew point °C",
        "Feuchte %,Oberflächentemperatur °C,Lufttemperatur °C,Differenz K,Taupunkt °C",
    ],
)
def test_a_gauges_columns(report, titles):
    page = report(table([(70, 18, 15, 8.4, 9.6)], titles), *KIND)
    assert page.rows("readings")[0][1:6] == ["70.0", "15.0", "18.0", "9.6", "8.4"]
    assert "surface: column 3" in page.text


def test_places_and_rows_that_were_not_read(report):
    airs = [("Deck", 15, 70, 18), ("Hull", 15, 170, 18), ("Keel", 15, 70, 18)]
    airs.append(("Mast", 15, "", 18))
    page = report(table(airs, "place,t_c,rh_pct,probe_c"), *KIND)
    assert [row[1] for row in page.rows("readings")] == ["Deck", "Keel"]
    assert "1 row of the file could not be read" in page.text
    assert "The file has 1 row without a reading" in page.text


def test_only_a_surface_is_judged(report, tmp_path):
    assert "--column probe=" in report(table([(15, 70)], "t_c,rh_pct"), *KIND).refusal
    runs = [(setup_for(mode), [sample_of(15, 70, 18)] * 2) for mode in ("air", "surface")]
    folder = log_folder(tmp_path / "log", runs)
    assert "Left out: 2 readings in other modes" in report(folder, *KIND).text
    assert "measure in surface mode" in report(folder, *KIND, "--run", 1).refusal


@pytest.mark.parametrize("unix_s", [MARCH_2026, None], ids=["clock set", "clock not set"])
def test_readings_saved_at_places(report, tmp_path, unix_s):
    flash = new_flash()
    recorder = Rig(flash, 60, unix_s=unix_s).recorder
    for place, surface_c in (("Deck", 18), ("=Hull", 10), ("Deck", 19)):
        recorder.spot(sample_of(15, 70, surface_c), setup_for("surface"), place)
    for name, content in flash.files("/data/log").items():
        (tmp_path / name.rpartition("/")[2]).write_bytes(content)
    rows = report(tmp_path, *KIND).rows("readings")
    assert [(x[1], x[-2]) for x in rows] == [("Deck", "GO"), ("=Hull", "NO GO"), ("Deck", "GO")]
    listed = report(tmp_path, "--kind", "drying").rows("readings")
    assert [row[0] for row in listed] == ["Deck", "Deck", "=Hull"]
    assert list(report(tmp_path, "--kind", "conservation").table("places")) == ["Deck", "=Hull"]
