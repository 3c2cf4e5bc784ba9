"""`hygro calc` and `hygro process` as they are typed and read."""

import re
import subprocess
import sys

import psychrolib
import pytest
from iapws.iapws97 import _PSat_T

from host_tests.support.command import hygro, hygro_json, refusal

KEYS = """t_c rh_pct rh_ice_pct pressure_pa wet_bulb_c dew_point_c frost_point_c vapour_pressure_pa
saturation_pressure_pa mixing_ratio_g_kg specific_humidity_g_kg absolute_humidity_g_m3
enthalpy_kj_kg density_kg_m3 specific_volume_m3_kg ppmv ppmw volume_pct vpd_pa heat_index_c
flags""".split()


def table(line):
    """Each row's cells, by its label."""
    outcome = hygro(line)
    assert outcome.status == 0, outcome.err
    rows = (re.split(r"\s{2,}", row) for row in outcome.out.splitlines())
    return {label: cells for label, *cells in rows}


@pytest.mark.parametrize("options", ["", "--formula magnus", "--units ip"])
def test_json_has_every_key_in_its_own_unit(options):
    answer = hygro_json(f"calc --t 77F --rh 65% --pressure 760mmHg {options}")
    assert list(answer) == KEYS
    assert (answer["t_c"], answer["pressure_pa"], answer["frost_point_c"]) == (25, 101325, None)


def test_negative_values_need_no_equals_sign():
    answer = hygro_json("calc --t -10C --frost-point -12,5 --pressure -0.2barg")
    assert (answer["t_c"], answer["frost_point_c"], answer["pressure_pa"]) == (-10, -12.5, 81325)


def test_the_inch_pound_table_agrees_with_psychrolib():
    psychrolib.SetUnitSystem(psychrolib.IP)
    rows = table("calc --t 77F --mixing-ratio 91gr/lb --units ip")
    for label, expected, unit in (
        ("Enthalpy", psychrolib.GetMoistAirEnthalpy(77, 0.013), "Btu/lb dry air"),
        ("Density", psychrolib.GetMoistAirDensity(77, 0.013, 14.696), "lb/ft³"),
        ("Specific volume", psychrolib.GetMoistAirVolume(77, 0.013, 14.696), "ft³/lb dry air"),
        ("Pressure", 29.921, "inHg"),
    ):
        assert (float(rows[label][0]), rows[label][1]) == (pytest.approx(expected, rel=1e-3), unit)


def test_units_can_be_mixed():
    rows = table("calc --t 25 --vapour-pressure 20hPa --pressure 8bar --units K,hPa,barg")
    assert rows["Temperature"] == ["298.15", "K"]
    assert rows["Vapour pressure"] == ["20.000", "hPa"]
    assert rows["Pressure"] == ["6.987", "bar(e)"]


def test_dry_air_has_no_dew_point_and_very_dry_air_keeps_its_digits():
    assert table("calc --t 20 --rh 0")["Dew point"] == ["-", "°C"]
    assert table("calc --t 20 --mixing-ratio 0.000123")["Mixing ratio"][0] == "0.000123"


def test_an_enthalpy_change_converts_as_a_difference():
    rows = table("process heat --t 50F --rh 0 --to 150F --units ip")
    assert float(rows["Enthalpy change"][0]) == pytest.approx(0.240 * 100, abs=0.04)


def test_gauge_pressure_counts_from_the_altitudes_pressure():
    answer = hygro_json("process compress --t 20 --rh 5 --altitude 1500 --to 7barg")
    assert answer["outlet"]["pressure_pa"] - answer["inlet"]["pressure_pa"] == 700000


def test_mixing_takes_a_second_state_in_one_word():
    answer = hygro_json("process mix --t 30 --rh 0 --with t=10,5,rh=0% --share 25%")
    assert answer["outlet"]["t_c"] == pytest.approx(0.75 * 30 + 0.25 * 10.5, abs=0.002)


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("calc --wet-bulb 20 --enthalpy 57.4", "barely fix"),
        ("calc --t 25 --density 1.175", "barely fix"),
        ("process heat --t 25 --density 1.175 --to 30", "barely fix"),
        ("calc --t 25 --rh 0.65", "for 65 % type 65"),
        ("calc --t 25 --rh 50 --pressure 7bar", "a gauge reading is 7barg"),
        ("calc --t 20 --rh 20 --formula wexler", "outside this formula's range"),
    ],
)
def test_a_doubtful_answer_comes_with_a_note(line, note):
    outcome = hygro(line)
    assert outcome.status == 0 and note in outcome.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("calc", "exactly two"),
        ("calc --t 25 --rh 65 --wet-bulb 20", "found 3"),
        ("calc --t 25 --t 26 --rh 65", "--t is given twice"),
        ("calc --t 298 --rh 65", "298K"),
        ("calc --t 25 --rh 65 --pressure 1013", "1013hPa"),
        ("calc --t 25 --rh 101", "0 to 100 %"),
        ("calc --t 25 --rh 65 --pressure 1bar --altitude 0", "not allowed with"),
        ("calc --t 25 --rh 65 --altitude 20km", "9160 m"),
        ("calc --t 25 --rh 65 --units furlong", "use si, ip"),
        ("calc --dew-point 10 --mixing-ratio 8", "same thing twice"),
        ("calc --t 20 --dew-point 21", "above the dry bulb"),
        ("calc --t 80 --rh 50 --formula magnus", "-45 to 60"),
        ("calc --t 25 --rh 65 --steps", "--formula pocket"),
        ("calc --t 25 --dew-point 5 --formula pocket", "entry A"),
        ("calc --compare --t 25", "alone"),
        ("calc --compare --plot errors.doc", ".svg, .png or .pdf"),
        ("process", "PROCESS"),
        ("process heat --t 25 --rh 65", "--to"),
        ("process cool --t 25 --rh 65 --to 90%", "--to-rh 90%"),
        ("process compress --t 25 --rh 65 --to 7", "7barg"),
        ("process mix --t 25 --rh 65 --with 5,80", "t=25,rh=65"),
        ("process mix --t 25 --rh 65 --with t=5,rh=80 --share 30", "30%"),
    ],
)
def test_bad_input_gets_one_line_with_the_cause(line, cause):
    assert cause in refusal(line)


@pytest.mark.parametrize(
    ("given", "entry"), [("--rh 65", "A"), ("--wet-bulb 20", "B"), ("--vapour-pressure 2kPa", "C")]
)
def test_the_pair_picks_the_pocket_programs_entry(given, entry):
    answer = hygro_json(f"calc --t 25 {given} --formula pocket --steps")
    assert (answer["entry"], answer["pressure_pa"]) == (entry, 101325)
    assert len(answer["steps"]["dew_point_c"]) == 13
    assert bool(answer["steps"]["wet_bulb_c"]) == (entry != "B")


def test_the_pocket_programs_steps_are_shown_only_on_request():
    line = "calc --t 20 --rh 100 --formula pocket"
    assert table(line)["Vapour pressure"] == ["17.389", "mmHg"]
    assert "too high" not in hygro(line).out
    assert re.search(r"1 +-50.000 +200.000 +75.000 +\S+ +too high", hygro(line, "--steps").out)


def test_the_comparison_is_against_iapws(tmp_path):
    expected_pct = 100 * (17.460 * 133.322387 / (1e6 * _PSat_T(293.15)) - 1)
    dupre = hygro_json("calc --compare")["water"]["dupre"]
    assert dupre["error_pct"][dupre["t_c"].index(20)] == pytest.approx(expected_pct, abs=0.01)
    outcome = hygro("calc --compare --plot", tmp_path / "errors.svg")
    plot = (tmp_path / "errors.svg").read_text(encoding="utf-8")
    for name in ("dupre", "tetens", "sonntag", "hyland-wexler", "buck", "wexler", "magnus"):
        assert f"\n{name} " in outcome.out and f">{name}<" in plot


def test_calc_loads_no_heavy_library():
    program = (
        "import sys; from hygro.cli import main; main('calc --t 25 --rh 65'.split());"
        "sys.exit(' '.join({'matplotlib', 'numpy', 'tqdm', 'serial'} & set(sys.modules)) or 0)"
    )
    finished = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert (finished.returncode, finished.stderr) == (0, b"")


def test_a_heat_index_beyond_its_table_is_withheld():
    outcome = hygro("calc --t 50 --rh 90")
    assert "Heat index" not in outcome.out
    assert "no heat index" in outcome.err


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("calc --units ip --t 68 --rh 40", "68F"),
        ("calc --units F --t 68F --dew-point 10", "10F"),
        ("calc --units ip --t 68F --rh 40 --altitude 5000", "5000ft"),
        ("calc --units ip --t 90F --mixing-ratio 12", "12gr/lb"),
        ("process heat --units ip --t 68F --rh 40 --to 95", "95F"),
        ("process mix --units ip --t 68F --rh 40 --with t=50,rh=20", "50F"),
    ],
)
def test_bare_numbers_stay_metric_with_a_note_of_the_cure(line, cure):
    outcome = hygro(line)
    assert (outcome.status, outcome.err.count("\n")) == (0, 1)
    assert f"type {cure})" in outcome.err
    assert hygro_json(line) == hygro_json(re.sub(r"--units \S+", "", line))


@pytest.mark.parametrize("line", ["--t 68 --rh 40", "--units ip --t 68F --rh 40 --pressure 99000"])
def test_no_note_where_nothing_can_be_mistaken(line):
    assert hygro("calc " + line).err == ""
