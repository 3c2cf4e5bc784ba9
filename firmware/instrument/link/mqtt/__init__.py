"""Publishing to an MQTT broker. docs/radio.md describes the topics.

Whatever has to wait for the network is a generator, which yields the milliseconds until it
should go on. So it reads like blocking code, and the instrument works in between.
"""

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

CERTIFICATE = "network-ca.der"  # the file of the authority that signed the broker's

_QUICK_POLLS = const(20)
_QUICK_POLL_MS = const(10)
_POLL_MS = const(100)


class Failure(Exception):
    """The argument is a sentence for the user."""


def until(attempt: "Callable[[], Any]", patience_ms: int) -> "Generator[int, None, Any]":
    """The first result that is neither None nor False; or None, if none comes in time."""
    for poll in range(_QUICK_POLLS + patience_ms // _POLL_MS):
        result = attempt()
        if result is not None and result is not False:
            return result
        yield _QUICK_POLL_MS if poll < _QUICK_POLLS else _POLL_MS
    return None
