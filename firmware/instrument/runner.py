"""The main loop: steps the instrument, sleeps in between, and outlives its failures.

A failed instrument is replaced in place. A reset would also cost a Pico its clock and drop the
USB port, and one that repeats would lock out the tools that could mend it. Only a heap that is
left in pieces takes a soft reset, which keeps both.
"""

import gc
import io
import sys

from drivers import const
from instrument.memory import Memory, settle
from instrument.ticks import after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.board import Board
    from instrument.app import Instrument

# A start counts as good after this long. The watchdog waits for that, so it cannot loop either.
_SETTLED_MS = const(20_000)
# Half the watchdog's timeout. An RP2040 whose watchdog expires in light sleep hangs for good.
_LONGEST_GUARDED_WAIT_MS = const(4000)
_LONGEST_PAUSE_MS = const(300_000)
_BUTTON_POLL_MS = const(10)
_FLUSH_ATTEMPTS = const(5)
_FAULT = "Restarted after a fault. Run hygro doctor."
_OUT_OF_MEMORY = "Restarted: out of memory. Turning the radio off leaves more free."


class Runner:
    def __init__(self, board: "Board") -> None:
        self.board = board
        # Made by the first turn, so that a failure to start is handled like any other.
        self.instrument: "Instrument | None" = None
        self._start_ms: int | None = board.ticks_ms()  # the next start, or the last until settled
        self._pause_ms = 0  # between the next failure and the start after it
        self._has_settled = False  # ever, since MicroPython started
        self._guarded = False
        self._hung = board.reset_cause == "watchdog"
        self._notice = ""  # about the last failure
        self._memory = Memory()

    def run(self) -> None:
        """Returns only on Ctrl-C."""
        try:
            while True:
                self.turn()
                settle()
        except KeyboardInterrupt:
            self.stop()

    def turn(self) -> None:
        """Do what is due, then wait until more is."""
        try:
            instrument = self.instrument or self._start()
            if instrument:
                wait_ms = instrument.step()
                due_ms = after(self.board.ticks_ms(), wait_ms)
                self._memory.tidy(instrument.ui.stale and instrument.screen_saver.on)
                wait_ms = max(between(self.board.ticks_ms(), due_ms), 0)
                self.board.wait(self._guard(instrument, wait_ms), instrument.may_sleep)
        except Exception as error:  # noqa: BLE001
            instrument = None  # or its memory could not be freed
            self._recover(error)

    def stop(self) -> None:
        """Leave the board to the REPL: no watchdog, nothing unsaved, no stale reading."""
        # Thonny sends Ctrl-C several times, and each one interrupts this too.
        for _ in range(_FLUSH_ATTEMPTS):
            try:
                self._save()
                self._show(False)
                return
            except KeyboardInterrupt:
                pass

    def _start(self) -> "Instrument | None":
        """A new instrument, once the pause after a failure is over or a button cuts it short."""
        board = self.board
        now_ms = board.ticks_ms()
        wait_ms = 0 if self._start_ms is None else between(now_ms, self._start_ms)
        if wait_ms > 0 and board.buttons.poll(now_ms) is None:
            board.serial.read()  # unread input would end every wait at once
            board.wait(_BUTTON_POLL_MS if board.buttons.busy else wait_ms, False)
            return None
        self._start_ms = now_ms
        if self._hung:
            self._hung = False
            self._record("The instrument stopped responding, and the watchdog restarted it.\n")
        from instrument.app import Instrument

        self._memory.keep_what_is_imported()
        instrument = self.instrument = Instrument(board)
        if self._notice:
            instrument.notify(self._notice)
        return instrument

    def _guard(self, instrument: "Instrument", wait_ms: int) -> int:
        """Keep the watchdog running while a log is, and return how long it allows a wait to be."""
        if self._start_ms is not None:
            left_ms = _SETTLED_MS - between(self._start_ms, self.board.ticks_ms())
            if left_ms > 0:
                return min(wait_ms, left_ms)
            self._start_ms, self._pause_ms, self._has_settled = None, 0, True
        self._set_watchdog(instrument.recorder.running and instrument.settings["watchdog"] == "on")
        if not self._guarded:
            return wait_ms
        self.board.feed_watchdog()
        return min(wait_ms, _LONGEST_GUARDED_WAIT_MS)

    def _set_watchdog(self, wanted: bool) -> None:
        # In this order, Ctrl-C between two lines never leaves it running unnoticed.
        if wanted and not self._guarded:
            self._guarded = True
            self.board.start_watchdog()
        elif self._guarded and not wanted:
            self.board.stop_watchdog()
            self._guarded = False

    def _save(self) -> None:
        self._set_watchdog(False)
        try:
            self.board.set_buzzer(False)
            self.board.set_led(False)
            if self.instrument:
                self.instrument.flush()
        except Exception:  # noqa: BLE001
            pass  # a broken instrument may fail again; what it committed earlier is safe
        try:
            if self.board.radio:
                self.board.radio.stop_all()  # or it would go on broadcasting the last reading
        except Exception:  # noqa: BLE001
            pass  # as for want of memory, which must not prevent the restart

    def _recover(self, error: Exception) -> None:
        try:
            # Saving needs memory, and the failure may have been for want of it.
            if self.instrument:
                self.instrument.ui.home()
            self._memory.tidy()
        except Exception:  # noqa: BLE001
            pass
        self._save()
        self.instrument = None
        gc.collect()
        self._record(error)
        if self._pause_ms and self._has_settled and isinstance(error, MemoryError):
            self.board.soft_reset()  # a new instrument in the same heap has failed too
        if self._pause_ms:
            self._show(True)
        self._start_ms = after(self.board.ticks_ms(), self._pause_ms)
        self._pause_ms = min(2 * self._pause_ms or 1000, _LONGEST_PAUSE_MS)

    def _record(self, cause: Exception | str) -> None:
        self._notice = _OUT_OF_MEMORY if isinstance(cause, MemoryError) else _FAULT
        try:
            text: "Any" = io.StringIO()  # the stubs lack its methods
            if isinstance(cause, str):
                text.write(cause)
            else:
                sys.print_exception(cause, text)
            print(text.getvalue(), end="")  # for a terminal, even if nothing more can be loaded
            from instrument.storage import crash

            crash.save(self.board, text.getvalue())
        except Exception:  # noqa: BLE001
            pass  # full flash or no memory must not prevent the restart

    def _show(self, failed: bool) -> None:
        try:
            from instrument.ui import standstill

            standstill.show(self.board, self.instrument and self.instrument.display, failed)
        except Exception:  # noqa: BLE001
            pass  # the display's code may be the very thing that is broken
