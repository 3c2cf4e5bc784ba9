"""Code that an instrument may never need stays on flash until it does."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def on_demand(name: str) -> "Any":
    """An `import` statement would do, but on the board it allocates and takes 0.4 ms every time."""
    if name not in sys.modules:
        __import__(name)
    return sys.modules[name]
