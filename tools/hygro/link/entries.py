"""Puts runs together from the batches in log files, whether downloaded or copied off the board.

The bench and the companion page run this in MicroPython, so it keeps to what both Pythons have.
"""

import io
import json

from hygro.errors import UserError
from hygro.files.reading_cells import reading_values
from instrument.log import decode
from instrument.log.batch import Batch
from instrument.log.segments import SPOTS
from instrument.measure.reading import Reading
from instrument.sensing.clock import time_text
from instrument.storage.settings_table import MODES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any, BinaryIO

    from instrument.sensing.sample import Sample


class Entry:
    """One logged reading."""

    def __init__(
        self,
        run: int,
        time: int | None,
        elapsed_s: int | None,
        sample: "Sample",
        setup: "tuple[dict[str, Any], str]",
        marks: tuple[str, ...],
        place: str | None,
    ) -> None:
        self.run = run
        self.time = time  # Unix seconds of the instrument's wall clock
        self.elapsed_s = elapsed_s  # since the start of the run; None for a spot reading
        self.sample = sample
        self.setup, self._setup_json = setup
        self.marks = marks  # the flags that only a log has: resumed, time_unknown, time_inferred
        self.place = place  # the name that a single reading was saved under
        self._reading: Reading | None = None

    @property
    def reading(self) -> Reading:
        if self._reading is None:
            self._reading = Reading()
            self._reading.update(self.sample, self.setup)
        return self._reading

    def values(self) -> "dict[str, Any]":
        """Its row of a table. The setup is as logged: MicroPython would reorder its keys."""
        values = reading_values(self.reading)
        values.update(time=time_text(self.time), run=self.run, elapsed_s=self.elapsed_s)
        values.update(flags=values["flags"] + list(self.marks), setup=self._setup_json)
        values["place"] = self.place
        return values


class Log:
    """Batches may be added in any order, and more than once."""

    def __init__(self, on_damage: "Callable[[str], None] | None" = None) -> None:
        self.damaged = False  # complete once `entries` has been read to its end
        self._on_damage = on_damage
        self._batches: dict[int, list[Batch]] = {}
        self._setups: "dict[int, tuple[dict[str, Any], str]]" = {}

    def add_bytes(self, name: str, data: bytes) -> None:
        self.add(name, io.BytesIO(data))

    def add(self, name: str, file: "BinaryIO") -> None:
        stretches = 0
        for batch in decode.scan(lambda _, size: file.read(size)):
            if isinstance(batch, Batch):
                self._batches.setdefault(batch.run, []).append(batch)
                if batch.setup and batch.tag not in self._setups:
                    self._setups[batch.tag] = _parse_setup(name, batch.setup), batch.setup.decode()
            elif batch == decode.NEWER:
                raise UserError(f"{name} is from newer firmware; upgrade hygro to read it")
            else:
                stretches += 1
        if stretches:
            places = "one place" if stretches == 1 else f"{stretches} places"
            self._report(f"{name} is damaged in {places}; the rest of it was read")

    def runs(self) -> list[int]:
        return sorted(self._batches)

    def entries(self, run: int) -> "Iterator[Entry]":
        """A run's readings in the order they were taken, whatever the clock said."""
        batches = self._in_order(run)
        # The clock, once set, also dates what was logged before that since the last reset.
        origins = {batch.resets: batch.origin for batch in reversed(batches) if batch.origin}
        previous = None
        for batch in batches:
            if previous and batch.first > previous.first + previous.count:
                self._report_lost(run, previous.first + previous.count, batch.first)
            if batch.tag in self._setups:
                resumed = previous is not None and previous.resets != batch.resets
                origin = None if run == SPOTS else origins.get(batch.resets)
                yield from self._unpack(batch, origin, resumed)
            else:
                self._report_lost(run, batch.first, batch.first + batch.count)
            previous = batch

    def _in_order(self, run: int) -> list[Batch]:
        """Without repeats: the open file may be an early or a whole copy of a sealed batch."""
        kept: list[Batch] = []
        batches = self._batches.get(run, [])
        for batch in sorted(batches, key=lambda batch: (batch.first, -batch.count)):
            last = kept[-1] if kept else None
            if not batch.count:
                continue
            if last is None or batch.first >= last.first + last.count:
                kept.append(batch)
            elif batch.first != last.first or not last.data.startswith(batch.data[:-1]):
                raise UserError(
                    f"these files hold two different runs numbered {run}; "
                    "copy each board's log into an empty folder of its own"
                )
        return kept

    def _unpack(self, batch: Batch, later_origin: int | None, resumed: bool) -> "Iterator[Entry]":
        origin = batch.origin or later_origin
        marks = () if batch.origin else ("time_inferred",) if origin else ("time_unknown",)
        for elapsed_s, sample in decode.samples(batch):
            yield Entry(
                batch.run,
                None if origin is None else origin + elapsed_s,
                None if batch.run == SPOTS else elapsed_s,
                sample,
                self._setups[batch.tag],
                marks + ("resumed",) if resumed else marks,
                batch.place.decode() or None,
            )
            resumed = False

    def _report_lost(self, run: int, first: int, end: int) -> None:
        self._report(f"run {run}: readings {first + 1} to {end} are damaged or missing")

    def _report(self, message: str) -> None:
        self.damaged = True
        if self._on_damage:
            self._on_damage(message)


def _parse_setup(name: str, text: bytes) -> "dict[str, Any]":
    setup = json.loads(text)
    if setup.get("mode") not in MODES:
        raise UserError(f"{name} has a measuring mode from newer firmware; upgrade hygro")
    return setup
