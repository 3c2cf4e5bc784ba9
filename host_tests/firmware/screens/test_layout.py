"""No text is clipped or overlaps. `User` fails the firmware on any that is; these go looking."""

import pytest

from hygro.sim.device import FirmwareError
from instrument.storage.settings_table import MODES, declaration

# Each mode at the ends of what the chips can report: °C, %RH, thermocouple °C and Pa.
EXTREMES = [
    (-44.9, 0, -200, 30_000),
    (-44.9, 4.5, -60, 30_000),
    (-44.9, 100, -45, 110_000),
    (-40, 50, 200, 110_000),
    (-10, 50, -11, None),
    (64, 100, 64, 110_000),
    (86, 100, 86, 110_000),
    (129.9, 1, 1372, 30_000),
    (129.9, 24, 88, 110_000),
    (129.9, 100, -99, 110_000),
]
UNITS = [("si", "auto", "auto"), ("ip", "auto", "auto"), ("si", "K", "Pa")]
MORE_PRESSURES = [("ip", "C", unit) for unit in declaration("pressure_unit").choices[2:]]

# Runs in MicroPython. It feeds samples past the chips, and draws each page of the reading.
DRAW_ALL = """
from instrument.sensing.sample import STEADY, Sample

def draw_all(extremes, unit_sets, only_pressures):
    settings, ui, count = instrument.settings, instrument.ui, 0
    for extreme in extremes:
        t, rh, probe = (round(value * 1000) for value in extreme[:3])
        instrument.meter.accept(Sample(t, rh, probe, extreme[3], STEADY), 0)
        if settings["mode"] == "mirror":
            instrument.meter.set_marks((min(t, probe) - 900, min(t, probe)))
        if settings["mode"] == "compare" and not instrument.meter.reference:
            instrument.meter.keep_reference()
            instrument.meter.reference_age_ms = 119 * 60_000
        for key in instrument.reading.keys:
            if key.endswith("_pa") or not only_pressures:
                for units, temperature, pressure in unit_sets:
                    names = ("quantity", "units", "temperature_unit", "pressure_unit")
                    settings.update(dict(zip(names, (key, units, temperature, pressure))))
                    ui.canvas.fill(0)
                    ui.screens[0].draw(ui.canvas)
                    check_layout()
                    count += 1
    return count
"""


def test_the_guard_catches_what_it_is_for(user_of):
    for slip, found in (
        ("write('Too far right', 100, 0)", "clipped"),
        ("write('one', 0, 0); canvas.write('two', 8, 4)", "overlap"),
        ("write('one', 0, 0); canvas.hline(0, 3, 50, 1)", "drawn over"),
        ("write('§', 0, 0)", "no glyph"),
    ):
        with pytest.raises(FirmwareError, match=found):
            code = f"canvas = instrument.ui.canvas; canvas.fill(0); canvas.{slip}; check_layout()"
            user_of().unit.execute(code)


@pytest.mark.parametrize("mode", MODES)
def test_every_quantity_in_every_unit_at_its_extremes(user, mode):
    user.set(mode=mode, line_gauge_pa=2_000_000, probe_chip="max6675", airflow_m3_h=50_000)
    user.ask("log start")
    user.unit.set_battery(3900)
    user.unit.wait(6)
    user.unit.execute(DRAW_ALL)
    for extreme in EXTREMES:
        assert user.unit.evaluate(f"draw_all({[extreme]}, {UNITS}, False)") >= 63
        assert user.unit.evaluate(f"draw_all({[extreme]}, {MORE_PRESSURES}, True)") >= 24


@pytest.mark.parametrize("units", ["si", "ip"])
@pytest.mark.parametrize("t_c, rh_pct", [(-44.9, 4.5), (-44.9, 0), (86, 100), (125, 25)])
def test_the_other_screens_at_the_extremes(user, units, t_c, rh_pct):
    user.unit.set_air(t_c=t_c, rh_pct=rh_pct, pressure_pa=110_000)
    user.set(units=units)
    user.unit.wait(1.5)
    for key in ("ppmv", "enthalpy_kj_kg", "absolute_humidity_g_m3", "dew_point_c"):
        user.set(quantity=key)
        user.unit.wait(2.5)
        user.press("ok down down down down down ok back down ok back down ok")
        user.sees("%RH")
        user.hold("back")
    user.press("back up ok down down down ok" + " down" * 17)
    user.sees("Results")
