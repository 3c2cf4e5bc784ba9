"""Places: on the buttons, on the serial line, and in the log's table."""

import json
import re
from pathlib import Path

import pytest

from host_tests.support.logs import decoded

FROZEN = Path(__file__).parents[2] / "frozen"
NAMES = ["Küche  2", "=1+1", 'Hall, "east"', "<b>倉庫</b> 🌱"]


def test_two_presses_save_at_each_place_in_turn_even_over_a_power_cut(user, tmp_path):
    user.ask('places set ["Attic","Cellar"]')
    for place, rh_pct in (("Attic", 40), ("Cellar", 80), ("Attic", 45)):
        user.unit.set_air(rh_pct=rh_pct)
        user.unit.wait(1.5)
        user.press("ok ok")
        user.sees("Saved: " + place, f"RH {rh_pct}.0 %", "T 25.0 °C")
        user.unit.wait(2.5)
        user.unit.power_cut()
        user.start()
    found = [(row["place"], round(float(row["rh_pct"]))) for row in decoded(user.unit, tmp_path)]
    assert found == [("Attic", 40), ("Cellar", 80), ("Attic", 45)]


def test_without_a_computer_there_are_numbers_and_names_to_choose_from(user):
    assert len(set(user.ask("places")["places"])) == 50
    user.menu("Save at", "Place 3")
    user.sees("Saved: Place 3")
    user.press("ok ok")
    user.sees("Save: Place 4")
    user.choose("Save at")
    user.press("up up up up ok")
    user.sees("Saved: Dehu out")
    user.press("ok")
    user.menu("Log", "Runs", "Single readings", "2 readings")
    user.sees("Place 3", "65.0 %")
    user.press("down")
    user.sees("Dehu out")


def test_a_held_reading_is_saved_as_it_was_and_when_it_was(user, tmp_path):
    user.menu("Hold")
    user.unit.set_air(t_c=10, rh_pct=30)
    user.unit.wait(61)
    user.press("ok ok")
    user.sees("RH 65.0 %")
    user.press("ok")
    assert user.look().large_number() == "30.0"
    [row] = decoded(user.unit, tmp_path)
    assert (row["time"][:16], row["t_c"]) == ("2026-03-01 09:30", "25.000")


def test_a_clock_that_is_not_set_gets_one_warning(user_of):
    user = user_of(clock=None)
    user.press("ok ok ok")
    user.sees("clock is not set")
    user.press("ok ok ok")
    user.sees("Saved: Place 2")
    user.press("ok")
    user.sees("Relative humidity")


@pytest.mark.parametrize(
    "part, fault, words", [("sht4x", "unplugged", "Not saved"), ("flash", "full", "full")]
)
def test_a_save_that_fails_says_so_and_keeps_its_place(user, part, fault, words):
    user.unit.fault(part, fault)
    user.unit.wait(2)
    user.press("ok ok")
    user.sees(words)
    user.press("ok ok")
    user.sees("Save: Place 1")


@pytest.mark.parametrize("escaped", [False, True])
def test_names_stay_text_and_outlive_the_list(user, tmp_path, escaped):
    assert user.ask("7 places set " + json.dumps(NAMES, ensure_ascii=escaped))["places"] == NAMES
    for number in (1, 2, 3, 4):
        user.ask(f"log spot {number}")
    user.ask("log spot")
    user.menu("Save at")
    user.sees("Kuche  2", "=1+1", 'Hall, "east"', "<b>??</b> ?")
    assert user.ask("places set []")["places"][0] == "Place 1"
    rows = decoded(user.unit, tmp_path)
    assert [row["place"] for row in rows] == [NAMES[0], "'=1+1", *NAMES[2:], ""]
    assert list(rows[0])[-1] == "place"


def test_the_longest_list_of_the_widest_names_fits(user):
    signs = "".join(map(chr, range(33, 127)))
    names = [signs[:40], signs[40:80], signs[80:]] + [f"{'W' * 35} {n}" for n in range(4, 100)]
    assert user.ask("places set " + json.dumps(names, separators=(",", ":")))["places"] == names
    user.menu("Save at")
    user.press("up")
    user.sees("WW..WW", "W 99")
    user.press("ok ok")
    user.menu("Log", "Runs", "Single readings", "1 reading")
    user.sees("W 99")


def test_a_bad_list_or_number_is_refused_and_changes_nothing(user):
    user.ask('places set ["Attic"]')
    for line, error in (
        (b'places set ["a",1]', "list of strings"),
        (b'places set {"a":"b"}', "list of strings"),
        (b'places set ["a","b"', "JSON"),
        (b"places set Attic", "JSON"),
        (b"places set", "usage"),
        (b'places set ["a"," "]', "place 2"),
        (b'places set ["' + b"x" * 41 + b'"]', "1 to 40 characters"),
        (b'places set ["a\\nb"]', "one line"),
        (b'places set ["\\ud83c"]', "plain text"),
        (b'places set ["K\xfcche"]', "UTF-8"),
        (b"places set " + json.dumps(["a"] * 100).encode(), "at most 99"),
        (b"places set " + json.dumps(["a" * 40] * 99).encode(), "longer than 4096"),
        (b"log spot 0", "1 to 1"),
        (b"log spot 2", "no place 2"),
        (b"log spot Attic", "usage"),
    ):
        user.unit.write_serial(line + b"\n")
        user.unit.wait(2.5)
        [reply] = map(json.loads, user.unit.lines())
        assert error in reply["error"], line
    assert user.ask("places")["places"] == ["Attic"] and not user.ask("log list")["runs"]


def test_the_plain_reading_loads_none_of_this(user):
    names = user.unit.evaluate("list(__import__('sys').modules)")
    assert "instrument.ui.views.home" in names
    assert not [
        name for name in names if re.search(r"instrument.*(place|saving|leaf|compare)", name)
    ]


def test_the_frozen_list_and_named_readings_open_and_take_more(user_of, tmp_path):
    files = {"/data/places.a": (FROZEN / "places_v1" / "places.a").read_bytes()}
    files["/data/log/0000-0001.hyg"] = (FROZEN / "log_v2" / "0000-0001.hyg").read_bytes()
    user = user_of(files=files)
    assert user.ask("places")["places"] == ["Küche", "=1+1"]
    user.ask("log spot 1")
    assert [(row["place"], row["t_c"]) for row in decoded(user.unit, tmp_path)] == [
        ("", "21.370"),  # the frozen reading of version 1
        ("Küche", "18.000"),
        ("'=1+1", "-5.000"),
        ("Küche", "25.000"),
    ]
