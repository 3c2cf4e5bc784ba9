"""The run in progress: its beginning, the turn of each reading and batch, and its end."""

from drivers import const
from instrument.log import FULL, OPEN, segments
from instrument.log.batch import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.sensing.clock import Clock
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash

_COMMIT_S = const(60)  # the most that a power cut may cost
_MOST_READINGS = const(128)  # in a batch, which is what one damaged byte costs
_READING_BYTES = const(12)  # room for a reading in which everything changes
_LAST_RUN = const(65535)
_READY_S = const(
    1
)  # the first cycle after a reset does not wait for slow chips, so take a later one


class Writer:
    """Times are the clock's uptime, so that setting the clock changes no reading's turn."""

    def __init__(
        self, flash: "Flash", clock: "Clock", batch: Batch, start_s: int, due_s: int
    ) -> None:
        self.batch = batch  # what the open file holds, and any readings since
        self.start_s = start_s
        self.due_s = due_s
        self.commit_by_s: int | None = None  # None while everything is committed
        self.resets = batch.resets
        self.density: tuple[int, int] | None = None  # bytes and readings of the last full batch
        self._setup: dict | None = None  # these two are what the batch was begun with
        self._clock_origin: int | None = None
        self._setup_copies = 0  # in the last segment
        self._flash = flash
        self._clock = clock

    def takes(self, setup: dict) -> bool:
        """Whether the next reading may join the batch."""
        same = setup is self._setup and self._clock.origin == self._clock_origin
        return same and not self._is_full()

    def begin_batch(self, setup: dict, make_room: "Callable[[], bool]") -> bool:
        """Seal the batch and begin an empty one. False if there is no room for that."""
        last = self.batch
        if self._is_full() and not last.setup:
            self.density = (last.size(), last.count)
        self._seal()
        if not make_room():
            return False
        batch = Batch(last.run, last.first + last.count, last.interval_s, self.resets)
        batch.set_setup(setup)
        if batch.tag != last.tag:
            self._setup_copies = 0
        if self._setup_copies < segments.SETUP_COPIES:
            self._setup_copies += 1
        else:
            batch.setup = b""
        origin = self._clock.origin
        batch.origin = None if origin is None else origin + self.start_s
        self.batch, self._setup, self._clock_origin = batch, setup, origin
        return True

    def add(self, sample: "Sample", uptime_s: int) -> None:
        elapsed_s = uptime_s - self.start_s
        self.batch.add(sample, elapsed_s)
        # Counted from the start of the run, so that lateness never adds up.
        self.due_s = uptime_s + self.batch.interval_s - elapsed_s % self.batch.interval_s
        if self.commit_by_s is None:
            self.commit_by_s = uptime_s + _COMMIT_S
        if self.due_s >= self.commit_by_s:
            self.commit()

    def commit(self) -> None:
        if self.commit_by_s is not None:
            self._flash.write(OPEN, self.batch.to_bytes())
            self.commit_by_s = None

    def finish(self) -> None:
        try:
            self._seal()
        except OSError:
            _set_aside(self._flash, self.batch.run)
            raise
        self._flash.remove(OPEN)

    def _is_full(self) -> bool:
        if self.batch.count == _MOST_READINGS:
            return True
        return self.batch.size() + _READING_BYTES > self._flash.inline_bytes

    def _seal(self) -> None:
        # Committed first, so that the open file alone always tells where the run has got to.
        self.commit()
        batch = self.batch
        if batch.count and segments.append(self._flash, batch.run, batch.to_bytes()):
            self._setup_copies = 0


def begin(
    flash: "Flash", clock: "Clock", make_room: "Callable[[], bool]", interval_s: int, start_s: int
) -> Writer:
    """A new run. Raises ValueError, in words for the user, or OSError."""
    if flash.size(OPEN):  # damaged, or left by a run that could not be stopped
        left = segments.ending(flash, OPEN)
        _set_aside(flash, left[-1].run if left else max(1, _newest_run(flash)))
    run = _newest_run(flash) + 1
    if run > _LAST_RUN or not make_room():
        raise ValueError(FULL)
    batch = Batch(run, 0, interval_s)
    flash.write(OPEN, batch.to_bytes())
    return Writer(flash, clock, batch, start_s, start_s)


def resume(flash: "Flash", clock: "Clock") -> Writer | None:
    """Carry on from the open file, unless it is damaged. Writes nothing, to start quickly."""
    batches = segments.ending(flash, OPEN)
    if not batches:
        return None
    writer = Writer(flash, clock, batches[-1], *_rejoin(batches[-1], clock.origin))
    writer.resets = (writer.resets + 1) & 0xFFFF
    return writer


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


def _set_aside(flash: "Flash", run: int) -> None:
    """Make the open file the run's next segment. Unlike sealing, this needs no free block."""
    flash.rename(OPEN, segments.name(run, segments.last(flash, run) + 1))


def _newest_run(flash: "Flash") -> int:
    return max((run for run, _ in segments.listing(flash)), default=0)
