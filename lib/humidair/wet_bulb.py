"""The thermodynamic wet bulb: where the heat that the air gives up just saturates it."""

from humidair.constants import (
    AIR_HEAT_CAPACITY,
    EVAPORATION_HEAT,
    ICE,
    ICE_HEAT_CAPACITY,
    MELTING_HEAT,
    MOLAR_MASS_RATIO,
    TABLE_START,
    VAPOUR_HEAT_CAPACITY,
    WATER,
    WATER_HEAT_CAPACITY,
    WHOLE,
)
from humidair.fixed import multiply, share_of
from humidair.roots import find_root
from humidair.saturation import log_saturation

# Heat capacities of as many molecules as make a kg of water, as shares of 2000 J/K.
_AIR_CAPACITY = AIR_HEAT_CAPACITY * WHOLE * 500 // MOLAR_MASS_RATIO
_VAPOUR_CAPACITY = VAPOUR_HEAT_CAPACITY * WHOLE // 2000
_DRY_SLOPE = _AIR_CAPACITY >> 20  # what `heat_shortfall` gains by the mK in cold, dry air


# compile: viper
def heat_shortfall(
    wet_bulb: int, pressure: int, log_pressure: int, curve: int, vapour_share: int, t: int
) -> int:
    """The heat it takes to saturate air at `wet_bulb`, less what it gives in cooling to there.

    This is the enthalpy balance h(t, x) + (xs - x) hw = h(tw, xs), written in shares of the
    pressure: (ys - y) L = (1 - ys) c (t - tw), which has no pole at the boiling point.
    The unit is 1/256 J/kg.
    """
    saturated_share = share_of(
        log_saturation(wet_bulb, pressure, log_pressure, curve) - log_pressure
    )
    if curve == ICE:
        latent_heat = EVAPORATION_HEAT + MELTING_HEAT
        condensed_capacity = ICE_HEAT_CAPACITY
    else:
        latent_heat = EVAPORATION_HEAT
        condensed_capacity = WATER_HEAT_CAPACITY
    latent_heat -= (condensed_capacity - VAPOUR_HEAT_CAPACITY) * wet_bulb // 1000
    capacity = _AIR_CAPACITY + multiply(_VAPOUR_CAPACITY - _AIR_CAPACITY, vapour_share)
    given = multiply(multiply(t - wet_bulb << 9, capacity), WHOLE - saturated_share)
    return multiply(latent_heat << 8, saturated_share - vapour_share) - given


# compile: viper
def wet_bulb_of(t: int, vapour_share: int, dew_point: int, pressure: int, log_pressure: int) -> int:
    """Over water if that gives 0 °C or more; otherwise over ice, and then always below 0 °C."""
    curve = WATER
    if dew_point < 0 and (
        t < 0 or heat_shortfall(0, pressure, log_pressure, WATER, vapour_share, t) > _DRY_SLOPE >> 1
    ):
        curve = ICE
    # The first guess takes the saturation curve for straight, rising 6 % a kelvin at the dew point.
    slope = _DRY_SLOPE + (vapour_share >> 14)
    guess = dew_point + (t - dew_point) * _DRY_SLOPE // slope
    coldest = dew_point - 2000 if dew_point > TABLE_START + 2000 else TABLE_START
    hottest = t + 2000  # an ice bulb may lie above the dry bulb
    root = find_root(
        heat_shortfall,
        guess,
        slope,
        coldest,
        hottest,
        pressure,
        log_pressure,
        curve,
        vapour_share,
        t,
    )
    if curve == ICE:
        return root if root < 0 else -1
    return root if root > 0 else 0
