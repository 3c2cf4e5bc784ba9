"""Small programs, linked and run on MicroPython. The reference is their source on CPython."""

import os
import subprocess
import sys

import pytest

from hygro.build.compiler import package_sources
from hygro.build.linking.built_in import BUILT_IN_ATTRIBUTES
from hygro.build.linking.linker import Plan, link
from hygro.sim import runtime

PLAN = Plan("sample.core", ["sample.core"], {"result": "sample.core:result"})
BASE = """
LOWEST = -3
NAMES = ("first of the names", "b")
JOINED = NAMES + ("c",)
counts = []
def size(x): return "base's size"
class Base:
    scale = 2
    def __init__(self, first_value):
        self._kept_by_base = first_value
        self.by_string = 8
    def _hook(self):
        return "base"
    def describe(self, by_keyword, *, only_keyword=0):
        return self._kept_by_base, self._hook(), by_keyword, only_keyword
    def only_for_the_part(self, more):
        counts.append(more)
        return "text of the method for the part", self.scale
    def never_called(self):
        return "text of the unused method"
"""
PART = """
from sample.base import Base, counts
from sample import other
TITLE = "text of the part"
def size(x): return "part's size"
def run(child):
    return child.only_for_the_part(5), counts, isinstance(child, Base), size(0), rare(1)
def later(): return other.name()
# compile: on demand
def rare(n): return TITLE, _helper(n)
def _helper(n): return n + 1
"""
CORE = """
import json
from math import sqrt
from instrument.modules import load
from sample import base
from sample.base import JOINED, LOWEST, Base as Parent
shadowed = ["global"]
def size(x): return "core's size"
class Child(Parent):
    default = shadowed
    # compile: on demand
    def __init__(self, shadowed, extra=4):
        super().__init__(shadowed)
        self._a_childs = "child", extra
    def _hook(self):
        return self._a_childs
    def dumps(self):
        return json.dumps([sqrt(4)])
    # compile: on demand
    def seldom(self, *numbers):
        yield from (LOWEST**2 * number for number in numbers)
        yield "text of the on-demand method"
def _closure(other, counter):
    def inner(other):
        return [counter + other + shadowed for shadowed in range(counter)], shadowed
    return inner(other + 1), (lambda counter: counter + other)(7)
# compile: on demand
def _passed(x): return -x
def result():
    from sample.part import run
    child = Child(1, extra=6)
    child.from_outside = 9
    try:
        raise KeyError(f"{child.from_outside:03}")
    except KeyError as error:
        caught = error.args
    return [
        child.describe(by_keyword=2, only_keyword=3), getattr(child, "by_string"), child.default,
        child.dumps(), list(child.seldom(1, 2)), _closure(4, 2), caught, JOINED, size(0),
        base.size(0), run(child), load("sample.part").later(), list(map(_passed, [1])), __name__,
    ]
"""
SAMPLE = {"core": CORE, "base": BASE, "part": PART, "other": "def name(): return 'other'"}


def linked(**modules):
    sources = {f"sample.{name}": source for name, source in modules.items()}
    loader = package_sources("instrument")["instrument/parts.py"]
    return link(sources | {"sample": "", "instrument.parts": loader}, PLAN, None)


@pytest.fixture
def run(simulate_with):
    def run(script="print(result())", **modules):
        simulate_with(linked(**modules))
        return runtime.run_micropython("from sample.core import result\n" + script).strip()

    return run


def test_a_linked_program_does_what_its_source_does(run, tmp_path):
    (tmp_path / "sample").mkdir()
    for name, source in SAMPLE.items():
        (tmp_path / "sample" / f"{name}.py").write_text(source)
    script = "from sample.core import result\nprint(result())"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    expected = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert run(**SAMPLE) == expected.strip()


def test_the_core_has_only_what_is_always_needed():
    core, parts = linked(**SAMPLE).values()
    for text in (b"of the part", b"of the method for the part", b"of the on-demand method"):
        assert text in parts and text not in core
    for gone in (b"of the unused method", b"first_value", b"_kept_by_base", b"describe"):
        assert gone not in core + parts


def test_a_part_is_loaded_when_first_used_and_is_new_once_forgotten(run):
    core = """
from instrument.modules import forget, load, loaded
def result():
    part = load("sample.part")
    seen = [sorted(loaded), part.count(), sorted(loaded), part.count()]
    forget("sample.tally")
    return seen + [part.count()]
"""
    part = "from sample.tally import tally\ndef count():\n tally.append(0)\n return len(tally)"
    printed = run(core=core, part=part, tally="tally = []")
    assert printed == "[['sample.part'], 1, ['sample.part', 'sample.tally'], 2, 1]"


def test_a_part_that_is_interrupted_leaves_nothing_behind(run):
    core = "from instrument.modules import load\ndef result(): return load('sample.part').made"
    part = "def _stop(): raise KeyboardInterrupt\nmade = _stop()"
    script = """
import os, sys
before = os.listdir("/"), set(sys.modules), list(sys.path)
for _ in range(2):
    try:
        result()
    except KeyboardInterrupt:
        print(before == (os.listdir("/"), set(sys.modules), list(sys.path)))
"""
    assert run(script, core=core, part=part).split() == ["True", "True"]


def test_a_traceback_names_the_sources_modules_and_lines(run):
    core = """
import io, sys
from instrument.modules import readable
from sample.base import fail
def result():
    try:
        fail()
    except ZeroDivisionError as error:
        text = io.StringIO()
        sys.print_exception(error, text)
        return readable(text.getvalue())
"""
    base = '"""Words."""\n\n# compile: on demand\ndef fail():\n    x = 0\n\n    return 1 // x'
    assert run(core=core, base=base).splitlines()[1:] == [
        '  File "sample.core", line 7',
        '  File "sample.base", line 7',
        "ZeroDivisionError: divide by zero",
    ]


@pytest.mark.parametrize("length", [2, 10, 11, 63, 64, 127, 128, 255, 256])
def test_strings_of_every_length_come_through(run, length):
    text = "°" + "x" * (length - 2)
    values = f"{text!r}, len(({text + '!'!r}, 1)[0])"
    core = f"def result(): return ({values}), _rare()\n# compile: on demand\n"
    core += f"def _rare(): return {values}"
    script = "for text, size in result(): print(text, size)"
    assert run(script, core=core).splitlines() == [f"{text} {length}"] * 2


@pytest.mark.parametrize(
    ("core", "complaint"),
    [
        ("print(1)\ndef result(): pass", "line 1: only a definition"),
        ("def result():\n global x\n x = 1", "line 2: cannot link this Global"),
        ("def result():\n from math import pi", "line 2: import math at the top"),
        ("from sample import base\ndef result(): return base", "use the module base as base.name"),
        ("from sample import base\ndef result(): base.x = 1", "cannot link base.x"),
        ("from instrument.modules import load\ndef result(x): load(x)", "a constant string"),
        ("from instrument.modules import load\ndef result(): load('sample.no')", "missing"),
    ],
)
def test_what_cannot_be_followed_is_refused(core, complaint):
    with pytest.raises(ValueError, match=complaint):
        linked(core=core, base="x = [0]")


def test_the_attributes_of_micropythons_own_objects_are_all_known():
    script = """
import array, framebuf, io, os
kinds = (str, bytes, bytearray, list, dict, set, tuple, int, array.array, framebuf.FrameBuffer,
    io.BytesIO, io.StringIO, type(x for x in ()), type(open("/lib/main.mpy", "rb")))
print(*{name for kind in kinds for name in dir(kind) if name[0] != "_"})
"""
    names = set(runtime.run_micropython(script).split())
    assert len(names) > 80 and names <= BUILT_IN_ATTRIBUTES
