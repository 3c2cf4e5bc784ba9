"""Is the reading still drifting? And, for compressed air, has it held for 20 minutes?"""

from instrument.ticks import between

# Drift a minute, in thousandths, for the SHT's temperature, its RH and the thermocouple.
# The SHT's noise is 0.03 %RH, which leaves about 0.01 %RH a minute in a slope over this window.
LIMITS = (20, 100, 20)
COARSE_PROBE_LIMIT = 100  # for amplifiers that count in steps of 0.25 K

_POINTS = 9
_JUMP = 10  # a change of this many limits at once is no noise: start again
_STEADY_STATE_MS = 20 * 60_000
_HISTORY_EVERY_MS = 60_000


class Steadiness:
    """Fits a line through the means of the last nine spans, on each channel given.

    The mark comes on under the limits and goes off at twice them, so that noise cannot flicker it.
    """

    def __init__(self, span_ms: int = 10_000) -> None:
        self._span_ms = span_ms
        self.restart()

    def restart(self) -> None:
        self.steady = False
        self._points: list[tuple[int, list[float]]] = []  # ticks, and each channel's mean
        self._sums: list[int] = []
        self._count = 0
        self._opened_ms = 0

    def add(self, now_ms: int, values: tuple[int, ...], limits: tuple[int, ...]) -> None:
        if self._points and self._jumped(values, limits):
            self.restart()
        if self._count and not 0 <= between(self._opened_ms, now_ms) < self._span_ms:
            self._points.append((self._opened_ms, [total / self._count for total in self._sums]))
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
        return round(sum(means[channel] for _, means in recent) / len(recent))

    def _jumped(self, values: tuple[int, ...], limits: tuple[int, ...]) -> bool:
        last = self._points[-1][1]
        for channel, value in enumerate(values):
            if abs(value - last[channel]) > _JUMP * limits[channel]:
                return True
        return False

    def _judge(self, limits: tuple[int, ...]) -> None:
        points = self._points
        if len(points) < _POINTS:
            return
        minutes = [between(points[0][0], ticks) / 60_000 for ticks, _ in points]
        middle = sum(minutes) / _POINTS
        minutes = [minute - middle for minute in minutes]
        spread = sum(minute * minute for minute in minutes)
        slack = 2 if self.steady else 1
        self.steady = False
        for channel, limit in enumerate(limits):
            changes = [means[channel] - points[0][1][channel] for _, means in points]
            slope = sum(minute * change for minute, change in zip(minutes, changes)) / spread
            # At the top of a hump the fitted line is level too, so the range counts as well.
            swing = (max(changes) - min(changes)) / (minutes[-1] - minutes[0])
            if abs(slope) >= limit * slack or swing >= 2 * limit * slack:
                return
        self.steady = True


class SteadyState:
    """ISO 8573-3: two readings 20 minutes or more apart agree within the system's accuracy."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self.met = False
        self.minutes_left = _STEADY_STATE_MS // 60_000
        self._history: list[tuple[int, float]] = []

    def is_due(self, now_ms: int) -> bool:
        return not self._history or between(self._history[-1][0], now_ms) >= _HISTORY_EVERY_MS

    def add(self, now_ms: int, dew_point_c: float, accuracy_k: float) -> None:
        history = self._history
        history.append((now_ms, dew_point_c))
        while len(history) > 1 and between(history[1][0], now_ms) >= _STEADY_STATE_MS:
            del history[0]
        left_ms = _STEADY_STATE_MS - between(history[0][0], now_ms)
        self.minutes_left = max(0, (left_ms + 59_999) // 60_000)
        self.met = left_ms <= 0 and abs(dew_point_c - history[0][1]) <= accuracy_k
