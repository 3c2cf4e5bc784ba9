"""The actions that run code beside the firmware, for tests and for the page."""

import gc
import math

from hygro.sim.port.core import NEVER, Reset
from hygro.sim.port.engine import Crash, Engine
from hygro.sim.port.heap import call_and_unlock
from hygro.sim.port.system import traceback_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

_LONGEST_CODE_MS = 86_400_000


def _plain(value: "Any") -> "Any":
    """The nearest thing that JSON can hold."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, (bool, int, str)):
        return value
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    try:
        items = list(value)
    except TypeError:
        return repr(value)
    return [_plain(item) for item in items]


class Inspection:
    _engine: Engine
    _names: "dict[str, Any]"

    def wait_until(self, expression: str, seconds: float) -> "Generator[None, None, bool]":
        """Wait until an expression, as for `evaluate`, is true after a turn; say if it ever is."""
        code = compile(expression, "<until>", "eval")

        def holds() -> bool:
            return bool(eval(code, self._current_names()))

        if not self._inside(lambda _: holds()):
            yield from self._engine.run(seconds * 1000, holds)
        return self._inside(lambda _: holds())

    def evaluate(self, expression: str) -> "Any":
        return self._inside(lambda names: _plain(eval(expression, names)))

    def execute(self, code: str) -> str:
        """Gives what the code printed. Names that it defines are kept."""
        console = self._engine.hardware.console
        printed = console.captured = bytearray()
        try:
            self._engine.wake()
            self._inside(lambda names: exec(code, names))
        finally:
            console.captured = None
        return printed.decode()

    def call(self, path: str, *arguments: "Any") -> "Any":
        """Call `package.module.function(engine, *arguments)`. It may be a generator."""
        module, _, name = path.rpartition(".")
        return getattr(__import__(module, None, None, [name]), name)(self._engine, *arguments)

    def heap_used(self) -> "Generator[None, None, int]":
        gc.collect()
        yield  # the collection happens out there
        return gc.mem_alloc()  # pyright: ignore[reportAttributeAccessIssue]

    def _current_names(self) -> "dict[str, Any]":
        engine = self._engine
        self._names.update(instrument=engine.instrument, runner=engine.runner, board=engine.board)
        return self._names

    def _inside(self, function: "Callable[[dict[str, Any]], Any]") -> "Any":
        engine, names = self._engine, self._current_names()
        engine.core.give_up_at_ms = engine.rig.clock.ms + _LONGEST_CODE_MS
        try:
            return call_and_unlock(function, names)
        except Reset as reset:
            return engine.follow_reset(reset.args[0])
        except (Exception, KeyboardInterrupt) as error:  # noqa: BLE001
            raise Crash(traceback_text(error))
        finally:
            engine.core.give_up_at_ms = NEVER
