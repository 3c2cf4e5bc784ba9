"""Merged modules and fetched functions must do what their source does."""

import json

import pytest

from hygro.build.compact import compacted
from hygro.build.compiler import prepared_texts
from hygro.build.source import find_source, package_sources
from hygro.sim.runtime import run_micropython

# Two modules whose names clash with each other, with built-ins and with locals.
FIRST = '''"""One."""
SIZE = 3
TABLE = [SIZE]
def round(value):
    return "first", value
def grown(size, step):
    return size + step
class Part:
    TABLE = "own"
    seen = TABLE
    def look(self, size=SIZE, *, table=TABLE):
        return size, table, TABLE, [TABLE for TABLE in TABLE]
'''
SECOND = '''"""Two."""
from instrument import first
from instrument.first import Part as Base, SIZE as FIRST_SIZE
SIZE = -2
TABLE = {"size": SIZE**2 + FIRST_SIZE}
class Part(Base):
    def look(self, **keywords):
        assert keywords, "give one"
        return super().look(**keywords), TABLE, round(2.6), first.round(first.SIZE), first.__name__
def grown(size):
    TABLE = first.TABLE
    return first.grown(size, TABLE[0])
def shadow(first):
    return first.real if first else (lambda TABLE: TABLE)(f"{SIZE}")
'''
COUNTER = '''"""It would notice, so it stays a module of its own."""
from instrument.second import TABLE
count = 0
def bump():
    global count
    count += TABLE["size"]
'''
USE = """
from instrument import counter, first, second
part = second.Part()
print(type(part).__name__, first.round.__name__, isinstance(part, first.Part), first.Part.seen)
print(getattr(part, "lo" + "ok")(**{"si" + "ze": 9}), second.shadow(0), second.FIRST_SIZE)
counter.bump()
print(counter.count, counter.TABLE is second.TABLE, second.grown(5))
try:
    part.look()
except AssertionError as error:
    print(error)
"""
EXPECTED = """Part round True own
((9, 'own', [3], [3]), {'size': 7}, 3, ('first', 3), 'instrument.first') -2 3
7 True 8
give one
"""
NAMES = """
import json
names = %r
print(json.dumps({n: sorted(dir(__import__(n, None, None, [""]))) for n in names}))
"""


@pytest.mark.parametrize("is_fetched", [False, True])
def test_merged_modules_keep_their_meaning(clone, use_build, monkeypatch, is_fetched):
    folder = clone / "firmware/instrument"
    for name, text in (("first", FIRST), ("second", SECOND), ("counter", COUNTER)):
        (folder / f"{name}.py").write_text(text)
    with (folder / "app.py").open("a") as app:
        app.write("from instrument.counter import bump\n")
    # The first cannot move, because its defaults are worked out in its class.
    listed = {("instrument.first", "Part.look"), ("instrument.second", "shadow")}
    monkeypatch.setattr("hygro.build.seldom_used._LISTED", listed if is_fetched else set())
    use_build(compact=True, source=find_source())
    fetched = "import instrument.archive, sys\nprint(len(instrument.archive.fetched))\n"
    merged = "print(second.Part in sys.modules['instrument._core'].__dict__.values())"
    printed = run_micropython("import instrument.app" + USE + fetched + merged)
    assert printed == EXPECTED + f"{int(is_fetched)}\nTrue\n"


def test_every_module_still_has_its_public_names(use_build):
    paths = [*package_sources("humidair"), *package_sources("instrument")]
    script = NAMES % [path[:-3].replace("/", ".") for path in paths if "__init__" not in path]
    as_source = json.loads(run_micropython(script))
    use_build(compact=True)
    for module, names in json.loads(run_micropython(script)).items():
        assert {name for name in as_source[module] if "__" not in name} <= set(names), module


def test_all_that_measuring_needs_of_the_mathematics_is_merged():
    texts = compacted(prepared_texts(package_sources("humidair"), "armv6m"), lambda *_: 0)
    assert [path for path, text in texts.items() if "@micropython." in text] == [
        "humidair/_core.py"
    ]


@pytest.mark.parametrize("compact", [False, True])
def test_a_program_may_import_any_package_first(use_build, compact):
    use_build(compact=compact)
    for line, printed in (
        ("from drivers.civil import weekday; print(weekday(0))", "3\n"),  # 1970 began on a Thursday
        ("import humidair; print(round(humidair.air(t_c=25, rh_pct=65).dew_point_c))", "18\n"),
        ("import boards; print(boards.declaration('pico')['PROCESSOR'])", "RP2040\n"),
    ):
        assert run_micropython(line) == printed
