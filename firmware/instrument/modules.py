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
    # A computer has the room, and would only be slow to import it again.
    if sys.implementation.name == "micropython" and sys.modules.pop(name, None):
        package, _, member = name.rpartition(".")
        if hasattr(sys.modules.get(package), member):
            delattr(sys.modules[package], member)


class Borrowing:
    """Frees the modules imported since it was made, on `release` or at the end of a `with`.

    Given prefixes, it leaves alone the modules whose names start otherwise.
    """

    def __init__(self, *prefixes: str) -> None:
        self._prefixes = prefixes or ("instrument.", "humidair.")
        self._before = set(sys.modules)

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self.release()

    def release(self, *kept: str) -> None:
        for name in list(sys.modules):
            if name not in self._before and name not in kept:
                for prefix in self._prefixes:
                    if name.startswith(prefix):
                        forget(name)
