"""The boards the instrument runs on. Each has a declaration here: a module of constants."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.board import Board

NAMES = ("pico", "pico_w", "pico2", "esp32", "esp32_s3", "esp32_c3")


def declaration(name: str) -> "dict[str, Any]":
    """A board's constants by name. boards/pico.py says what each one means."""
    if name not in NAMES:
        raise ValueError("unknown board %s: choose from %s" % (name, ", ".join(NAMES)))
    module = _borrow(name)
    return {key: getattr(module, key) for key in dir(module) if key.isupper()}


def load() -> "Board":
    """Set up the board that the build chose, with the user's changes from /my_board.py."""
    name = _borrow("chosen").NAME
    board = _borrow("startup").start(name, declaration(name))
    for used in ("changes", "pico", "esp32"):  # the last two are the bases of other declarations
        _drop(used)
    return board


def _borrow(name: str) -> "Any":
    """One of this package's modules, which leaves RAM again once the caller lets go of it."""
    __import__("boards." + name)
    return _drop(name)


def _drop(name: str) -> "Any":
    globals().pop(name, None)
    return sys.modules.pop("boards." + name, None)
