"""The BASIC program "Humid Air" for pocket calculators, from which this instrument descends.

Its constants, its mmHg and its plain bisection are kept. Its three slips are mended: a misplaced
bracket in entry A's saturation pressure, and a water term in the enthalpy that was 1000 times too
small in entry B and too large in entry C.
"""

from collections import namedtuple
from math import log

from humidair.errors import AirError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LOWEST_C = -50
HIGHEST_C = 200
_TOLERANCE_K = 0.05
_MOST_STEPS = 50

# One halving: the bracket, its middle, and the vapour pressure that the middle would stand for.
Step = namedtuple("Step", ("low_c", "high_c", "middle_c", "vapour_pressure_mmhg"))


def saturation_pressure_mmhg(t_c: float) -> float:
    kelvin = t_c + 273.15
    return 10 ** (20.3182 - 2795 / kelvin - 1.68 * log(kelvin))


class Answer:
    """What the program prints. A dew point or wet bulb below its -50 °C is None."""

    def __init__(self, pressure_mmhg: float, t_c: float, vapour_pressure_mmhg: float) -> None:
        p, pv = pressure_mmhg, vapour_pressure_mmhg
        self.rh_pct = 100 * pv / saturation_pressure_mmhg(t_c)
        if not 0 <= self.rh_pct <= 100.0001:
            raise AirError(
                f"that would be {self.rh_pct:.1f} %RH; air holds from 0 to 100 %", "RH out of range"
            )
        _check_boiling(p, pv)
        x = 0.622 * pv / (p - pv)
        self.pressure_mmhg = p
        self.t_c = t_c
        self.vapour_pressure_mmhg = pv
        self.mixing_ratio_g_kg = 1000 * x
        self.enthalpy_kj_kg = 1.006 * t_c + x * (2501.6 + 1.84 * t_c)
        self.density_kg_m3 = 0.4647 * (p - 0.378 * pv) / (t_c + 273.15)
        self.dew_point_c: float | None = None
        self.wet_bulb_c: float | None = None
        self.dew_point_steps: list[Step] = []
        self.wet_bulb_steps: list[Step] = []
        if pv >= saturation_pressure_mmhg(LOWEST_C):
            self.dew_point_c, self.dew_point_steps = _bisect(
                saturation_pressure_mmhg, pv, LOWEST_C, HIGHEST_C
            )


def entry_a(pressure_mmhg: float, t_c: float, rh_pct: float) -> Answer:
    _check_range(t_c)
    return entry_c(pressure_mmhg, t_c, rh_pct / 100 * saturation_pressure_mmhg(t_c))


def entry_b(pressure_mmhg: float, t_c: float, wet_bulb_c: float) -> Answer:
    _check_range(t_c)
    _check_range(wet_bulb_c)
    if wet_bulb_c > t_c:
        raise AirError("the wet bulb is above the dry bulb; are they swapped?", "Wet bulb too high")
    at_wick = saturation_pressure_mmhg(wet_bulb_c)
    _check_boiling(pressure_mmhg, at_wick)
    saturated_x = 0.622 * at_wick / (pressure_mmhg - at_wick)
    latent_kj_kg = 2501.8 - 2.367 * wet_bulb_c
    depression_k = t_c - wet_bulb_c
    x = (saturated_x * latent_kj_kg - 1.006 * depression_k) / (latent_kj_kg + 1.84 * depression_k)
    if x < 0:
        raise AirError("the wet bulb is below that of dry air; check it", "Wet bulb too low")
    answer = Answer(pressure_mmhg, t_c, pressure_mmhg * x / (0.622 + x))
    answer.wet_bulb_c = wet_bulb_c
    return answer


def entry_c(pressure_mmhg: float, t_c: float, vapour_pressure_mmhg: float) -> Answer:
    def psychrometer_mmhg(wet_bulb_c: float) -> float:
        at_wick = saturation_pressure_mmhg(wet_bulb_c)
        latent_kj_kg = 2501.8 - 2.378 * wet_bulb_c
        sensible = 1.006 * (pressure_mmhg - at_wick) * (t_c - wet_bulb_c)
        return at_wick - sensible / (0.622 * latent_kj_kg)

    _check_range(t_c)
    answer = Answer(pressure_mmhg, t_c, vapour_pressure_mmhg)
    # The dew point is itself only good to 0.025 K, so near saturation it may overshoot.
    low_c = LOWEST_C if answer.dew_point_c is None else min(answer.dew_point_c, t_c)
    if answer.dew_point_c is not None or psychrometer_mmhg(low_c) <= vapour_pressure_mmhg:
        answer.wet_bulb_c, answer.wet_bulb_steps = _bisect(
            psychrometer_mmhg, vapour_pressure_mmhg, low_c, t_c
        )
    return answer


def _bisect(
    curve: "Callable[[float], float]", wanted_mmhg: float, low_c: float, high_c: float
) -> "tuple[float, list[Step]]":
    """Where a rising curve reaches `wanted_mmhg`, and the steps that led there."""
    steps = []
    while high_c - low_c >= _TOLERANCE_K and len(steps) < _MOST_STEPS:
        middle_c = (low_c + high_c) / 2
        found_mmhg = curve(middle_c)
        steps.append(Step(low_c, high_c, middle_c, found_mmhg))
        if found_mmhg > wanted_mmhg:
            high_c = middle_c
        else:
            low_c = middle_c
    return (low_c + high_c) / 2, steps


def _check_range(t_c: float) -> None:
    if not LOWEST_C <= t_c <= HIGHEST_C:
        raise AirError(
            f"the pocket program holds from {LOWEST_C} to {HIGHEST_C} °C, not at {t_c:g} °C",
            "Out of range",
        )


def _check_boiling(pressure_mmhg: float, vapour_pressure_mmhg: float) -> None:
    if not vapour_pressure_mmhg < pressure_mmhg:
        raise AirError("the vapour pressure would reach the total pressure: water boils", "Boiling")
