"""Sets the instrument's clock from the computer's."""

import time
from datetime import datetime

from hygro.link.connection import Connection


def set_clock(board: Connection, when: datetime | None = None) -> str:
    """Set `when`, or else the computer's local time. Returns the time as the instrument has it."""
    if when is None:
        time.sleep(1 - time.time() % 1)  # the command takes whole seconds
        when = datetime.fromtimestamp(round(time.time()))
    return board.ask("time " + when.isoformat(timespec="seconds"))["time"]
