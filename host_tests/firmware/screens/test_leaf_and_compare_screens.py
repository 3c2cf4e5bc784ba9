import csv
import json
from pathlib import Path

from pytest import approx

from host_tests.support.logs import decoded
from hygro.cli import main
from hygro.link.logfile import read_log
from instrument.measure.modes.compare import KEYS


def test_a_leaf_without_a_probe_is_marked_and_still_settles(user_of):
    user = user_of(chips=["sht4x", "ssd1306"], air={"t_c": 24.9, "rh_pct": 55})
    user.mode("Leaf")
    user.set(units="ip", pressure_unit="mmHg", display_off_s=0)
    user.ask("log start")
    user.unit.set_battery(3900)
    user.unit.wait(102)
    user.sees("LEAF offset", "stable", "kPa")
    assert float(user.look().large_number()) == approx(1.065, abs=0.006)
    user.set(leaf_offset_k=-9)
    user.sees("Dew may be on the leaf")


def test_a_reference_ages_and_outlives_a_setting_but_not_the_mode(user):
    assert "mode compare" in user.unit.command("reference")["error"]
    user.mode("Compare")
    user.sees("OK keeps this air", "settling")
    user.press("ok")
    user.unit.set_air(t_c=20)
    user.set(airflow_m3_h=500)
    user.unit.wait(125)
    user.sees("Ref 2 min", "stable", "Ref had not settled")
    assert user.look().large_number() == "-5.0"
    user.menu("New reference")
    user.sees("Ref 0 s")
    assert user.look().large_number() == "0.0" and "not settled" not in user.look()
    user.unit.set_air(t_c=21)
    user.unit.wait(2)
    user.sees("settling")
    user.set(mode="air")
    user.set(mode="compare")
    assert user.reading()["delta_t_k"] is None
    user.unit.fault("sht4x", "unplugged")
    assert "No reference kept" in user.unit.command("reference")["error"]
    user.press("ok")
    user.sees("Menu")


def test_a_saved_or_logged_comparison_decodes_to_the_same_digits(user, tmp_path):
    user.unit.set_air(t_c=26.7, rh_pct=50)
    user.set(mode="compare", airflow_m3_h=2038.8129, log_interval_s=1)
    assert user.ask("reference")["reference"]["t_c"] == approx(26.7, abs=0.01)
    user.unit.set_air(t_c=13, rh_pct=90)
    live = json.loads(user.unit.ask("read")[-1], parse_float=str)["reading"]
    user.ask("log start")
    user.ask("log spot 1")
    user.unit.wait(3)
    user.ask("log stop")
    rows = decoded(user.unit, tmp_path)
    assert {row["run"] for row in rows} == {"0", "1"}
    assert all(row[key] == live[key] for row in rows for key in KEYS)

    row = decoded(user.unit, tmp_path, "--units", "ip")[0]
    expected = {
        "delta_t_f": -13.7 * 1.8,
        "delta_mixing_ratio_gr_lb": -2.574 * 7,
        "delta_enthalpy_btu_lb": -20.56 / 2.326,
        "total_heat_btu_h": -14.19 * 3412.14,
        "sensible_heat_btu_h": -9.66 * 3412.14,
        "water_pt_day": -6.39 * 24 / 0.473176,
    }
    assert {title: float(row[title]) for title in expected} == approx(expected, rel=0.002)
    assert {"leaf_vpd_kpa", "leaf_f"} <= set(row)
    back = tmp_path / "back.csv"
    assert main(["convert", str(tmp_path / "decoded.csv"), "--out", str(back)]) == 0
    row = next(csv.DictReader(back.read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row[key]) for key in KEYS] == approx([float(live[key]) for key in KEYS], abs=2e-3)
    assert row["place"] == "Place 1"


def test_the_frozen_leaf_and_comparison_still_read():
    leaf, coil = read_log(Path(__file__).parents[2] / "frozen" / "log_v2_modes")
    assert leaf.reading.value("leaf_vpd_pa") == approx(1065, abs=1)
    assert coil.reading.value("total_heat_w") == approx(-14_190, abs=10)
