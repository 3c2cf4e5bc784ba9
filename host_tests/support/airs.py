"""Air to test with: every corner of humidair's range, and seeded draws from all of it."""

import contextlib
import itertools
import random

from humidair import AirError, State

TEMPERATURES = (-60000, -45000, -1, 0, 10, 11, 5000, 25000, 69000, 100000, 130000, 200000)
HUMIDITIES = (0, 1, 35000, 99999, 100000)
PRESSURES = (30000, 101325, 2200000)


def corners():
    """(t, rh, pressure); some of them boil."""
    return list(itertools.product(TEMPERATURES, HUMIDITIES, PRESSURES))


def draws(count, seed=1):
    """Likewise; weighted towards weather, towards 0 °C and towards both ends of RH."""
    generator = random.Random(seed)

    def draw():
        coldest, hottest = generator.choice([(-60, 200), (-60, 200), (-30, 50), (-2, 12)])
        rh = generator.choice([generator.uniform(0, 1e5), 10 ** generator.uniform(0, 5), 1e5])
        pressure = generator.choice([101325, 30000 * (2200 / 30) ** generator.random()])
        return generator.randint(coldest * 1000, hottest * 1000), round(rh), round(pressure)

    return [draw() for _ in range(count)]


def state_of(t, rh, pressure):
    state = State()
    state.from_rh(t, rh, pressure)
    return state


def wettest(t, pressure):
    """The highest RH that is accepted, which in hot air is set by the limit of 1000 g/kg."""
    low, high = 0, 100001
    while high - low > 1:
        middle = (low + high) // 2
        try:
            state_of(t, middle, pressure)
            low = middle
        except AirError:
            high = middle
    return t, low, pressure


def inputs(count, seed=1):
    edge = [wettest(t, pressure) for t in TEMPERATURES[-4:] for pressure in PRESSURES]
    return corners() + edge + draws(count, seed)


def states(count, seed=1):
    """Those of `inputs` that are real air."""
    found = []
    for air in inputs(count, seed):
        with contextlib.suppress(AirError):
            found.append(state_of(*air))
    assert len(found) > count / 2
    return found


# Calls all of a State. It is source text, so that CPython and MicroPython run the very same thing.
EXERCISE = """
import humidair
from humidair.quantities import AIR_KEYS

def describe(state):
    held = state.vapour_pressure, state.mixing_ratio, state.density, state.flags
    return " ".join([str(state.text(key)) for key in AIR_KEYS] + [str(number) for number in held])

def attempt(method, *arguments):
    try:
        result = method(*arguments)
    except humidair.AirError as error:
        print(error.reason)
        return False
    print(result if result is not None else other.t, other.rh, other.wet_bulb, other.flags)
    return True

state, other = humidair.State(), humidair.State()

def exercise(airs):
    for t, rh, p in airs:
        if not attempt(state.from_rh, t, rh, p):
            continue
        print(describe(state))
        elsewhere = 2230000 - p
        attempt(other.from_wet_bulb, t, state.wet_bulb, p)
        attempt(other.from_psychrometer, t, state.wet_bulb, p, 0, state.wet_bulb < 0)
        attempt(other.from_dew_point, t, state.dew_point or -100000, p)
        attempt(other.from_frost_point, t, state.frost_point or -100000, p)
        attempt(other.from_moved, state, 140000 - t, elsewhere)
        attempt(state.rh_at, 100000 - t)
        attempt(state.dew_point_at, elsewhere)
        attempt(state.frost_point_at, elsewhere)
        attempt(humidair.pressure_at_altitude, rh // 7 - 5000)
"""


def exercised_on_cpython(airs, capsys):
    exec(f"{EXERCISE}\nexercise({airs})", {})
    return capsys.readouterr().out.splitlines()
