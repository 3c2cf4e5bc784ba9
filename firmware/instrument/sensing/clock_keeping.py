"""Setting the time, and keeping the clock with the DS3231. Loaded on demand."""

from drivers.ds3231 import DS3231

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.sensing.clock import Clock

_SLEW_MS = 250  # the most that one check moves the count: too little to skip a logged second
_JUMP_MS = 2000  # a larger difference is not drift, and moves the origin instead
_EARLIEST = 1_704_067_200  # 2024: boards that have lost the time say 2000 or 2021
_LATEST = 4_102_444_799  # the end of 2099, which is the DS3231's last year


def set_time(clock: "Clock", board: "Board", unix_s: int) -> None:
    if not _EARLIEST <= unix_s <= _LATEST:
        raise ValueError("the year must be from 2024 to 2099")
    board.set_clock(unix_s)
    try:
        _chip(board).write(unix_s)
        clock.source = "DS3231"
    except OSError:
        clock.source = "board"
    clock.origin = unix_s - clock.uptime_s(board.ticks_ms())


def check(clock: "Clock", board: "Board") -> None:
    clock.source = None if clock.origin is None else "board"
    chip_s = _read_chip(board)
    if chip_s is not None:
        _follow(clock, board, chip_s)
    clock.flush()


def _follow(clock: "Clock", board: "Board", chip_s: int) -> None:
    """Keep within a second of the DS3231, whose oscillator is far better than the board's."""
    now_ms = board.ticks_ms()
    if clock.origin is not None:
        clock.source = "DS3231"
        # The chip tells whole seconds, so being up to 999 ms past its time is no error.
        ahead_ms = -clock.ms_until(chip_s - clock.origin, now_ms)
        error_ms = ahead_ms - max(0, min(ahead_ms, 999))
        if abs(error_ms) < _JUMP_MS:
            clock.hold_back(max(-_SLEW_MS, min(error_ms, _SLEW_MS)))
            return
    # Its data has no checksum, so a jump needs a second opinion.
    if _read_chip(board) in (chip_s, chip_s + 1):
        clock.origin, clock.source = chip_s - clock.uptime_s(now_ms), "DS3231"


def _read_chip(board: "Board") -> int | None:
    try:
        unix_s = _chip(board).read()
    except OSError:
        return None
    return unix_s if unix_s is not None and unix_s >= _EARLIEST else None


def _chip(board: "Board") -> DS3231:
    if not board.i2c_ready():
        raise OSError("the bus is stuck")
    return DS3231(board.i2c)
