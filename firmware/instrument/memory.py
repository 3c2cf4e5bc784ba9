"""Lets code go when the heap runs short: stock MicroPython keeps all imported bytecode in RAM.

The rule: with less than RESERVE_BYTES free, or only small pieces, forget all that was imported
inside a function. What an open screen or another object uses stays until that is gone, and the
next `import` reads the module from the flash again. No other file needs to know.
"""

import gc
import sys

from drivers import const
from instrument.archive import fetched

RESERVE_BYTES = 40_000  # for what one press or command imports, and the pieces between objects
_PIECE_BYTES = const(4096)  # of it, for an open file and a batch of the log
_SMALL_HEAP_BYTES = const(200_000)
_GARBAGE_BYTES = const(8000)
_LARGE_GARBAGE_BYTES = const(40_000)

# A driver is imported only once its chip answers, and is then in use for good.
_PACKAGES = ("instrument.", "humidair.", "boards.")


def keep_compact() -> bool:
    """Objects never move, so those made amid much garbage cut a heap into pieces too short to use.

    It is therefore collected early, which costs time, and a small one often. True if it is small.
    """
    gc.collect()  # or the garbage of the start would make a large heap look small
    is_small = gc.mem_free() < _SMALL_HEAP_BYTES
    gc.threshold(_GARBAGE_BYTES if is_small else _LARGE_GARBAGE_BYTES)
    return is_small


class Memory:
    """Make it after importing what is always needed, which then stays."""

    def __init__(self) -> None:
        self._always = tuple(name for name in sys.modules if not name.startswith("boards."))
        self._loaded = 0

    def tidy(self) -> bool:
        """Call between steps. True if that took time."""
        if len(sys.modules) + len(fetched) == self._loaded:
            return False
        if _is_short():
            for name in [name for name in sys.modules if name not in self._always]:
                _forget(name)
            fetched.clear()
            gc.collect()
        self._loaded = len(sys.modules) + len(fetched)
        return True


def _is_short() -> bool:
    if gc.mem_free() < RESERVE_BYTES:
        gc.collect()  # it may be only garbage
        if gc.mem_free() < RESERVE_BYTES:
            return True
    try:
        bytearray(_PIECE_BYTES)
    except MemoryError:
        return True
    return False


def _forget(name: str) -> None:
    is_package = hasattr(sys.modules[name], "__path__")
    if not is_package and any(map(name.startswith, _PACKAGES)):
        del sys.modules[name]
        package, _, member = name.rpartition(".")
        if hasattr(sys.modules[package], member):
            delattr(sys.modules[package], member)
