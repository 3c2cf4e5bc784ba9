"""Code is let go only when the heap is short, and never from under an open screen."""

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


def test_when_short_only_the_open_screens_keep_their_code(user):
    user.unit.execute(ALWAYS_SHORT)
    user.mode("Calculator")
    user.choose("Results")
    assert {CALCULATOR, "humidair.pairs"} <= imported(user)
    user.press("back")
    assert CALCULATOR in imported(user) and "humidair.pairs" not in imported(user)
    user.hold("back")
    user.ask("log list")
    assert not {CALCULATOR, "instrument.link.commands", "instrument.log.runs"} & imported(user)
    user.mode("Calculator")
    user.choose("Results")
    user.sees("Results")


def test_machine_code_is_never_let_go(user):
    """An ESP32 keeps it outside the heap, and would not get that memory back."""
    user.unit.execute(ALWAYS_SHORT)
    user.press("ok back")
    folders = (ROOT / "lib", ROOT / "firmware")
    with_machine_code = {
        ".".join(path.relative_to(folder).with_suffix("").parts)
        for folder in folders
        for path in folder.rglob("*.py")
        if re.search(r"^ *# compile: viper", path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    assert with_machine_code and with_machine_code <= imported(user)
