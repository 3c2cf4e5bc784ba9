"""Load code when it is needed and let it go afterwards: on the board, bytecode lives in RAM."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    __import__(name)
    return sys.modules[name]


def forget(name: str) -> None:
    """Free a module, if it is loaded. Objects made from it keep working until they are dropped."""
    if sys.modules.pop(name, None):
        package, _, member = name.rpartition(".")
        if hasattr(sys.modules.get(package), member):
            delattr(sys.modules[package], member)
