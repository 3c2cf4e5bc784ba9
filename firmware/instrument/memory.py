"""Lets code go when the heap runs short: stock MicroPython keeps all imported bytecode in RAM.

The rule: with less than RESERVE_BYTES free, forget every module that was imported inside a
function, except those that an open screen brought. Objects made from one keep working, and the
next `import` reads it from the flash again. No other file needs to know.
"""

import gc
import sys

RESERVE_BYTES = 32_000  # for what one press or command imports, and the pieces between objects

# A driver is imported only once its chip answers, and is then in use for good.
_PACKAGES = ("instrument", "humidair")


class Memory:
    """Make it after importing what is always needed, which then stays."""

    def __init__(self) -> None:
        self._always = tuple(sys.modules)
        self._brought: dict[str, int] = {}  # name: the depth of the open screen that did, or 0
        self._modules = len(sys.modules)
        self._depth = 0

    def tidy(self, depth: int) -> bool:
        """Call between steps, with the number of open screens. True if that took time."""
        if depth == self._depth and len(sys.modules) == self._modules:
            return False
        for name in sys.modules:
            if name in self._brought:
                if self._brought[name] > depth:
                    self._brought[name] = 0
            elif name not in self._always and _may_go(name):
                self._brought[name] = depth
        if _is_short():
            for name in [name for name, screen in self._brought.items() if not screen]:
                del self._brought[name]
                _forget(name)
            gc.collect()
        self._depth, self._modules = depth, len(sys.modules)
        return True


def _is_short() -> bool:
    if gc.mem_free() < RESERVE_BYTES:
        gc.collect()  # it may be only garbage
    return gc.mem_free() < RESERVE_BYTES


def _may_go(name: str) -> bool:
    is_package = hasattr(sys.modules[name], "__path__")
    return name.partition(".")[0] in _PACKAGES and not is_package


def _forget(name: str) -> None:
    sys.modules.pop(name, None)
    package, _, member = name.rpartition(".")
    if hasattr(sys.modules[package], member):
        delattr(sys.modules[package], member)
