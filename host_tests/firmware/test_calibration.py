import shutil
from pathlib import Path

import pytest
from pytest import approx

from host_tests.support.readings import SERIAL, point, read, record, setup_for
from instrument.measure.calibration import Calibration
from instrument.measure.calibration_rules import salt_rh
from instrument.storage.flash import Flash

FROZEN = Path(__file__).parents[1] / "frozen" / "calibration_v1"
# Greenspan's table at 25 °C.
SALTS = {
    "LiCl": 11.30,
    "MgCl2": 32.78,
    "K2CO3": 43.16,
    "Mg(NO3)2": 52.89,
    "NaCl": 75.29,
    "KCl": 84.34,
    "K2SO4": 97.30,
}


def opened(folder):
    return Calibration(Flash(str(folder)), pytest.fail)


@pytest.mark.parametrize("salt", SALTS)
def test_salts(salt):
    assert salt_rh(salt, 25_000)[0] / 1000 == approx(SALTS[salt], abs=0.01)


@pytest.mark.parametrize("salt, t_c", [("NaCl", 4), ("NaCl", 51), ("K2CO3", 31)])
def test_a_salt_is_refused_outside_its_range(salt, t_c):
    with pytest.raises(ValueError, match=salt):
        salt_rh(salt, t_c * 1000)


def test_two_points_give_a_line():
    setup = setup_for(calibration={"rh": record(point("a", 80, 75, 1), point("b", 30, 31, 1))})
    shown = [read(setup, 25, raw).value("rh_pct") for raw in (30, 55, 80, 90)]
    assert shown == approx([31, 53, 75, 83.8], abs=0.002)


def test_a_matched_probe_follows_the_temperature_correction():
    calibration = {
        "t": record(point("reference", 20.5, 20, 0.1)),
        "probe": record(point("match", 21.2, 20.5, 0.03), probe="max31856 K"),
    }
    reading = read(setup_for(calibration=calibration), 25.5, 50, 26.2)
    assert (reading.value("t_c"), reading.value("probe_c")) == (25, 25)
    swapped = read(setup_for(calibration=calibration, probe_chip="max31855"), 25.5, 50, 26.2)
    assert swapped.value("probe_c") == 26.2


@pytest.mark.parametrize(
    "kind, bad, reason",
    [
        ("rh", record(point("NaCl", 60, 75.3, 1)), "not plausible"),
        ("rh", record(point("a", 70, 71, 1), point("b", 80, 81, 1)), "apart"),
        ("rh", record(point("a", 40, 33, 1), point("b", 68, 75, 1)), "slope"),
        ("t", record(point("reference", 23, 20, 0.1)), "not plausible"),
        ("probe", record(point("ice", 20, 0, 0.05), probe="max6675 K"), "not plausible"),
        ("probe", record(point("ice", 1, 0, 0.05)), "malformed"),
        ("rh", record(), "malformed"),
        ("rh", {"date": None, "points": [{"source": "a", "measured": "75"}]}, "malformed"),
        ("wind", record(point("a", 1, 1, 1)), "malformed"),
        ("rh", [], "malformed"),
    ],
)
def test_a_bad_record_is_refused_and_the_old_one_stays(tmp_path, kind, bad, reason):
    calibration, good = opened(tmp_path), record(point("NaCl", 74, 75.3, 1))
    calibration.add(SERIAL, "rh", good)
    with pytest.raises(ValueError, match=reason):
        calibration.add(SERIAL, kind, bad)
    assert calibration.records == opened(tmp_path).records == {SERIAL: {"rh": good}}


def test_version_1_opens_whole(tmp_path):
    records = opened(shutil.copytree(FROZEN, tmp_path / "data")).records
    assert records[SERIAL]["rh"]["date"] == "2026-03-01T09:30:00"
    reading = read(setup_for(calibration=records[SERIAL]), 25.3, 77, 0.6)
    shown = [reading.value(key) for key in ("t_c", "rh_pct", "probe_c")]
    assert shown == approx([25, 75.29, 0], abs=0.002)
