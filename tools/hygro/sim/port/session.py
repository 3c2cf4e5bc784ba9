"""The MicroPython end of js/simulator.js: takes a batch of actions, and works through it."""

import sys

# A board has none of this build's extra library, so the firmware must not find it here.
sys.path.remove(".frozen")

import json  # noqa: E402

import host  # noqa: E402  # pyright: ignore[reportMissingImports]

from hygro.sim.port.actions import Actions  # noqa: E402
from hygro.sim.port.engine import Crash  # noqa: E402
from hygro.sim.port.system import traceback_text  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_take_request, _give_reply = host.request, host.reply
_actions = Actions()
_batches: "list[Iterator[None]]" = []  # two, while the bench holds a program back
_Generator = type((lambda: (yield))())


def work() -> None:
    """Do a little of the current batch, or of a new one. The reply marks its end."""
    request = _take_request()
    if request:
        _batches.append(_carry_out(json.loads(request)))
    for _ in _batches[-1]:
        return
    _batches.pop()


def _carry_out(batch: "list[list[Any]]") -> "Iterator[None]":
    results = []
    try:
        for name, *arguments in batch:
            if name.startswith("_") or not hasattr(_actions, name):
                raise ValueError(f"no such action: {name}")
            result = getattr(_actions, name)(*arguments)
            if isinstance(result, _Generator):
                result = yield from result
            results.append(result)
        reply = {"results": results}
    except Crash as crash:
        reply = {"error": crash.args[0], "action": len(results)}
    except (ValueError, TypeError) as error:
        reply = {"error": str(error), "action": len(results), "refused": True}
    except Exception as error:  # noqa: BLE001
        reply = {"error": traceback_text(error), "action": len(results)}
    _give_reply(json.dumps(reply))
