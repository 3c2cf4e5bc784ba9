"""Is the reading still drifting?"""

from drivers import const
from instrument.ticks import between

_POINTS = const(9)
_JITTER_MS = const(100)  # a reading that comes this much early still closes its span


def drift_limits(setup: dict) -> tuple[int, int, int]:
    """Thousandths a minute, for the SHT's temperature, its RH and the probe.

    The RH's noise leaves 0.01 %RH a minute in a slope. The cheaper amplifiers count in 0.25 K,
    and a DS18B20 in 0.06 K.
    """
    probe = setup["probe"] or ""
    return 20, 100, 20 if probe.startswith("max31856") else 40 if probe == "ds18b20" else 100


class Steadiness:
    """Fits a line through the means of the last nine spans, on each channel given.

    The mark comes on under the limits and goes off at twice them, so that noise cannot flicker it.
    A change of `jump` limits at once is no noise, and starts it again.
    """

    def __init__(self, span_ms: int = 10_000, jump: int = 10) -> None:
        self._jump = jump
        self._span_ms = span_ms - _JITTER_MS
        self.restart()

    def restart(self) -> None:
        self.steady = False
        self._points: list[list[int]] = []  # the ticks at which a span began, then its means
        self._sums: list[int] = []
        self._count = 0
        self._opened_ms = 0

    def add(self, now_ms: int, values: tuple[int, ...], limits: tuple[int, ...]) -> None:
        if self._points and self._jumped(values, limits):
            self.restart()
        if self._count and not 0 <= between(self._opened_ms, now_ms) < self._span_ms:
            self._points.append([self._opened_ms] + [total // self._count for total in self._sums])
            del self._points[:-_POINTS]
            self._count = 0
            self._judge(limits)
        if not self._count:
            self._opened_ms = now_ms
            self._sums = [0] * len(values)
        for channel, value in enumerate(values):
            self._sums[channel] += value
        self._count += 1

    def mean(self, channel: int) -> int:
        """Of the last three spans: quieter than one reading, fresher than the whole window."""
        recent = self._points[-3:]
        return sum(point[1 + channel] for point in recent) // len(recent)

    def _jumped(self, values: tuple[int, ...], limits: tuple[int, ...]) -> bool:
        last = self._points[-1]
        for channel, value in enumerate(values):
            if abs(value - last[1 + channel]) > self._jump * limits[channel]:
                return True
        return False

    def _judge(self, limits: tuple[int, ...]) -> None:
        points = self._points
        if len(points) < _POINTS:
            return
        slack = 2 if self.steady else 1
        self.steady = False
        first = points[0]
        seconds = [between(first[0], point[0]) // 1000 for point in points]
        total = sum(seconds)
        for channel, limit in enumerate(limits, 1):
            moment = spread = lowest = highest = 0
            for point, second in zip(points, seconds):
                change = point[channel] - first[channel]
                from_middle = _POINTS * second - total  # times _POINTS, to stay whole
                moment += from_middle * change
                spread += from_middle * second
                lowest, highest = min(lowest, change), max(highest, change)
            # At the top of a hump the fitted line is level too, so the range counts as well.
            if (
                60 * abs(moment) >= slack * limit * spread
                or 60 * (highest - lowest) >= 2 * slack * limit * seconds[-1]
            ):
                return
        self.steady = True
