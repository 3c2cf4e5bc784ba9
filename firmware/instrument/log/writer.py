"""The run in progress: when its next reading is due, and when its batch must be committed."""

from instrument.log import OPEN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.batch import Batch
    from instrument.sensing.clock import Clock
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash

_COMMIT_S = 60  # the most that a power cut may cost
_MOST_READINGS = 128  # in a batch, which is what one damaged byte costs
_READING_BYTES = 12  # room for a reading in which everything changes


class Writer:
    """Times are the clock's uptime, so that setting the clock changes no reading's turn."""

    def __init__(
        self, flash: "Flash", clock: "Clock", batch: "Batch", start_s: int, due_s: int
    ) -> None:
        self.batch = batch  # what the open file holds, and any readings since
        self.start_s = start_s
        self.due_s = due_s
        self.commit_by_s: int | None = None  # None while everything is committed
        self.resets = batch.resets
        # What the batch was begun with. `sealing` keeps these and the two below up to date.
        self.setup: dict | None = None
        self.clock_origin: int | None = None
        self.setup_copies = 0  # in the last segment
        self.density: tuple[int, int] | None = None  # bytes and readings of the last full batch
        self._flash = flash
        self._clock = clock

    def is_full(self) -> bool:
        if self.batch.count == _MOST_READINGS:
            return True
        return self.batch.size() + _READING_BYTES > self._flash.inline_bytes

    def takes(self, setup: dict) -> bool:
        """Whether the next reading may join the batch."""
        same = setup is self.setup and self._clock.origin == self.clock_origin
        return same and not self.is_full()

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
