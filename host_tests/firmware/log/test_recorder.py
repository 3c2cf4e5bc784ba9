"""The recorder on real littlefs: its timing, resets, and a flash that is full or damaged."""

import itertools
import struct
import sys
import zlib

import pytest

from benchmarks.flash_chip import Chip, Vfs
from benchmarks.log_rig import MARCH_2026, SETUP, Rig, new_flash, scatter
from instrument.log import OPEN, runs, segments
from instrument.measure.calibration import Calibration
from instrument.sensing.sample import HUMIDITY_ABSENT, Sample
from instrument.storage.settings import Settings


def stored(rig, number=1, **options):
    rig.recorder.flush()
    return list(runs.Run(rig.flash, number).readings(**options))


def values(samples):
    return [vars(sample[2] if isinstance(sample, tuple) else sample) for sample in samples]


def test_thirty_days_across_tick_wrap_never_drift_from_the_interval():
    rig = Rig(new_flash(), interval_s=3600, ticks_ms=2**30 - 5000).start()
    logged = rig.log(720, late_ms=700)
    assert rig.ms == 1000 + 719 * 3_600_000 + 700
    assert [row[0] for row in stored(rig)] == [MARCH_2026 + 1 + 3600 * n for n in range(720)]
    assert values(stored(rig)) == values(logged)


def test_a_late_reading_has_its_true_time_and_does_not_move_the_next():
    rig = Rig(new_flash(), interval_s=10).start()
    rig.log(1)
    rig.log(1, late_ms=23_000)
    rig.log(2)
    assert [row[1] for row in stored(rig)] == [0, 33, 40, 50]


def test_a_sample_requested_early_is_not_logged():
    rig = Rig(new_flash()).start()
    rig.log(1)
    rig.recorder.offer(Sample(1, 2), SETUP, rig.ticks_ms() + 59_999)
    assert rig.recorder.count == 1


def test_a_fault_is_a_gap_and_not_a_zero():
    rig = Rig(new_flash()).start()
    rig.air = lambda second: Sample(flags=HUMIDITY_ABSENT) if second == 61 else Sample(0, 0)
    rig.log(3)
    assert [(row[2].t, row[2].flags) for row in stored(rig)] == [(0, 0), (None, 1), (0, 0)]


@pytest.mark.parametrize("interval_s", [1, 7, 45, 59, 60, 3600])
def test_no_reading_stays_uncommitted_for_a_minute(interval_s):
    rig = Rig(new_flash(), interval_s).start()
    for _ in range(4 + 130 // interval_s):
        rig.log(1)
        waiting = rig.recorder.count - runs.Run(rig.flash, 1).count
        assert waiting * interval_s < 60  # the age of the oldest just before the next is taken


def test_readings_are_committed_even_if_the_samples_stop():
    rig = Rig(new_flash(), interval_s=1).start()
    rig.log(5)
    rig.ms += 60_000
    rig.recorder.step(rig.ticks_ms())
    assert runs.Run(rig.flash, 1).count == 5


def test_a_run_resumes_on_its_own_beat_when_the_time_is_known():
    vfs = new_flash()
    Rig(vfs).start().log(3)
    rig = Rig(vfs, interval_s=5, unix_s=MARCH_2026 + 400)
    assert (rig.recorder.running, rig.recorder.count, rig.recorder.interval_s) == (True, 3, 60)
    rig.log(2)
    assert [row[0] - MARCH_2026 for row in stored(rig)] == [1, 61, 121, 421, 481]


@pytest.mark.parametrize("unix_s, time", [(None, None), (MARCH_2026 - 500, MARCH_2026 - 499)])
def test_a_run_resumes_in_order_when_the_time_is_lost_or_put_back(unix_s, time):
    vfs = new_flash()
    Rig(vfs).start().log(2)
    rig = Rig(vfs, unix_s=unix_s)
    rig.log(1)
    assert [row[:2] for row in stored(rig)[1:]] == [(MARCH_2026 + 61, 60), (time, 120)]


def test_setting_the_clock_neither_reorders_nor_loses_readings():
    rig = Rig(new_flash(), interval_s=10, unix_s=None).start()
    logged = rig.log(2)
    for unix_s in (MARCH_2026, MARCH_2026 - 3600):
        rig.clock.set(unix_s)
        logged += rig.log(2)
    times = [None, None] + [MARCH_2026 + s for s in (10, 20, -3590, -3580)]
    assert [row[:2] for row in stored(rig)] == list(zip(times, range(0, 60, 10)))
    assert values(stored(rig)) == values(logged)


def test_each_reading_keeps_the_setup_it_was_taken_with():
    rig = Rig(new_flash(), interval_s=1).start()
    for mode in ("air", "surface", "air"):
        rig.setup = {"mode": mode}
        rig.log(300)
    assert [row[3]["mode"] for row in stored(rig)[::300]] == ["air", "surface", "air"]


def test_any_reading_of_a_long_run_is_found_in_a_few_files(monkeypatch):
    """Reviewing a run holds up measuring for as long as one reading takes to find."""
    monkeypatch.setattr(segments, "FULL_BYTES", 100)
    rig = Rig(new_flash(), interval_s=1).start()
    rig.setup = {"mode": "air"}
    logged = rig.log(2500)
    rig.recorder.flush()
    run = runs.Run(rig.flash, 1)
    assert len(run.segments) >= 16
    read, opened = rig.flash.read, set()
    monkeypatch.setattr(rig.flash, "read", lambda name, *at: opened.add(name) or read(name, *at))
    for index in (*range(0, 2500, 97), 2499):
        opened.clear()
        assert values([next(run.readings(index))]) == values([logged[index]])
        assert len(opened) <= len(run.segments).bit_length() + 2


def test_finding_a_reading_reads_little_of_its_segment(monkeypatch):
    rig = Rig(new_flash(), interval_s=1).start()
    logged = rig.log(7000)
    rig.recorder.stop()
    run = runs.Run(rig.flash, 1)
    assert len(run.segments) == 1
    next(run.readings())
    read, pieces = rig.flash.read, []
    monkeypatch.setattr(rig.flash, "read", lambda *at: pieces.append(read(*at)) or pieces[-1])
    for index in (*range(1, 7000, 97), 6999):
        pieces.clear()
        assert values([next(run.readings(index))]) == values([logged[index]])
        assert sum(map(len, pieces)) < rig.flash.size(run.names[0]) / 3
    assert not run.damaged


def test_a_reading_found_out_of_order_has_its_own_setup():
    rig = Rig(new_flash(), interval_s=1).start()
    logged = []
    for mode in ("air", "surface", "air", "process"):
        rig.setup = {"mode": mode}
        logged += [(vars(sample), mode) for sample in rig.log(1000)]
    rig.recorder.flush()
    run = runs.Run(rig.flash, 1)
    for index in (3999, 2500, 1500, 1999, 2000, 999, 1000, 3000, 2999, 1):
        _, _, sample, setup = next(run.readings(index))
        assert (vars(sample), setup["mode"]) == logged[index]
    assert not run.damaged


def test_ctrl_c_at_any_line_leaves_a_log_that_flush_makes_whole():
    for line in itertools.count():
        vfs = Vfs(Chip("pico"), blank=True)
        rig = Rig(vfs, interval_s=1).start()
        logged = rig.log(1)  # fills a batch by its setup, so that the next reading seals it
        logged.append(Sample(21_000, 50_000))
        rig.wait_until_due()
        lines = itertools.count()

        def interrupt(frame, event, _, lines=lines, line=line):
            # Not in Flash, which has its own test: MicroPython takes Ctrl-C only at a jump.
            if frame.f_code.co_name not in ("offer", "begin_batch", "seal", "add", "commit"):
                return None
            if event == "line" and next(lines) == line:
                raise KeyboardInterrupt
            return interrupt

        sys.settrace(interrupt)
        try:
            rig.recorder.offer(logged[1], SETUP, rig.ticks_ms())
            break
        except KeyboardInterrupt:
            rig.recorder.flush()
        finally:
            sys.settrace(None)
        rig = Rig(vfs, unix_s=None)
        later = rig.log(1)
        assert values(stored(rig)) in (values(logged + later), values(logged[:1] + later))
    assert line > 50


def test_a_full_log_stops_with_a_notice_and_settings_still_save():
    vfs = new_flash(room_blocks=3)
    rig = Rig(vfs, interval_s=1).start()
    logged = rig.log(10_000)
    assert rig.notices == ["Logging stopped. The log is full. Delete a run."]
    assert values(stored(rig)) == values(logged)
    assert rig.recorder.start(0) == rig.recorder.spot(Sample(), SETUP) == rig.notices[0][17:]
    assert rig.recorder.seconds_left() == 0
    settings = Settings(rig.flash, rig.notices.append)
    for contrast in (1, 2, 3):
        settings.set("contrast", contrast)
        assert settings.flush()
        Calibration(rig.flash, print).restore({str(n): SETUP["calibration"] for n in range(8)})
    assert not Rig(vfs).recorder.running
    assert runs.delete(rig.flash, rig.recorder, 1) is None
    assert rig.recorder.start(0) is None


def test_overwriting_takes_the_oldest_and_spares_the_spot_readings():
    rig = Rig(new_flash(room_blocks=11), interval_s=1, when_full="overwrite").start()
    rig.air = scatter()
    rig.recorder.spot(Sample(1, 2), SETUP)
    rig.log(200)
    rig.recorder.stop()
    logged = rig.start().log(7000)
    assert runs.numbers(rig.flash) == [0, 2]
    kept = stored(rig, 2)
    assert 2000 < len(kept) < 7000
    assert values(kept) == values(logged[-len(kept) :])
    assert runs.Run(rig.flash, 2).start == kept[0][0]
    assert values(stored(rig, 2, start=1500)) == values(kept[1500:])
    assert rig.notices == []


def test_a_flash_filled_by_other_files_stops_the_run_and_keeps_what_was_committed():
    vfs = new_flash()
    rig = Rig(vfs).start()
    logged = rig.log(10)
    with pytest.raises(OSError):
        for number in itertools.count():
            vfs.occupy(f"/{number}.bin", max(1, vfs.free_blocks() // 2))
    logged += rig.log(1000)
    assert rig.notices == ["Logging stopped. The flash is full or faulty."]
    assert values(stored(rig)) == values(logged)
    assert not Rig(vfs).recorder.running


def test_the_time_left_is_near_what_then_fits():
    rig = Rig(new_flash(room_blocks=8), interval_s=2).start()
    rig.log(300)
    estimate_s = rig.recorder.seconds_left()
    assert 2 * len(rig.log(100_000)) == pytest.approx(estimate_s, rel=0.15)


def test_spot_readings_share_blocks_and_leave_a_run_alone():
    vfs = new_flash()
    rig = Rig(vfs).start()
    logged = rig.log(3)
    free_blocks = vfs.free_blocks()
    spots = [Sample(20_000 + n, 50_000) for n in range(60)]
    for number, sample in enumerate(spots):
        assert rig.recorder.spot(sample, {"mode": "air" if number < 30 else "mirror"}) is None
    assert free_blocks - vfs.free_blocks() == 1
    logged += rig.log(1)
    assert values(stored(rig, 0)) == values(spots)
    assert [row[3]["mode"] for row in stored(rig, 0)[29:31]] == ["air", "mirror"]
    assert values(stored(rig)) == values(logged)


def test_damage_costs_one_batch_even_if_it_held_the_setup():
    rig = Rig(new_flash(), interval_s=1).start()
    logged = rig.log(300)
    name = segments.name(1, 1)
    rig.flash.write(name, rig.flash.read(name).replace(b"sht40", b"sht41", 1))
    rig.recorder.flush()
    run = runs.Run(rig.flash, 1)
    assert values(run.readings()) == values(logged[1:])
    assert run.damaged


def test_a_damaged_open_file_is_reported_and_logging_goes_on():
    vfs = new_flash()
    logged = Rig(vfs).start().log(3)
    vfs.flash().write(OPEN, b"rubbish")
    rig = Rig(vfs)
    rig.log(1)
    assert rig.notices == ["The end of the last run is damaged. Starting a new run."]
    assert values(stored(rig)) == values(logged[:2])
    assert len(stored(rig, 2)) == 1


def test_an_open_file_from_newer_firmware_is_left_alone():
    vfs = new_flash()
    start = b"HYG" + struct.pack("<BH", 3, 16) + b"future"
    record = start + struct.pack("<I", zlib.crc32(start))
    vfs.flash().write(OPEN, record)
    rig = Rig(vfs)
    assert "newer firmware" in rig.notices[0]
    assert "newer firmware" in rig.recorder.start(0)
    assert rig.flash.read(OPEN) == record


def test_the_run_in_progress_cannot_be_deleted_or_started_twice():
    rig = Rig(new_flash()).start()
    rig.log(3)
    assert runs.delete(rig.flash, rig.recorder, 1) == "Stop the run before deleting it."
    assert rig.recorder.start(0) == "A run is already being logged."
    assert len(stored(rig)) == 3


def test_stepping_back_through_a_run_of_uneven_density_seldom_reads_the_flash(monkeypatch):
    rig = Rig(new_flash(), interval_s=1).start()
    logged = rig.log(900)
    rig.air = scatter()
    logged += rig.log(300)
    rig.recorder.stop()
    run, read, reads = runs.Run(rig.flash, 1), rig.flash.read, []
    monkeypatch.setattr(rig.flash, "read", lambda *where: reads.append(where) or read(*where))
    indexes = range(len(logged) - 1, -1, -3)
    found = [next(run.readings(index)) for index in indexes]
    assert values(found) == values([logged[index] for index in indexes])
    assert len(reads) < len(indexes) / 2
