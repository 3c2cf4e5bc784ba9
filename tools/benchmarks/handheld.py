"""Time the whole instrument on an emulated Pico, and find its peak heap. Exits 1 on a miss.

python tools/benchmarks/handheld.py RPI_PICO.uf2 [--only readings|presses|heap|fit]
"""

import argparse
import itertools
import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.log_rig import SETUP, Rig, new_flash
from benchmarks.pico_rig import Handheld
from hygro.build.firmware import board_files
from hygro.emulator.heap import HeapWatch

START_LIMIT_MS = 1500
READING_LIMIT_MS = 25
PRESS_LIMIT_MS = 80
HEAP_LIMIT_KB = 90
SMALL_HEAP_KB = 110

READINGS = 30
STORED_READINGS = 15_000  # nearly two segments
# Mode, air, and its change in %RH a second. A ± is worked out again only when the air has moved.
READING_CASES = (
    ("air", "steady air", 0),
    ("air", "changing air", 1),
    ("psychrometer", "changing air", 1),
    ("surface", "changing air", 1),
    ("process", "changing air", 1),
    ("compressed", "changing air", 1),
)
SAVING_MS = 2500  # until a changed setting has been saved
CHORES_MS = 310_000  # until a batch has been sealed and the clock checked
LINK_IDLE_MS = 16_000  # until the firmware stops expecting commands
HEAVIEST_SETTINGS = (
    "mode compressed",
    "alarm1_quantity rh_pct",
    "alarm1_high 90",
    "log_interval_s 1",
)
SERIAL_COMMANDS = (
    "stream on",
    "read",
    "get",
    "set contrast 5",
    "log list",
    "selftest",
    "stream off",
)
KEYS = ("up", "down", "ok", "back")
# From the reading: keys to press, and menu rows to choose.
START_LOGGING = ("ok", "Log", "Start")
ROUTES = (
    # Every page of the reading, with a stay on one whose quantity needs more code.
    ("down",) * 11,
    ("down",) * 13,
    ("ok", "down", "down", "down", "down", "down", "up", "back"),
    ("ok", "Chart"),
    ("ok", "Trend"),
    ("ok", "Min, max, mean"),
    ("ok", "Log", "Runs", "Run 1", "ok", "down", "up", "up"),
    ("ok", "Log", "Runs", "Run 1", "Graph"),
    ("ok", "Alarms", "ok", "High", "Change"),
    ("ok", "Self-test"),
    ("ok", "Settings", "Pressure", "Altitude", "up", "ok", "ok"),
    ("ok", "Calibrate", "RH over salts", "ok", "ok"),
    ("back", "Calculator", "Results"),
    ("back", "Psychrometer", "back"),
    ("back", "Compressed air"),
)


def stored_run() -> dict[str, bytes]:
    """The files of a finished run, for the screens that review one."""
    rig = Rig(new_flash(), interval_s=1).start()
    rig.log(STORED_READINGS)
    rig.recorder.stop()
    return {f"data/log/{name}": rig.flash.read("log/" + name) for name in rig.flash.names("log")}


def follow(unit: Handheld, route: tuple[str, ...], timed: bool = False) -> None:
    for step in route:
        (unit.press if step in KEYS else unit.choose)(step, timed)


def describe(route: tuple[str, ...]) -> str:
    runs = ((step, len(list(same))) for step, same in itertools.groupby(route))
    return " > ".join(step if count == 1 else f"{count} x {step}" for step, count in runs)


def report(title: str, value: float, limit: float, unit: str, detail: str = "") -> bool:
    verdict = "met" if value <= limit else "MISSED"
    print(f"{title}: {value:.1f} {unit} (at most {limit}: {verdict}){detail}", flush=True)
    return value <= limit


def time_readings(unit: Handheld, drift_pct: float) -> tuple[list[float], float]:
    """The processor's time for each reading, and the mean time on the buses."""
    pico, wiring = unit.pico, unit.wiring
    unit.finish_reading()
    before_ms = pico.busy_ms
    pico.run(500)
    waiting_ms = 2 * (pico.busy_ms - before_ms)  # a second of looking for a press
    times_ms, bus_ms = [], wiring.bus_ms
    for _ in range(READINGS):
        unit.world.rh_pct += drift_pct
        unit.world.t_c += drift_pct / 4
        before_ms = pico.busy_ms
        pico.run(1000)
        times_ms.append(pico.busy_ms - before_ms - waiting_ms)
    return times_ms, (wiring.bus_ms - bus_ms) / READINGS


def measure_readings(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    unit = Handheld(image, files, noise=True)
    yield report("reset to first reading", unit.wait_for_reading(), START_LIMIT_MS, "ms")
    for mode, air, drift_pct in READING_CASES:
        if mode != "air":
            unit.command(f"set mode {mode}")
            unit.pico.run(LINK_IDLE_MS)
        unit.world.set_air(t_c=21, rh_pct=40)
        unit.world.set_probe("wick" if mode == "psychrometer" else "air")
        times_ms, bus_ms = time_readings(unit, drift_pct)
        detail = f"; longest {max(times_ms):.1f}; buses {bus_ms:.1f} more"
        mean_ms = statistics.mean(times_ms)
        yield report(f"one reading, {mode} mode, {air}", mean_ms, READING_LIMIT_MS, "ms", detail)


def measure_presses(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    unit = Handheld(image, files, noise=True)
    load_fully(unit)
    follow(unit, START_LOGGING)
    unit.go_home()
    for route in ROUTES:
        start = len(unit.delays_ms)
        follow(unit, route, timed=True)
        delays = (f"{first:.0f}/{last:.0f}" for first, last in unit.delays_ms[start:])
        print(f"  {describe(route)}: {', '.join(delays)} ms", flush=True)
        unit.go_home()
    changed_ms, finished_ms = zip(*unit.delays_ms)
    print(f"  press to finished screen: median {statistics.median(finished_ms):.1f} ms")
    detail = f"; median {statistics.median(changed_ms):.1f} of {len(changed_ms)} presses"
    yield report("press to changed screen", max(changed_ms), PRESS_LIMIT_MS, "ms", detail)


def load_fully(unit: Handheld) -> None:
    """The heaviest mode, an alarm, every calibration, and a reading to log every second."""
    unit.wait_for_reading()
    records = {unit.command("info")["serial"]: SETUP["calibration"]}
    unit.command("calibration restore " + json.dumps(records, separators=(",", ":")))
    for setting in HEAVIEST_SETTINGS:
        unit.command("set " + setting)
    unit.pico.run(LINK_IDLE_MS)


def measure_heap(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    """One tour of every route, since the names that a screen brings stay in RAM."""
    unit = Handheld(image, files, noise=True)
    unit.wait_for_reading()
    heap = HeapWatch(unit.pico)
    unit.pico.run(2000)
    print(f"  the reading, as installed: {heap.peak_bytes / 1000:.1f} kB", flush=True)
    load_fully(unit)
    peaks_kb, at_rest = [], {}

    def visit(route: tuple[str, ...], stay_ms: int) -> None:
        heap.peak_bytes = 0
        follow(unit, route)
        unit.pico.run(stay_ms)
        unit.finish_reading()
        at_rest[route] = heap.live_bytes()
        unit.go_home()
        peaks_kb.append(heap.peak_bytes / 1000)
        rest = f"{at_rest[route] / 1000:.1f} at rest"
        print(f"  {describe(route)}, {stay_ms} ms: {peaks_kb[-1]:.1f} kB, {rest}", flush=True)

    for route in (START_LOGGING, *ROUTES):
        visit(route, SAVING_MS)
    del at_rest[START_LOGGING]
    visit(max(at_rest, key=at_rest.__getitem__), CHORES_MS)
    yield report("peak heap while logging", max(peaks_kb), HEAP_LIMIT_KB, "kB")
    for line in SERIAL_COMMANDS:
        unit.command(line)
    print(f"  with a computer's commands too: {heap.peak_bytes / 1000:.1f} kB")
    if not is_logging_unharmed(unit):
        sys.exit("the instrument did not log throughout")


def measure_fit(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    """The same tour with the rest of the heap taken away, so that fragmentation counts too."""
    spare = f"gc.mem_alloc() + gc.mem_free() - {1000 * SMALL_HEAP_KB}"
    unit = Handheld(image, files | {"boot.py": f"import gc\nballast = bytearray({spare})".encode()})
    load_fully(unit)
    for route in (START_LOGGING, *ROUTES):
        follow(unit, route)
        unit.pico.run(2000)
        unit.go_home()
    fits = is_logging_unharmed(unit)
    print(f"every route in a heap of {SMALL_HEAP_KB} kB: {'runs' if fits else 'FAILS'}")
    yield fits


def is_logging_unharmed(unit: Handheld) -> bool:
    return unit.command("log")["running"] and not unit.command("crash")["crash"]


def main() -> None:
    parts = {
        "readings": measure_readings,
        "presses": measure_presses,
        "heap": measure_heap,
        "fit": measure_fit,
    }
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument("--only", choices=parts)
    given = parser.parse_args()
    files = board_files("pico", "armv6m") | stored_run()
    chosen = [parts[given.only]] if given.only else parts.values()
    verdicts = [met for measure in chosen for met in measure(given.uf2, files)]
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
