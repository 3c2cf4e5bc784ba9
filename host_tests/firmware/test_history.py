import math
import random

from pytest import approx

from instrument.measure.history import POINTS, Series


def test_the_mean_is_over_time_and_the_extremes_are_exact():
    draws, series = random.Random(2), Series()
    readings = [(draws.uniform(10, 30), draws.choice([1000, 10_000, 60_000])) for _ in range(5000)]
    for value, duration_ms in readings:
        series.add(value, duration_ms)
    total_ms = sum(duration for _, duration in readings)
    assert series.mean() == approx(sum(v * d for v, d in readings) / total_ms, abs=1e-4)
    assert (series.lowest, series.highest) == (min(readings)[0], max(readings)[0])
    assert series.duration_ms() == total_ms and POINTS // 2 <= series.count < POINTS


def test_a_fault_is_a_gap_and_not_a_zero():
    series = Series()
    for value in [20.0] * 100 + [None] * 100 + [20.0] * 100:
        series.add(value, 1000)
    points = series.points[: series.count]
    assert sum(math.isnan(point) for point in points) == 25
    assert (series.mean(), series.lowest) == (approx(20), 20)
