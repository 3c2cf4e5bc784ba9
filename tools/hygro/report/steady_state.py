"""Finds the part of a compressed-air run that ISO 8573-3 lets one declare."""

from collections import deque

import numpy as np

from hygro.report.series import Floats, Marks

STEADY_S = 20 * 60


def steady_period(
    seconds: Floats, dew_point_c: Floats, changed: Marks, accuracy_k: float
) -> slice | None:
    """The longest steady period; of equals, the latest. None spans a reading marked `changed`.

    The standard wants two consecutive readings, 20 minutes or more apart, to agree within the
    system's accuracy. A log also has the readings between them, and those must agree too: else a
    dryer that cycles would pass whenever two readings happened to meet.
    """
    times, values = seconds.tolist(), dew_point_c.tolist()
    highs: deque[int] = deque()  # the window's maximum first, then that of what follows it, ...
    lows: deque[int] = deque()
    best, best_s, start, earlier = None, 0.0, None, 0
    for now, value in enumerate(values):
        if changed[now] or np.isnan(value):
            start, earlier = None, now + bool(np.isnan(value))
            if earlier > now:
                continue
        while earlier < now and times[now] - times[earlier + 1] >= STEADY_S:
            earlier += 1
        for queue, sign in ((highs, 1), (lows, -1)):
            while queue and sign * values[queue[-1]] <= sign * value:
                queue.pop()
            queue.append(now)
            while queue[0] < earlier:
                queue.popleft()
        agree = values[highs[0]] - values[lows[0]] <= accuracy_k + 1e-9
        if not agree or times[now] - times[earlier] < STEADY_S:
            start = None
            continue
        start = earlier if start is None else start
        if times[now] - times[start] >= best_s:
            best, best_s = slice(start, now + 1), times[now] - times[start]
    return best
