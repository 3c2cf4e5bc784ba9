"""Compressed air: the pressure dew point of ISO 8573-3, and the class of ISO 8573-1."""

from drivers import const
from humidair.constants import TRIPLE_POINT
from instrument.measure.inputs import Unavailable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair import State
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("line_pressure_pa", "pressure_dew_point_c", "reference_dew_point_c")
SHOWN = ("pressure_dew_point_c", "reference_dew_point_c", "t_c")
PAGES = SHOWN + ("rh_pct", "ppmv")
SETTINGS = ("line_gauge_pa", "sampled_at", "chamber_gauge_pa")
USES_RH = True
USES_PROBE = False

REFERENCE_GAUGE_PA = 700_000
_GAUGE_PCT = const(2)  # the ± of a pressure read off a workshop gauge
CLASS_LIMITS_C = (-70, -40, -20, 3, 7, 10)
_LEAST_WARMER = const(1000)  # m°C by which the sample must pass its dew point


def prepare(inputs: "Inputs", setup: dict) -> None:
    """The extra input is the line's gauge pressure."""
    inputs.extra = setup["line_gauge_pa"]
    inputs.extra_uncertainty = inputs.extra * _GAUGE_PCT // 100


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    extras = result.extras
    line = extras["line_pressure_pa"] = inputs.pressure + inputs.extra
    at_sensor = line
    if setup["sampled_at"] == "reduced":
        if setup["chamber_gauge_pa"] > setup["line_gauge_pa"]:
            raise Unavailable("out_of_range", "Chamber above line")
        at_sensor = inputs.pressure + setup["chamber_gauge_pa"]
    result.from_sensor(inputs, at_sensor)
    extras["pressure_dew_point_c"] = condenses_at(result.state, line)
    reference = inputs.pressure + REFERENCE_GAUGE_PA
    extras["reference_dew_point_c"] = condenses_at(result.state, reference)


def review(reading: "Reading", setup: dict) -> None:
    flags, extras, t = reading.flags, reading.result.extras, reading.inputs.t
    upper = reading.upper_limit().extras
    if "near_dry" in flags:
        flags.append("upper_bound")
        for key in KEYS[1:]:
            extras[key] = upper.get(key)
    dew_point, highest = extras["pressure_dew_point_c"], upper.get("pressure_dew_point_c")
    if dew_point is None or highest is None:
        flags += ["method_range", "no_class"]
        return
    doubts = []
    if t < highest + _LEAST_WARMER:  # water may have left the sample before the sensor
        doubts.append("sample_too_cold")
    # The standard's range for a capacitive sensor. Its 20 bar(e) is the setting's limit.
    if not (-80_000 <= dew_point <= 40_000 and -30_000 <= t <= 50_000):
        doubts.append("method_range")
    flags += doubts
    # A class is a promise of "at most", so it must hold at the top of the uncertainty.
    for index, limit_c in enumerate(CLASS_LIMITS_C):
        if highest <= limit_c * 1000 and not doubts:
            flags.append(f"class_{index + 1}")
            return
    flags.append("no_class")


def condenses_at(state: "State", pressure: int) -> int | None:
    """The standard states the result over ice below 0 °C."""
    dew_point = state.dew_point_at(pressure)
    if dew_point is not None and dew_point > TRIPLE_POINT:
        return dew_point
    return state.frost_point_at(pressure)
