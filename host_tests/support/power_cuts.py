"""Records every program and erase of a day's use, with what a power cut there must not lose."""

import random
from dataclasses import dataclass, field, replace

from benchmarks.log_rig import MARCH_2026, SETUP, Rig, new_flash
from instrument.log import places, runs, segments
from instrument.measure.calibration import Calibration
from instrument.sensing.sample import Sample
from instrument.storage.settings import Settings


@dataclass(frozen=True)
class Promise:
    """What must be there after a cut. While a save is under way, the old or the new value."""

    safe: dict = field(default_factory=dict)  # by run: readings before this index are kept
    expendable: dict = field(default_factory=dict)  # by run: except those before this one
    contrasts: tuple = (6,)
    calibrations: tuple = ({},)
    last_places: tuple = ("Dehu out",)  # of the list
    running: tuple = (True,)


@dataclass(frozen=True)
class Cut:
    name: str
    blocks: list
    promise: Promise


def place_of(sample):
    return f"Küche {sample.t}"


class Scenario:
    def __init__(self, board, readings):
        self.vfs = new_flash(board, room_blocks=12)
        self.rig = Rig(self.vfs, interval_s=1, when_full="overwrite")
        self.rig.air = self._measure
        self.settings = Settings(self.rig.flash, self.rig.notices.append)
        self.calibration = Calibration(self.rig.flash, self.rig.notices.append)
        self.taken = {0: [], 1: [], 2: []}  # by run: the second and the sample of each reading
        self.changes = []
        self.promise = Promise()
        self._random = random.Random(1)
        self._play(readings)

    def cuts(self):
        """Before each change, half way through it, and with only some of its bits changed."""
        for number, (blocks, block, new, promise) in enumerate(self.changes):
            old = blocks[block]
            changing = int.from_bytes(old) ^ int.from_bytes(new)
            lowest = max(0, (changing & -changing).bit_length() - 1)
            half = len(old) - (changing.bit_length() + lowest) // 16
            some = int.from_bytes(old) ^ changing & self._random.getrandbits(8 * len(old))
            for kind, content in (
                ("before", old),
                ("half way through", new[:half] + old[half:]),
                ("weakly in", some.to_bytes(len(old))),
            ):
                if kind == "before" or content not in (old, new):
                    image = blocks[:block] + [content] + blocks[block + 1 :]
                    yield Cut(f"{kind} change {number}", image, promise)

    def _play(self, readings):
        rig, recorder = self.rig, self.rig.recorder
        rig.start()
        while rig.flash.size(segments.name(1, 1)) < segments.FULL_BYTES - 1500:
            rig.log(20)
        self.vfs.chip.before_change = self._record
        for turn in range(12):  # the first segment fills, and is later overwritten
            self._log(readings // 12)
            self._save_contrast(turn % 5 + 1)
            if turn % 3 == 0:
                self._save_calibration(f"{turn:08X}")
                self._spot()
            if turn == 7:
                rig.clock.set(MARCH_2026 - 1000)
                rig.setup = {**SETUP, "mode": "surface"}
        assert not rig.flash.size(segments.name(1, 1))
        self._promise(running=(True, False))
        assert recorder.stop() is None
        self._keep(1, len(self.taken[1]))
        rig.settings["log_interval_s"] = 60
        rig.start()
        self._promise(running=(True,))
        self._log(readings // 40)
        self._promise(expendable={1: len(self.taken[1])})
        assert runs.delete(rig.flash, recorder, 1) is None
        self._log(130)
        assert rig.notices == []

    def _log(self, count):
        for _ in range(count):
            self.rig.log(1)
            if self.rig.recorder.interval_s >= 60:  # the next cut may cost only the next reading
                self._keep(2, len(self.taken[2]))
            if not self.promise.expendable and self.rig.flash.size(segments.name(1, 2)):
                # The second segment has begun, so the readings before it may be overwritten.
                self._promise(expendable={1: self._first_of_second_segment()})

    def _first_of_second_segment(self):
        return int.from_bytes(self.rig.flash.read(segments.name(1, 2), 8, 4), "little")

    def _measure(self, second):
        run = self.rig.recorder.run_number
        # Wild values fill a segment with few readings, which keeps the test short.
        sample = Sample(*(self._random.randrange(-200_000, 200_000) for _ in range(4)))
        taken = self.taken[run]
        taken.append((second, sample))
        if run == 1:
            self._keep(1, len(taken) - 60)
        return sample

    def _spot(self):
        sample = Sample(20_000 + len(self.taken[0]), 50_000)
        self.taken[0].append((None, sample))
        place = place_of(sample)
        self._promise(last_places=(*self.promise.last_places, place))
        places.store(self.rig.flash, ["Attic", place])
        self._promise(last_places=(place,))
        assert self.rig.recorder.spot(sample, self.rig.setup, place) is None
        self._keep(0, len(self.taken[0]))

    def _save_contrast(self, contrast):
        self._promise(contrasts=(self.settings["contrast"], contrast))
        self.settings.set("contrast", contrast)
        assert self.settings.flush()
        self._promise(contrasts=(contrast,))

    def _save_calibration(self, serial):
        records = {serial: SETUP["calibration"]}
        self._promise(calibrations=(self.calibration.records, records))
        self.calibration.restore(records)
        self._promise(calibrations=(records,))

    def _keep(self, run, count):
        self._promise(safe=self.promise.safe | {run: count})

    def _promise(self, **changes):
        self.promise = replace(self.promise, **changes)

    def _record(self, block, content):
        self.changes.append((list(self.vfs.chip.blocks), block, content, self.promise))
