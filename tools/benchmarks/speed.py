"""Time a full state on an emulated Pico, against PsychroLib on the same chip in the same run.

python tools/benchmarks/speed.py RPI_PICO.uf2 [--profile] [--bytecode]
"""

import argparse
import importlib.util
import sys
from pathlib import Path

from hygro.build.compiler import compile_sources
from hygro.build.source import package_sources
from hygro.emulator.pico import Pico

REQUIRED_RATIO = 50
# Name, °C, %RH and Pa.
AIRS = (
    ("room", 21.4, 48.3, 101325),
    ("muggy", 32, 85, 100800),
    ("desert", 42, 8, 95000),
    ("near freezing", 5, 35, 101325),
    ("frosty", -15, 70, 102500),
    ("oven", 110, 5, 101325),
    ("compressed", 20, 25, 801325),
)
PROFILED = (
    "fixed.log2(101325)",
    "fixed.exp2(300000000)",
    "log_saturation(21400, 101325, state.log_pressure, WATER)",
    "saturation_point(state.log_vapour, 101325, state.log_pressure, WATER, NO_EVAPORATION, 0)",
    "saturation_point(state.log_vapour, 101325, state.log_pressure, WATER, 21400, 6550000)",
    "other.from_wet_bulb(21400, 14700, 101325)",
    "other.from_psychrometer(21400, 14700, 101325)",
    "other.from_moved(state, 30000, 801325)",
    "state.rh_at(12000)",
    "state.dew_point_at(801325)",
    "state.value('dew_point_c')",
    "state.value('mixing_ratio_g_kg')",
    "[state.value(key) for key in AIR_KEYS]",
    "[state.text(key) for key in AIR_KEYS]",
    "pairs.solve(other, 101325, t_c=21.4, dew_point_c=10)",
    "pairs.solve(other, 101325, wet_bulb_c=14.7, rh_pct=48.3)",
    "refused(wet_bulb_c=14.7, enthalpy_kj_kg=50)",
)
# PsychroLib imports two modules that MicroPython lacks, for its unit switch and an annotation.
STAND_INS = {
    "enum.py": "Enum = object\nauto = object\n",
    "typing.py": "Optional = None\n",
}
ON_THE_CHIP = """
import gc, time
gc.collect()
before = gc.mem_alloc()
import humidair
gc.collect()
print(gc.mem_alloc() - before)

import psychrolib
from humidair import fixed, pairs
from humidair.saturation import log_saturation, saturation_point
from humidair.constants import NO_EVAPORATION, WATER
from humidair.quantities import AIR_KEYS
psychrolib.SI = psychrolib.UnitSystem()
psychrolib.SetUnitSystem(psychrolib.SI)
state, other = humidair.State(), humidair.State()

def refused(**two):
    try:
        pairs.solve(other, 101325, **two)
    except humidair.AirError:
        return
    raise AssertionError(two)

def measure(work, times):
    work()
    gc.collect()
    allocated = gc.mem_alloc()
    start = time.ticks_us()
    for _ in range(times):
        work()
    spent = time.ticks_diff(time.ticks_us(), start)
    allocated = gc.mem_alloc() - allocated
    print(spent / times, allocated / times)
"""


def start(image: Path, architecture: str | None) -> Pico:
    spec = importlib.util.find_spec("psychrolib")
    if spec is None or spec.origin is None:
        sys.exit("PsychroLib is missing; pip install psychrolib")
    rival = {"psychrolib.py": Path(spec.origin).read_text(encoding="utf-8"), **STAND_INS}
    files = compile_sources(package_sources("humidair"), architecture)
    return Pico(image, files | compile_sources(rival, None))


def measure(pico: Pico, expression: str, times: int) -> tuple[float, float]:
    """Microseconds and bytes allocated, each for one evaluation."""
    microseconds, allocated = pico.execute(f"measure(lambda: {expression}, {times})").split()
    return float(microseconds), float(allocated)


def compare(pico: Pico) -> bool:
    """Print the table, and say whether every row meets the requirement."""
    print(f"{'Air':<15}{'humidair':>11}{'bytes':>7}{'PsychroLib':>13}{'bytes':>7}{'ratio':>7}")
    met = True
    for name, t_c, rh_pct, pressure_pa in AIRS:
        integers = round(t_c * 1000), round(rh_pct * 1000), pressure_pa
        ours_us, ours_bytes = measure(pico, f"state.from_rh{integers}", 10)
        floats = float(t_c), rh_pct / 100, float(pressure_pa)
        rival_us, rival_bytes = measure(pico, f"psychrolib.CalcPsychrometricsFromRelHum{floats}", 1)
        ratio = rival_us / ours_us
        met &= ratio >= REQUIRED_RATIO and ours_bytes == 0
        print(
            f"{name:<15}{ours_us:8.0f} µs{ours_bytes:7.0f}"
            f"{rival_us:10.0f} µs{rival_bytes:7.0f}{ratio:7.1f}"
        )
    return met


def profile(pico: Pico) -> None:
    pico.execute("state.from_rh(21400, 48300, 101325)")
    overhead_us, _ = measure(pico, "None", 10)
    print()
    for expression in PROFILED:
        microseconds, allocated = measure(pico, expression, 3)
        print(f"{microseconds - overhead_us:8.0f} µs{allocated:7.0f} bytes  {expression}")


def main() -> int:
    parser = argparse.ArgumentParser(description="Time humidair on an emulated Pico.")
    parser.add_argument("uf2", type=Path, help="stock MicroPython for the Pico")
    parser.add_argument("--profile", action="store_true", help="time the parts too")
    parser.add_argument("--bytecode", action="store_true", help="without machine code")
    arguments = parser.parse_args()
    if not arguments.uf2.is_file():
        parser.error(f"{arguments.uf2} is not a file")
    pico = start(arguments.uf2, None if arguments.bytecode else "armv6m")
    print(f"Heap taken by `import humidair`: {int(pico.execute(ON_THE_CHIP))} bytes\n")
    met = compare(pico)
    if arguments.profile:
        profile(pico)
    if not met and not arguments.bytecode:
        print(f"Not {REQUIRED_RATIO} times as fast with nothing allocated", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
