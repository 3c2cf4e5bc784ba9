"""The screen of an instrument that is not running, in place of its last, stale reading."""

import framebuf

from instrument.ui.display import Display

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from boards.board import Board

_SETTINGS: "Any" = {"display_chip": "auto"}  # all that a Display asks for
_STOPPED = ("Stopped.", "Reset or Ctrl-D", "starts it again.")
_FAILED = ("Software fault.", "Run hygro doctor", "Any key: retry.")


def show(board: "Board", display: Display | None, failed: bool) -> None:
    """In MicroPython's built-in font, since the instrument's own screens may be what failed."""
    display = display or Display(board, _SETTINGS)
    canvas = framebuf.FrameBuffer(display.buffer, 128, 64, framebuf.MONO_VLSB)
    canvas.fill(0)
    for row, line in enumerate(_FAILED if failed else _STOPPED):
        canvas.text(line, 64 - 4 * len(line), 10 + 18 * row, 1)
    display.step(board.ticks_ms())
    display.set_power(True)
    display.show()
