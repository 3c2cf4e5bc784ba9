"""Boots the firmware on the simulated hardware, and runs it for as long as it is asked to."""

import math

from hygro.sim.port import system
from hygro.sim.port.core import DELAY, LIGHT_SLEEP, NEVER, POLL, Pause, Reset
from hygro.sim.port.hardware import Hardware
from hygro.sim.port.heap import call_and_unlock
from hygro.sim.port.repl import Repl

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

# What the board is doing.
STARTING, RUNNING, AT_REPL, HUNG = "starting", "running", "repl", "hung"

_TURN_MS = 0.2  # charged for each turn, so that time passes even if the firmware never waits
_START_MS = 100
_LONGEST_TURN_MS = 600_000
_TURNS_BETWEEN_COLLECTIONS = 40


class Crash(Exception):
    """The firmware failed; the argument is the traceback."""


class Engine:
    def __init__(self, options: "dict[str, Any]") -> None:
        self.hardware = Hardware(options)
        self.rig = self.hardware.rig
        self.core = self.hardware.core
        self.state = AT_REPL
        self.runner: "Any" = None
        self.board: "Any" = None
        self.turns = self.resets = 0
        self.crashes: list[str] = []  # the tracebacks, oldest first
        self.start_main: "Callable[[], None] | None" = self.import_main if options["boot"] else None
        self._raises = options["crashes"] == "raise"
        self._unreported: "str | None" = None
        self._paused_wait: "tuple[float, bool] | None" = None  # its end, and may_sleep
        self._overshoot_ms = 0.0
        self._done: "Callable[[], bool] | None" = None
        system.install(self.hardware, self._note_exception)
        self.repl = Repl(self.hardware)

    @property
    def instrument(self) -> "Any":
        return self.runner and self.runner.instrument

    def boot(self) -> None:
        """Import main.py afresh. Its runner then takes turns whenever time passes."""
        system.forget_firmware()
        self.runner = self.board = self._paused_wait = None
        self.state = AT_REPL
        self.repl.names = {"__name__": "__main__"}
        if self.start_main and not self.repl.raw:
            self.guarded(self.start_main)
        elif self.resets:
            self.repl.greet()

    def reset(self, cause: str) -> None:
        self.hardware.reset(cause)
        self.resets += 1
        self.repl.raw = self.repl.raw and cause == "soft"
        self.state = STARTING

    def run(self, ms: float, done: "Callable[[], bool] | None" = None) -> "Iterator[None]":
        """Let time pass, or less of it once `done`. Yields when garbage should be collected."""
        core, clock = self.core, self.rig.clock
        # A turn is not cut short, so a run may overshoot. The next one makes up for that.
        made_up_ms = min(self._overshoot_ms, ms / 2)
        core.pause_at_ms = clock.ms + ms - made_up_ms
        self._done = done
        while clock.ms < core.pause_at_ms:
            self.guarded(self._proceed)
            if done and done():
                break
            yield
        self._overshoot_ms = max(clock.ms - core.pause_at_ms, 0)

    def wake(self) -> None:
        """End the board's wait, as something has changed behind its back."""
        self.core.wake(DELAY, POLL, LIGHT_SLEEP)
        self._paused_wait = None

    def guarded(self, function: "Callable[[], None]") -> None:
        """Call into the firmware, and deal with whatever comes out of it."""
        try:
            call_and_unlock(function)
        except Pause:
            pass
        except Reset as reset:
            self.follow_reset(reset.args[0])
        except (Exception, KeyboardInterrupt) as error:  # noqa: BLE001
            self.core.give_up_at_ms = NEVER
            self._note_exception(error)
            self.hardware.console.write_text(system.board_traceback(error))
            self._enter_repl()
        finally:
            self.core.wait_ends_ms, self.core.give_up_at_ms = None, NEVER
        crash, self._unreported = self._unreported, None
        if crash:
            raise Crash(crash)

    def import_main(self) -> None:
        self.core.start_program(_LONGEST_TURN_MS)
        main = __import__("main")
        self.repl.names = main.__dict__
        self.adopt(main.runner)

    def adopt(self, runner: "Any") -> None:
        """Give a runner its turns, in place of its own `run`."""
        self.runner, self.board = runner, runner.board
        self._board_wait, self.board.wait = self.board.wait, self._wait
        self.state = RUNNING

    def _proceed(self) -> None:
        core = self.core
        if self.state == STARTING:
            core.spend(_START_MS)
            self.boot()
        elif self.state != RUNNING:
            if self.state == AT_REPL:
                self.repl.work()
            core.spend(max(core.pause_at_ms - core.clock.ms, 0))
        elif self.hardware.console.interrupted:
            core.give_up_at_ms = core.clock.ms  # its first look at the ticks is interrupted
            self.runner.run()
            self._enter_repl()
        else:
            self._take_turns()

    def _take_turns(self) -> None:
        core, clock, done = self.core, self.core.clock, self._done
        core.finish_dozing()
        if self._paused_wait:
            end_ms, may_sleep = self._paused_wait
            self._wait(math.ceil(end_ms - clock.ms), may_sleep)
        for _ in range(_TURNS_BETWEEN_COLLECTIONS):
            if clock.ms >= core.pause_at_ms or self._unreported or (done and done()):
                return
            self.turns += 1
            core.give_up_at_ms = clock.ms + _LONGEST_TURN_MS
            clock.ms += _TURN_MS
            self.runner.turn()

    def _wait(self, ms: int, may_sleep: bool) -> None:
        """Stands in front of the board's own `wait`, which still does the waiting."""
        core = self.core
        end_ms = core.clock.ms + ms
        self._paused_wait = (end_ms, may_sleep)
        if self._done and self._done():
            raise Pause
        core.wait_ends_ms, core.give_up_at_ms = end_ms, NEVER
        self._board_wait(ms, may_sleep)
        core.wait_ends_ms = self._paused_wait = None

    def _enter_repl(self) -> None:
        self.state = AT_REPL
        self.hardware.console.interrupted = False
        self.wake()
        self.repl.greet()

    def follow_reset(self, cause: str) -> None:
        if cause == "hang":
            self.state = HUNG
            self._note_crash("The board went into a light sleep from which it cannot wake.")
            return
        if cause == "watchdog":
            self._note_crash("The watchdog reset the board.")
        self.reset(cause)

    def _note_exception(self, error: BaseException) -> None:
        self._note_crash(system.traceback_text(error))

    def _note_crash(self, text: str) -> None:
        self.crashes = self.crashes[-99:] + [text]
        if self._raises:
            self._unreported = self._unreported or text
