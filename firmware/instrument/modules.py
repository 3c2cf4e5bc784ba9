"""Load code when it is needed and let it go afterwards: on the board, bytecode lives in RAM.

A build puts `instrument.parts` in this module's place.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

loaded = sys.modules


def load(name: str) -> "Any":
    __import__(name)
    return sys.modules[name]


def forget(name: str) -> None:
    """Free a module, if it is loaded. Objects made from it keep working until they are dropped."""
    # A computer has the room, and would only be slow to import it again.
    if sys.implementation.name == "micropython" and sys.modules.pop(name, None):
        package, _, member = name.rpartition(".")
        if hasattr(sys.modules.get(package), member):
            delattr(sys.modules[package], member)


def readable(traceback: str) -> str:
    """Here it already names the source's modules and lines."""
    return traceback
