"""humidair on real MicroPython: its WebAssembly build, and an emulated Pico given HYGRO_UF2."""

import ast
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

from host_tests.support import airs
from host_tests.support.rewriting import FOLDER
from humidair import AirError, air
from humidair.pairs import INPUT_KEYS
from hygro.build.compiler import compile_sources
from hygro.build.source import package_sources
from hygro.sim.runtime import run_micropython

WITH_THE_HEAP_LOCKED = """
import humidair, micropython
state, other = humidair.State(), humidair.State()

def everything(t, rh, p):
    state.from_rh(t, rh, p)
    other.from_wet_bulb(t, state.wet_bulb, p)
    other.from_psychrometer(t, t, 2200000)
    other.from_dew_point(t, -70000, p)
    other.from_frost_point(t, -70000, p)
    other.from_moved(state, 200000, 30000)
    return state.rh_at(0) + (state.dew_point_at(p) or 0) + (state.frost_point_at(p) or 0)

def locked(work, t, rh, p):
    micropython.heap_lock()
    try:
        work(t, rh, p)
    finally:
        micropython.heap_unlock()

def allocates(t, rh, p):
    return [t, rh, p]

try:
    locked(allocates, 0, 0, 0)
except MemoryError:
    print("the lock works")
locked(state.from_rh, 25000, 65000, 101325)  # even its first call
everything(20000, 50000, 101325)  # the others load their code once
for t, rh, p in AIRS:
    locked(everything, t, rh, p)
print(len(AIRS))
"""
SOLVE_PAIRS = """
import humidair
for p, two in CASES:
    try:
        found = humidair.air(p, **two)
        answer = [found.t_c, found.rh_pct, "ill_conditioned" in found.flags]
    except humidair.AirError as error:
        answer = error.reason
    print(repr(answer))
"""


class Machine(NamedTuple):
    run: Callable[[str], str]  # a script, with humidair importable
    stride: int  # a slow machine takes only one case in so many


def pico_with(files):
    if "HYGRO_UF2" not in os.environ:
        pytest.skip("set HYGRO_UF2 to a stock MicroPython image for the Pico")
    from hygro.emulator.pico import Pico

    return Pico(Path(os.environ["HYGRO_UF2"]), files())


def as_machine_code():
    return compile_sources(package_sources("humidair"), "armv6m")


def as_source():
    return {f"lib/{name}": text.encode() for name, text in package_sources("humidair").items()}


@pytest.fixture(params=["webassembly", "pico machine code", "pico source"])
def machine(request):
    if request.param == "webassembly":
        return Machine(run_micropython, 1)
    files, stride = (as_source, 23) if request.param == "pico source" else (as_machine_code, 4)
    return Machine(partial(pico_with(files).execute, timeout_ms=600_000), stride)


def test_the_digits_are_those_of_cpython(machine, capsys):
    inputs = airs.inputs(300, seed=6)[:: machine.stride]
    printed = machine.run(f"{airs.EXERCISE}\nexercise({inputs})")
    assert printed.splitlines() == airs.exercised_on_cpython(inputs, capsys)


def test_states_are_computed_with_the_heap_locked(machine):
    real = [state for state in airs.states(200, seed=7) if state.t < 190000]
    inputs = [(s.t, s.rh, s.pressure) for s in real if s.mixing_ratio < 999e6][:: machine.stride]
    printed = machine.run(f"AIRS = {inputs}\n{WITH_THE_HEAP_LOCKED}")
    assert printed.splitlines() == ["the lock works", str(len(inputs))]


def test_pairs_agree_with_cpython_also_in_32_bit_floats(machine):
    cases = []
    for t_c, rh_pct, p in (25, 65, 101325), (-30, 100, 60000), (150, 5, 2200000), (40, 0, 30000):
        values = air(p, t_c=t_c, rh_pct=rh_pct).as_dict()
        keys = [key for key in INPUT_KEYS if values[key] is not None]
        cases += [(p, {a: values[a], b: values[b]}) for a in keys for b in keys if a < b]
    cases = cases[:: 1 if machine.stride < 10 else 9]
    printed = machine.run(f"CASES = {cases}\n{SOLVE_PAIRS}").splitlines()
    for (p, two), line in zip(cases, printed, strict=True):
        answer = ast.literal_eval(line)
        try:
            found = air(p, **two)
        except AirError as error:
            assert answer == error.reason
            continue
        barely_fixed = "ill_conditioned" in found.flags
        assert answer == [
            pytest.approx(found.t_c, abs=0.05 if barely_fixed else 0.0025),
            pytest.approx(found.rh_pct, abs=1 if barely_fixed else 0.05),
            barely_fixed,
        ], two


def test_every_module_loads_as_source():
    pico = pico_with(as_source)
    for path in FOLDER.glob("[a-z]*.py"):
        script = f"import humidair.{path.stem} as module; print(module.__file__)"
        assert pico.execute(script).strip().endswith(path.name)


def test_mpremote_installs_the_package_on_a_blank_pico():
    pico = pico_with(dict)
    from hygro.emulator.server import PORT, run_command

    manifest = str(FOLDER / "package.json")
    command = [sys.executable, "-m", "mpremote", "connect", PORT, "mip", "install", manifest]
    result = run_command(pico, command)
    assert result.returncode == 0, result.stdout + result.stderr
    assert pico.files() == as_source()
    pico.reset()
    script = "import humidair; print(humidair.air(t_c=25, rh_pct=65).state.text('dew_point_c'))"
    assert pico.execute(script).strip() == "17.970"
