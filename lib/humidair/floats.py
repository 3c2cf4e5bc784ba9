"""Air in plain units, for people at the REPL."""

from humidair.pairs import solve
from humidair.quantities import AIR_KEYS
from humidair.state import State


class Air:
    """One attribute for each key, such as `dew_point_c`; None where a quantity does not exist."""

    t_c: float
    rh_pct: float
    rh_ice_pct: float | None
    pressure_pa: float
    wet_bulb_c: float
    dew_point_c: float | None
    frost_point_c: float | None
    vapour_pressure_pa: float
    saturation_pressure_pa: float
    mixing_ratio_g_kg: float
    specific_humidity_g_kg: float
    absolute_humidity_g_m3: float
    enthalpy_kj_kg: float
    density_kg_m3: float
    specific_volume_m3_kg: float
    ppmv: float
    ppmw: float
    volume_pct: float
    vpd_pa: float
    heat_index_c: float | None

    def __init__(self, state: State) -> None:
        self.state = state
        self.flags = state.flag_names()
        for key in AIR_KEYS:
            setattr(self, key, state.value(key))

    def as_dict(self) -> dict[str, float | list[str] | None]:
        """Every key, and `flags`: ready for `json.dumps`."""
        return {key: getattr(self, key) for key in AIR_KEYS + ("flags",)}

    def __repr__(self) -> str:
        return f"Air(t_c={self.t_c}, rh_pct={self.rh_pct}, pressure_pa={self.pressure_pa})"


def air(pressure_pa: float, two: dict[str, float]) -> Air:
    return Air(solve(State(), pressure_pa, **two))
