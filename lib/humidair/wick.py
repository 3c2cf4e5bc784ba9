"""States that are fixed by a wet bulb: the thermodynamic one, or a psychrometer's."""

from humidair.constants import (
    CLIPPED,
    COLDEST_POINT,
    HIGHEST_SENSOR_RH,
    HOTTEST,
    ICE,
    LOG_NO_RH,
    LOG_NO_VAPOUR,
    LOG_SATURATED,
    LOG_TEN,
    LOG_WHOLE,
    WATER,
    WHOLE,
)
from humidair.errors import AirError, check_range
from humidair.fixed import exp2, log2
from humidair.saturation import heat_shortfall, log_saturation
from humidair.vapour import fill_clipped, keep_wet_bulb, log_rh_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.state import State

_FROZEN_COEFFICIENT = 575000
_HIGHEST_COEFFICIENT = 10000000
_THAWED = 500  # m°C: a frozen wick may read this high through its thermometer's error
_COLD_SLOPE = 420  # what 1 mK does to `heat_shortfall` in air too cold to hold much vapour


def aspirated_coefficient(wet_bulb: int, frozen: bool = False) -> int:
    """The psychrometer coefficient above 2 m/s in 1e-9/K: 6.53e-4 (1 + 0.000944 tw) over water."""
    return _FROZEN_COEFFICIENT if frozen else 653000 + (wet_bulb * 2525 >> 12)


def from_wet_bulb(state: "State", t: int, wet_bulb: int, pressure: int) -> None:
    check_range(t, pressure)
    curve = ICE if wet_bulb < 0 else WATER
    log_pressure = log2(pressure)
    wick_share = exp2(_log_wick(wet_bulb, pressure, log_pressure, curve) - log_pressure + LOG_WHOLE)
    # The balance is linear in the vapour's share, so its two ends give the root.
    if_dry = heat_shortfall(wet_bulb, wick_share, curve, t, 0)
    if_steam = heat_shortfall(wet_bulb, wick_share, curve, t, WHOLE)
    # A wet bulb that overshoots dry or saturated air by about 1 mK was only rounded.
    rounding = _COLD_SLOPE + (wick_share >> 13)
    if if_dry < -rounding:
        raise _too_cold()
    log_rh = LOG_NO_RH
    if if_dry > 0:
        log_rh = log_rh_of(t, log2(if_dry) - log2(if_dry - if_steam) + log_pressure, pressure)
        if log_rh > 0 and if_dry > rounding and log_rh > log2(if_dry) - log2(if_dry - rounding):
            raise _too_warm()
    if curve == WATER and wet_bulb >= t:
        if wet_bulb > t:
            raise _too_warm()
        log_rh = 0
    fill_clipped(state, t, log_rh, pressure)
    keep_wet_bulb(state, wet_bulb)


def from_psychrometer(
    state: "State", t: int, wet_bulb: int, pressure: int, coefficient: int, frozen: bool
) -> None:
    """pv = f·e(tw) - A p (t - tw)"""
    check_range(t, pressure)
    if not 0 <= coefficient <= _HIGHEST_COEFFICIENT:
        raise AirError("the psychrometer coefficient must be from 0 to 0.01/K", "Bad coefficient")
    if frozen and wet_bulb > _THAWED:
        raise AirError("a frozen wick cannot be above 0 °C", "Wick not frozen")
    log_pressure = log2(pressure)
    log_vapour = _log_wick(wet_bulb, pressure, log_pressure, ICE if frozen else WATER)
    if wet_bulb != t:
        log_coefficient = log2(coefficient or aspirated_coefficient(wet_bulb, frozen))
        log_drop = log_coefficient + log2(abs(t - wet_bulb)) - 12 * LOG_TEN
        drop = exp2(min(log_drop, 0) + LOG_WHOLE)
        share = exp2(log_vapour - log_pressure + LOG_WHOLE) + (drop if wet_bulb > t else -drop)
        if share < 0:
            raise _too_cold()
        log_vapour = log2(share) - LOG_WHOLE + log_pressure if share else LOG_NO_VAPOUR
    log_rh = log_rh_of(t, log_vapour, pressure)
    if log_rh > 0 and log_rh > log2(HIGHEST_SENSOR_RH) - LOG_SATURATED:
        raise _too_warm()
    fill_clipped(state, t, log_rh, pressure)
    if log_rh > 0:
        state.flags |= CLIPPED


def _log_wick(wet_bulb: int, pressure: int, log_pressure: int, curve: int) -> int:
    """The log of the vapour pressure at the wick."""
    if not wet_bulb >= COLDEST_POINT:
        raise _too_cold()
    log_wick = log_saturation(min(wet_bulb, HOTTEST), pressure, log_pressure, curve)
    if wet_bulb > HOTTEST or log_wick >= log_pressure:
        raise AirError("the wet bulb is above the boiling point of water", "Above boiling")
    return log_wick


def _too_warm() -> AirError:
    return AirError("the wet bulb is above that of saturated air", "Wet bulb too high")


def _too_cold() -> AirError:
    return AirError("the wet bulb is below that of perfectly dry air", "Wet bulb too low")
