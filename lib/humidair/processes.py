"""What heaters, coolers, humidifiers, compressors and mixing boxes do to air.

Each takes air from `humidair.air` and gives a `Process`. Amounts are per kilogram of dry air.
"""

from humidair import CONDENSED, air
from humidair.errors import AirError
from humidair.floats import Air
from humidair.relations import Lines
from humidair.search import bisect

_ROUNDING_K = 0.002
_ROUNDING = 1.0002  # what that does to a saturation pressure
_LOWEST_PRESSURE_PA = 30e3
_HIGHEST_PRESSURE_PA = 2.2e6
_WATER_KJ_KG_K = 4.186


class Process:
    """`efficiency` and `limit` are a humidifier's, and `second_inlet` a mixing box's."""

    def __init__(self, inlet: Air, outlet: Air, condensate_g_kg: float = 0.0) -> None:
        self.inlet = inlet
        self.outlet = outlet
        self.condensate_g_kg = round(condensate_g_kg, 5)
        self.enthalpy_change_kj_kg = round(outlet.enthalpy_kj_kg - inlet.enthalpy_kj_kg, 3)
        self.water_added_g_kg = 0.0
        self.efficiency: float | None = None
        self.limit: Air | None = None
        self.second_inlet: Air | None = None

    def as_dict(self) -> dict[str, object]:
        """Ready for `json.dumps`."""
        return {
            "inlet": self.inlet.as_dict(),
            "outlet": self.outlet.as_dict(),
            "condensate_g_kg": self.condensate_g_kg,
            "enthalpy_change_kj_kg": self.enthalpy_change_kj_kg,
            "efficiency": self.efficiency,
            "water_added_g_kg": self.water_added_g_kg,
            "limit": self.limit and self.limit.as_dict(),
            "second_inlet": self.second_inlet and self.second_inlet.as_dict(),
        }


def heat(inlet: Air, t_c: float | None = None, rh_pct: float | None = None) -> Process:
    """To a temperature, or until the RH has fallen to `rh_pct`."""
    t_c = _target_c(inlet, t_c, rh_pct)
    if t_c < inlet.t_c - _ROUNDING_K:
        raise _wrong_way("heating", "raises the temperature and lowers the RH", inlet, "cool")
    t_c, vapour_pa = max(t_c, inlet.t_c), inlet.vapour_pressure_pa
    return Process(inlet, air(inlet.pressure_pa, t_c=t_c, vapour_pressure_pa=vapour_pa))


def cool(inlet: Air, t_c: float | None = None, rh_pct: float | None = None) -> Process:
    """To a temperature, or until the RH has risen to `rh_pct`. Below 0 °C the water is frost."""
    t_c = _target_c(inlet, t_c, rh_pct)
    if t_c > inlet.t_c + _ROUNDING_K:
        raise _wrong_way("cooling", "lowers the temperature and raises the RH", inlet, "heat")
    return _reaching(rh_pct, _moved(inlet, t_c, inlet.pressure_pa))


def compress(
    inlet: Air,
    pressure_pa: float | None = None,
    rh_pct: float | None = None,
    t_c: float | None = None,
) -> Process:
    """To a higher or lower pressure, or to the one that gives `rh_pct`.

    The air ends at `t_c`, or back at the temperature it came in with, as after an aftercooler.
    """
    t_c = inlet.t_c if t_c is None else t_c
    _check_one_target(pressure_pa, rh_pct)
    if pressure_pa is None:
        pressure_pa = _pressure_for(inlet, t_c, rh_pct or 0)
    return _reaching(rh_pct, _moved(inlet, t_c, pressure_pa))


def humidify(
    inlet: Air,
    t_c: float | None = None,
    rh_pct: float | None = None,
    efficiency: float | None = None,
) -> Process:
    """Adiabatically, so at constant wet bulb; with no target, all the way to saturation."""
    wet_bulb_c, depression_k = inlet.wet_bulb_c, inlet.t_c - inlet.wet_bulb_c
    if (inlet.rh_ice_pct or 0) > 100 * _ROUNDING:
        raise AirError("this air is past saturation over ice: it takes up no water", "Saturated")
    limit = air(inlet.pressure_pa, t_c=wet_bulb_c, wet_bulb_c=wet_bulb_c)
    if (t_c, rh_pct, efficiency) != (None, None, None):
        _check_one_target(t_c, rh_pct, efficiency)
    if efficiency is not None:
        _check_between(efficiency, 0, 1, "the efficiency lies", "")
        t_c = inlet.t_c - efficiency * depression_k
    if rh_pct is not None:
        _check_between(rh_pct, inlet.rh_pct, limit.rh_pct, "humidifying takes this air", " %RH")
        outlet = air(inlet.pressure_pa, wet_bulb_c=wet_bulb_c, rh_pct=rh_pct)
    elif t_c is not None:
        _check_between(t_c, inlet.t_c, wet_bulb_c, "humidifying takes this air", " °C")
        t_c = max(min(t_c, inlet.t_c), wet_bulb_c)
        outlet = air(inlet.pressure_pa, wet_bulb_c=wet_bulb_c, t_c=t_c)
    else:
        outlet = limit
    process = Process(inlet, outlet)
    process.limit = limit
    process.water_added_g_kg = round(max(outlet.mixing_ratio_g_kg - inlet.mixing_ratio_g_kg, 0), 5)
    if depression_k > _ROUNDING_K:
        process.efficiency = round((inlet.t_c - outlet.t_c) / depression_k, 4)
    return process


def mix(first: Air, second: Air, share: float = 0.5) -> Process:
    """`share` is the second stream's part of the dry air, by mass. Surplus water becomes fog."""
    _check_between(share, 0, 1, "a stream's share lies", "")
    pressure_pa = first.pressure_pa
    if second.pressure_pa != pressure_pa:
        raise AirError("streams mix at one pressure; expand one of them first", "Two pressures")
    x_g_kg = first.mixing_ratio_g_kg + share * (second.mixing_ratio_g_kg - first.mixing_ratio_g_kg)
    h_kj_kg = first.enthalpy_kj_kg + share * (second.enthalpy_kj_kg - first.enthalpy_kj_kg)
    lines = Lines(pressure_pa)

    def fog_g_kg(t_c: float) -> float:
        saturated = lines.saturation_pa(t_c) / pressure_pa
        return max(x_g_kg - 621.945 * saturated / (1 - saturated), 0) if saturated < 1 else 0

    def too_warm(t_c: float) -> bool:
        fog = fog_g_kg(t_c)
        held = lines.share("enthalpy_kj_kg", h_kj_kg - fog / 1000 * _WATER_KJ_KG_K * t_c, t_c)
        return held < lines.share("mixing_ratio_g_kg", x_g_kg - fog, t_c)

    # Fog gives up its latent heat, but never enough to pass the warmer stream.
    t_c = bisect(too_warm, min(first.t_c, second.t_c), max(first.t_c, second.t_c))
    fog = fog_g_kg(t_c)
    if fog > (_ROUNDING - 1) * x_g_kg:
        process = Process(first, _condensed(air(pressure_pa, t_c=t_c, rh_pct=100)), fog)
    else:
        process = Process(first, air(pressure_pa, t_c=t_c, mixing_ratio_g_kg=x_g_kg - fog))
    process.second_inlet = second
    return process


def _moved(inlet: Air, t_c: float, pressure_pa: float) -> Process:
    """The vapour keeps its share of the pressure, until the walls take the surplus."""
    dry = air(pressure_pa, t_c=t_c, rh_pct=0)  # also checks the two numbers
    vapour_pa = inlet.vapour_pressure_pa * dry.pressure_pa / inlet.pressure_pa
    frost = t_c < 0
    most_pa = Lines(pressure_pa).saturation_pa(t_c, frost)
    if vapour_pa <= most_pa * _ROUNDING:
        return Process(inlet, air(pressure_pa, t_c=t_c, vapour_pressure_pa=min(vapour_pa, most_pa)))
    outlet = air(pressure_pa, t_c=t_c, **{"rh_ice_pct" if frost else "rh_pct": 100})
    return Process(inlet, _condensed(outlet), inlet.mixing_ratio_g_kg - outlet.mixing_ratio_g_kg)


def _condensed(outlet: Air) -> Air:
    outlet.state.flags |= CONDENSED
    return Air(outlet.state)


def _reaching(rh_pct: float | None, process: Process) -> Process:
    if rh_pct is not None and process.condensate_g_kg:
        raise AirError(
            f"frost forms before this air reaches {rh_pct:g} %RH over water; aim lower",
            "Frost forms first",
        )
    return process


def _target_c(inlet: Air, t_c: float | None, rh_pct: float | None) -> float:
    _check_one_target(t_c, rh_pct)
    if t_c is not None:
        return t_c
    if not rh_pct or not inlet.vapour_pressure_pa:
        raise _unreachable(rh_pct or 0, "no temperature")
    return air(inlet.pressure_pa, rh_pct=rh_pct, vapour_pressure_pa=inlet.vapour_pressure_pa).t_c


def _pressure_for(inlet: Air, t_c: float, rh_pct: float) -> float:
    _check_between(rh_pct, 0, 100, "relative humidity lies", " %")
    share = inlet.vapour_pressure_pa / inlet.pressure_pa

    def too_damp(pressure_pa: float) -> bool:
        return share > Lines(pressure_pa).share("rh_pct", rh_pct, t_c)

    air(inlet.pressure_pa, t_c=t_c, rh_pct=0)  # checks the temperature
    if too_damp(_LOWEST_PRESSURE_PA) or not too_damp(_HIGHEST_PRESSURE_PA):
        raise _unreachable(rh_pct, "no pressure from 30 kPa to 2.2 MPa")
    return bisect(too_damp, _LOWEST_PRESSURE_PA, _HIGHEST_PRESSURE_PA)


def _check_one_target(*targets: float | None) -> None:
    if sum(target is not None for target in targets) != 1:
        raise AirError("give the process exactly one target", "Give one target")


def _check_between(value: float, start: float, end: float, what: str, unit: str) -> None:
    slack = _ROUNDING_K if unit else 0
    if not min(start, end) - slack <= value <= max(start, end) + slack:
        ends = f"from {round(start, 2):g} to {round(end, 2):g}{unit}"
        raise AirError(f"{what} {ends}; {value:g}{unit} is beyond that", "Out of reach")


def _wrong_way(process: str, effect: str, inlet: Air, instead: str) -> AirError:
    now = f"{inlet.t_c:.2f} °C and {inlet.rh_pct:.2f} %RH"
    return AirError(f"{process} {effect}, and this air is at {now}; {instead} it", "Wrong way")


def _unreachable(rh_pct: float, nothing: str) -> AirError:
    return AirError(f"{nothing} brings this air to {rh_pct:g} %RH", "Out of reach")
