"""Seeded random presses and faults, with the layout guard on."""

import random

import pytest

from host_tests.support.random_use import ALWAYS_SHORT, FAULTS, PRESSES_A_ROUND, random_round

MOST_BACKS = 16  # four notices, the digits of a number, and the deepest menu
AT_THE_READING = "len(instrument.ui.screens) == 1 and instrument.screen_saver.on"


@pytest.mark.parametrize(
    "seed, presses",
    [(0, 500), (5, 500)]
    + [pytest.param(seed, 25_000, marks=pytest.mark.soak) for seed in range(1, 5)],
)
def test_it_never_crashes_or_strands_the_user(user_of, seed, presses):
    draws, unit = random.Random(seed), user_of(noise=True, seed=seed).unit
    if seed % 2:
        unit.execute(ALWAYS_SHORT)
    for _ in range(presses // PRESSES_A_ROUND):
        unit.batch(random_round(draws))
        unit.wait(1.5)  # a display that is out for less is only set up again within the minute
        unit.batch([("fault", part, None) for part in FAULTS])
        # BACK alone leads to the reading, and that is live.
        backs = 0
        while not unit.evaluate(AT_THE_READING):
            unit.press("back")
            backs += 1
            assert backs <= MOST_BACKS
        readings = unit.evaluate("instrument.readings")
        unit.press("down")
        unit.wait(2.5)
        assert unit.evaluate("instrument.readings") > readings and any(unit.frame())
