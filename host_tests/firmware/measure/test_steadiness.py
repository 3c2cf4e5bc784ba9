import math
import random
from itertools import pairwise

import pytest

from host_tests.support.readings import sample_of, setup_for
from instrument.measure.meter import Meter

NEAR_WRAP_MS = 2**30 - 300_000


def flags_over(seconds, air, every_s=1, mode="air", flag="steady", seed=1):
    """With the noise of the noisier family, the SHT3x: 0.06 K and 0.10 %RH at three sigma."""
    noise, meter, marks = random.Random(seed), Meter(setup_for(mode)), []
    for second in range(0, seconds, every_s):
        t_c, rh_pct = air(second / 60)
        sample = sample_of(noise.gauss(t_c, 0.02), noise.gauss(rh_pct, 0.033))
        meter.accept(sample, (NEAR_WRAP_MS + second * 1000) % 2**30)
        marks.append(flag in meter.reading.flags)
    return marks


def changes(marks):
    return sum(before != after for before, after in pairwise(marks))


@pytest.mark.parametrize("every_s", [1, 60])
@pytest.mark.parametrize("drift_k", [0, 0.01])
def test_still_air_is_marked_once_and_stays_so(drift_k, every_s):
    marks = flags_over(3600, lambda minute: (20 + drift_k * minute, 50), every_s)
    assert marks[-1] and changes(marks) == 1


def test_a_drift_at_the_limit_does_not_flicker():
    assert changes(flags_over(3600, lambda minute: (20 + 0.02 * minute, 50))) <= 1


@pytest.mark.parametrize("drift_k, drift_pct", [(0.04, 0), (-0.04, 0), (0, 0.15)])
def test_drifting_air_is_never_marked(drift_k, drift_pct):
    assert not any(flags_over(1800, lambda m: (20 + drift_k * m, 50 + drift_pct * m)))


def test_the_crest_of_a_swing_is_not_steady():
    assert not any(flags_over(1200, lambda minute: (20 + 0.15 * math.sin(minute * 3), 50)))


def test_a_breath_clears_the_mark_at_once():
    marks = flags_over(202, lambda minute: (20, 50 if minute * 60 < 199.5 else 55))
    assert marks[199] and not marks[200]


def test_steady_state_takes_twenty_minutes():
    marks = flags_over(1500, lambda minute: (20, 30), 10, "compressed", "steady_state")
    assert marks.index(True) == 120 and all(marks[120:])


def test_a_line_that_is_still_drying_is_not_in_steady_state():
    assert not any(flags_over(3000, lambda m: (20, 60 - m / 2), 10, "compressed", "steady_state"))


def test_still_air_is_marked_after_90_s_though_each_reading_comes_a_little_early():
    meter, marks = Meter(setup_for("air")), []
    for second in range(95):
        meter.accept(sample_of(20, 50), second * 999)
        marks.append("steady" in meter.reading.flags)
    assert marks == [False] * 90 + [True] * 5
