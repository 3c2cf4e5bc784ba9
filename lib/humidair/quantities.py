"""The one table of quantities. Screens, files, the serial link and the command line all read it."""

from collections import namedtuple

# `symbol` fits the display; `kind` picks a family in `units`; `unit` is the one the key is in.
Quantity = namedtuple("Quantity", ("key", "label", "symbol", "kind", "unit"))

QUANTITIES = (
    ("t_c", "Temperature", "T", "temperature", "°C"),
    ("rh_pct", "Relative humidity", "RH", "percent", "%"),
    ("rh_ice_pct", "RH over ice", "RHi", "percent", "%"),
    ("pressure_pa", "Pressure", "p", "pressure", "Pa"),
    ("wet_bulb_c", "Wet bulb", "Tw", "temperature", "°C"),
    ("dew_point_c", "Dew point", "Td", "temperature", "°C"),
    ("frost_point_c", "Frost point", "Tf", "temperature", "°C"),
    ("vapour_pressure_pa", "Vapour pressure", "pv", "vapour", "Pa"),
    ("saturation_pressure_pa", "Saturation pressure", "ps", "vapour", "Pa"),
    ("mixing_ratio_g_kg", "Mixing ratio", "x", "ratio", "g/kg"),
    ("specific_humidity_g_kg", "Specific humidity", "q", "ratio", "g/kg"),
    ("absolute_humidity_g_m3", "Absolute humidity", "AH", "concentration", "g/m³"),
    ("enthalpy_kj_kg", "Enthalpy", "h", "enthalpy", "kJ/kg"),
    ("density_kg_m3", "Density", "ρ", "density", "kg/m³"),
    ("specific_volume_m3_kg", "Specific volume", "v", "volume", "m³/kg"),
    ("ppmv", "Parts by volume", "Vol", "ppm", "ppm"),
    ("ppmw", "Parts by weight", "Wt", "ppm", "ppm"),
    ("volume_pct", "Volume share", "Vol", "share", "%"),
    ("vpd_pa", "Vapour deficit", "VPD", "vapour", "Pa"),
    ("heat_index_c", "Heat index", "HI", "temperature", "°C"),
    ("probe_c", "Thermocouple", "Tc", "temperature", "°C"),
    ("dew_margin_k", "Margin to dew", "ΔT", "difference", "K"),
    ("surface_rh_pct", "RH at surface", "RHs", "percent", "%"),
    ("sensor_rh_pct", "RH at the SHT", "SHT", "percent", "%"),
    ("line_pressure_pa", "Line pressure", "pL", "line", "Pa"),
    ("pressure_dew_point_c", "Pressure dew point", "PDP", "temperature", "°C"),
    ("reference_dew_point_c", "PDP at 7 bar(e)", "Ref", "temperature", "°C"),
    ("leaf_vpd_pa", "Leaf VPD", "Leaf", "deficit", "Pa"),
    ("leaf_c", "Leaf temperature", "Tl", "temperature", "°C"),
    ("delta_t_k", "Δ temperature", "Δt", "difference", "K"),
    ("delta_mixing_ratio_g_kg", "Δ mixing ratio", "Δx", "ratio", "g/kg"),
    ("delta_enthalpy_kj_kg", "Δ enthalpy", "Δh", "enthalpy_change", "kJ/kg"),
    ("total_heat_w", "Total heat", "Q", "heat", "W"),
    ("sensible_heat_w", "Sensible heat", "Qs", "heat", "W"),
    ("water_kg_h", "Water", "H2O", "water", "kg/h"),
)
KEYS = tuple(row[0] for row in QUANTITIES)
AIR_KEYS = KEYS[: KEYS.index("probe_c")]  # what a `State` knows; the measuring modes add the rest


def quantity(key: str) -> Quantity:
    return Quantity(*QUANTITIES[KEYS.index(key)])
