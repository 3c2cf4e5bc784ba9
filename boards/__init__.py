"""The boards the instrument runs on. Each has a declaration here: a module of constants."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.board import Board

NAMES = ("pico", "pico_w", "pico2", "pico2_w", "esp32", "esp32_s3", "esp32_c3")


def declaration(name: str) -> "dict[str, Any]":
    """A board's constants by name. boards/pico.py says what each one means."""
    if name not in NAMES:
        raise ValueError("unknown board %s: choose from %s" % (name, ", ".join(NAMES)))
    module = _module(name)
    return {key: getattr(module, key) for key in dir(module) if key.isupper()}


def load() -> "Board":
    """Set up the board that the build or the simulator chose, with the changes in /my_board.py."""
    name = _module("chosen").NAME
    return _module("startup").start(name, declaration(name))


def _module(name: str) -> "Any":
    return getattr(__import__("boards." + name), name)
