"""Psychrometer: the thermocouple in a wet wick is the wet bulb, the SHT the dry bulb."""

from drivers import const
from humidair import aspirated_coefficient

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("sensor_rh_pct",)
SHOWN = ("rh_pct", "sensor_rh_pct", "probe_c", "t_c")
PAGES = SHOWN + ("dew_point_c", "wet_bulb_c")
SETTINGS = ("ventilation", "coefficient_ppm_k", "wick")
USES_RH = False
USES_PROBE = True

# The coefficient as a percentage of the aspirated one, and the ± of that in percent.
_VENTILATION = {"aspirated": (100, 5), "natural": (113, 15), "tropical": (120, 15)}
_CALIBRATED_PCT = const(3)
# How far the wick's RH may pass the SHT's, beyond the SHT's own ±, while the wick is sound.
_MATCHED_EXCESS = const(3000)
_UNMATCHED_EXCESS = const(6000)


def prepare(inputs: "Inputs", setup: dict) -> None:
    """The extra input is the psychrometer coefficient, in 1e-9 per kelvin."""
    if inputs.probe is None:
        return
    if setup["ventilation"] == "calibrated":
        inputs.extra, spread_pct = setup["coefficient_ppm_k"] * 1000, _CALIBRATED_PCT
    else:
        share_pct, spread_pct = _VENTILATION[setup["ventilation"]]
        inputs.extra = aspirated_coefficient(inputs.probe, _frozen(inputs, setup))
        inputs.extra = inputs.extra * share_pct // 100
    inputs.extra_uncertainty = inputs.extra * spread_pct // 100


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    inputs.need_humidity()
    result.extras["sensor_rh_pct"] = inputs.rh
    inputs.need_probe()
    frozen = _frozen(inputs, setup)
    result.state.from_psychrometer(inputs.t, inputs.probe, inputs.pressure, inputs.extra, frozen)
    result.has_state = True


def review(reading: "Reading", setup: dict) -> None:
    inputs, flags = reading.inputs, reading.flags
    # A drying wick warms towards the air, so it reads wetter than the SHT does.
    excess = reading.result.state.rh - inputs.rh - reading.input_spread("rh")
    if excess > (_MATCHED_EXCESS if inputs.matched else _UNMATCHED_EXCESS):
        flags.append("wick_drying")
    if not inputs.matched:
        flags.append("unmatched")
    if _frozen(inputs, setup):
        flags.append("frozen_wick")
    elif inputs.probe < 0:
        flags.append("wick_may_freeze")
    if "clipped" in flags:
        # Nudges start from saturation, or both would be clipped as well.
        inputs.probe = min(inputs.probe, inputs.t)


def _frozen(inputs: "Inputs", setup: dict) -> bool:
    return setup["wick"] == "frozen" and inputs.probe <= 0
