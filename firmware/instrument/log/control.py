"""Starting, resuming and stopping a run, and spot readings. Loaded on demand."""

from instrument.log import OPEN, sealing, segments
from instrument.log.batch import Batch
from instrument.log.decode import NEWER, scan_file
from instrument.log.writer import Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.log.recorder import Recorder
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash

_FULL = "The log is full. Delete a run."
_FAULTY = "The flash is full or faulty."
_NEWER = "The log is from newer firmware. Upgrade, or erase the log."
_LAST_RUN = 65535
_ENDING_BYTES = 4096  # enough of a segment's end to hold its last two batches
_READY_S = 1  # the first cycle after a reset does not wait for slow chips, so take a later one


def _refusing(operation: "Callable[..., str | None]") -> "Callable[..., str | None]":
    """Makes an operation return a sentence where it would raise."""

    def guarded(*arguments: "Any") -> str | None:
        try:
            return operation(*arguments)
        except ValueError as refusal:
            return str(refusal)
        except OSError:
            return _FAULTY

    return guarded


@_refusing
def start(recorder: "Recorder", uptime_s: int) -> str | None:
    flash = recorder.flash
    if recorder.running:
        return "A run is already being logged."
    if flash.size(OPEN):  # damaged, or left by a run that could not be stopped
        left = _ending(flash, OPEN)
        _set_aside(flash, left[-1].run if left else max(1, _newest_run(flash)))
    run = _newest_run(flash) + 1
    if run > _LAST_RUN or not sealing.make_room(recorder):
        return _FULL
    batch = Batch(run, 0, recorder.settings["log_interval_s"])
    flash.write(OPEN, batch.to_bytes())
    _run_on(recorder, batch, uptime_s + 1, uptime_s + 1)
    return None


@_refusing
def resume(recorder: "Recorder") -> str | None:
    """Carry on from the open file. Nothing is written, so that starting up stays quick."""
    batches = _ending(recorder.flash, OPEN)
    if not batches:
        recorder.notify("The end of the last run is damaged. Starting a new run.")
        return start(recorder, 0)
    batch = batches[-1]
    writer = _run_on(recorder, batch, *_rejoin(batch, recorder.clock.origin))
    writer.resets = (batch.resets + 1) & 0xFFFF
    return None


@_refusing
def stop(recorder: "Recorder") -> str | None:
    writer, recorder.writer = recorder.writer, None
    if writer is None:
        return "No run is being logged."
    try:
        sealing.seal(recorder.flash, writer)
    except OSError:
        _set_aside(recorder.flash, writer.batch.run)
        return _FAULTY
    recorder.flash.remove(OPEN)
    return None


def give_up(recorder: "Recorder", full: bool) -> None:
    stop(recorder)
    recorder.gave_up = True
    recorder.notify("Logging stopped. " + (_FULL if full else _FAULTY))


@_refusing
def spot(recorder: "Recorder", sample: "Sample", setup: dict) -> str | None:
    """Spot readings are batches of one, which share the segments of one run."""
    flash = recorder.flash
    name = segments.name(segments.SPOTS, segments.last(flash, segments.SPOTS))
    earlier = _ending(flash, name)
    if not sealing.make_room(recorder):
        return _FULL
    batch = Batch(segments.SPOTS, earlier[-1].first + 1 if earlier else 0, 0)
    batch.origin = recorder.clock.now()
    sealing.set_setup(batch, setup)
    stored = [other.tag for other in earlier] == [batch.tag] * sealing.SETUP_COPIES
    if stored and flash.size(name) < segments.FULL_BYTES:
        batch.setup = b""
    batch.add(sample, 0)
    segments.append(flash, segments.SPOTS, batch.to_bytes())
    return None


def _rejoin(batch: Batch, clock_origin: int | None) -> tuple[int, int]:
    """The uptimes at which an interrupted run began, and at which its next reading is due."""
    next_s = batch.last_s + 1 if batch.count else 0
    if clock_origin is not None and batch.origin is not None:
        start_s = batch.origin - clock_origin
        # Unless the clock has been put back, it tells how long the instrument was off.
        if start_s + next_s <= _READY_S + 1:
            due_s = max(_READY_S, start_s + next_s)
            return start_s, due_s + (start_s - due_s) % batch.interval_s
    next_s += -next_s % batch.interval_s  # an unknown outage counts as one interval
    return _READY_S - next_s, _READY_S


def _run_on(recorder: "Recorder", batch: Batch, start_s: int, due_s: int) -> Writer:
    recorder.run_number, recorder.interval_s = batch.run, batch.interval_s
    recorder.count, recorder.gave_up = batch.first + batch.count, False
    writer = recorder.writer = Writer(recorder.flash, recorder.clock, batch, start_s, due_s)
    return writer


def _ending(flash: "Flash", name: str) -> list[Batch]:
    batches = []
    for batch in scan_file(flash, name, max(0, flash.size(name) - _ENDING_BYTES)):
        if isinstance(batch, Batch):
            batches = batches[1 - sealing.SETUP_COPIES :] + [batch]
        elif batch == NEWER:
            raise ValueError(_NEWER)
    return batches


def _set_aside(flash: "Flash", run: int) -> None:
    """Make the open file the run's next segment. Unlike sealing, this needs no free block."""
    flash.rename(OPEN, segments.name(run, segments.last(flash, run) + 1))


def _newest_run(flash: "Flash") -> int:
    return max((run for run, _ in segments.listing(flash)), default=0)
