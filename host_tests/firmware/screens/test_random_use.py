"""Seeded random presses and faults, with the layout guard on."""

import random

import pytest

KEYS = ["ok"] * 7 + ["down"] * 6 + ["up"] * 3 + ["back"] * 3
FAULTS = {
    "sht4x": ["unplugged", "bad_crc"],
    "max31856": ["unplugged", "open", "short_to_ground", "dead"],
    "bmp280": ["unplugged"],
    "ssd1306": ["unplugged"],
    "i2c": ["stuck", "sda_shorted"],
    "flash": ["full"],
}
PRESSES_A_ROUND = 100
MOST_BACKS = 16  # four notices, the digits of a number, and the deepest menu
AT_THE_READING = "len(instrument.ui.screens) == 1 and instrument.screen_saver.on"


def random_round(draws):
    for _ in range(PRESSES_A_ROUND):
        yield "press", draws.choice(KEYS), 0.6 if draws.random() < 0.02 else 0
        luck = draws.random()
        if luck < 0.02:
            part = draws.choice(list(FAULTS))
            yield "fault", part, draws.choice(FAULTS[part])
        elif luck < 0.04:
            rh_pct = draws.choice([0, 2, 100, draws.uniform(0, 100)])
            yield "set_air", {"t_c": draws.uniform(-40, 95), "rh_pct": rh_pct}
        elif luck < 0.05:
            yield "set_probe", {"place": "surface", "t_c": draws.uniform(-100, 300)}
        elif luck < 0.052:
            yield "set_battery", draws.choice([None, None, 3300, 3900])
        elif luck < 0.0525:
            yield "wait", 100  # long enough for a calibration to settle, or the display to go off


@pytest.mark.parametrize(
    "seed, presses",
    [(0, 1000)] + [pytest.param(seed, 25_000, marks=pytest.mark.soak) for seed in range(1, 5)],
)
def test_it_never_crashes_or_strands_the_user(user_of, seed, presses):
    draws, unit = random.Random(seed), user_of(noise=True, seed=seed).unit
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
