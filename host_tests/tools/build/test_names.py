"""Shortened names must change nothing that a program does."""

import random

import pytest

from hygro.build.compiler import compile_sources
from hygro.build.firmware import board_files
from hygro.sim import bundle, runtime
from hygro.sim.device import Device

BASE = """
class Base:
    def __init__(self, first_value):
        self._kept_by_base = first_value
        self._seen_outside = 7
        self._by_string = 8
    def _hook(self):
        return "base"
    def describe(self, by_keyword, *, only_keyword=0):
        return self._kept_by_base, self._hook(), by_keyword, only_keyword
"""
CHILD = """
from sample.base import Base as Parent
shadowed, other = "global", "too"
class Child(Parent):
    def __init__(self, shadowed):
        super().__init__(shadowed)
        self._a_childs = "child"
    def _hook(self):
        return self._a_childs
def _helper(other, counter):
    def _inner():
        return counter + other
    return _inner()
def result():
    child = Child(1)
    return [
        child.describe(by_keyword=2, only_keyword=3), child._seen_outside,
        getattr(child, "_by_string"), shadowed, _helper(4, 5),
    ]
"""


def simulate_with(monkeypatch, compiled):
    """From here on, the simulator has these modules in place of the unchanged ones."""
    files = bundle.files() | {"/" + path: content for path, content in compiled.items()}
    monkeypatch.setattr(bundle, "files", lambda: files)
    monkeypatch.setattr(runtime, "_idle", [])  # those interpreters hold the unchanged ones


def test_names_are_shared_only_where_they_cannot_meet(monkeypatch):
    compiled = compile_sources({"sample/base.py": BASE, "sample/child.py": CHILD}, None)
    for name in (b"first_value", b"_kept_by_base", b"_hook", b"_a_childs", b"_helper", b"counter"):
        assert name not in b"".join(compiled.values())
    simulate_with(monkeypatch, compiled)
    printed = runtime.run_micropython("from sample.child import result\nprint(result())")
    assert printed.strip() == "[(1, 'child', 2, 3), 7, 8, 'global', 9]"


def test_a_library_keeps_the_keywords_of_its_public_functions():
    source = "def mix(first_stream): pass\ndef _weigh(second_stream): pass"
    (compiled,) = compile_sources({"humidair/sample.py": source}, None).values()
    assert b"first_stream" in compiled
    assert b"second_stream" not in compiled


@pytest.mark.parametrize("presses", [120, pytest.param(3000, marks=pytest.mark.soak)])
def test_the_built_firmware_shows_the_same_screens_as_its_source(monkeypatch, presses):
    keys = random.Random(1).choices(("up", "down", "ok", "back"), (2, 4, 3, 2), k=presses)
    actions = [step for key in keys for step in (("press", key), ("wait", 0.2), ("frame",))]

    def frames():
        with Device(noise=True) as unit:
            return unit.batch(actions)[2::3]

    expected = frames()
    assert len(set(expected)) > presses // 5
    simulate_with(monkeypatch, board_files("pico", None))
    assert frames() == expected
