"""The named formulas, the pocket program, the processes and the units also run on MicroPython."""

import pytest

from hygro.sim.runtime import run_micropython

PROGRAM = """
from humidair import air, pocket, processes, units
from humidair.formula_air import formula_air
from humidair.formulations import NAMES

room = air(t_c=25, rh_pct=65)
for name in NAMES:
    print(formula_air(name, wet_bulb_c=20, dew_point_c=15).t_c)
print(pocket.entry_a(760, 25, 65).wet_bulb_c, pocket.entry_b(760, 25, 20).rh_pct)
for process in (
    processes.heat(room, 50),
    processes.cool(room, -5),
    processes.humidify(room, rh_pct=90),
    processes.compress(room, rh_pct=100),
    processes.mix(room, air(t_c=-20, rh_pct=90)),
):
    print(process.as_dict()["outlet"]["enthalpy_kj_kg"], process.condensate_g_kg)
print(units.to_unit(5, "difference", "°F"))
"""


def test_micropython_gives_the_same_answers(capsys):
    exec(PROGRAM, {})
    expected = [float(word) for word in capsys.readouterr().out.split()]
    assert len(expected) == 23
    assert [float(word) for word in run_micropython(PROGRAM).split()] == pytest.approx(expected)
