"""Code that an instrument may never need stays on flash until it does."""

import humidair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def on_demand(name: str) -> "Any":
    """A module of this package. On the board an `import` statement is slow even the second time."""
    return getattr(humidair, name, None) or getattr(__import__("humidair." + name), name)
