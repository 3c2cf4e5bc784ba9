"""Rows of air that the simulated chips cannot measure."""

import json

import pytest

from host_tests.support.command import hygro


@pytest.mark.parametrize(("mode", "notes"), [("air", 1), ("compressed", 0)])
def test_a_pressure_beyond_the_barometer_is_noted_once(mode, notes, tmp_path):
    air = tmp_path / "air.csv"
    air.write_text("t_c,rh_pct,pressure_pa\n20,30,80000\n20,30,801325\n20,30,701325\n")
    status, out, err = hygro(f"sim --headless --mode {mode} --air", air)
    assumed = ["pressure_assumed" in json.loads(line)["flags"] for line in out.splitlines()]
    assert status == 0
    assert assumed == [False, bool(notes), bool(notes)]
    assert err.count("note: ") == err.count("801325 Pa") == notes
