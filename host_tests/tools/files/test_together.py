"""Rows that are solved together have the digits of a `State` that is filled alone."""

import random

import numpy as np
import pytest

from humidair import AirError, State
from humidair.quantities import AIR_KEYS
from hygro.files import lanes
from hygro.files.row import Outcome, Pair
from hygro.files.together import solve_together


def alone(pair):
    state = State()
    try:
        state.from_rh(round(pair.first * 1000), round(pair.second * 1000), pair.pressure_pa)
    except AirError:
        return None
    texts = ",".join(state.text(key) or "" for key in AIR_KEYS)
    return Outcome(texts, tuple(state.flag_names()), None)


@pytest.mark.parametrize("count", [2500, pytest.param(100_000, marks=pytest.mark.soak)])
def test_the_whole_range_and_only_impossible_air_is_left_out(count):
    chance = random.Random(12)

    def pair():
        t_c = chance.choice([chance.uniform(-62, 202), chance.uniform(-5, 50), 0, 0.01, -60])
        rh_pct = chance.choice([chance.uniform(0, 106), 10 ** chance.uniform(-3, 1), 0, 100])
        pressure_pa = chance.choice([101325, round(10 ** chance.uniform(4.45, 6.35))])
        return Pair("t_c", t_c, "rh_pct", rh_pct, pressure_pa)

    pairs = [pair() for _ in range(count)]
    expected = {pair: outcome for pair in pairs if (outcome := alone(pair))}
    assert solve_together(pairs, AIR_KEYS) == expected


def test_a_long_file_keeps_its_order_and_reports_its_bad_row(convert):
    rows = [f"{n / 20},50\n" for n in range(400)]
    result = convert("t_c,rh_pct\n" + "".join(rows[:200]) + "101,100\n" + "".join(rows[200:]))
    assert result.numbers("t_c") == [n / 20 for n in range(400)]
    assert result.rows[-1] == convert("t_c,rh_pct\n" + rows[-1]).rows[0]
    assert "line 202: " in result.messages


def halved(number):
    if number < 0:
        return number / 2
    return number // 2


def test_lanes_that_meet_source_it_does_not_know_are_left_out():
    with pytest.raises(lanes.LeftOut) as caught:
        lanes.call(halved, [np.array([4, -4, 6])], np.ones(3, bool))
    assert caught.value.lanes.tolist() == [False, True, False]
