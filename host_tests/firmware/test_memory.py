"""Code is let go only when the heap is short."""

import re
from pathlib import Path

import pytest

from host_tests.support.random_use import ALWAYS_SHORT
from host_tests.support.user import User

ROOT = Path(__file__).parents[2]
CALCULATOR = "instrument.ui.screens.calculator"


@pytest.fixture
def user(device):
    return User(device())


def imported(user):
    return set(user.unit.evaluate("list(__import__('sys').modules)"))


def test_with_room_to_spare_nothing_is_let_go(user):
    user.mode("Calculator")
    user.hold("back")
    user.ask("log list")
    user.unit.wait(20)
    assert {CALCULATOR, "instrument.link.commands", "instrument.log.runs"} <= imported(user)


def test_when_short_what_functions_imported_is_let_go_and_open_screens_still_work(user):
    user.unit.execute(ALWAYS_SHORT)
    user.mode("Calculator")
    user.ask("log list")
    rare = {CALCULATOR, "humidair.pairs", "instrument.link.commands", "instrument.log.runs"}
    assert not rare & imported(user) and "instrument.app" in imported(user)
    user.choose("Results")
    user.sees("Results", "Wet bulb")
    assert not rare & imported(user)


@pytest.mark.parametrize(
    "route", [("Calibrate", "Temperature", "ok"), ("Log", "Runs", "Run 1", "Graph")]
)
def test_an_open_screen_does_not_load_the_tables_again_at_each_reading(user, route):
    user.set(log_interval_s=1)
    user.ask("log start")
    user.unit.wait(5)
    user.unit.execute(ALWAYS_SHORT)
    user.press("ok")
    for step in route:
        user.press(step) if step == "ok" else user.choose(step)
    user.unit.execute("from instrument import memory; memory._is_short = lambda _: False")
    user.unit.wait(3)
    assert not {"humidair.quantities", "humidair.units"} & imported(user)


def test_machine_code_is_never_let_go(user):
    """An ESP32 keeps it outside the heap, and would not get that memory back."""
    user.unit.execute(ALWAYS_SHORT)
    user.press("ok back")
    folders = (ROOT / "lib", ROOT / "firmware")
    with_machine_code = {
        ".".join(path.relative_to(folder).with_suffix("").parts)
        for folder in folders
        for path in folder.rglob("*.py")
        if re.search(
            r"^ *# compile: (viper|native)", path.read_text(encoding="utf-8"), re.MULTILINE
        )
    }
    assert with_machine_code and with_machine_code <= imported(user)
