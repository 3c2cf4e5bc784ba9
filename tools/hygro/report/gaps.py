"""Finds where readings are missing, and for how long each of the others stands."""

import numpy as np
from numpy.typing import NDArray

from instrument.log.segments import SPOTS

Floats = NDArray[np.float64]
Marks = NDArray[np.bool_]

_GAP = 1.6  # intervals: one missed reading is a gap, a late one is not
_STEPS_COMPARED = 100


def find_gaps(position: Floats, run: Floats) -> tuple[Marks, Floats]:
    """A gap is a step much longer than those around it, since the interval itself may change."""
    if not len(position):
        return np.zeros(0, bool), np.zeros(0)
    steps = np.diff(position)
    usual = np.zeros(len(position))
    for start in range(0, len(steps), _STEPS_COMPARED // 2):
        end = start + _STEPS_COMPARED // 2
        before = steps[max(end - _STEPS_COMPARED, 0) : max(end, _STEPS_COMPARED)]
        after = steps[max(min(start, len(steps) - _STEPS_COMPARED), 0) :][:_STEPS_COMPARED]
        usual[start : end + 1] = max(_usual_step(before), _usual_step(after))
    is_spot = run == SPOTS
    apart = (steps > _GAP * usual[:-1]) | (np.diff(run) != 0) | is_spot[:-1]
    # The last reading before a gap stands for as long as the one before it did.
    previous = np.minimum(np.concatenate(([np.inf], steps)), usual)
    following = np.append(steps, np.inf)
    duration_s = np.where(np.append(apart, True), np.minimum(previous, following), following)
    return np.append(apart, False), np.where(is_spot, 0, duration_s)


def _usual_step(steps: Floats) -> float:
    """Above the median: weather stations add special reports between their hourly ones."""
    moving = np.sort(steps[steps > 0])
    return float(moving[(len(moving) - 1) * 7 // 10]) if len(moving) else 0
