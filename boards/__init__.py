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
    return _read(name)


def load() -> "Board":
    """Set up the board that the build chose, with the user's changes from /my_board.py."""
    name = _read("chosen")["NAME"]
    wiring = declaration(name)
    problems = []
    try:
        my_board = __import__("my_board")
        from boards.changes import apply

        apply(wiring, my_board)
    except Exception as error:  # noqa: BLE001 - whatever that file holds, the board must start
        if not (isinstance(error, ImportError) and "'my_board'" in str(error)):
            problems.append("my_board.py ignored: %s" % error)
    if wiring["PORT"] == "rp2":
        from boards.port_rp2 import Rp2Board

        return Rp2Board(name, wiring, problems)
    from boards.port_esp32 import Esp32Board

    return Esp32Board(name, wiring, problems)


def _read(name: str) -> "dict[str, Any]":
    """The constants of one of this package's modules, which is then dropped to save RAM."""
    __import__("boards." + name)
    module = sys.modules.pop("boards." + name)
    globals().pop(name, None)
    return {key: getattr(module, key) for key in dir(module) if key.isupper()}
