"""The whole instrument logging on a battery, through the wrap of the ticks."""

from itertools import pairwise

import pytest

from hygro.link.logfile import read_log

DAY_S = 86400


@pytest.mark.parametrize(
    "days, interval_s", [(0.25, 60), pytest.param(30, 60, marks=pytest.mark.soak)]
)
def test_no_reading_is_missed_and_the_heap_does_not_grow(device, tmp_path, days, interval_s):
    unit = device(flash=tmp_path, noise=True, clock=1772357400, ticks_ms=2**30 - 10_000_000)
    unit.wait(2)
    unit.command(f"set log_interval_s {interval_s}")
    unit.command("log start")
    unit.set_battery(4000)
    heap = []
    for _ in range(10):
        unit.wait(days * DAY_S / 10)
        heap.append(unit.heap_used())
    unit.execute("instrument.flush()")
    assert unit.status()["resets"] == 0
    unit.close()

    entries = list(read_log(tmp_path / "data" / "log"))
    assert len(entries) >= days * DAY_S // interval_s
    assert {later.time - earlier.time for earlier, later in pairwise(entries)} == {interval_s}
    assert all(entry.sample.rh is not None for entry in entries)
    # A batch of readings waiting for the flash is the only thing that comes and goes.
    assert max(heap[1:]) - heap[0] < 1000
