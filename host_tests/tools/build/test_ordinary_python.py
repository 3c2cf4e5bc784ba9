"""A student's module, added to a clone, must do on the board what it does as source."""

import os
from pathlib import Path

import pytest

from hygro.build.firmware import board_files
from hygro.build.source import find_source
from hygro.sim.runtime import run_micropython

STUDENT = '''"""Everything that a build might be tempted to take away."""

from humidair.constants import HOTTEST
from humidair.fixed import divide

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Garden"]
_STEP = 2
_LIMIT = 1 << 4
COUNT = 0
SQUARES = {}
for number in range(3):
    SQUARES[number] = number * number


class Garden:
    soil_moisture_pct: int = 40

    def __init__(self, **beds: "Any") -> None:
        self.leaf_wetness = 3
        for name in beds:
            setattr(self, "bed_" + name, beds[name])

    def water(self, litres_each: int = 1) -> int:
        return litres_each * _STEP

    def wilt(self) -> None:
        print(
            "wilting",
            self.no_such_attribute,
        )


def count() -> int:
    global COUNT, _LIMIT
    COUNT += 1
    _LIMIT -= 1
    return COUNT + _LIMIT


def counter():
    total = 0

    def add(_STEP):
        nonlocal total
        total += _STEP
        return total

    return add


def late():
    import math
    from humidair import constants

    class Local:
        ANSWER = math.floor(2.5)

    return Local.ANSWER, getattr(constants, "TRIPLE" + "_POINT"), f"{HOTTEST:>7}"
'''
USE = """
import sys
from instrument import student
from instrument.student import _STEP, Garden
garden = Garden(**{"ro" + "se": 5})
print(type(garden).__name__, sorted(garden.__dict__.items()))
print(getattr(garden, "leaf_" + "wetness"), hasattr(garden, "soil_" + "moisture_pct"))
print(garden.water(**{"litres" + "_each": 4}), _STEP)
student._STEP = 10
print(garden.water(), student.count(), student.count(), student.COUNT, student._LIMIT)
add = student.counter()
print(add(1), add(2), sorted(student.SQUARES.items()), student.late())
student.HOTTEST = 1
print(student.late()[2], student.divide(1 << 27, 1 << 28) >> 28)
print(*sorted(name for name in student.__dict__ if not name.startswith("__")), student.__all__)
try:
    garden.wilt()
except AttributeError as error:
    sys.print_exception(error)
"""
EXPECTED = """Garden [('bed_rose', 5), ('leaf_wetness', 3)]
3 True
8 2
10 16 16 2 14
1 3 [(0, 0), (1, 1), (2, 4)] (2, 10, ' 200000')
      1 1
COUNT Garden HOTTEST SQUARES TYPE_CHECKING _LIMIT _STEP count counter divide late number ['Garden']
"""


@pytest.fixture
def students_source(clone):
    (clone / "firmware/instrument/student.py").write_text(STUDENT)
    return find_source()


def check(printed):
    said, _, traceback = printed.partition("Traceback")
    assert said == EXPECTED
    line = STUDENT.splitlines().index("            self.no_such_attribute,") + 1
    assert traceback.endswith(
        f"line {line}, in wilt\n"
        "AttributeError: 'Garden' object has no attribute 'no_such_attribute'\n"
    )


@pytest.mark.parametrize("editable", [False, True])
def test_it_runs_as_written(students_source, use_build, editable):
    use_build(editable=editable, source=students_source)
    check(run_micropython(USE))


def test_the_compact_build_gives_up_only_its_line_number(students_source, use_build):
    use_build(compact=True, source=students_source)
    said, _, traceback = run_micropython(USE).partition("Traceback")
    assert said == EXPECTED
    assert traceback.endswith("'Garden' object has no attribute 'no_such_attribute'\n")


@pytest.mark.skipif("HYGRO_UF2" not in os.environ, reason="HYGRO_UF2 names no stock UF2")
@pytest.mark.parametrize("editable", [False, True])
def test_it_runs_as_written_on_a_pico(students_source, editable):
    from hygro.emulator.pico import Pico

    files = board_files("pico", "armv6m", editable, students_source)
    del files["main.py"]
    check(Pico(Path(os.environ["HYGRO_UF2"]), files).execute(USE))
