"""Minimum, maximum, mean and trend since the last reset, in a fixed amount of memory."""

from array import array

from drivers import const
from instrument.ticks import between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.reading import Reading

POINTS = 88
_FIRST_PERIOD_MS = const(1000)
_GAP = float("nan")


class Series:
    """One quantity's means over equal periods. When it is full, the periods double."""

    def __init__(self) -> None:
        self.lowest: float | None = None
        self.highest: float | None = None
        self.points = array("f", bytes(4 * POINTS))  # NaN where there was no reading
        self.count = 0
        self.period_ms = _FIRST_PERIOD_MS
        self._elapsed_ms = self._covered_ms = 0
        self._mean = 0.0

    def add(self, value: float | None, duration_ms: int) -> None:
        if value is not None:
            if self.lowest is None or value < self.lowest:
                self.lowest = value
            if self.highest is None or value > self.highest:
                self.highest = value
        while duration_ms > 0:
            part_ms = min(duration_ms, self.period_ms - self._elapsed_ms)
            duration_ms -= part_ms
            self._elapsed_ms += part_ms
            if value is not None:
                self._covered_ms += part_ms
                self._mean += (value - self._mean) * part_ms / self._covered_ms
            if self._elapsed_ms == self.period_ms:
                self._close_period()

    def duration_ms(self) -> int:
        return self.count * self.period_ms + self._elapsed_ms

    def mean(self) -> float | None:
        """Over time, not over readings: those come less often while the screen is off."""
        weight = self._covered_ms / self.period_ms
        total = self._mean * weight
        for point in self.points[: self.count]:
            if point == point:
                total += point
                weight += 1
        return total / weight if weight else self.lowest

    def _close_period(self) -> None:
        self.points[self.count] = self._mean if self._covered_ms else _GAP
        self.count += 1
        self._elapsed_ms = self._covered_ms = 0
        if self.count == POINTS:
            self._halve()

    def _halve(self) -> None:
        points = self.points
        self.count //= 2
        self.period_ms *= 2
        for index in range(self.count):
            first, second = points[2 * index], points[2 * index + 1]
            if first != first:
                first = second
            points[index] = (first + second) / 2 if second == second else first


class History:
    """A series for each of the mode's main quantities, and for the one shown large."""

    def __init__(self) -> None:
        self.series: dict[str, Series] = {}
        self._keys: tuple[str, ...] = ()
        self._last_ms = 0

    def reset(self) -> None:
        self.series, self._keys = {}, ()

    def add(self, reading: "Reading", large_key: str, now_ms: int) -> None:
        duration_ms = between(self._last_ms, now_ms)
        self._last_ms = now_ms
        keys = reading.mode.SHOWN
        if large_key not in keys:
            keys += (large_key,)
        if keys != self._keys:
            self._track(keys)
        for key, series in self.series.items():
            value = None if reading.is_bound(key) else reading.value(key)
            # A series begins with its first reading, not with the time before it.
            series.add(value, 0 if series.lowest is None else duration_ms)

    def _track(self, keys: tuple[str, ...]) -> None:
        self._keys = keys
        self.series = {key: self.series.get(key) or Series() for key in keys}
