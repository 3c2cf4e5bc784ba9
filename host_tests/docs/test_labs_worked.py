"""The labs that are worked at a prompt or on paper, and every command of the handouts."""

import ast
import math
import shutil

import pytest
from scipy.optimize import brentq

from host_tests.support.command import hygro, hygro_json
from host_tests.support.handouts import DOCS, About, blocks, check_key, commands, real_air
from host_tests.support.student import Student

PAGES = ["calculator.md", *(f"labs/{page.name}" for page in sorted(DOCS.glob("labs/[1-6]*.md")))]


@pytest.mark.parametrize("line", [line for page in PAGES for line in commands(page)])
def test_every_command_runs_as_written(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    outcome = hygro(line)
    assert outcome.status == 0, outcome.err


def typed_at_the_prompt(device, page):
    """What each of the handout's Python blocks prints."""
    student = Student(device)
    student.interrupt()
    return [student.type(block) for block in blocks(page, "python")]


def crc_by_long_division(word):
    remainder = (word ^ 0xFF00) << 8
    while remainder.bit_length() > 8:
        remainder ^= 0x131 << remainder.bit_length() - 9
    return hex(remainder)


def test_lab_1(device):
    scan, too_soon, reading, defining, checks, errors = typed_at_the_prompt(
        device, "labs/1-read-the-sht.md"
    )
    assert too_soon[-1].startswith("OSError") and not defining
    assert checks == ["'0x92'", "(True, True)"]
    assert (crc_by_long_division(0x6666), crc_by_long_division(0x8000)) == ("0x93", "0xa2")
    check_bytes = [crc_by_long_division(0x7666), crc_by_long_division(0)]
    assert list(ast.literal_eval(errors[0])) == check_bytes
    kelvin, percent = 175 / 65535, 125 / 65535
    check_key(
        1,
        {
            1: ast.literal_eval(scan[0]),
            3: [About(float(number), 0.1) for number in reading[-2:]],
            4: [0x6666 * kelvin - 45, 0x8000 * percent - 6, kelvin, percent]
            + [0.2 / kelvin, 1.8 / percent],
            5: [crc_by_long_division(0xBEEF)],
            6: [0x7666 * kelvin - 45, *check_bytes],
        },
    )


def test_lab_2(device):
    def old_mmhg(t_c):
        return 10 ** (20.3182 - 2795 / (t_c + 273.15) - 1.68 * math.log(t_c + 273.15))

    logarithms, _, (float_garbage, integer_garbage, dew_point) = typed_at_the_prompt(
        device, "labs/2-bisection.md"
    )
    assert [float(line) for line in logarithms] == pytest.approx([math.log2(3183), 2069])
    assert int(float_garbage) > 2000
    assert int(dew_point) == pytest.approx(1000 * real_air("D", 25, R=0.65), abs=5)
    run = hygro_json("calc --t 25 --rh 65 --formula pocket --steps")
    steps = run["steps"]["dew_point_c"]
    old_c = brentq(lambda t_c: old_mmhg(t_c) - 15.3, -50, 200)
    new_c = real_air("D", 25, P_w=15.3 * 133.322)
    check_key(
        2,
        {
            1: [old_mmhg(25), 0.65 * old_mmhg(25)],
            2: [step["middle_c"] for step in steps[:4]],
            3: [len(steps), math.ceil(math.log2(250 / 0.001)), run["dew_point_c"]],
            4: [About(old_c, 0.025), new_c, old_c - new_c],
            5: [1.5e6 / 1e-5 / 1e9, 1.5e6 / 1e-5 / 2**30],
            6: [*map(float, logarithms), 1e6 * (2 ** (2**-24) - 1)],
            7: [int(integer_garbage), About(int(dew_point), 5)],
        },
    )


def test_lab_5():
    def g_kg(t_c, rh, pressure_pa=101325):
        return 1000 * real_air("W", t_c, pressure_pa, R=rh)

    page = (DOCS / "labs/5-the-chart.md").read_text(encoding="utf-8")
    given_pa = page.split("| pv when saturated, Pa |")[1].splitlines()[0].split("|")[:-1]
    columns_c = (0.011, 10, 20, 25, 30, 40)  # at 0 °C itself CoolProp takes ice
    assert [float(cell) for cell in given_pa] == pytest.approx(
        [real_air("P_w", t_c, R=1) for t_c in columns_c], rel=1e-3
    )
    heated_x = g_kg(25, 0.65) / 1000
    heat_kj_kg = (real_air("H", 50, W=heated_x) - real_air("H", 25, W=heated_x)) / 1000
    lost_g_kg = g_kg(30, 0.3) - g_kg(5, 1)
    coldest_c = real_air("B", 37.5, R=0.15)
    pad_c = brentq(lambda t_c: real_air("B", t_c, R=0.7) - coldest_c, 15, 37)
    check_key(
        5,
        {
            1: [g_kg(t_c, 1) for t_c in columns_c[:-1]],
            2: [About(g_kg(t_c, 0.5), 0.01) for t_c in columns_c],
            3: [50 / 1.006, 1000 * real_air("W", 20, H=50e3)],
            4: [g_kg(22, 0.45), real_air("D", 22, R=0.45), real_air("B", 22, R=0.45)],
            5: [1000 * heated_x, 100 * real_air("R", 50, W=heated_x), heat_kj_kg],
            6: [real_air("D", 30, R=0.3), lost_g_kg, lost_g_kg],
            7: [coldest_c, pad_c, (37.5 - pad_c) / (37.5 - coldest_c)],
            9: [g_kg(20, 1, 79495)],
        },
    )
