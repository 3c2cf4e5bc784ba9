"""An exception that reaches JavaScript while the heap is locked hangs the interpreter."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def call_and_unlock(function: "Callable[..., Any]", *arguments: "Any") -> "Any":
    try:
        return function(*arguments)
    finally:
        micropython.heap_lock()  # unlocking a heap that is not locked would corrupt the count
        while micropython.heap_unlock():
            pass
