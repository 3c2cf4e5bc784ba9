"""The processor's sense of time: ticks, real-time clock, sleep, watchdog and reset.

Nothing outside changes while the firmware runs, so a wait need not be lived through slice by
slice: it is skipped to its end, or to the moment when the simulation next pauses.
"""

import math

from hygro.sim.models.clock import to_unix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from hygro.sim.models.clock import Clock

NEVER = 1e18
# The ways to pass time: nothing ends the first early, serial input the second.
DELAY, POLL, LIGHT_SLEEP = 0, 1, 2

_TICKS_PERIOD = 2.0**30
_READING_TICKS_MS = 0.002  # so that a loop which only watches the ticks does end
_GLANCE_MS = 0.02


class Pause(BaseException):
    """Unwinds the board's wait when the simulation has run as far as it was asked to."""


class Reset(BaseException):
    """Unwinds the firmware. Its argument is "reset", "deepsleep", "watchdog", "soft" or "hang"."""


class Core:
    def __init__(self, clock: "Clock", port: str, processor: str) -> None:
        self.clock = clock
        self.port = port
        self.processor = processor
        self.asleep_ms = 0.0  # in light sleep, in all
        self.pause_at_ms = NEVER
        self.wait_ends_ms: "float | None" = None  # set while the board's `wait` is running
        self.give_up_at_ms = NEVER  # code that is still running then is sent a Ctrl-C
        # The bench holds such code back instead, until real time has caught up with it. This is
        # called with the milliseconds that were just spent.
        self.hold_back: "Callable[[float], None] | None" = None
        self.reset("power")

    def reset(self, cause: str) -> None:
        self.reset_cause = cause
        self.set_ticks(0)
        self.stop_watchdog()
        self.watchdog_was_started = cause == "watchdog"
        self.dozing: "tuple[float, int] | None" = None  # the end and kind of a paused slice
        if self.port == "rp2" and cause != "soft":
            self.set_time(to_unix(2021, 1, 1, 0, 0, 0))
        elif cause == "power":
            self.set_time(to_unix(2000, 1, 1, 0, 0, 0))

    def set_ticks(self, ticks_ms: int) -> None:
        self._ticks_zero_ms = self.clock.ms - ticks_ms

    def ticks_ms(self) -> int:
        clock = self.clock
        now_ms = clock.ms = clock.ms + _READING_TICKS_MS
        if now_ms >= self.watchdog_ends_ms or now_ms >= self.give_up_at_ms:
            self.spend(0)
        return int((now_ms - self._ticks_zero_ms) % _TICKS_PERIOD)

    def ticks_us(self) -> int:
        self.spend(_READING_TICKS_MS)
        return int((self.clock.ms - self._ticks_zero_ms) * 1000 % _TICKS_PERIOD)

    def set_time(self, unix_s: int) -> None:
        self._time_set = (unix_s, self.clock.ms)

    def unix_ms(self) -> int:
        unix_s, at_ms = self._time_set
        return unix_s * 1000 + int(self.clock.ms - at_ms)

    def start_watchdog(self, timeout_ms: int) -> None:
        self.watchdog_timeout_ms: "int | None" = timeout_ms
        self.watchdog_was_started = True
        self.feed_watchdog()

    def feed_watchdog(self) -> None:
        if self.watchdog_timeout_ms is not None:
            self.watchdog_ends_ms = self.clock.ms + self.watchdog_timeout_ms

    def stop_watchdog(self) -> None:
        self.watchdog_timeout_ms = None
        self.watchdog_ends_ms = NEVER

    def start_program(self, longest_ms: float) -> None:
        """Code is about to run that does not pause by itself, and may never end."""
        self.give_up_at_ms = self.pause_at_ms if self.hold_back else self.clock.ms + longest_ms

    def glance(self, ms: float = _GLANCE_MS) -> None:
        """On the bench, a loop that never sleeps must still come to be held back."""
        if self.hold_back:
            self.spend(ms)

    def spend(self, ms: float, kind: int = DELAY) -> None:
        """Let time pass without a pause."""
        clock = self.clock
        asleep = kind == LIGHT_SLEEP
        if asleep:
            self.asleep_ms += ms
            if self.processor == "RP2040":  # its real-time clock stops; the others' watchdogs do
                self._time_set = (self._time_set[0], self._time_set[1] + ms)
            else:
                self.watchdog_ends_ms += ms
        clock.ms += ms
        if clock.ms >= self.watchdog_ends_ms:
            clock.ms = max(self.watchdog_ends_ms, clock.ms - ms)
            self.stop_watchdog()
            # Up to MicroPython 1.28, an RP2040 does not come back from a reset in light sleep.
            raise Reset("hang" if asleep else "watchdog")
        if clock.ms >= self.give_up_at_ms:
            self.give_up_at_ms = NEVER
            if not self.hold_back:
                raise KeyboardInterrupt
            self.hold_back(ms)

    def sleep(self, ms: float, kind: int) -> None:
        """One slice of waiting. Within the board's `wait` it stands for all the slices to come."""
        if self.wait_ends_ms is None or ms <= 0:
            self.spend(max(ms, 0), kind)
            return
        now_ms = self.clock.ms
        end_ms = max(now_ms + ms, self.wait_ends_ms)
        if end_ms <= self.pause_at_ms:
            self.spend(end_ms - now_ms, kind)
            return
        until_pause_ms = max(self.pause_at_ms - now_ms, 0)
        slice_ends_ms = now_ms + ms * (math.floor(until_pause_ms / ms) + 1)
        self.spend(until_pause_ms, kind)
        self.dozing = (min(slice_ends_ms, end_ms), kind)
        raise Pause

    def finish_dozing(self) -> None:
        """Go on with the slice in which the simulation paused."""
        if self.dozing:
            end_ms, kind = self.dozing
            self.spend(max(min(end_ms, self.pause_at_ms) - self.clock.ms, 0), kind)
            if end_ms > self.pause_at_ms:
                raise Pause
            self.dozing = None

    def wake(self, *kinds: int) -> None:
        if self.dozing and self.dozing[1] in kinds:
            self.dozing = None

    def deaf(self) -> bool:
        """In light sleep an esp32 misses pin edges and serial input; an rp2 wakes for them."""
        return self.port == "esp32" and self.dozing is not None and self.dozing[1] == LIGHT_SLEEP
