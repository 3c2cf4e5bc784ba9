"""The instrument's handle on the log."""

from drivers import const
from instrument.log import FAULTY, FULL, OPEN
from instrument.log.segments import make_room, room_bytes
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.log.writer import Writer
    from instrument.sensing.clock import Clock
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash

_USUAL_READING_BYTES = const(5)
_NOW = const(-1)


class Recorder:
    """`start`, `stop` and `spot` return None, or a sentence that says why not."""

    def __init__(
        self, flash: "Flash", clock: "Clock", settings: "Any", notify: "Callable[[str], None]"
    ) -> None:
        self.flash = flash
        self.clock = clock
        self.settings = settings
        self.notify = notify
        self.writer: "Writer | None" = None
        self.run_number = 0  # these three describe the run in progress, or the one just stopped
        self.count = 0
        self.interval_s = 0
        self.gave_up = False  # it ended by itself, and the user may have missed the notice
        self.warned_of_clock = False  # that saved readings get no time
        try:
            interrupted = flash.size(OPEN)
        except OSError:
            interrupted = True  # the attempt to resume will say what is wrong
        refusal = interrupted and _refusal(self._resume)
        if refusal:
            notify(refusal)

    @property
    def running(self) -> bool:
        return self.writer is not None

    def start(self, now_ms: int) -> str | None:
        if self.writer:
            return "A run is already being logged."
        return _refusal(self._begin, self.clock.uptime_s(now_ms) + 1)

    def stop(self) -> str | None:
        writer, self.writer = self.writer, None
        return _refusal(writer.finish) if writer else "No run is being logged."

    def spot(
        self, sample: "Sample", setup: dict, place: str = "", time: int | None = _NOW
    ) -> str | None:
        """`time` is when the sample was taken, if that is not now; None if it is not known."""
        from instrument.log import spots

        time = self.clock.now() if time == _NOW else time
        return _refusal(spots.save, self.flash, self._make_room, sample, setup, place, time)

    def seconds_left(self) -> int:
        """An estimate of the time until the log is full, or begins to overwrite."""
        try:
            room = room_bytes(self.flash)
        except OSError:
            return 0
        size, count = self.writer and self.writer.density or (_USUAL_READING_BYTES, 1)
        interval_s = self.interval_s if self.writer else self.settings["log_interval_s"]
        return room * count // size * interval_s

    def due_in_ms(self, now_ms: int) -> int:
        """Zero from when a reading is wanted until its sample has been offered."""
        return max(0, self.clock.ms_until(self.writer.due_s, now_ms)) if self.writer else IDLE_MS

    def offer(self, sample: "Sample", setup: dict, now_ms: int) -> None:
        """Log the sample if it is due. `now_ms` is when it was requested."""
        writer = self.writer
        if writer is None or self.due_in_ms(now_ms):
            return
        try:
            if writer.takes(setup) or writer.begin_batch(setup, self._make_room):
                writer.add(sample, self.clock.uptime_s(now_ms))
                self.count += 1
            else:
                self._give_up(FULL)
        except OSError:
            self._give_up(FAULTY)

    def step(self, now_ms: int) -> int:
        """`offer` commits in time by itself. This is for when the samples stop coming."""
        if self.writer and self.writer.commit_by_s is not None:
            wait_ms = self.clock.ms_until(self.writer.commit_by_s, now_ms)
            if wait_ms > 0:
                return wait_ms
            self.flush()
        return IDLE_MS

    def flush(self) -> None:
        try:
            if self.writer:
                self.writer.commit()
        except OSError:
            self._give_up(FAULTY)

    def _begin(self, start_s: int) -> None:
        from instrument.log.writer import begin

        interval_s = self.settings["log_interval_s"]
        self._run_on(begin(self.flash, self.clock, self._make_room, interval_s, start_s))

    def _resume(self) -> None:
        from instrument.log.writer import resume

        writer = resume(self.flash, self.clock)
        if writer:
            self._run_on(writer)
        else:
            self.notify("The end of the last run is damaged. Starting a new run.")
            self._begin(1)

    def _run_on(self, writer: "Writer") -> None:
        batch, self.writer = writer.batch, writer
        self.run_number, self.interval_s = batch.run, batch.interval_s
        self.count, self.gave_up = batch.first + batch.count, False

    def _give_up(self, reason: str) -> None:
        self.stop()
        self.gave_up = True
        self.notify("Logging stopped. " + reason)

    def _make_room(self) -> bool:
        overwrite = self.settings["log_when_full"] == "overwrite"
        return make_room(self.flash, overwrite, self.run_number if self.writer else None)


def _refusal(operation: "Callable[..., None]", *arguments: "Any") -> str | None:
    """Run it, and give a sentence where it raises."""
    try:
        operation(*arguments)
    except ValueError as refusal:
        return str(refusal)
    except OSError:
        return FAULTY
    return None
