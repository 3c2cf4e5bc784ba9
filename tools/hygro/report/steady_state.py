"""Decides whether a compressed-air run was steady, as ISO 8573-3 requires before declaring it.

The standard wants two readings, 20 minutes or more apart, to agree within the system's accuracy.
A log also has the readings between and after them, and all must agree: else a dryer that cycles,
drifts or fails would be declared from its best 20 minutes.
"""

import numpy as np

from hygro.errors import UserError
from hygro.report.gaps import Floats
from hygro.report.series import Series, duration_text
from hygro.report.shown import temperature_text

STEADY_S = 20 * 60
DEW_POINT = "pressure_dew_point_c"
CHOOSE = "or choose a period with --from and --to"
_LEAST_APPROACH = 0.1  # of the distance left, in 20 minutes: anything slower is a drift
SHORT_GAP_S = 5 * 60


def steady_part(run: Series, accuracy_k: float) -> Series:
    """The run without the settling at its start. Raises UserError if the rest was not steady."""
    seconds, values = run.position, run.values[DEW_POINT]
    lasted_s = seconds[-1] - seconds[0]
    if lasted_s < STEADY_S:
        raise UserError(
            f"the run never reached steady state: it lasted {duration_text(lasted_s)}, from "
            f"{run.when(0)}, and 20 minutes are needed; measure for longer"
        )
    spread = np.maximum.accumulate(values[::-1]) - np.minimum.accumulate(values[::-1])
    start = int(np.count_nonzero(spread > accuracy_k + 1e-9))  # from here on, all agree
    latest = int(np.searchsorted(seconds, seconds[-1] - STEADY_S, "right")) - 1
    if start > latest:
        raise _unsteady(run, accuracy_k, "it was still changing at the end")
    if start:
        level = float(np.median(values[latest:]))
        distance = (values - level) * np.sign(values[start - 1] - level)
        if reason := _why_not_settling(seconds, distance, start, latest, accuracy_k):
            raise _unsteady(run, accuracy_k, reason)
        # The tail of the settling would bias the mean. It may take as long again as the rest did.
        arrived = start + int(np.argmax(distance[start:] <= accuracy_k / 4))
        start = min(arrived, latest, int(np.searchsorted(seconds, 2 * seconds[start] - seconds[0])))
    _check_gaps(run, start)
    return run.part(slice(start, None))


def _why_not_settling(
    seconds: Floats, distance: Floats, start: int, latest: int, accuracy_k: float
) -> str | None:
    """Settling comes from one side, keeps closing in on the final level, and levels off there."""
    before, nearest = distance[:start], np.minimum.accumulate(distance[:start])
    if nearest[-1] < distance[start:].min() or (before - nearest > accuracy_k).any():
        return "it came and went, which settling does not"
    half = min(latest, int(np.searchsorted(seconds, (seconds[start] + seconds[-1]) / 2)))
    slope = np.polyfit(seconds[half:] - seconds[half], distance[half:], 1)[0]
    if -slope * (seconds[-1] - seconds[0]) > accuracy_k:
        return f"it was still drifting by {-slope * 3600:.2g} K an hour at the end"
    later = np.searchsorted(seconds, seconds[:start] + STEADY_S)
    compared = later < start
    if (nearest[later[compared]] > (1 - _LEAST_APPROACH) * nearest[compared]).any():
        return "it stayed away from its final level for too long to be settling"
    return None


def _unsteady(run: Series, accuracy_k: float, reason: str) -> UserError:
    """Names the extremes, the end, and the last reading that disagrees with the end."""
    values = run.values[DEW_POINT]
    shown = {int(values.argmin()), int(values.argmax()), len(values) - 1}
    shown.update(np.flatnonzero(np.abs(values - values[-1]) > accuracy_k)[-1:].tolist())
    seen = ", ".join(f"{temperature_text(values[i])} at {run.when(i)}" for i in sorted(shown))
    seen += " (over ice below 0 °C)" if values.min() < 0 else ""
    return UserError(
        f"the run never reached steady state within {accuracy_k:.1f} K that lasted to its end: "
        f"the pressure dew point was {seen}, and {reason}; measure for longer, {CHOOSE}"
    )


def _check_gaps(run: Series, start: int) -> None:
    """Nothing is known of a gap, so it does not count towards the 20 minutes."""
    steps = np.diff(run.position[start:])
    gaps = steps * (run.gap_after[start:-1] & (steps > SHORT_GAP_S))
    if gaps.max() > STEADY_S or steps.sum() - gaps.sum() < STEADY_S:
        longest = start + int(gaps.argmax())
        raise UserError(
            f"the run never reached steady state that its readings show: there are none from "
            f"{run.when(longest)} to {run.when(longest + 1)}; measure again, {CHOOSE}"
        )
