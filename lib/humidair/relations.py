"""The lines of a psychrometric chart, in floats: how much vapour a property implies at each t."""

import math

from humidair.constants import (
    AIR_HEAT_CAPACITY,
    COLDEST_AIR,
    DEPARTURE,
    EVAPORATION_HEAT,
    GAS_CONSTANT,
    HOTTEST,
    ICE,
    LOG_NO_RH,
    LOG_NO_VAPOUR,
    LOG_TWO,
    LOG_WHOLE,
    MOLAR_MASS_RATIO,
    STANDARD_PRESSURE,
    VAPOUR_HEAT_CAPACITY,
    VIRIAL_DRY,
    VIRIAL_LINEAR,
    VIRIAL_SQUARE,
    WATER,
    WHOLE,
    ZERO_CELSIUS,
)
from humidair.errors import AirError, check_range
from humidair.fixed import exp2, log2
from humidair.real_gas import look_up
from humidair.saturation import heat_shortfall, log_saturation

_EPSILON = MOLAR_MASS_RATIO / 1e6


def from_log(log: int) -> float:
    # Exponent and mantissa go apart, or a 32-bit float would drop the log's last bits.
    return math.ldexp(2 ** (log % LOG_TWO / LOG_TWO), log // LOG_TWO)


def to_log(number: float) -> int:
    """Zero, and what is as good as zero, gives a log that means dry air at any pressure."""
    if number <= 0:
        return LOG_NO_RH
    mantissa, exponent = math.frexp(number)
    return max(exponent * LOG_TWO + round(math.log(mantissa) / math.log(2) * LOG_TWO), LOG_NO_RH)


def saturation_pressure_pa(t_c: float, ice: bool, pressure_pa: float | None) -> float:
    if ice and not -100 <= t_c <= 0.01:
        raise AirError("saturation over ice is known from -100 to 0.01 °C", "T out of range")
    if not -100 <= t_c <= 200:
        raise AirError("saturation is known from -100 to 200 °C", "T out of range")
    if pressure_pa is not None:
        return Lines(pressure_pa).saturation_pa(t_c, ice)
    # With no air there is no enhancement.
    return from_log(log_saturation(round(t_c * 1000), 0, LOG_NO_VAPOUR, ICE if ice else WATER))


class Lines:
    """At one pressure. A *share* here is pv/p, and may come out below 0 or beyond saturation."""

    def __init__(self, pressure_pa: float) -> None:
        # NaN and infinity cannot be rounded.
        self.pressure_pa = round(pressure_pa) if 0 < pressure_pa < 1e7 else 0
        check_range(0, self.pressure_pa)
        self.log_pressure = log2(self.pressure_pa)

    def saturation_pa(self, t_c: float, ice: bool = False) -> float:
        curve = ICE if ice else WATER
        return from_log(
            log_saturation(round(t_c * 1000), self.pressure_pa, self.log_pressure, curve)
        )

    def wet_bulb_share(self, wet_bulb_c: float, t_c: float) -> float:
        wet_bulb = round(wet_bulb_c * 1000)
        curve = ICE if wet_bulb < 0 else WATER
        log_wick = log_saturation(wet_bulb, self.pressure_pa, self.log_pressure, curve)
        wick_share = exp2(min(log_wick - self.log_pressure, 0) + LOG_WHOLE)
        t = round(t_c * 1000)
        if_dry = heat_shortfall(wet_bulb, wick_share, curve, t, 0)
        return if_dry / (if_dry - heat_shortfall(wet_bulb, wick_share, curve, t, WHOLE))

    def share(self, key: str, value: float, t_c: float) -> float:
        """The vapour's share in air at `t_c` whose property `key` has this value."""
        if key in ("rh_pct", "rh_ice_pct"):
            return value / 100 * self.saturation_pa(t_c, key == "rh_ice_pct") / self.pressure_pa
        if key in ("dew_point_c", "frost_point_c"):
            return self.saturation_pa(value, key == "frost_point_c") / self.pressure_pa
        if key == "vapour_pressure_pa":
            return value / self.pressure_pa
        if key == "wet_bulb_c":
            return self.wet_bulb_share(value, t_c)
        if key == "density_kg_m3":
            return self._gas_law_share(value, 1 - _EPSILON, t_c)
        if key == "specific_volume_m3_kg":
            return self._gas_law_share(1 / value, 1, t_c)
        if key == "enthalpy_kj_kg":
            vapour_heat = EVAPORATION_HEAT + VAPOUR_HEAT_CAPACITY * t_c
            departure = self.real_gas(DEPARTURE, t_c) * (self.pressure_pa - STANDARD_PRESSURE) / 128
            mixing_ratio = (1000 * value - AIR_HEAT_CAPACITY * t_c - departure) / vapour_heat
        elif key == "mixing_ratio_g_kg":
            mixing_ratio = value / 1000
        else:
            raise KeyError(key)
        return mixing_ratio / (_EPSILON + mixing_ratio)

    def real_gas(self, table: int, t_c: float) -> float:
        """A table of `real_gas`, for each pascal."""
        return look_up(table, min(max(round(t_c * 1000), COLDEST_AIR), HOTTEST)) / (1 << 22)

    def _gas_law_share(self, kg_m3: float, lightness: float, t_c: float) -> float:
        """The y at which ρ R Z T = p (1 - lightness y): a quadratic, since Z is one."""
        gas = kg_m3 * GAS_CONSTANT / 1000
        kelvin = t_c + ZERO_CELSIUS / 1000
        a = gas * self.real_gas(VIRIAL_SQUARE, t_c) / 1000
        b = gas * self.real_gas(VIRIAL_LINEAR, t_c) / 64000 + lightness
        c = gas * (self.real_gas(VIRIAL_DRY, t_c) / 64000 + kelvin / self.pressure_pa) - 1
        # There is no root only far beyond saturation, where any larger share will do.
        return -2 * c / (b + math.sqrt(max(b * b - 4 * a * c, 0)))
