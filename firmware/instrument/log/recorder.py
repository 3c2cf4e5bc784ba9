"""Logs samples on time, and commits them at least once a minute. Resumes after a reset."""

from instrument.modules import forget
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.clock import Clock
    from instrument.log.writer import Writer
    from instrument.sample import Sample
    from instrument.storage.flash import Flash

_OPEN = "log/open.hyg"  # as in `segments`, which an instrument that is not logging never loads
_USUAL_READING_BYTES = 5
_FAULTY = "The flash is full or faulty."


class Recorder:
    """`start`, `stop` and `spot` return None, or a sentence that says why not."""

    def __init__(
        self, flash: "Flash", clock: "Clock", settings: "Any", notify: "Callable[[str], None]"
    ) -> None:
        self.running = False
        self.run_number = 0  # these three describe the run in progress, or the one just stopped
        self.count = 0
        self.interval_s = 0
        self._flash = flash
        self._clock = clock
        self._settings = settings
        self._notify = notify
        self._writer: "Writer | None" = None
        self._start_again = False
        try:
            if flash.size(_OPEN):
                refusal = self._control("resume", flash, clock)
                self._start_again = not (refusal or self.running)
                if not self.running:
                    notify(refusal or "The end of the last run is damaged. Starting a new run.")
        except OSError:
            notify(_FAULTY)

    def start(self, now_ms: int) -> str | None:
        if self.running:
            return "A run is already being logged."
        interval_s = self._settings["log_interval_s"]
        return self._control(
            "start", self._flash, self._clock, interval_s, self._overwrite(), now_ms
        )

    def stop(self) -> str | None:
        if not self.running:
            return "No run is being logged."
        writer, self._writer, self.running = self._writer, None, False
        return self._control("stop", self._flash, writer)

    def spot(self, sample: "Sample", setup: dict) -> str | None:
        keep = self.run_number if self.running else 0
        return self._control(
            "spot", self._flash, sample, setup, self._clock.now(), self._overwrite(), keep
        )

    def due_in_ms(self, now_ms: int) -> int:
        """Zero from when a reading is wanted until its sample has been offered."""
        if self._writer is None:
            return IDLE_MS
        return max(0, self._clock.ms_until(self._writer.due_s, now_ms))

    def offer(self, sample: "Sample", setup: dict, now_ms: int) -> None:
        """Log the sample if it is due. `now_ms` is when it was requested."""
        writer = self._writer
        if writer is None or self.due_in_ms(now_ms):
            return
        try:
            if writer.add(sample, setup, self._clock.uptime_s(now_ms), self._overwrite()):
                self.count += 1
                return
        except OSError:
            self._give_up(_FAULTY)
        else:
            self._give_up("The log is full. Delete a run.")

    def step(self, now_ms: int) -> int:
        if self._start_again:
            self._start_again = False
            refusal = self.start(now_ms)
            if refusal:
                self._notify(refusal)
            return 0
        # `offer` commits in time by itself. This is for when the samples stop coming.
        if self._writer is None or self._writer.commit_by_s is None:
            return IDLE_MS
        wait_ms = self._clock.ms_until(self._writer.commit_by_s, now_ms)
        if wait_ms > 0:
            return wait_ms
        self.flush()
        return IDLE_MS

    def flush(self) -> None:
        try:
            if self._writer:
                self._writer.commit()
        except OSError:
            self._give_up(_FAULTY)

    def seconds_left(self) -> int:
        """An estimate of the time until the log is full, or begins to overwrite."""
        from instrument.log.segments import room_bytes

        try:
            room = room_bytes(self._flash)
        except OSError:
            return 0
        if self._writer is None:
            return room // _USUAL_READING_BYTES * self._settings["log_interval_s"]
        size, count = self._writer.density or (_USUAL_READING_BYTES, 1)
        return room // size * count * self.interval_s

    def _overwrite(self) -> bool:
        return self._settings["log_when_full"] == "overwrite"

    def _give_up(self, reason: str) -> None:
        self.stop()
        self._notify("Logging stopped. " + reason)

    def _control(self, action: str, *arguments: "Any") -> str | None:
        """Run one of the rare operations, whose code stays in memory only for that long."""
        from instrument.log import control

        try:
            writer = getattr(control, action)(*arguments)
        except ValueError as refusal:
            return str(refusal)
        except OSError:
            return _FAULTY
        finally:
            forget("instrument.log.control")
            forget("instrument.log.decode")
        if writer:
            batch = writer.batch
            self._writer, self.running = writer, True
            self.run_number, self.interval_s = batch.run, batch.interval_s
            self.count = batch.first + batch.count
        return None
