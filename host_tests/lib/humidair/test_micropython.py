"""humidair on real MicroPython: its WebAssembly build, and an emulated Pico given HYGRO_UF2."""

import os
from pathlib import Path

import pytest

from host_tests.support import airs
from humidair import AirError, air
from humidair.pairs import INPUT_KEYS
from hygro.build.compiler import compile_sources, package_sources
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
import humidair, time
for p, two in CASES:
    start = time.ticks_ms()
    try:
        found = humidair.air(p, **two)
        answer = [found.t_c, found.rh_pct, "ill_conditioned" in found.flags]
    except humidair.AirError as error:
        answer = error.reason
    print(repr((answer, time.ticks_diff(time.ticks_ms(), start))))
"""


def on_the_pico(files):
    if "HYGRO_UF2" not in os.environ:
        pytest.skip("set HYGRO_UF2 to a stock MicroPython image for the Pico")
    from hygro.emulator.pico import Pico

    pico = Pico(Path(os.environ["HYGRO_UF2"]), files())
    return lambda code: pico.execute(code, timeout_ms=600_000)


def as_machine_code():
    return compile_sources(package_sources("humidair"), "armv6m")


def as_source():
    return {f"lib/{name}": text.encode() for name, text in package_sources("humidair").items()}


@pytest.fixture(params=["webassembly", "pico machine code", "pico source"])
def run(request):
    """Runs a script with humidair importable. `run.share` thins the cases for slower machines."""
    if request.param == "webassembly":
        execute, share = (lambda code: run_micropython(code)), 1
    elif request.param == "pico machine code":
        execute, share = on_the_pico(as_machine_code), 4
    else:
        execute, share = on_the_pico(as_source), 23
    execute.share = share
    return execute


def test_the_digits_are_those_of_cpython(run, capsys):
    inputs = airs.inputs(300, seed=6)[:: run.share]
    printed = run(f"{airs.EXERCISE}\nexercise({inputs})")
    assert printed.splitlines() == airs.exercised_on_cpython(inputs, capsys)


def test_states_are_computed_with_the_heap_locked(run):
    real = [state for state in airs.states(200, seed=7) if state.t < 190000]
    inputs = [(s.t, s.rh, s.pressure) for s in real if s.mixing_ratio < 999e6][:: run.share]
    printed = run(f"AIRS = {inputs}\n{WITH_THE_HEAP_LOCKED}")
    assert printed.splitlines() == ["the lock works", str(len(inputs))]


def test_pairs_agree_with_cpython_also_in_32_bit_floats(run):
    cases = []
    for t_c, rh_pct, p in (25, 65, 101325), (-30, 100, 60000), (150, 5, 2200000), (40, 0, 30000):
        values = air(p, t_c=t_c, rh_pct=rh_pct).as_dict()
        keys = [key for key in INPUT_KEYS if values[key] is not None]
        cases += [(p, {a: values[a], b: values[b]}) for a in keys for b in keys if a < b]
    cases = cases[:: 1 if run.share < 10 else 9]
    printed = run(f"CASES = {cases}\n{SOLVE_PAIRS}").splitlines()
    for (p, two), line in zip(cases, printed, strict=True):
        answer, _ = eval(line)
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
