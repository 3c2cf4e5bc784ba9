"""Process: a warmed SHT gives the dew point, and the thermocouple the air's true temperature."""

from drivers import const
from humidair import State
from instrument.measure.inputs import Unavailable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("sensor_rh_pct",)
SHOWN = ("rh_pct", "t_c", "dew_point_c")
PAGES = SHOWN + ("wet_bulb_c", "mixing_ratio_g_kg", "sensor_rh_pct")
SETTINGS = ()
USES_RH = True
USES_PROBE = True

_LARGEST_CLIPPED = const(105_000)
_at_sensor = State()


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    result.extras["t_c"] = inputs.probe  # the SHT's own temperature is not the air's
    inputs.need_humidity()
    _at_sensor.from_rh(inputs.t, inputs.rh, inputs.pressure)
    result.extras["sensor_rh_pct"] = _at_sensor.rh
    inputs.need_probe()
    if _at_sensor.rh_at(inputs.probe) > _LARGEST_CLIPPED:
        raise Unavailable("below_dew_point", "Probe below dew point")
    result.state.from_moved(_at_sensor, inputs.probe, inputs.pressure)
    result.has_state = True


def review(reading: "Reading", setup: dict) -> None:
    if "condensed" in reading.flags:
        # So little over saturation is the sensors' error, not fog.
        reading.flags.remove("condensed")
        if "clipped" not in reading.flags:
            reading.flags.insert(0, "clipped")
        inputs = reading.inputs  # nudges start from saturation, or both would be clipped as well
        inputs.rh = inputs.rh // 100 * 100_000 // (_at_sensor.rh_at(inputs.probe) // 100)
