"""What the page does to the board itself: its serial line, its files, and students' programs.

A program does not pause by itself, as the firmware does between its turns. So when one has used
up the time that it was given, the whole interpreter is suspended: see scripts/worker/machine.js.
"""

# pyright: reportMissingImports=false

import binascii
import sys

import page
from utime import time as suspend  # the built-in one, whose way out to JavaScript is taken over

from hygro.sim.page.bridge.library import Library
from hygro.sim.port import system
from hygro.sim.port.engine import AT_REPL, HUNG, RUNNING, STARTING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.port.engine import Engine

_MAIN = "/main.py"
_CTRL_C = b"\x03"
_OLD_NAMES = ("errno", "machine", "os", "select", "sys", "time")  # utime, as in older tutorials


class _TakenOver(BaseException):
    """Leaves a changed main.py where it starts the runner, which is the argument."""


def open_board(engine: "Engine", boot: bool) -> None:
    """Without `boot` it starts at the prompt, whatever main.py holds."""
    hardware, output = engine.hardware, page.output
    Library(hardware.flash)
    sys.path.insert(0, "")
    sys.modules.update({"u" + name: sys.modules[name] for name in _OLD_NAMES})
    hardware.flash.on_change = page.flashChanged
    hardware.console.deliver = lambda data: output(binascii.b2a_base64(data).decode())
    engine.core.hold_back = lambda spent_ms: _hold_back(engine, spent_ms)
    engine.start_main = lambda: _start_main(engine)
    if boot:
        engine.state = STARTING
    else:
        system.forget_firmware()
        engine.repl.greet()


def write(engine: "Engine", text: str) -> None:
    engine.hardware.receive(text.encode(), engine.state == RUNNING or page.held())


def interrupt(engine: "Engine") -> None:
    """Ctrl-C, which gets through even to a board that is asleep, hung or about to start."""
    engine.repl.raw, engine.repl.next_file = False, None
    if engine.state in (STARTING, HUNG):
        engine.state = AT_REPL
    engine.hardware.console.receive(_CTRL_C, engine.state == RUNNING or page.held())


def restart(engine: "Engine", cause: str) -> None:
    if not page.held():  # the page stops a program first
        engine.reset(cause)


def run_file(engine: "Engine", path: str) -> None:
    """From the prompt. What the file imports is read anew."""
    system.forget_firmware()
    engine.repl.next_file = path


def save_file(engine: "Engine", path: str, base64: str) -> None:
    flash, data = engine.hardware.flash, binascii.a2b_base64(base64)
    try:
        flash.check_room(0, len(data))
        flash.put(path, data)
    except OSError:
        raise ValueError(f"{path[1:]} does not fit in the flash. Erase a log, or another file.")


def remove_file(engine: "Engine", path: str) -> None:
    if engine.hardware.flash.has(path):
        engine.hardware.flash.remove(path)


def _hold_back(engine: "Engine", spent_ms: float) -> None:
    """Live through what was just spent again, at the pace at which the page lets time pass."""
    core, clock, console = engine.core, engine.core.clock, engine.hardware.console
    end_ms = clock.ms
    clock.ms -= spent_ms
    while not console.interrupted:
        if end_ms < core.pause_at_ms:
            clock.ms = max(clock.ms, end_ms)
            core.give_up_at_ms = core.pause_at_ms
            return
        clock.ms = max(clock.ms, core.pause_at_ms)
        suspend()
        core.pause_at_ms = clock.ms + page.grantedMs()
    console.interrupted = False
    raise KeyboardInterrupt


def _start_main(engine: "Engine") -> None:
    if not engine.hardware.flash.has(_MAIN):
        engine.import_main()
        return
    engine.core.start_program(0)
    with open(_MAIN, "rb") as file:
        starts_firmware = b"Runner" in file.read()
    if starts_firmware:
        _run_until_the_runner(engine)
    else:
        engine.repl.run_file(_MAIN)
    if engine.state != RUNNING:
        engine.repl.greet()


def _run_until_the_runner(engine: "Engine") -> None:
    """Left to loop by itself, the firmware would never have its garbage collected."""
    from instrument.runner import Runner

    def take_over(self: Runner) -> None:
        raise _TakenOver(self)

    own_run, Runner.run = Runner.run, take_over
    try:
        engine.repl.run_file(_MAIN)
    except _TakenOver as taken:
        engine.adopt(taken.args[0])
    finally:
        Runner.run = own_run
