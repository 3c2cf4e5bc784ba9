"""ISO 8573-3: two readings 20 minutes or more apart must agree within the system's accuracy.

So must all those between them here, or a swing that came back would pass for steady.
"""

from array import array

from drivers import const
from instrument.ticks import between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading

_APART_MS = const(20 * 60_000)
_KEEP_EVERY_MS = const(60_000)
_BOUND_ACCURACY_K = const(2)  # the best that the standard credits a capacitive sensor with


class SteadyState:
    def __init__(self) -> None:
        self.minutes_left = _APART_MS // 60_000
        self._accuracy_k = 0.0
        self._ticks: list[int] = []
        self._lowest_c = array("f")  # of the minute that began at each of those ticks
        self._highest_c = array("f")

    def is_met(self, reading: "Reading", now_ms: int) -> bool:
        """Call with every reading."""
        ticks, dew_point_c = self._ticks, reading.value("pressure_dew_point_c")
        if dew_point_c is None:
            self.__init__()
            return False
        if not ticks or between(ticks[-1], now_ms) >= _KEEP_EVERY_MS:
            ticks.append(now_ms)
            self._lowest_c.append(dew_point_c)
            self._highest_c.append(dew_point_c)
            while len(ticks) > 1 and between(ticks[1], now_ms) >= _APART_MS:
                del ticks[0]
                self._lowest_c, self._highest_c = self._lowest_c[1:], self._highest_c[1:]
            self._accuracy_k = reading.uncertainty("pressure_dew_point_c") or _BOUND_ACCURACY_K
        self._lowest_c[-1] = min(self._lowest_c[-1], dew_point_c)
        self._highest_c[-1] = max(self._highest_c[-1], dew_point_c)
        left_ms = _APART_MS - between(ticks[0], now_ms)
        self.minutes_left = max(0, (left_ms + 59_999) // 60_000)
        return left_ms <= 0 and max(self._highest_c) - min(self._lowest_c) <= self._accuracy_k
