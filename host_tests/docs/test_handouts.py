"""Every command of the handouts, and the lab that is worked on paper."""

import shutil

import pytest
from scipy.optimize import brentq

from host_tests.support.command import hygro
from host_tests.support.handouts import DOCS, About, check_key, commands, real_air

PAGES = ["calculator.md", *(f"labs/{page.name}" for page in sorted(DOCS.glob("labs/[1-6]*.md")))]


@pytest.mark.parametrize("line", [line for page in PAGES for line in commands(page)])
def test_every_command_runs_as_written(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    outcome = hygro(line)
    assert outcome.status == 0, outcome.err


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
