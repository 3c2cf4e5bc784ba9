"""Sets the instrument's reading beside the true air, for the chart and the table under it."""

from humidair import State
from humidair.quantities import quantity
from hygro.sim.page.bridge import chart

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World
    from instrument.measure.reading import Reading

_ROWS = (
    ("t_c", "Temperature"),
    ("rh_pct", "Humidity"),
    ("dew_point_c", "Dew point"),
    ("wet_bulb_c", "Wet bulb"),
    ("probe_c", "Thermocouple"),
)


class Comparison:
    def __init__(self) -> None:
        self._air = State()
        self._axes: dict | None = None

    def forget_axes(self) -> None:
        self._axes = None

    def view(self, world: "World", reading: "Reading | None") -> dict:
        """`reading` is None while the firmware is stopped."""
        air = self._air
        pressure_pa = world.line_pressure_pa or world.pressure_pa
        air.from_rh(round(world.t_c * 1000), round(world.rh_pct * 1000), round(pressure_pa))
        measured = {key: reading.value(key) if reading else None for key, _ in _ROWS}
        probe_c = world.probe_t_c()
        readout = [
            {
                "label": label,
                "unit": quantity(key).unit,
                "actual": probe_c if key == "probe_c" else air.value(key),
                "measured": measured[key],
            }
            for key, label in _ROWS
        ]
        self._axes = chart.choose_axes(air, self._axes)
        point, guides = chart.marks(air)
        return {
            "readout": readout,
            "chart": {
                "axes": self._axes,
                "true": point,
                "guides": guides,
                # By its RH, so that it sits on the right curve even if its pressure is wrong.
                "measured": _point(measured["t_c"], measured["rh_pct"], pressure_pa),
                "probe": None if world.probe_place == "air" else _point(probe_c, 100, pressure_pa),
            },
        }


def _point(t_c: float | None, rh_pct: float | None, pressure_pa: float) -> tuple | None:
    if t_c is None or rh_pct is None:
        return None
    ratio = chart.ratio_g_kg(t_c, rh_pct, pressure_pa)
    return None if ratio is None else (t_c, ratio)
