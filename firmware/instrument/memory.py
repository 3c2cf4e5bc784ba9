"""Lets code go when the heap runs short: stock MicroPython keeps all imported bytecode in RAM.

The rule: with less than a reserve free, or only small pieces, forget all that was imported inside
a function. What an open screen or another object uses stays until that is gone, and the next
`import` reads the module from the flash again. No other file needs to know.

Objects never move, and some of what loading leaves stays for good. Made amid much garbage, that
would cut the heap into pieces too short to use. So while code loads, garbage is collected early.
"""

import gc
import sys

from drivers import const
from instrument import archive

_SMALL_HEAP_BYTES = const(200_000)
# The reserve is for what one press or command imports, and the pieces between objects.
_RESERVE_BYTES = const(28_000)
_TABLES_BYTES = const(12_000)  # more of it, where the tables are let go too
_PIECE_BYTES = const(4096)  # of it, for an open file and a batch of the log
# Allocated between two collections while code loads. Otherwise it is three times as much.
_GARBAGE_BYTES = const(40_000)
_SMALL_HEAP_GARBAGE_BYTES = const(8000)

# A driver is imported only once its chip answers, and is then in use for good.
_PACKAGES = ("instrument.", "humidair.", "boards.")
# Most screens need one of these, and they are slow to load. They stay where there is room.
_TABLES = ("humidair.quantities", "humidair.units", "instrument.storage.settings_table")


class Memory:
    def __init__(self) -> None:
        gc.collect()  # or the garbage of the start would make a large heap look small
        self._is_small = gc.mem_free() < _SMALL_HEAP_BYTES
        # Sources are compiled in the heap, and load without warning.
        self._has_room = archive.is_mounted() and not self._is_small
        self._garbage_bytes = _SMALL_HEAP_GARBAGE_BYTES if self._is_small else _GARBAGE_BYTES
        self._always: tuple[str, ...] = ()
        self._loaded = 0
        self._picture_was_due = False
        self._expect_code()
        archive.before_loading = self._expect_code

    def keep_what_is_imported(self) -> None:
        """Call after importing what is always needed."""
        names = tuple(name for name in sys.modules if not name.startswith("boards."))
        self._always = self._always or names + (_TABLES if self._has_room else ())

    def tidy(self, picture_is_due: bool = False) -> None:
        """Call between steps. It may take 0.1 s."""
        has_drawn = self._picture_was_due and not picture_is_due
        self._picture_was_due = picture_is_due
        has_loaded = self._always and _count_loaded() != self._loaded
        if not (has_drawn or has_loaded) or (picture_is_due and not self._is_small):
            return
        reserve_bytes = _RESERVE_BYTES + (0 if self._has_room else _TABLES_BYTES)
        if has_loaded or gc.mem_free() < reserve_bytes:
            gc.collect()  # now the user is looking; in the next press they would be waiting
        if has_loaded and _is_short(reserve_bytes):
            for name in [name for name in sys.modules if name not in self._always]:
                _forget(name)
            archive.fetched.clear()
            gc.collect()
        self._loaded = _count_loaded()
        if archive.is_mounted():
            gc.threshold(3 * self._garbage_bytes)

    def _expect_code(self) -> None:
        gc.threshold(self._garbage_bytes)


def settle() -> tuple:
    """Allocate one block, which saves 5 ms a reading. Call it from the outermost loop.

    MicroPython searches its heap from the lowest block that was freed, and only allocating a
    single block moves that start. The frame of a step would hold it back for ever.
    """
    return (gc,)


def _count_loaded() -> int:
    return len(sys.modules) + len(archive.fetched)


def _is_short(reserve_bytes: int) -> bool:
    if gc.mem_free() < reserve_bytes:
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
