"""A small REPL for the simulated serial line: the friendly one, and the raw one for mpremote."""

import builtins

from hygro.sim.port.core import NEVER, Reset
from hygro.sim.port.heap import call_and_unlock
from hygro.sim.port.system import board_traceback

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.port.hardware import Hardware

_CTRL_A, _CTRL_B, _CTRL_C, _CTRL_D, _CTRL_E = 1, 2, 3, 4, 5
_BACKSPACES = (8, 127)
_RAW_BANNER = "raw REPL; CTRL-B to exit\n>"
_RAW_PASTE = b"\x05A"
_BLOCKS = ("if", "while", "for", "try", "with", "def", "class")
# Except on the bench, nothing can be typed while a statement runs,
# so an endless loop gets its Ctrl-C from us.
_LONGEST_STATEMENT_MS = 30_000


class Repl:
    def __init__(self, hardware: "Hardware") -> None:
        self.raw = False
        self.names: "dict[str, Any]" = {}
        self.next_file: "str | None" = None  # to be run before anything that is typed
        self._core = hardware.core
        self._console = hardware.console
        self._say = hardware.console.write_text
        title = hardware.declaration["TITLE"]
        self._banner = f'MicroPython on a simulated {title}\nType "help()" for more information.\n'
        self._typed = bytearray()
        self._pasting = False
        self._previous = 0
        builtins.__repl_print__ = self._show  # pyright: ignore[reportAttributeAccessIssue]

    def greet(self) -> None:
        self._say(_RAW_BANNER if self.raw else self._banner)
        self._prompt()

    def work(self) -> None:
        """Deal with all that has been typed."""
        if self.next_file:
            path, self.next_file = self.next_file, None
            self._say(f"# {path}\n")
            self.run_file(path)
            self._prompt()
        while self._console.waiting_bytes:
            (byte,) = self._console.read(1)
            previous, self._previous = self._previous, byte
            if byte == _CTRL_A and self.raw and self._typed == _RAW_PASTE:
                self._typed = bytearray()
                self._say("R\x00")  # understood, and not supported
            elif byte in (_CTRL_A, _CTRL_B):
                self.raw = byte == _CTRL_A
                self._say("\n")
                self.greet()
            elif byte == _CTRL_C:
                self._say("" if self.raw else "\n")
                self._prompt()
            elif byte == _CTRL_D:
                self._end_of_text()
            elif self.raw:
                self._typed.append(byte)
            elif byte != 10 or previous != 13:
                self._edit(byte)

    def run_file(self, path: str) -> None:
        """As the main program. The names that it defines stay for the prompt."""
        self.names = {"__name__": "__main__"}
        with open(path, "rb") as file:
            source = file.read()
        try:
            self._say(self._run(source, path, "exec"))
        except SystemExit:
            pass

    def _prompt(self) -> None:
        self._typed, self._pasting = bytearray(), False
        self._say("" if self.raw else ">>> ")

    def _end_of_text(self) -> None:
        self._say("OK" if self.raw else "\n")
        if not self._typed:
            self._say("\nMPY: soft reboot\n" if self.raw else "MPY: soft reboot\n")
            raise Reset("soft")
        failure = self._run_typed("exec")
        self._say(f"\x04{failure}\x04>" if self.raw else failure)
        self._prompt()

    def _edit(self, byte: int) -> None:
        typed = self._typed
        if byte == _CTRL_E and not typed:
            self._pasting = True
            self._say("\npaste mode; Ctrl-C to cancel, Ctrl-D to finish\n=== ")
        elif byte in _BACKSPACES:
            if typed and typed[-1] != 10:
                self._typed = typed[:-1]
                self._say("\b \b")
        elif byte in (10, 13):
            if self._pasting or self._unfinished():
                typed.append(10)
                self._say("\n=== " if self._pasting else "\n... ")
                return
            self._say("\n")
            self._say(self._run_typed("single") if typed.strip() else "")
            self._prompt()
        elif byte >= 32 or byte == 9:
            typed.append(byte)
            self._console.write(bytes((byte,)))

    def _unfinished(self) -> bool:
        """A block, or an open bracket, goes on until an empty line."""
        typed = bytes(self._typed)
        if not typed.split(b"\n")[-1].strip():
            return False
        first_word = typed.replace(b":", b" ").split(b" ")[0]
        depth = sum((byte in b"([{") - (byte in b")]}") for byte in typed)
        return depth > 0 or any(first_word == word.encode() for word in _BLOCKS)

    def _run_typed(self, mode: str) -> str:
        if self._previous == 13 and self._console.peek() == b"\n":
            self._console.read(1)  # or input() would take it for an empty line
        try:
            return self._run(bytes(self._typed), "<stdin>", mode)
        except SystemExit:
            raise Reset("soft")

    def _run(self, source: bytes, name: str, mode: str) -> str:
        """Gives the traceback, if there is one."""
        core = self._core
        core.start_program(_LONGEST_STATEMENT_MS)
        try:
            call_and_unlock(exec, compile(source.decode(), name, mode), self.names)
        except (Exception, KeyboardInterrupt) as error:  # noqa: BLE001
            return board_traceback(error)
        finally:
            core.give_up_at_ms = NEVER
        return ""

    def _show(self, value: "Any") -> None:
        if value is not None:
            self.names["_"] = value
            self._say(repr(value) + "\n")
