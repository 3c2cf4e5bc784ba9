"""The quantities that span decades, as digits: from the logs of a state, when asked for."""

from humidair.constants import (
    ICE,
    LOG_GAS_CONSTANT,
    LOG_MOLAR_MASS_RATIO,
    LOG_NO_VAPOUR,
    LOG_TEN,
    LOG_TWO,
    LOG_VAPOUR_DENSITY,
    LOG_WHOLE,
    TRIPLE_POINT,
    WHOLE,
)
from humidair.fixed import exp2, log2
from humidair.saturation import log_saturation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair.state import State


def digits(state: "State", key: str) -> tuple[int | None, int]:
    """An integer, and how many of its digits follow the point."""
    if key == "rh_pct":
        return _percent(state, state.log_saturation)
    if key == "rh_ice_pct":
        if state.t > TRIPLE_POINT:
            return None, 0
        return _percent(state, log_saturation(state.t, state.pressure, state.log_pressure, ICE))
    if key == "saturation_pressure_pa":
        return _significant(state.log_saturation)
    if key == "vpd_pa":
        # No more places than the saturation pressure has: near saturation the rest is noise.
        saturated, places = _significant(state.log_saturation)
        return saturated - exp2(state.log_vapour + places * LOG_TEN), places
    if key == "specific_volume_m3_kg":
        return _significant(LOG_GAS_CONSTANT + _log_z_kelvin(state) - _log_dry_pressure(state))
    log = _log_moisture(state, key)
    return (0, 0) if state.log_vapour == LOG_NO_VAPOUR else _significant(log)


def _log_moisture(state: "State", key: str) -> int:
    """The quantities that are zero in dry air."""
    if key == "vapour_pressure_pa":
        return state.log_vapour
    if key == "absolute_humidity_g_m3":
        return LOG_VAPOUR_DENSITY + state.log_vapour - _log_z_kelvin(state)
    if key == "volume_pct":
        return state.log_vapour - state.log_pressure + 2 * LOG_TEN
    log_mole_ratio = state.log_vapour - _log_dry_pressure(state)
    if key == "ppmv":
        return log_mole_ratio + 6 * LOG_TEN
    log_mixing_ratio = log_mole_ratio + LOG_MOLAR_MASS_RATIO
    if key == "mixing_ratio_g_kg":
        return log_mixing_ratio + 3 * LOG_TEN
    if key == "ppmw":
        return log_mixing_ratio + 6 * LOG_TEN
    if key == "specific_humidity_g_kg":
        log_one_plus_ratio = log2(100000000 + state.mixing_ratio // 10) - 8 * LOG_TEN
        return log_mixing_ratio - log_one_plus_ratio + 3 * LOG_TEN
    raise KeyError(key)


def _log_dry_pressure(state: "State") -> int:
    vapour_share = exp2(state.log_vapour - state.log_pressure + LOG_WHOLE)
    return log2(WHOLE - vapour_share) - LOG_WHOLE + state.log_pressure


def _log_z_kelvin(state: "State") -> int:
    return log2(state.z_kelvin) - 10 * LOG_TWO - 3 * LOG_TEN


def _percent(state: "State", log_saturated: int) -> tuple[int, int]:
    """Five significant digits, or thousandths."""
    if state.log_vapour == LOG_NO_VAPOUR:
        return 0, 3
    log = state.log_vapour - log_saturated + 2 * LOG_TEN
    places = max(4 - log // LOG_TEN, 3)
    return exp2(log + places * LOG_TEN), places


def _significant(log: int) -> tuple[int, int]:
    """Six significant digits, or whole units."""
    places = max(5 - log // LOG_TEN, 0)
    return exp2(log + places * LOG_TEN), places
