"""The instrument's handle on the log. The rare operations stay in memory only while they run."""

from instrument.log import OPEN
from instrument.modules import forget, load
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from instrument.log.writer import Writer
    from instrument.sensing.clock import Clock
    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash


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
        try:
            interrupted = flash.size(OPEN)
        except OSError:
            interrupted = True  # the attempt to resume will say what is wrong
        refusal = interrupted and self._run("control", "resume")
        if refusal:
            notify(refusal)

    @property
    def running(self) -> bool:
        return self.writer is not None

    def start(self, now_ms: int) -> str | None:
        return self._run("control", "start", self.clock.uptime_s(now_ms))

    def stop(self) -> str | None:
        return self._run("control", "stop")

    def spot(self, sample: "Sample", setup: dict) -> str | None:
        return self._run("control", "spot", sample, setup)

    def seconds_left(self) -> int:
        """An estimate of the time until the log is full, or begins to overwrite."""
        return self._run("sealing", "seconds_left")

    def due_in_ms(self, now_ms: int) -> int:
        """Zero from when a reading is wanted until its sample has been offered."""
        return max(0, self.clock.ms_until(self.writer.due_s, now_ms)) if self.writer else IDLE_MS

    def offer(self, sample: "Sample", setup: dict, now_ms: int) -> None:
        """Log the sample if it is due. `now_ms` is when it was requested."""
        writer = self.writer
        if writer is None or self.due_in_ms(now_ms):
            return
        try:
            if writer.takes(setup) or self._run("sealing", "begin_batch", writer, setup):
                writer.add(sample, self.clock.uptime_s(now_ms))
                self.count += 1
            else:
                self._run("control", "give_up", True)
        except OSError:
            self._run("control", "give_up", False)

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
            self._run("control", "give_up", False)

    def release(self) -> None:
        """Free all of the log's code that is not needed for the next reading."""
        names = ("control", "sealing", "segments", "decode", "runs")
        for name in names if self.writer else names + ("writer", "batch"):
            forget("instrument.log." + name)

    def _run(self, module: str, function: str, *arguments: "Any") -> "Any":
        forget("humidair.derived")  # for its room: the next reading that needs it loads it again
        try:
            return getattr(load("instrument.log." + module), function)(self, *arguments)
        finally:
            self.release()
