"""Lists, reads and deletes the runs on the flash. Memory use is bounded."""

import json

from drivers import const
from instrument.log import OPEN, segments
from instrument.log.batch import OVERHEAD_BYTES, Batch
from instrument.log.decode import NEWER, samples, scan_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from instrument.log.recorder import Recorder
    from instrument.measure.reading import Reading
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash

_STRETCH_BYTES = const(1024)  # usually enough of a file to hold a whole batch


def numbers(flash: "Flash") -> list[int]:
    """Of every run, oldest first. The spot readings, if any, are run 0."""
    found = {run for run, _ in segments.listing(flash)}
    batch = _first_batch(flash, OPEN)
    if batch:
        found.add(batch.run)
    return sorted(found)


def delete(flash: "Flash", recorder: "Recorder", number: int) -> str | None:
    """None, or a sentence that says why not."""
    if recorder.running and number == recorder.run_number:
        return "Stop the run before deleting it."
    try:
        # Oldest first, so that a power cut leaves the end of the run, as overwriting does.
        for name in Run(flash, number).names:
            flash.remove(name)
    except OSError:
        return "The flash is faulty."
    return None


class Run:
    """What has been committed of one run. Flush the recorder first to see the last minute."""

    def __init__(self, flash: "Flash", number: int) -> None:
        self.number = number
        self.spot = number == segments.SPOTS
        self.segments = sorted(found[1] for found in segments.listing(flash) if found[0] == number)
        self.names = [segments.name(number, segment) for segment in self.segments]
        self.start: int | None = None  # Unix seconds of the first reading, if known
        self.count = 0
        self.interval_s = 0
        self.mode: str | None = None  # of the first reading
        self.place = ""  # of the reading that was given last
        self.damaged = False  # these two tell of what has been read so far
        self.newer = False
        self._flash = flash
        self.first = 0  # the index of its first reading, after overwriting has taken some
        self._tag: int | None = None  # of the last setup read, which the next call may use again
        self._setup: dict = {}
        self._last: Batch | None = None  # of the reading that was given last
        opened = _first_batch(flash, OPEN)
        if opened and opened.run == number:
            self.names.append(OPEN)
        for batch in self._batches(self.names):
            self.first, self.interval_s = batch.first, batch.interval_s
            self.count = self._end() - batch.first
            if batch.setup:
                self.mode = json.loads(batch.setup).get("mode")
            if batch.count and batch.origin is not None:
                self.start = batch.origin + batch.first_s
            break

    def recall(
        self, index: int, reading: "Reading", slack: int = 0
    ) -> tuple[int | None, int] | None:
        """Fill `reading`, and give the two times of `readings`. None if it cannot be read."""
        try:
            time, elapsed_s, sample, setup = next(self.readings(index, slack))
        except (OSError, StopIteration):
            return None
        reading.update(sample, setup)
        return time, elapsed_s

    def readings(
        self, start: int = 0, slack: int = 0
    ) -> "Iterator[tuple[int | None, int, Sample, dict]]":
        """Unix seconds or None, elapsed seconds, sample and setup of each reading from `start` on.

        Earlier batches are not unpacked. With `slack` they may begin that many readings sooner,
        which saves unpacking most of one.
        """
        wanted = self.first + start
        for batch in self._batches_from(wanted):
            if batch.setup and batch.tag != self._tag:
                self._tag, self._setup = batch.tag, json.loads(batch.setup)
            batch.setup = b""  # the batch may be kept, and this is most of it
            setup = self._setup
            if batch.tag != self._tag:  # both copies of its setup are gone
                self.damaged = self.damaged or batch.count > 0
            elif wanted < batch.first + batch.count:
                index, self.place, self._last = batch.first, batch.place.decode(), batch
                wanted, slack = wanted - slack, 0
                for elapsed_s, sample in samples(batch):
                    if index >= wanted:
                        wanted = index + 1  # the open batch may repeat a sealed one
                        time = None if batch.origin is None else batch.origin + elapsed_s
                        yield time, elapsed_s, sample, setup
                    index += 1

    def _batches_from(self, index: int) -> "Iterator[Batch]":
        """Stepping through a run mostly stays within a batch, and then reads no flash."""
        last = self._last
        if last and last.tag == self._tag and 0 <= index - last.first < last.count:
            yield last
        file, offset = self._seek(index) if index > self.first else (0, 0)
        yield from self._batches(self.names[file:], offset)

    def _seek(self, index: int) -> tuple[int, int]:
        """An index in `names` and an offset there from which to find a reading."""
        low, high = 0, len(self.segments)
        while high - low > 1:
            middle = (low + high) // 2
            opening = _first_batch(self._flash, self.names[middle])
            if opening and opening.setup and opening.first <= index:
                low = middle
            else:
                high = middle
        start, end = 0, self._flash.size(self.names[low]) if self.segments else 0
        guess = 0
        while end - start > _STRETCH_BYTES:
            offset = guess if start < guess < end else (start + end) // 2
            batch = _first_batch(self._flash, self.names[low], offset)
            # Few batches carry their setup, so only one whose setup is known can be the first.
            if batch and batch.tag == self._tag and batch.first <= index:
                if index < batch.first + 2 * batch.count:
                    return low, offset
                start = offset
            else:
                end = offset
            # Readings take much the same room each, unless they bring setups or places along.
            if batch and batch.count > 1 and batch.tag == self._tag:
                size = OVERHEAD_BYTES + len(batch.data)
                guess = offset + (index - batch.first) * size // batch.count - size // 2
        return low, start

    def _batches(self, names: list[str], offset: int = 0) -> "Iterator[Batch]":
        """`offset` is into the first file."""
        for name in names:
            for batch in scan_file(self._flash, name, offset):
                if isinstance(batch, Batch):
                    if batch.run == self.number:
                        yield batch
                elif batch == NEWER:
                    self.newer = True
                elif not offset:  # a scan from the middle of a batch always begins with noise
                    self.damaged = True
            offset = 0

    def _end(self) -> int:
        """One more than the index of the last reading."""
        for name in reversed(self.names):
            for offset in (max(0, self._flash.size(name) - _STRETCH_BYTES), 0):
                ends = (batch.first + batch.count for batch in self._batches([name], offset))
                end = max(ends, default=None)
                if end is not None:
                    return end
        return self.first


def _first_batch(flash: "Flash", name: str, offset: int = 0) -> Batch | None:
    for batch in scan_file(flash, name, offset):
        if isinstance(batch, Batch):
            return batch
    return None
