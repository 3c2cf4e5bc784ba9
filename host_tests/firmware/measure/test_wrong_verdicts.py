"""At the limit, with every chip's error drawn within its tolerance, few verdicts are wrong."""

import random

import pytest

from host_tests.support.readings import coolprop, point, read, record, setup_for

DRAWS = [400, pytest.param(4000, marks=pytest.mark.soak)]
# From the datasheets: cold junction, then conversion, in K.
AMPLIFIERS = {"max31856": (0.7, 0.29, 0.13), "max31855": (2, 2), "max6675": (3, 2)}
ICED = {"probe": record(point("ice", 0, 0, 0.05, t=15), probe="max31856 K")}


def evenly(chance, tolerance):
    return chance.uniform(-tolerance, tolerance)


def normally(chance, tolerance):
    """The tolerance as two standard deviations, so that one error in twenty is outside it."""
    return chance.gauss(0, tolerance / 2)


def share_of(flag, setup, truth, tolerances, draw, count):
    """Of readings of the true air, each input off by the sum of its errors, that carry the flag."""
    chance = random.Random(1)
    found = 0
    for _ in range(count):
        errors = [sum(draw(chance, part) for part in parts) for parts in tolerances]
        found += flag in read(setup, *map(sum, zip(truth, errors))).flags
    return found / count


@pytest.mark.parametrize("count", DRAWS)
@pytest.mark.parametrize("draw", [evenly, normally])
@pytest.mark.parametrize(
    "t_c, rh_pct, rh_tolerance, chip, calibration",
    [
        (15, 70, 1.8, "max31856", None),
        (30, 20, 2, "max31856", None),
        (15, 70, 1.8, "max31856", ICED),
        (5, 85, 2, "max31855", None),
        (25, 50, 1.8, "max6675", None),
    ],
)
def test_go_on_a_surface_at_its_limit(t_c, rh_pct, rh_tolerance, chip, calibration, draw, count):
    setup = setup_for("surface", calibration, chip)
    surface_c = coolprop("D", t_c, 101325, "R", rh_pct / 100) + 3
    wire_k = 0.02 * abs(surface_c - (0 if calibration else t_c))
    probe = (*((0.1, 0.05) if calibration else AMPLIFIERS[chip]), wire_k)
    tolerances = (0.2,), (rh_tolerance,), probe
    share = share_of("go", setup, (t_c, rh_pct, surface_c), tolerances, draw, count)
    print(f"{share:.1%}")
    assert share < 0.025
    assert "go" in read(setup, t_c, rh_pct, surface_c + 1.2 * sum(probe) + 2).flags


@pytest.mark.parametrize("count", DRAWS)
@pytest.mark.parametrize("draw", [evenly, normally])
@pytest.mark.parametrize(
    "limit_c, name, sensor_pa, rh_tolerance",
    [
        (-20, "class_3", 801_325, 2.6),
        (3, "class_4", 801_325, 1.8),
        (10, "class_6", 801_325, 1.8),
        (3, "class_4", 101_325, 2.6),
    ],
)
def test_a_class_at_its_limit(limit_c, name, sensor_pa, rh_tolerance, draw, count):
    setup = setup_for("compressed", sampled_at="line" if sensor_pa > 2e5 else "reduced")
    vapour_share = coolprop("psi_w", 20, 801_325, "D", limit_c)
    rh_pct = 100 * coolprop("R", 20, sensor_pa, "psi_w", vapour_share)
    share = share_of(name, setup, (20, rh_pct), ((0.2,), (rh_tolerance,)), draw, count)
    print(f"{share:.1%}")
    assert share < 0.025
    assert name in read(setup, 20, rh_pct - 3.2).flags
