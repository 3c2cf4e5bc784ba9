"""Compare: the present air less a reference air that the same sensor measured earlier."""

from math import sqrt

from drivers import const
from humidair import State
from instrument.measure import accuracy
from instrument.measure.inputs import Inputs
from instrument.sensing.sample import STEADY, Sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

SHOWN = ("delta_t_k", "delta_mixing_ratio_g_kg", "delta_enthalpy_kj_kg")
FLOW_KEYS = ("total_heat_w", "sensible_heat_w", "water_kg_h")
KEYS = SHOWN + FLOW_KEYS
PAGES = KEYS + ("rh_pct", "t_c")
SETTINGS = ("airflow_m3_h",)
USES_RH = True
USES_PROBE = False

_AIRFLOW_PCT = const(10)  # the ± of a flow from an anemometer or a fan's table
# What no difference is free of: noise and the last of the settling, and the RH's hysteresis.
_T_RESIDUAL = const(50)
_RH_RESIDUAL = const(800)
_REACH = const(
    40_000
)  # this far apart, in mK or 0.001 %RH, a difference is as unsure as one reading
_SATURATED = const(100_000)

_kept = Inputs()
_reference = State()


def prepare(inputs: "Inputs", setup: dict) -> None:
    """The extra input is the air flow, in 0.1 m³/h.

    One sensor measured both airs. So a nudge of the present air takes the reference part of the
    way with it, and cancels as far as an error would. The rest of the reference's ± is its own.
    """
    inputs.extra = round(setup["airflow_m3_h"] * 10)
    inputs.extra_uncertainty = inputs.extra * _AIRFLOW_PCT // 100
    if "reference" not in setup or inputs.t is None or inputs.rh is None:
        return
    _kept.fill(Sample(*setup["reference"]), setup)
    inputs.reference_t, inputs.reference_rh = _kept.t, _kept.rh
    t_share, t_own = _split(accuracy.of_t, inputs, setup, _kept.t - inputs.t, _T_RESIDUAL)
    rh_share, rh_own = _split(accuracy.of_rh, inputs, setup, _kept.rh - inputs.rh, _RH_RESIDUAL)
    inputs.shared = inputs.t, t_share, inputs.rh, rh_share, _kept.pressure - inputs.pressure
    inputs.own_errors = ("reference_t", t_own), ("reference_rh", rh_own)


def _split(
    of: "Callable[[Inputs, dict], int]", inputs: "Inputs", setup: dict, apart: int, residual: int
) -> tuple[float, int]:
    """How much of the present air's error the reference has too, and the ± of its own."""
    present, kept = of(inputs, setup), of(_kept, setup)
    correlation = max(1 - (residual**2 / (present * kept) + (apart / _REACH) ** 2) / 2, 0)
    return correlation * kept / present, round(kept * sqrt(1 - correlation**2))


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    result.from_sensor(inputs, inputs.pressure)
    if "reference" not in setup:
        return
    measured_t, t_share, measured_rh, rh_share, pressure_apart = inputs.shared
    t, present = inputs.t, result.state
    reference_t = inputs.reference_t + round(t_share * (t - measured_t))
    reference_rh = inputs.reference_rh + round(rh_share * (inputs.rh - measured_rh))
    if not 0 <= reference_rh <= _SATURATED:
        reference_rh, result.limited = min(max(reference_rh, 0), _SATURATED), True
    _reference.from_rh(reference_t, reference_rh, inputs.pressure + pressure_apart)
    extras, x = result.extras, present.mixing_ratio  # µg/kg
    delta_t, delta_x = t - _reference.t, x - _reference.mixing_ratio
    delta_h = present.enthalpy - _reference.enthalpy
    extras["delta_t_k"], extras["delta_enthalpy_kj_kg"] = delta_t, delta_h
    extras["delta_mixing_ratio_g_kg"] = _rounded(delta_x, 1000)
    if inputs.extra:
        dry_air_g_h = _rounded(inputs.extra * present.density * 100_000, 1_000_000_000 + x)
        heat_capacity = 1_006_000 + x * 186 // 100_000  # mJ/(kg·K)
        extras["total_heat_w"] = _rounded(dry_air_g_h * delta_h, 3600)
        extras["sensible_heat_w"] = _rounded(dry_air_g_h * heat_capacity * delta_t, 3600 * 10**6)
        extras["water_kg_h"] = _rounded(dry_air_g_h * delta_x, 1_000_000_000)


def review(reading: "Reading", setup: dict) -> None:
    if "steady" not in reading.flags:
        reading.flags.append("settling")
    if "reference" not in setup:
        reading.flags.append("no_reference")
    elif not Sample(*setup["reference"]).flags & STEADY:
        reading.flags.append("reference_unsettled")


def _rounded(dividend: int, divisor: int) -> int:
    return (dividend + divisor // 2) // divisor
