"""The labs that need the instrument, done in Chromium. The numbers are read off its display."""

import math

import pytest
from scipy.optimize import brentq

from host_tests.support.handouts import About, check_key, real_air

pytestmark = pytest.mark.soak  # together they live through hours of bench time

LINE_PA = 801325
ROOM_DEW_POINT_C = real_air("D", 22, R=0.45)
JAR_S = 25 * 60
WICK_LOOKS = 30  # the thermocouple's noise of 0.03 K is 0.2 %RH in each


def measured(student, quantity, truth, noise, looks=5):
    """The value and its ±. The truth must be within three standard deviations."""
    value, spread = student.read(quantity, noise, looks)
    assert abs(value.value - truth) < 1.5 * spread.value, quantity
    return [value, spread]


def humidity_and_dew_point(student, noise_k=0.06, looks=5):
    rh = measured(student, "Relative humidity", 45, 3 * noise_k, looks)
    return rh + measured(student, "Dew point", ROOM_DEW_POINT_C, noise_k)


def mark_the_mirror(student):
    student.slide("Rate", 0.5)
    student.use("Cool")
    student.wait(20)
    student.slide("Rate", 0.1)
    for drive, awaited in (("Cool", "misted"), ("Warm", "clear")):
        student.use(drive)
        for _ in range(240):
            if awaited in student.page.inner_text("#facts"):
                break
            student.wait(0.5)
        student.press("ok")


def test_lab_3(begin):
    student = begin(3)
    student.step(1)
    student.wait_to_see(student.told("stable"), 200)
    capacitive = humidity_and_dew_point(student)

    student.step(2)
    student.use("Calculator")
    dew_points_c = []
    for t_c, rh_pct in ((22, 45), (22, 43.2), (21.8, 45)):
        student.entry("First", t_c)
        student.entry("Second", rh_pct)
        dew_points_c.append(student.answer("Dew point").value)
    moved_k = [dew_points_c[0] - moved_c for moved_c in dew_points_c[1:]]

    student.step(3)
    student.use("Chart", "Wick", "Reservoir")
    student.mode("Psychrometer")
    student.press("back")
    student.wait(120)
    unmatched = humidity_and_dew_point(student, looks=WICK_LOOKS)

    student.step(4)
    student.use("Calculator")
    student.entry("First", 22)
    wick_pct = []
    for wet_bulb_c in (14.7, 15.4):
        student.entry("Second", wet_bulb_c, student.told("Wet bulb"))
        wick_pct.append(student.answer("Relative humidity").value)
    moved = [About(kelvin, 0.01) for kelvin in (*moved_k, math.hypot(*moved_k))]
    check_key(3, {2: moved, 4: [About(wick_pct[1] - wick_pct[0], 0.01)]}, whole=False)

    student.step(5)
    student.use("Chart")
    student.select("Thermocouple", student.told("In the air"))
    student.menu("Calibrate", "Match probe, dry")
    student.press("ok")
    student.wait_to_see(student.told("Steady"), 400)
    student.press("ok ok")
    student.select("Thermocouple", student.told("In a wet wick"))
    student.wait(120)
    matched = humidity_and_dew_point(student, looks=WICK_LOOKS)

    student.step(6)
    student.use("Mirror")
    student.mode("Mirror")
    mark_the_mirror(student)
    mirror = humidity_and_dew_point(student, noise_k=0.1)

    for value, spread in (matched[2:], mirror[2:]):
        apart = abs(value.value - capacitive[2].value)
        assert apart < math.hypot(spread.value, capacitive[3].value)
    effects_k = [
        ROOM_DEW_POINT_C - real_air("D", t_c, R=rh) for t_c, rh in ((22, 0.432), (21.8, 0.45))
    ]
    check_key(
        3,
        {
            1: [*capacitive, ROOM_DEW_POINT_C],
            2: [*effects_k, math.hypot(*effects_k)],
            3: unmatched,
            4: [100 * (real_air("R", 22, B=15.4) - real_air("R", 22, B=14.7))],
            5: matched,
            6: mirror,
        },
    )


def in_jar(student, salt):
    salts = student.control("Salt")
    salts.select_option(label=salts.locator("option", has_text=salt).inner_text())
    student.settle()
    student.wait(JAR_S)


def take_point(student, salt):
    student.choose(salt)
    student.press("ok")
    student.wait_to_see("Steady", 1800, glance_s=60)
    student.press("ok")


def test_lab_4(begin):
    true_pct = [
        33.6686 - 0.00797397 * 22 - 0.00108988 * 22**2,
        60.3514 - 0.298153 * 22,
        75.5164 + 0.0398321 * 22 - 0.00265459 * 22**2 + 0.00002848 * 22**3,
    ]
    student = begin(4)
    student.told("a jar takes 25 bench minutes")
    before = []
    for salt in ("MgCl₂", "Mg(NO₃)₂", "NaCl"):
        in_jar(student, salt)
        before.append(student.read("Relative humidity", 0.1)[0].value)

    student.step(5)
    in_jar(student, "MgCl₂")
    student.menu("Calibrate", "RH over salts")
    take_point(student, "MgCl2")
    assert student.told("Point taken") in student.display()
    in_jar(student, "NaCl")
    student.choose(student.told("Add a second point"))
    take_point(student, "NaCl")
    in_jar(student, "Mg(NO₃)₂")
    assert student.told("Correction") in student.display()
    student.press("ok")
    student.wait(5)
    student.menu("Calibrate", "View record")
    assert "MgCl2" in student.display() and "NaCl" in student.display()
    student.press("back back back")
    after = measured(student, "Relative humidity", true_pct[1], 0.15)

    student.menu("Calibrate", "RH over salts")
    take_point(student, "NaCl")
    assert "plausible" in student.display()
    student.reload()
    student.wait(5)
    assert student.readout("Humidity")[2] == pytest.approx(0, abs=0.4)  # still calibrated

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


def work_out_the_line(student):
    answer, entry, told = student.answer, student.entry, student.told
    student.step(4)
    student.use("Calculator")
    entry("Second", 45, "Relative humidity")
    student.select("Work out", told("Compress or expand"))
    entry("Pressure", 0, unit="bar(e)")
    entry("Target", 100, told("Relative humidity"))
    wet_bar = answer("Pressure", 1)
    entry("Target", 7, told("Pressure"), "bar(e)")
    found = {4: [wet_bar, answer("Condensate"), About(0.8 * answer("Condensate").value, 0.01)]}
    student.step(5)
    entry("Second", 3, told("Dew point"))
    entry("Pressure", 7)
    entry("Target", 0)
    found[5] = [answer("Frost point", 1)]
    check_key(6, found, whole=False)


def test_lab_6(begin):
    glass_c = {
        glazing: 22 - 0.13 * u_value * 22
        for glazing, u_value in (("Single", 5.8), ("Double", 2.8), ("Triple", 0.8))
    }
    student = begin(6)
    student.step(1)
    student.entry("First", 22)
    student.entry("Second", 45)
    dew_point_c = student.answer("Dew point")
    student.step(2)
    student.entry("Second", round(glass_c["Double"], 2), student.told("Dew point"))
    outside_c = 22 - (22 - ROOM_DEW_POINT_C) / 0.364
    found = {
        1: [dew_point_c, *glass_c.values()],
        2: [outside_c, student.answer("Relative humidity")],
    }
    check_key(6, found, whole=False)

    student.step(3)
    student.mode("Surface")
    student.use("Wiring", "Sensor error")
    window = []
    for glazing, refused in (("Double", False), ("Single", True)):
        student.use(glazing)
        student.wait(30)
        margin, spread = measured(student, "Margin", glass_c[glazing] - ROOM_DEW_POINT_C, 0.06)
        assert spread.value == pytest.approx(1.2, abs=0.2)
        assert "GO" in student.display() and ("NO GO" in student.display()) == refused
        window += [margin, student.read("RH at surface", 0.3)[0]]

    work_out_the_line(student)
    student.step(6)
    student.tab("Chart")
    student.mode("Compressed air")
    student.use("Air line")
    student.wait(1800)
    student.wait_to_see(student.told("steady"), 3600, glance_s=120)
    refrigerant = measured(student, "Pressure dew point", 3, 0.1)
    assert "Class 5" in student.display()

    student.step(7)
    student.select("Dryer", "Desiccant")
    student.wait(900)
    assert "Class ≤3" in student.display()
    bound = student.read("Pressure dew point", 0.5)[0]
    student.tab("Calculator")
    student.control("Work out").select_option(label=student.told("One state of the air"))
    student.entry("Second", "−40", student.told("Frost point"))
    desiccant_pct = 100 * real_air("R", 22, LINE_PA, D=-40)
    assert student.answer("Relative humidity").value == pytest.approx(desiccant_pct, abs=0.01)

    room_x = real_air("W", 22, R=0.45)
    wet_pa = brentq(lambda pressure_pa: real_air("W", 22, pressure_pa, R=1) - room_x, 1e5, 1e6)
    drained_g_kg = 1000 * (room_x - real_air("W", 22, LINE_PA, R=1))
    check_key(
        6,
        {
            1: [ROOM_DEW_POINT_C, *glass_c.values()],
            2: [outside_c, 100 * real_air("R", 22, D=glass_c["Double"])],
            3: window,
            4: [(wet_pa - 101325) / 1e5, drained_g_kg, drained_g_kg * 0.8],
            5: [real_air("D", 22, W=real_air("W", 22, LINE_PA, D=3))],
            6: refrigerant,
            7: [desiccant_pct, bound],
        },
    )
