"""Starting, resuming and stopping a run, and spot readings. A refusal is a ValueError."""

from instrument.log import segments
from instrument.log.batch import Batch
from instrument.log.decode import NEWER, scan_file
from instrument.log.writer import SETUP_COPIES, Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.clock import Clock
    from instrument.sample import Sample
    from instrument.storage.flash import Flash

_FULL = "The log is full. Delete a run."
_NEWER = "The log is from newer firmware. Upgrade, or erase the log."
_LAST_RUN = 65535
_ENDING_BYTES = 4096  # enough of a segment's end to hold its last two batches


def start(flash: "Flash", clock: "Clock", interval_s: int, overwrite: bool, now_ms: int) -> Writer:
    if flash.size(segments.OPEN):  # damaged, or left by a run that could not be stopped
        left = _open_batch(flash)
        _set_aside(flash, left.run if left else max(1, _newest_run(flash)))
    run = _newest_run(flash) + 1
    if run > _LAST_RUN or not segments.make_room(flash, overwrite, run):
        raise ValueError(_FULL)
    batch = Batch(run, 0, interval_s)
    flash.write(segments.OPEN, batch.to_bytes())
    start_s = clock.uptime_s(now_ms) + 1
    return Writer(flash, clock, batch, start_s, start_s, 0)


def resume(flash: "Flash", clock: "Clock") -> Writer | None:
    """Carry on from the open file, or None if it is damaged. Writes nothing, so it is quick."""
    batch = _open_batch(flash)
    if batch is None:
        return None
    next_s = batch.last_s + 1 if batch.count else 0
    # The first cycle after a reset does not wait for slow chips, so the log takes a later one.
    ready_s = 1
    if clock.origin is not None and batch.origin is not None:
        start_s = batch.origin - clock.origin
        # Unless the clock has been put back, it tells how long the instrument was off.
        if start_s + next_s <= ready_s + 1:
            due_s = max(ready_s, start_s + next_s)
            due_s += (start_s - due_s) % batch.interval_s
            return Writer(flash, clock, batch, start_s, due_s, _one_more(batch.resets))
    next_s += -next_s % batch.interval_s
    return Writer(flash, clock, batch, ready_s - next_s, ready_s, _one_more(batch.resets))


def stop(flash: "Flash", writer: Writer) -> None:
    try:
        writer.seal()
    except OSError:
        _set_aside(flash, writer.batch.run)
        raise
    flash.remove(segments.OPEN)


def spot(
    flash: "Flash", sample: "Sample", setup: dict, unix_s: int | None, overwrite: bool, keep: int
) -> None:
    """Spot readings are batches of one, which share the segments of one run."""
    name = segments.name(segments.SPOTS, segments.last(flash, segments.SPOTS))
    earlier = _ending(flash, name)
    if not segments.make_room(flash, overwrite, keep):
        raise ValueError(_FULL)
    batch = Batch(segments.SPOTS, earlier[-1].first + 1 if earlier else 0, 0)
    batch.origin = unix_s
    batch.set_setup(setup)
    stored = [other.tag for other in earlier] == [batch.tag] * SETUP_COPIES
    if stored and flash.size(name) < segments.FULL_BYTES:
        batch.setup = b""
    batch.add(sample, 0)
    segments.append(flash, segments.SPOTS, batch.to_bytes())


def _open_batch(flash: "Flash") -> Batch | None:
    batches = _ending(flash, segments.OPEN)
    return batches[-1] if batches else None


def _ending(flash: "Flash", name: str) -> list[Batch]:
    batches = []
    for batch in scan_file(flash, name, max(0, flash.size(name) - _ENDING_BYTES)):
        if isinstance(batch, Batch):
            batches = batches[1 - SETUP_COPIES :] + [batch]
        elif batch == NEWER:
            raise ValueError(_NEWER)
    return batches


def _set_aside(flash: "Flash", run: int) -> None:
    """Make the open file the run's next segment. Unlike sealing, this needs no free block."""
    flash.rename(segments.OPEN, segments.name(run, segments.last(flash, run) + 1))


def _newest_run(flash: "Flash") -> int:
    return max((run for run, _ in segments.listing(flash)), default=0)


def _one_more(resets: int) -> int:
    return (resets + 1) & 0xFFFF
