"""Cuts the power at every program and erase on real littlefs, then starts on what is left."""

from functools import cache

import pytest

import boards
from benchmarks.flash_chip import Chip, Vfs
from benchmarks.log_rig import Rig
from host_tests.support.power_cuts import Scenario, place_of
from instrument.log import places, runs
from instrument.measure.calibration import Calibration
from instrument.storage.settings import Settings

READINGS = 720


@cache
def survivors(board, carry_on_every):
    """Check every cut. Returns their number, and each distinct set of files with a promise."""
    scenario = Scenario(board, READINGS)
    states = {}
    committed = {}
    count = 0
    for count, cut in enumerate(scenario.cuts(), 1):
        vfs = Vfs(Chip(board, cut.blocks))
        files = tuple(sorted(vfs.files().items()))
        if files not in states:
            states[files] = (read_back(vfs, scenario.taken), cut.promise)
        spans, contrast, calibration, running, last_place = states[files][0]
        promise = cut.promise
        assert contrast in promise.contrasts, cut.name
        assert calibration in promise.calibrations, cut.name
        assert last_place in promise.last_places, cut.name
        assert running in promise.running, cut.name
        for run in (0, 1, 2):
            # What an earlier cut found committed, a later one must find too.
            safe = max(promise.safe.get(run, 0), committed.get(run, 0))
            expendable = promise.expendable.get(run, 0)
            span = spans.get(run, range(0))
            assert safe <= expendable or span.start <= expendable and span.stop >= safe, cut.name
            if cut.name.startswith("before"):
                committed[run] = max(safe, span.stop)
        if count % carry_on_every == 0:
            carry_on(vfs)
    return count, states


def read_back(vfs, taken):
    rig = Rig(vfs, unix_s=None)
    settings = Settings(rig.flash, rig.notices.append)
    calibration = Calibration(rig.flash, rig.notices.append)
    assert rig.notices == []
    spans = {}
    for number in runs.numbers(rig.flash):
        run = runs.Run(rig.flash, number)
        found = [(elapsed_s, vars(sample)) for _, elapsed_s, sample, _ in run.readings()]
        assert not run.damaged
        if run.spot:
            assert all(run.place == place_of(sample) for _, _, sample, _ in run.readings())
        assert run.count == len(found)
        if found:
            start_s = taken[number][0][0]
            expected = [(number and s - start_s, vars(sample)) for s, sample in taken[number]]
            first = expected.index(found[0])
            assert found == expected[first : first + len(found)]
            spans[number] = range(first, first + len(found))
    names = places.load(rig.flash)
    last_place = names[len(names) - 1]
    return spans, settings["contrast"], calibration.records, rig.recorder.running, last_place


def carry_on(vfs):
    """The filesystem must also take new data, whatever half-made change it holds."""
    rig = Rig(vfs, when_full="overwrite", unix_s=None)
    rig.setup = {"mode": "air"}  # a long one takes a block, which this cramped flash may lack
    if not rig.recorder.running:
        rig.start()
    logged = rig.log(2)
    assert rig.recorder.stop() is None
    settings = Settings(rig.flash, rig.notices.append)
    settings.set("contrast", 10)
    settings.flush()
    flash = Vfs(vfs.chip).flash()
    run = runs.Run(flash, rig.recorder.run_number)
    found = [vars(sample) for _, _, sample, _ in run.readings(run.count - 2)]
    assert found == [vars(sample) for sample in logged]
    assert Settings(flash, rig.notices.append)["contrast"] == 10
    assert rig.notices == []


def boot(device, board, files, state):
    spans, contrast, calibration, running, _ = state
    unit = device(board=board, files=dict(files))
    unit.wait(3)
    assert unit.evaluate("instrument.reading.value('t_c')") == pytest.approx(21, abs=0.1)
    assert unit.evaluate("instrument.settings['contrast']") == contrast
    assert unit.evaluate("instrument.calibration.records") == calibration
    assert unit.evaluate("instrument.recorder.running") == running
    if running:
        run = unit.evaluate("instrument.recorder.run_number")
        assert unit.evaluate("instrument.recorder.count") > spans.get(run, range(0)).stop
    unit.close()


def test_no_cut_on_a_pico_breaks_a_promise():
    count, states = survivors("pico", 10)
    assert count >= 1000


def test_the_instrument_starts_on_what_survives(device):
    states = list(survivors("pico", 10)[1].items())
    half_made = [item for item in states if not all(content for _, content in item[0])]
    assert half_made
    for files, (state, _) in half_made + states[::40]:
        boot(device, "pico", files, state)


@pytest.mark.soak
@pytest.mark.parametrize("board", boards.NAMES)
def test_every_board_carries_on_and_starts_after_every_cut(board, device):
    count, states = survivors(board, 1)
    assert count >= 1000
    for files, (state, _) in states.items():
        boot(device, board, files, state)
    print(f"{board}: {count} cuts, {len(states)} distinct states")
