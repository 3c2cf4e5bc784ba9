"""Readings made on CPython from plain numbers, and the reference they are checked against."""

from CoolProp.CoolProp import HAPropsSI

from instrument.measure.reading import Reading
from instrument.measure.setup import make_setup
from instrument.sensing.sample import Sample
from instrument.storage.settings_table import defaults

SERIAL = "0A0B0C0D"


def point(source, measured, true, uncertainty, t=20.0):
    numbers = {"measured": measured, "true": true, "uncertainty": uncertainty, "t": t}
    return {"source": source} | {name: round(value * 1000) for name, value in numbers.items()}


def record(*points, **extra):
    return {"date": "2026-03-01T09:30:00", "points": list(points), **extra}


MATCHED = {"probe": record(point("match", 20, 20, 0.03), probe="max31856 K")}


def setup_for(mode="air", calibration=None, probe_chip="max31856", today="2026-03-01", **settings):
    values = defaults() | {"mode": mode} | settings
    return make_setup(values, {SERIAL: calibration or {}}, "sht4x", SERIAL, probe_chip, today)


def sample_of(t_c, rh_pct, probe_c=None, pressure_pa=101325, flags=0):
    t, rh, probe = (None if x is None else round(x * 1000) for x in (t_c, rh_pct, probe_c))
    return Sample(t, rh, probe, pressure_pa, flags)


def read(setup, *measured, **more):
    reading = Reading()
    reading.update(sample_of(*measured, **more), setup)
    return reading


def coolprop(output, t_c, pressure_pa, name, value):
    """Temperatures in and out are °C. CoolProp's RH is over ice below 0 °C."""
    if name in ("D", "B"):
        value += 273.15
    result = HAPropsSI(output, "T", t_c + 273.15, "P", pressure_pa, name, value)
    return result - 273.15 if output in ("D", "B") else result


def saturation_pa(t_c, pressure_pa=101325):
    return coolprop("P_w", t_c, pressure_pa, "R", 1)
