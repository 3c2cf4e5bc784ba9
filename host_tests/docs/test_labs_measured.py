"""The labs that need the instrument, done on the bench as the handouts say."""

import math
import statistics

import pytest
from scipy.optimize import brentq

from host_tests.support.handouts import About, check_key, real_air
from host_tests.support.student import Student

LINE_PA = 801325
ROOM_DEW_POINT_C = real_air("D", 22, R=0.45)


def measured(student, key, truth, noise):
    """The value and its ±, over ten seconds. The truth must be within three standard deviations."""
    readings = []
    for _ in range(10):
        student.unit.wait(1)
        readings.append(student.value(key))
    value, uncertainty = map(statistics.mean, zip(*readings))
    assert abs(value - truth) < 1.5 * uncertainty, key
    return [About(value, noise), About(uncertainty, noise / 2)]


def humidity_and_dew_point(student, noise_k=0.06):
    rh = measured(student, "rh_pct", 45, 3 * noise_k)
    return rh + measured(student, "dew_point_c", ROOM_DEW_POINT_C, noise_k)


def test_lab_3(device):
    student = Student(device)
    student.wait_to_see("stable", 200)
    capacitive = humidity_and_dew_point(student)

    student.controls(scene="wick", reservoir=True)
    student.mode("Psychrometer")
    student.press("back")
    student.unit.wait(120)
    unmatched = humidity_and_dew_point(student)

    student.controls(probe="air")
    student.menu("Calibrate", "Match probe, dry")
    student.press("ok")
    student.wait_to_see("Steady", 400)
    student.press("ok ok")
    student.controls(probe="wick")
    student.unit.wait(120)
    matched = humidity_and_dew_point(student)

    student.controls(scene="mirror")
    student.mode("Mirror")
    student.controls(rate_k_s=0.5, drive="cool")
    student.unit.wait(20)
    for drive, awaited in (("cool", "misted"), ("warm", "clear")):
        student.controls(rate_k_s=0.1, drive=drive)
        student.wait_for_scene(awaited, 120)
        student.press("ok")
    mirror = humidity_and_dew_point(student, noise_k=0.1)

    for value, uncertainty in (matched[2:], mirror[2:]):
        apart = abs(value.value - capacitive[2].value)
        assert apart < math.hypot(uncertainty.value, capacitive[3].value)
    effects_k = [
        ROOM_DEW_POINT_C - real_air("D", t_c, R=rh) for t_c, rh in ((22, 0.432), (21.8, 0.45))
    ]
    wick_pct = 100 * (real_air("R", 22, B=15.4) - real_air("R", 22, B=14.7))
    check_key(
        3,
        {
            1: [*capacitive, ROOM_DEW_POINT_C],
            2: [*effects_k, math.hypot(*effects_k)],
            3: unmatched,
            4: [wick_pct],
            5: matched,
            6: mirror,
        },
    )


def in_jar(student, salt):
    student.controls(salt=salt)
    student.come_back_after(25)


def take_point(student, salt):
    student.choose(salt)
    student.press("ok")
    student.wait_to_see("Steady", 1800, glance_s=60)
    student.press("ok")


def test_lab_4(device):
    true_pct = [
        33.6686 - 0.00797397 * 22 - 0.00108988 * 22**2,
        60.3514 - 0.298153 * 22,
        75.5164 + 0.0398321 * 22 - 0.00265459 * 22**2 + 0.00002848 * 22**3,
    ]
    student = Student(device)
    student.controls(scene="salt")
    before = []
    for salt in ("MgCl2", "Mg(NO3)2", "NaCl"):
        in_jar(student, salt)
        before.append(student.value("rh_pct")[0])

    in_jar(student, "MgCl2")
    student.menu("Calibrate", "RH over salts")
    take_point(student, "MgCl2")
    in_jar(student, "NaCl")
    student.choose("Add a second point")
    take_point(student, "NaCl")
    in_jar(student, "Mg(NO3)2")
    student.press("ok")
    after = measured(student, "rh_pct", true_pct[1], 0.15)
    student.menu("Calibrate", "View record")
    student.sees("MgCl2", "NaCl")
    student.hold("back")

    student.menu("Calibrate", "RH over salts")
    take_point(student, "NaCl")
    student.sees("plausible")

    slope = (true_pct[2] - true_pct[0]) / (before[2] - before[0])
    saturated_pa = [real_air("P_w", t_c, R=1) for t_c in (21.5, 22, 22.5)]
    assert (saturated_pa[1], saturated_pa[2] - saturated_pa[0]) == pytest.approx((2656, 162), abs=1)
    check_key(
        4,
        {
            1: true_pct,
            2: [About(value, 0.1) for value in before],
            3: [About(before[end] - true_pct[end], 0.1) for end in (0, 2)],
            4: [About(slope, 0.003), About(true_pct[0] + slope * (before[1] - before[0]), 0.1)],
            6: after,
            7: [true_pct[2] * saturated_pa[1] / saturated_pa[2]],
        },
    )


def test_lab_6(device):
    glass_c = {
        glazing: 22 - 0.13 * u_value * 22
        for glazing, u_value in (("single", 5.8), ("double", 2.8), ("triple", 0.8))
    }
    student = Student(device)
    student.controls(error=False, scene="window")
    student.mode("Surface")
    window = []
    for glazing, verdict in (("double", "go"), ("single", "no_go")):
        student.controls(glazing=glazing)
        student.unit.wait(30)
        margin = measured(student, "dew_margin_k", glass_c[glazing] - ROOM_DEW_POINT_C, 0.06)
        window += [margin[0], About(student.value("surface_rh_pct")[0], 0.3)]
        assert verdict in student.reading()["flags"] and margin[1].value == pytest.approx(
            1.2, abs=0.2
        )

    student.controls(scene="line")
    student.mode("Compressed air")
    student.come_back_after(15)
    student.come_back_after(20)
    student.wait_to_see("steady", 3600, glance_s=120)
    refrigerant = measured(student, "pressure_dew_point_c", 3, 0.1)
    assert "class_5" in student.reading()["flags"]
    student.controls(dryer="desiccant")
    student.come_back_after(15)
    desiccant = student.reading()
    assert {"upper_bound", "class_3"} <= set(desiccant["flags"])

    room_x = real_air("W", 22, R=0.45)
    wet_pa = brentq(lambda pressure_pa: real_air("W", 22, pressure_pa, R=1) - room_x, 1e5, 1e6)
    drained_g_kg = 1000 * (room_x - real_air("W", 22, LINE_PA, R=1))
    check_key(
        6,
        {
            1: [ROOM_DEW_POINT_C, *glass_c.values()],
            2: [22 - (22 - ROOM_DEW_POINT_C) / 0.364]
            + [100 * real_air("R", 22, D=glass_c["double"])],
            3: window,
            4: [(wet_pa - 101325) / 1e5, drained_g_kg, drained_g_kg * 0.8],
            5: [real_air("D", 22, W=real_air("W", 22, LINE_PA, D=3))],
            6: refrigerant,
            7: [100 * real_air("R", 22, LINE_PA, D=-40)]
            + [About(desiccant["pressure_dew_point_c"], 0.5)],
        },
    )
