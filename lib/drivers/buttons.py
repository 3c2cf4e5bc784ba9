"""Push buttons to ground, debounced, with auto-repeat."""

from drivers import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from drivers.buses import Input

UP, DOWN, OK, BACK = 0, 1, 2, 3
REPEAT = 4  # added to the key while it is held

_SETTLE_MS = const(20)
_FIRST_REPEAT_MS = const(400)
_REPEAT_MS = const(100)
_SUSPECT_MS = const(5000)
_STUCK_MS = const(60_000)
_TICKS_MASK = const((1 << 30) - 1)


class Buttons:
    """A press counts at its first edge; the bouncing that follows is then ignored.

    A button that is down at the start, or for a whole minute, is taken to be stuck. It is
    ignored until it comes up, so that it neither floods the screens nor keeps the board awake.
    """

    def __init__(self, pins: "Sequence[Input]") -> None:
        self.busy = False  # while True, poll again within 10 ms
        self._pins = pins
        # These three hold one bit a key.
        self._down = self._read()
        self._noticed = 0  # went down since the last poll, and may be up again
        self._bouncing = 0
        self._changed_at = 0
        self._key = None  # the one that repeats
        self._pressed_at = 0
        self._repeat_after_ms = 0

    def notice(self, _pin: object) -> None:
        """For the pins' interrupt: keeps a press that is over before the next poll."""
        self._noticed |= self._read() & ~(self._down | self._bouncing)

    def stuck(self, key: int) -> bool:
        """Whether it has been down for longer than a press explains."""
        pressed = key == self._key and self._repeat_after_ms < _SUSPECT_MS
        return not pressed and bool(self._down & self._read() & 1 << key)

    def changed(self) -> bool:
        """Whether `poll` has something new to look at."""
        return not self._bouncing and (self._read() | self._noticed) != self._down

    def poll(self, now_ms: int) -> int | None:
        """The next event, if there is one: a key, or `key | REPEAT`."""
        if self._bouncing and (now_ms - self._changed_at) & _TICKS_MASK < _SETTLE_MS:
            return None
        self._bouncing = 0
        change = (self._read() | self._noticed) ^ self._down
        event = self._follow(change, now_ms) if change else self._repeat(now_ms)
        self.busy = bool(self._bouncing) or self._key is not None
        return event

    def _follow(self, change: int, now_ms: int) -> int | None:
        key = 0
        while not change & 1 << key:
            key += 1
        bit = 1 << key
        self._bouncing = bit
        self._changed_at = now_ms
        self._down ^= bit
        self._noticed &= ~bit
        if self._down & bit:
            self._key = key
            self._pressed_at = now_ms
            self._repeat_after_ms = _FIRST_REPEAT_MS
            return key
        if key == self._key:
            self._key = None
        return None

    def _repeat(self, now_ms: int) -> int | None:
        if self._key is None:
            return None
        held_ms = (now_ms - self._pressed_at) & _TICKS_MASK
        if held_ms >= _STUCK_MS:
            self._key = None
        elif held_ms >= self._repeat_after_ms:
            # Stay on the beat, but do not make up for repeats missed while the board was busy.
            self._repeat_after_ms = held_ms - held_ms % _REPEAT_MS + _REPEAT_MS
            return self._key | REPEAT
        return None

    def _read(self) -> int:
        down = 0
        bit = 1
        for pin in self._pins:
            if not pin.value():
                down |= bit
            bit <<= 1
        return down
