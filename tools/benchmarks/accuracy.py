"""The largest errors of humidair against CoolProp's real-gas humid air, and against IAPWS.

python tools/benchmarks/accuracy.py [--draws N] [--seed N]
"""

import argparse
import itertools
import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from CoolProp.HumidAirProp import HAPropsSI
from iapws import IAPWS95
from iapws._iapws import _Sublimation_Pressure

import humidair
from humidair.floats import Air

ZERO_C_K = 273.15
TRIPLE_POINT_C = 0.01
TWO_WET_BULBS_K = 1.2  # this near 0 °C there are two, and CoolProp may take either
SATURATION_LIMIT_PCT = 0.02


class Errors(NamedTuple):
    dew_or_frost_point_k: float
    wet_bulb_k: float
    mixing_ratio_pct: float
    enthalpy_kj_kg_or_pct: float  # whichever is smaller
    density_pct: float


class Region(NamedTuple):
    name: str
    t_c: tuple[float, float]
    pressure_pa: tuple[float, float]
    lowest_rh_pct: float
    limits: Errors


NO_LIMIT = math.inf
REGIONS = (
    Region(
        "−40 to 60 °C, 60 to 110 kPa", (-40, 60), (60e3, 110e3), 1,
        Errors(0.02, 0.03, 0.15, 0.2, 0.02),
    ),
    Region(
        "60 to 125 °C, 60 to 110 kPa", (60, 125), (60e3, 110e3), 1,
        Errors(0.02, 0.1, 0.15, 0.4, 0.05),
    ),
    Region(
        "0 to 50 °C, 0.2 to 2.1 MPa", (0, 50), (0.2e6, 2.1e6), 0.05,
        Errors(0.12, 0.2, 0.3, 0.2, 0.2),
    ),
    Region(
        "−60 to 200 °C, 30 kPa to 2.2 MPa", (-60, 200), (30e3, 2.2e6), 0.05,
        Errors(NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT),
    ),
)  # fmt: skip


def draw_airs(region: Region, generator: random.Random) -> Iterator[tuple[Air, float]]:
    """Random air in range, with its RH as CoolProp means it: a fraction, over ice below 0.01 °C."""
    while True:
        t_c = round(generator.uniform(*region.t_c), 3)
        pressure_pa = round(math.exp(generator.uniform(*map(math.log, region.pressure_pa))))
        # Half of the draws are even in RH, and half in its logarithm, to try the dry end.
        if generator.random() < 0.5:
            rh_pct = generator.uniform(region.lowest_rh_pct, 100)
        else:
            rh_pct = math.exp(generator.uniform(math.log(region.lowest_rh_pct), math.log(100)))
        key = "rh_ice_pct" if t_c <= TRIPLE_POINT_C else "rh_pct"
        saturated_pa = humidair.saturation_pressure_pa(t_c, key == "rh_ice_pct", pressure_pa)
        if rh_pct / 100 * saturated_pa < 0.616 * pressure_pa:  # under 1000 g/kg
            yield humidair.air(pressure_pa, t_c=t_c, **{key: rh_pct}), rh_pct / 100


def errors_of(air: Air, rh: float) -> Errors:
    def reference(name: str) -> float:
        return HAPropsSI(name, "T", air.t_c + ZERO_C_K, "P", air.pressure_pa, "R", rh)

    point_c = air.dew_point_c if air.frost_point_c is None else air.frost_point_c
    try:
        wet_bulb_c = reference("Twb") - ZERO_C_K
    except ValueError:  # CoolProp's search fails for some compressed air
        wet_bulb_c = None
    if min(abs(wet_bulb_c or 0), abs(air.wet_bulb_c)) < TWO_WET_BULBS_K:
        wet_bulb_c = None
    enthalpy_kj_kg = reference("Hda") / 1000
    return Errors(
        math.nan if point_c is None else abs(point_c + ZERO_C_K - reference("Tdp")),
        math.nan if wet_bulb_c is None else abs(air.wet_bulb_c - wet_bulb_c),
        100 * abs(air.mixing_ratio_g_kg / 1000 / reference("W") - 1),
        abs(air.enthalpy_kj_kg - enthalpy_kj_kg) / max(1, abs(enthalpy_kj_kg) / 100),
        100 * abs(air.density_kg_m3 * reference("Vha") - 1),
    )


def largest_errors(region: Region, draws: int, seed: int) -> tuple[Errors, list[int]]:
    """And for each quantity, the number of airs in which it could be compared."""
    airs = itertools.islice(draw_airs(region, random.Random(seed)), draws)
    rows = [errors_of(air, rh) for air, rh in airs]
    columns = [[error for error in column if not math.isnan(error)] for column in zip(*rows)]
    largest = Errors(*(max(column, default=math.nan) for column in columns))
    return largest, [len(column) for column in columns]


def saturation_errors_pct(points: int) -> tuple[float, float]:
    """Over water against IAPWS-95, 0.01 to 200 °C; over ice against IAPWS 2011, from −100 °C."""

    def error_pct(t_c: float, ice: bool) -> float:
        kelvin = t_c + ZERO_C_K
        reference_mpa = _Sublimation_Pressure(kelvin) if ice else IAPWS95(T=kelvin, x=0).P
        assert reference_mpa is not None
        return 100 * abs(humidair.saturation_pressure_pa(t_c, ice) / (reference_mpa * 1e6) - 1)

    shares = [step / (points - 1) for step in range(points)]
    return (
        max(error_pct(round(0.011 + 199.989 * share, 3), ice=False) for share in shares),
        max(error_pct(round(-100 * share, 3), ice=True) for share in shares),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare humidair with CoolProp and IAPWS.")
    parser.add_argument("--draws", type=int, default=5000, help="random airs in each region")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.draws < 1:
        parser.error("--draws must be at least 1")
    print("Largest error, and in brackets its limit")
    for region in REGIONS:
        errors, counts = largest_errors(region, arguments.draws, arguments.seed)
        print(f"\n{region.name}, RH from {region.lowest_rh_pct} %")
        for name, error, count, limit in zip(Errors._fields, errors, counts, region.limits):
            verdict = "" if limit == NO_LIMIT else f"({limit}){' MISSED' * (error > limit)}"
            print(f"  {name:<24}{error:7.3f} in {count} airs {verdict}")
    water_pct, ice_pct = saturation_errors_pct(201)
    print(f"\nSaturation pressure, %\n  {'water':<24}{water_pct:7.3f} ({SATURATION_LIMIT_PCT})")
    print(f"  {'ice':<24}{ice_pct:7.3f}")


if __name__ == "__main__":
    main()
