"""What `prepare` writes must compile for every board, and mean what the source meant."""

from types import SimpleNamespace

import pytest

from host_tests.support import airs
from host_tests.support.rewriting import rewritten_humidair
from hygro.build.compiler import compile_sources
from hygro.build.machine_code import prepare
from hygro.build.modules import parse_modules
from hygro.build.source import SourceError, installed_source, package_sources


def same(value):
    return value


# What MicroPython's compiler knows without an import.
BUILT_IN = {"ptr8": same, "ptr32": same, "micropython": SimpleNamespace(viper=same, native=same)}
VIPER = "# compile: viper\n"
CLAMP = """# compile: inline
def clamp(value, limit):
    if value > limit:
        value = limit
    return value
"""


def prepared(source, native=True, **others):
    sources = {"m.py": source} | {f"{name}.py": text for name, text in others.items()}
    return prepare(parse_modules(sources)[0], native)


def run(source):
    names = dict(BUILT_IN)
    exec(prepared(source), names)
    return names


def test_bytecode_is_the_source_less_the_imports_for_type_checkers():
    for module in parse_modules(installed_source().read()):
        lines = zip(module.text.split("\n"), prepare(module, False).split("\n"))
        changed = [(old, new) for old, new in lines if old != new]
        assert not any(new for _, new in changed)
        assert not changed or changed[0][0] == "if TYPE_CHECKING:"


@pytest.mark.parametrize(
    "source",
    [
        "TYPE_CHECKING = True\nif TYPE_CHECKING:\n    ran = True",
        "TYPE_CHECKING = False\nTYPE_CHECKING = 1\nif TYPE_CHECKING:\n    ran = True",
        "TYPE_CHECKING = False\nif TYPE_CHECKING:\n    pass\nelse:\n    ran = True",
        'ran = """\n# compile: viper\n"""',
    ],
)
def test_what_only_looks_like_the_builds_business_is_left(source):
    assert run(source)["ran"]


def test_viper_gets_its_decorator_pointers_and_casts():
    source = """def scale(value: int) -> int: ...
def name(thing) -> str: ...
# compile: viper
def total(data: bytes, rows: "array[int]", thing: Thing, count: int) -> int:
    table: array = TABLE
    thing.name = name(thing)
    thing.next = None
    return scale(data[0])
"""
    assert prepared(source).splitlines()[2:5] == [
        "@micropython.viper",
        "def total(data: ptr8, rows: ptr32, thing, count: int) -> int:",
        "    table = ptr32(TABLE); thing.name = name(thing); thing.next = (None,)[0]; "
        "return int(scale(data[0]))",
    ]


def test_constants_are_written_into_viper_and_stay_for_the_rest():
    head = "from limits import COLD as LOW\n_MASK = (1 << 4) - 1\n"
    text = prepared(f"{head}{VIPER}def f():\n return LOW**2 & _MASK", limits="A = 6\nCOLD = -A")
    assert text.startswith(head)
    assert "return (-6) ** 2 & 15" in text


@pytest.mark.parametrize(
    ("more", "other"),
    [
        ("def grow():\n global STEP\n STEP += 1", ""),
        ("def g(STEP): pass", ""),
        ("for STEP in range(3): pass", ""),
        ("try: pass\nexcept OSError as STEP: pass", ""),
        ("from other import STEP", "STEP = 3"),
        ("from other import *", "STEP = 3"),
        ("", "import m\nm.STEP = 3"),
    ],
)
def test_a_global_that_may_change_is_no_constant(more, other):
    source = f"STEP = 2\n{more}\n{VIPER}def f():\n return STEP"
    assert "return STEP" in prepared(source, other=other)


def test_marked_methods_move_no_other_line():
    source = f'''class Thing:
    # compile: native
    @staticmethod
    def one():
        return 1

    {VIPER}    def two(self, value: int) -> int:
        """Two."""
        return clamp(value, 2)

    def fail(self):
        raise OSError
'''
    source = CLAMP + source
    lines = prepared(source).splitlines()
    assert lines.index("        raise OSError") == len(source.splitlines()) - 1
    assert lines[6:8] == ["    @staticmethod", "    @micropython.native"]
    assert run(source)["Thing"]().two(5) == 2


def test_an_inlined_function_keeps_its_own_variables_and_its_name():
    caller = """def use(value: int, limit: int) -> int:
    if value < 0:
        return 0
    elif clamp(limit, 3) == 3:
        return 100 * clamp(value, clamp(limit, 5)) + value
    return -1
"""
    names = run(CLAMP + VIPER + caller)
    assert names.pop("clamp")(4, 3) == 3
    assert [names["use"](*pair) for pair in [(9, 7), (2, 4), (2, 2), (-1, 9)]] == [509, 202, -1, 0]


def test_a_parameter_named_like_an_inline_function_is_called():
    assert run(f"{CLAMP}{VIPER}def f(clamp):\n return clamp(2, 3)")["f"](max) == 3


@pytest.mark.parametrize(
    ("source", "line", "complaint"),
    [
        (VIPER + "\ndef f(): pass", 1, "directly above a def"),
        ("\n# compile: quick\ndef f(): pass", 2, "one of"),
        (VIPER + "def f():\n def g(): pass", 3, "another function"),
        *(
            (f"# compile: inline\ndef g(a):\n {body}\n{VIPER}def f(a):\n return g(a)", 2, complaint)
            for body, complaint in [
                ("if a: return 1\n return 2", "one return"),
                ("return TABLE[a]", "must be given TABLE"),
                ("return a.pop()", "only compute"),
                ("a[0] = 1\n return 0", "only compute"),
                ("return g(a - 1)", "call itself"),
            ]
        ),
        *(
            (f"{CLAMP}{VIPER}def f(a):\n {body}", 8, complaint)
            for body, complaint in [
                ("while clamp(a, 1): pass", "repeated"),
                ("return a and clamp(a, 1)", "skipped"),
                ("return 0 < a < clamp(a, 1)", "skipped"),
                ("return [clamp(b, 1) for b in a]", "repeated"),
                ("return a.pop() + clamp(a[0], 1)", "after another"),
                ("return a[0] + clamp(a.pop(), 1)", "after another"),
                ("return clamp(limit=1, value=a)", "by position"),
            ]
        ),
    ],
)
def test_what_cannot_be_done_safely_is_refused(source, line, complaint):
    with pytest.raises(SourceError, match=f"m.py, line {line}: .*{complaint}"):
        prepared(source)


def test_humidair_gives_the_same_digits_once_prepared(capsys):
    inputs = airs.inputs(60, seed=8)
    texts = {m.path: prepare(m, True) for m in parse_modules(package_sources("humidair"))}
    with rewritten_humidair(lambda name, _: texts[f"humidair/{name}.py"], **BUILT_IN):
        digits = airs.exercised_on_cpython(inputs, capsys)
    assert digits == airs.exercised_on_cpython(inputs, capsys)


@pytest.mark.parametrize("architecture", ["armv6m", "armv7m", "xtensawin", "rv32imc"])
def test_the_hot_routines_compile_to_machine_code(architecture):
    compiled = compile_sources(package_sources("humidair"), architecture)
    for name in ("fixed", "saturation", "fill"):
        assert compiled[f"lib/humidair/{name}.mpy"][2] >> 2  # the header names an architecture
