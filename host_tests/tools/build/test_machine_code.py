"""What `prepare` writes must compile for every board, and mean what the source meant."""

from types import SimpleNamespace

import pytest

from host_tests.support import airs
from host_tests.support.rewriting import rewritten_humidair
from hygro.build.compiler import compile_sources, package_sources
from hygro.build.machine_code import prepare


def same(value):
    return value


# What MicroPython's compiler knows without an import.
BUILT_IN = {
    "const": same,
    "ptr8": same,
    "ptr32": same,
    "micropython": SimpleNamespace(viper=same, native=same),
}


def lines(source, native=True):
    return [line for line in prepare(source, native).splitlines() if line]


def test_what_only_people_read_is_dropped():
    source = '''"""Module."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
class Only:
    """A docstring."""
    field: int
def twice(value: "Any") -> int:
    result: int = 2 * value
    return result
'''
    assert lines(source) == [
        "class Only:",
        "    pass",
        "def twice(value):",
        "    result = 2 * value",
        "    return result",
    ]


def test_constants_are_written_in_place():
    source = """from humidair.constants import CLIPPED, COLDEST_AIR
__all__ = ["CLIPPED"]
_MASK = (1 << 4) - CLIPPED
_CHANGES = 0
def square():
    global _CHANGES
    _CHANGES += 1
    return COLDEST_AIR**2 & _MASK
"""
    assert lines(source)[:3] == ["CLIPPED = 1", "_MASK = const(15)", "_CHANGES = 0"]
    assert lines(source)[-1] == "    return (-60000) ** 2 & 15"


VIPER = """# compile: viper
def total(data: bytes, rows: "array[int]", thing: Thing, count: int) -> int:
    table: array = TABLE
    report(count)
    return scale(data[0]) + int(len(thing))
"""


def test_viper_gets_its_decorator_pointers_and_casts():
    assert lines(VIPER) == [
        "@micropython.viper",
        "def total(data: ptr8, rows: ptr32, thing, count: int) -> int:",
        "    table = ptr32(TABLE)",
        "    report(count)",
        "    return int(scale(data[0])) + int(len(thing))",
    ]


def test_viper_stores_none_as_an_object():
    assert lines("# compile: viper\ndef clear(a):\n a.b = None")[-1] == "    a.b = (None,)[0]"


def test_bytecode_gets_none_of_them():
    assert lines(VIPER, native=False)[:2] == [
        "def total(data, rows, thing, count):",
        "    table = TABLE",
    ]


def test_statements_stay_on_their_lines():
    source = (
        '"""One.\n\nThree."""\n\ndef fail():\n    """Six."""\n    # Seven.\n    raise OSError\n'
    )
    assert prepare(source, True).splitlines().index("    raise OSError") + 1 == 8


INLINE = """# compile: inline
def clamp(value, limit):
    if value > limit:
        value = limit
    return value
"""


def test_an_inlined_function_keeps_its_own_variables():
    caller = """# compile: viper
def use(value: int, limit: int) -> int:
    if value < 0:
        return 0
    elif clamp(limit, 3) == 3:
        return 100 * clamp(value, clamp(limit, 5)) + value
    return -1
"""
    names = dict(BUILT_IN)
    exec(prepare(INLINE + caller, True), names)
    assert "clamp" not in names
    assert [names["use"](*pair) for pair in [(9, 7), (2, 4), (2, 2), (-1, 9)]] == [509, 202, -1, 0]


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ("# compile: viper\n\ndef f(): pass", "directly above a def"),
        ("# compile: quick\ndef f(): pass", "one of"),
        ("# compile: inline\ndef f(a):\n if a: return 1\n return 2", "one return"),
        ("# compile: inline\ndef f(a):\n return TABLE[a]", "must be given TABLE"),
        (INLINE + "def f(a):\n return clamp(a, 1)", "used outside viper"),
        (INLINE + "# compile: viper\ndef f(a):\n while clamp(a, 1): pass", "loop's condition"),
        (INLINE + "# compile: viper\ndef f(a):\n return a and clamp(a, 1)", "may be skipped"),
    ],
)
def test_what_cannot_be_done_safely_is_refused(source, complaint):
    with pytest.raises(ValueError, match=complaint):
        prepare(source, True)


def test_humidair_gives_the_same_digits_once_prepared(capsys):
    inputs = airs.inputs(60, seed=8)
    with rewritten_humidair(lambda _, source: prepare(source, True), **BUILT_IN):
        prepared = airs.exercised_on_cpython(inputs, capsys)
    assert prepared == airs.exercised_on_cpython(inputs, capsys)


@pytest.mark.parametrize("architecture", ["armv6m", "armv7m", "xtensawin", "rv32imc"])
def test_the_hot_routines_compile_to_machine_code(architecture):
    sources = package_sources("humidair")
    hot = {name: text for name, text in sources.items() if "# compile: viper" in text}
    assert len(hot) == 3
    for compiled in compile_sources(hot, architecture).values():
        assert compiled[2] >> 2  # the header names an architecture
