"""From temperature, RH and pressure to everything that a state holds. Every way in ends here."""

from humidair.constants import (
    AIR_HEAT_CAPACITY,
    COLDEST_POINT,
    DEW_POINT_BELOW_RANGE,
    EPSILON,
    EVAPORATION_HEAT,
    ICE,
    ICE_BULB,
    LIGHTNESS,
    LOG_NO_VAPOUR,
    LOG_TRACE,
    LOG_WETTEST,
    LOG_WHOLE,
    NO_EVAPORATION,
    PER_GAS_CONSTANT,
    TRIPLE_POINT,
    VAPOUR_HEAT_CAPACITY,
    WATER,
    WHOLE,
)
from humidair.errors import too_wet
from humidair.fixed import divide, exp2, log2, multiply
from humidair.real_gas import enthalpy_departure, gas_temperature
from humidair.saturation import log_saturation, saturation_point
from humidair.tables import TABLES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from humidair.state import State


# compile: inline
def _enthalpy(t: int, mixing_ratio: int, departure: int) -> int:
    """h = 1.006 t + x (2501 + 1.86 t) + departure, from x as a share to J/kg, with 7 more bits."""
    air_heat = AIR_HEAT_CAPACITY * t // 250 << 5
    vapour_heat = (EVAPORATION_HEAT + VAPOUR_HEAT_CAPACITY * t // 1000) << 7
    return (air_heat + multiply(mixing_ratio, vapour_heat) + departure + 80) >> 7


# compile: inline
def _density(z_kelvin: int, pressure: int, vapour_pressure: int) -> int:
    """ρ = (p - (1 - ε) pv)/(R Z T), from pv in 0.01 Pa to mg/m³, 4 more bits until rounded."""
    weight = (pressure << 7) - multiply(vapour_pressure, LIGHTNESS)
    return (multiply(divide(weight, z_kelvin), PER_GAS_CONSTANT) + 8) >> 4


# compile: viper
def fill(state: "State", t: int, log_rh: int, pressure: int) -> None:
    """Set all but `state.rh`. `log_rh` is the log of RH as a fraction; t and p are in range."""
    tables: array[int] = TABLES
    log_pressure = log2(pressure)
    log_saturated = log_saturation(t, pressure, log_pressure, WATER)
    log_vapour = log_saturated + log_rh
    if log_vapour < LOG_TRACE:
        log_vapour = LOG_NO_VAPOUR
    if log_vapour - log_pressure > LOG_WETTEST:
        too_wet(log_vapour - log_pressure)
    share = exp2(log_vapour - log_pressure + LOG_WHOLE)
    flags = 0

    dew_point = saturation_point(log_vapour, pressure, log_pressure, WATER, NO_EVAPORATION, 0)
    if dew_point >= COLDEST_POINT:
        state.dew_point = dew_point
    else:
        state.dew_point = None
        if log_vapour != LOG_NO_VAPOUR:
            flags = DEW_POINT_BELOW_RANGE
    state.frost_point = None
    if dew_point <= TRIPLE_POINT:
        frost_point = saturation_point(log_vapour, pressure, log_pressure, ICE, NO_EVAPORATION, 0)
        if frost_point >= COLDEST_POINT:
            state.frost_point = frost_point

    # Near 0 °C there can be a wet bulb on each curve. The liquid one wins unless it is below 0 °C.
    wet_bulb = -1
    if t >= 0:
        wet_bulb = saturation_point(log_vapour, pressure, log_pressure, WATER, t, share)
    if wet_bulb < 0:
        wet_bulb = saturation_point(log_vapour, pressure, log_pressure, ICE, t, share)
        flags |= ICE_BULB
        if wet_bulb >= 0:  # only by rounding, but it would then read as liquid
            wet_bulb = -1
    state.wet_bulb = wet_bulb
    state.flags = flags

    state.t = t
    state.pressure = pressure
    state.log_pressure = log_pressure
    state.log_saturation = log_saturated
    state.log_vapour = log_vapour
    vapour_pressure = multiply(pressure * 100, share)
    state.vapour_pressure = vapour_pressure
    mixing_ratio = multiply(divide(share, WHOLE - share), EPSILON)  # x = ε pv/(p - pv)
    state.mixing_ratio = multiply(mixing_ratio, 500000000) << 1
    state.enthalpy = _enthalpy(t, mixing_ratio, enthalpy_departure(tables, t, pressure))
    z_kelvin = gas_temperature(tables, t, pressure, share)
    state.z_kelvin = z_kelvin
    state.density = _density(z_kelvin, pressure, vapour_pressure)
