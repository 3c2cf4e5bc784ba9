"""Sets the instrument's reading beside the true air, for the chart and the table under it."""

from humidair import State
from humidair.quantities import quantity
from hygro.sim.page.bridge import chart

_ROWS = (
    ("t_c", "Temperature"),
    ("rh_pct", "Humidity"),
    ("dew_point_c", "Dew point"),
    ("wet_bulb_c", "Wet bulb"),
    ("probe_c", "Thermocouple"),
)

_air = State()


def compare(true: dict, measured: dict, axes: dict | None) -> dict:
    """`measured` is empty while the firmware is stopped. `axes` are those on show, if any."""
    pressure_pa, probe_c = true["pressure_pa"], true["probe_c"]
    _air.from_rh(round(true["t_c"] * 1000), round(true["rh_pct"] * 1000), round(pressure_pa))
    readout = [
        {
            "label": label,
            "unit": quantity(key).unit,
            "actual": probe_c if key == "probe_c" else _air.value(key),
            "measured": measured.get(key),
        }
        for key, label in _ROWS
    ]
    point, guides = chart.marks(_air)
    return {
        "readout": readout,
        "chart": {
            "axes": chart.choose_axes(_air, axes),
            "true": point,
            "guides": guides,
            # By its RH, so that it sits on the right curve even if its pressure is wrong.
            "measured": _point(measured.get("t_c"), measured.get("rh_pct"), pressure_pa),
            "probe": None if true["probe_in_air"] else _point(probe_c, 100, pressure_pa),
        },
    }


def _point(t_c: float | None, rh_pct: float | None, pressure_pa: float) -> tuple | None:
    if t_c is None or rh_pct is None:
        return None
    ratio = chart.ratio_g_kg(t_c, rh_pct, pressure_pa)
    return None if ratio is None else (t_c, ratio)
