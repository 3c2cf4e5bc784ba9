"""The run in progress: when its readings are due, and which batch they go into."""

from instrument.log import segments
from instrument.log.batch import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.clock import Clock
    from instrument.sample import Sample
    from instrument.storage.flash import Flash

_COMMIT_S = 60  # the most that a power cut may cost
_MOST_READINGS = 128  # in a batch, which is what one damaged byte costs
_READING_BYTES = 12  # room for a reading in which everything changes
# A setup is stored with two batches of each segment, so that damage to one costs no other.
SETUP_COPIES = 2


class Writer:
    """Times are the clock's uptime, so that setting the clock changes no reading's turn."""

    def __init__(
        self, flash: "Flash", clock: "Clock", batch: Batch, start_s: int, due_s: int, resets: int
    ) -> None:
        self.batch = batch  # what the open file holds, and any readings since
        self.due_s = due_s
        self.commit_by_s: int | None = None  # None while everything is committed
        self.density: tuple[int, int] | None = None  # bytes and readings of the last full batch
        self._flash = flash
        self._clock = clock
        self._start_s = start_s
        self._resets = resets
        self._setup: dict | None = None
        self._origin: int | None = None
        self._setup_copies = 0

    def add(self, sample: "Sample", setup: dict, uptime_s: int, overwrite: bool) -> bool:
        """False if there is no room for the sample."""
        full = self.batch.count == _MOST_READINGS
        full = full or self.batch.size() + _READING_BYTES > self._flash.inline_bytes
        if full and not self.batch.setup:
            self.density = (self.batch.size(), self.batch.count)
        if full or setup is not self._setup or self._clock.origin != self._origin:
            self.seal()
            if not segments.make_room(self._flash, overwrite, self.batch.run):
                return False
            self._begin_batch(setup)
        elapsed_s = uptime_s - self._start_s
        self.batch.add(sample, elapsed_s)
        # Counted from the start of the run, so that lateness never adds up.
        self.due_s = uptime_s + self.batch.interval_s - elapsed_s % self.batch.interval_s
        if self.commit_by_s is None:
            self.commit_by_s = uptime_s + _COMMIT_S
        if self.due_s >= self.commit_by_s:
            self.commit()
        return True

    def commit(self) -> None:
        if self.commit_by_s is not None:
            self._flash.write(segments.OPEN, self.batch.to_bytes())
            self.commit_by_s = None

    def seal(self) -> None:
        # Committed first, so that the open file alone always tells where the run has got to.
        self.commit()
        batch = self.batch
        if batch.count and segments.append(self._flash, batch.run, batch.to_bytes()):
            self._setup_copies = 0

    def _begin_batch(self, setup: dict) -> None:
        last = self.batch
        batch = Batch(last.run, last.first + last.count, last.interval_s, self._resets)
        batch.set_setup(setup)
        if batch.tag != last.tag:
            self._setup_copies = 0
        if self._setup_copies < SETUP_COPIES:
            self._setup_copies += 1
        else:
            batch.setup = b""
        self._setup, self._origin = setup, self._clock.origin
        if self._origin is not None:
            batch.origin = self._origin + self._start_s
        self.batch = batch
