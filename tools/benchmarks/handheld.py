"""Time the whole instrument on an emulated Pico, and try it in a small heap. Exits 1 on a miss.

python tools/benchmarks/handheld.py RPI_PICO.uf2 [--only readings|presses|graph|stack|fit]
"""

import argparse
import functools
import itertools
import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import radio_rig
from benchmarks.log_rig import SETUP, Rig, new_flash
from benchmarks.pico_rig import Handheld
from hygro.build.firmware import board_files

START_LIMIT_MS = 1300
AIR_READING_LIMIT_MS = 12
READING_LIMIT_MS = 18
MEDIAN_PRESS_LIMIT_MS = 60
PRESS_LIMIT_MS = 110
FIRST_VISIT_LIMIT_MS = 250
COARSE_GRAPH_LIMIT_MS = 2000
STACK_LIMIT_BYTES = 7500  # of 8192. An interrupt may come on top
SMALL_HEAP_KB = 140

READINGS = 30
STORED_READINGS = 15_000  # nearly two segments
# Mode, air, and its change in %RH a second.
READING_CASES = (
    ("air", "steady air", 0),
    ("air", "changing air", 1),
    ("psychrometer", "changing air", 1),
    ("surface", "changing air", 1),
    ("process", "changing air", 1),
    ("compressed", "changing air", 1),
    ("leaf", "changing air", 1),
    ("compare", "changing air", 1),
)
UNHURRIED_MS = (100, 2000)  # a press and a hold: a full heap makes the instrument slow
SAVING_MS = 2500  # until a changed setting has been saved
LINK_IDLE_MS = 16_000  # until the firmware stops expecting commands
HEAVIEST_SETTINGS = (
    "mode compressed",
    "compressed_pages all",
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
STORED_RUN = ("ok", "Log", "Runs", "Run 1")
ROUTES = (
    # Every page of the reading, with a stay on one whose quantity needs more code.
    ("down",) * 11,
    ("down",) * 13,
    ("ok", "down", "down", "down", "down", "down", "up", "back"),
    ("ok", "ok", "back"),  # saves the reading at the next place
    ("ok", "Hold", "back"),
    ("ok", "Save at", "down"),
    ("ok", "Chart"),
    ("ok", "Trend"),
    ("ok", "Min, max, mean"),
    (*STORED_RUN, "ok", "down", "up", "up"),
    ("ok", "Alarms", "ok", "High", "Change"),
    ("ok", "Self-test"),
    ("ok", "Settings", "Pressure", "Altitude", "up", "ok", "ok"),
    ("ok", "Calibrate", "RH over salts", "ok", "ok"),
    ("back", "Calculator", "Results"),
    ("back", "Psychrometer", "back"),
    ("back", "Compressed air"),
)
GRAPH = (*STORED_RUN, "Graph")  # which has a limit of its own
# Calls nest deepest here: each ends in a file or an import.
DEEPEST_ROUTES = (
    ("back", "Surface"),
    ("ok", "ok", "back"),
    ("ok", "Log", "Stop"),
    START_LOGGING,
    ("ok", "Self-test"),
    ("ok", "Calibrate", "Reset", "ok"),
)
DEEPEST_COMMANDS = ("log spot 1", "log list", "log stop", "set mode air", "set mode surface")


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
    waiting_share = (pico.busy_ms - before_ms) / 500  # of idle time, spent looking for a press
    times_ms, bus_ms = [], wiring.bus_ms
    for _ in range(READINGS):
        unit.world.rh_pct += drift_pct
        unit.world.t_c += drift_pct / 4
        before_ms, bus_before_ms = pico.busy_ms, wiring.bus_ms
        pico.run(1000)
        waiting_ms = waiting_share * (1000 - wiring.bus_ms + bus_before_ms)  # were it all idle
        times_ms.append((pico.busy_ms - before_ms - waiting_ms) / (1 - waiting_share))
    return times_ms, (wiring.bus_ms - bus_ms) / READINGS


def measure_readings(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    unit = Handheld(image, files, noise=True)
    yield report("reset to first reading", unit.wait_for_reading(), START_LIMIT_MS, "ms")
    for mode, air, drift_pct in READING_CASES:
        if mode != "air":
            unit.command(f"set mode {mode}")
            unit.pico.run(LINK_IDLE_MS)
        if mode == "compare":
            follow(unit, ("ok",))  # keeps the reference
        unit.world.set_air(t_c=21, rh_pct=40)
        unit.world.set_probe("wick" if mode == "psychrometer" else "air")
        times_ms, bus_ms = time_readings(unit, drift_pct)
        detail = f"; longest {max(times_ms):.1f}; buses {bus_ms:.1f} more"
        mean_ms = statistics.mean(times_ms)
        limit_ms = AIR_READING_LIMIT_MS if mode == "air" else READING_LIMIT_MS
        yield report(f"one reading, {mode} mode, {air}", mean_ms, limit_ms, "ms", detail)


def time_route(unit: Handheld, route: tuple[str, ...]) -> list[float]:
    """From each press to the last byte of the finished screen."""
    unit.delays_ms.clear()
    follow(unit, route, timed=True)
    finished_ms = [last_ms for _, last_ms in unit.delays_ms]
    print(f"  {describe(route)}: {', '.join(f'{ms:.0f}' for ms in finished_ms)} ms", flush=True)
    unit.go_home()
    return finished_ms


def report_presses(visit: str, finished_ms: list[float], limit_ms: float) -> Iterator[bool]:
    title, detail = f"press to finished screen, {visit}", f" of {len(finished_ms)} presses"
    median_ms = statistics.median(finished_ms)
    yield report(f"{title}, median", median_ms, MEDIAN_PRESS_LIMIT_MS, "ms", detail)
    yield report(f"{title}, longest", max(finished_ms), limit_ms, "ms")


def measure_presses(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    """A first visit reads the screen's code from the flash, as does one after it was let go."""
    unit = Handheld(image, files, noise=True)
    start_logging_fully_loaded(unit)
    first_ms = [ms for route in ROUTES for ms in time_route(unit, route)]
    yield from report_presses("first visits", first_ms, FIRST_VISIT_LIMIT_MS)
    later_ms, repeated_ms = [], []
    for route in ROUTES:
        later_ms += time_route(unit, route)
        repeated_ms += time_route(unit, route)
    yield from report_presses("a second tour", later_ms, PRESS_LIMIT_MS)
    yield from report_presses("each route again at once", repeated_ms, PRESS_LIMIT_MS)
    if not is_logging_unharmed(unit):
        sys.exit("the instrument failed during the tour")


def measure_graph(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    unit = Handheld(image, files, noise=True)
    start_logging_fully_loaded(unit)
    follow(unit, (*STORED_RUN, "down"))
    unit.finish_reading()
    pressed_ms = unit.pico.time_ms
    unit.wiring.set_key("ok", True)
    unit.wait_until(lambda picture: "Delete" not in picture)
    unit.wiring.set_key("ok", False)
    coarse_ms = unit.wait_until(lambda picture: "coarse" in picture) - pressed_ms
    refined_ms = unit.wait_until(lambda picture: "coarse" not in picture) - pressed_ms
    title, detail = f"coarse graph of {STORED_READINGS} readings", f"; refined in {refined_ms:.0f}"
    yield report(title, coarse_ms, COARSE_GRAPH_LIMIT_MS, "ms", detail)


def measure_stack(image: Path, files: dict[str, bytes]) -> Iterator[bool]:
    unit = Handheld(image, files)
    start_logging_fully_loaded(unit)
    for route in DEEPEST_ROUTES:
        follow(unit, route)
        unit.go_home()
    for line in DEEPEST_COMMANDS:
        unit.command(line)
    if crash := unit.command("crash")["crash"]:
        sys.exit(crash)
    yield report("the deepest stack", unit.pico.deepest_stack_bytes, STACK_LIMIT_BYTES, "bytes")


def load_fully(unit: Handheld) -> None:
    """The heaviest mode, an alarm, every calibration, and a reading to log every second."""
    unit.wait_for_reading()
    records = {unit.command("info")["serial"]: SETUP["calibration"]}
    unit.command("calibration restore " + json.dumps(records, separators=(",", ":")))
    for setting in HEAVIEST_SETTINGS:
        unit.command("set " + setting)
    unit.pico.run(LINK_IDLE_MS)


def start_logging_fully_loaded(unit: Handheld) -> None:
    load_fully(unit)
    follow(unit, START_LOGGING)
    unit.go_home()


def measure_fit(
    image: Path, files: dict[str, bytes], heap_kb: int, radio: str | None
) -> Iterator[bool]:
    """The tour with the rest of the heap taken away, so that fragmentation counts too."""
    boot = f"import gc\nballast = bytearray(gc.mem_alloc() + gc.mem_free() - {1000 * heap_kb})\n"
    files = files | {"boot.py": boot.encode()} | (radio_rig.files() if radio else {})
    unit = Handheld(image, files)
    unit.press_ms, unit.hold_ms = UNHURRIED_MS
    try:
        start_logging_fully_loaded(unit)
        if radio:
            radio_rig.turn_on(unit, radio)
        logged_before = unit.command("log")["count"]
        for route, line in zip((*ROUTES, GRAPH), itertools.cycle(SERIAL_COMMANDS)):
            print(f"  {describe(route)}, then {line}", flush=True)
            follow(unit, route)
            unit.pico.run(SAVING_MS)
            unit.go_home()
            unit.command(line)
            if crash := unit.command("crash")["crash"]:
                raise RuntimeError(crash)
            if radio:
                radio_rig.check_connected(unit, radio)
        fits = is_logging_unharmed(unit)
        if radio == "mqtt":
            radio_rig.check_log_delivered(unit, unit.command("log")["count"] - logged_before)
    except (LookupError, RuntimeError, TimeoutError) as failure:
        print(f"  {failure}\n{unit.pico.serial.take().decode(errors='replace')}")
        fits = False
    print(f"the tour, logging and commands in {heap_kb} kB of heap: {'runs' if fits else 'FAILS'}")
    yield fits


def is_logging_unharmed(unit: Handheld) -> bool:
    return unit.command("log")["running"] and not unit.command("crash")["crash"]


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument("--only", choices=("readings", "presses", "graph", "stack", "fit"))
    parser.add_argument("--heap", type=int, default=SMALL_HEAP_KB, metavar="KB", help="for fit")
    parser.add_argument("--compact", action="store_true", help="build as for a small board")
    parser.add_argument("--radio", choices=radio_rig.COMMANDS, help="for fit: turn it on too")
    given = parser.parse_args()
    parts = {
        "readings": measure_readings,
        "presses": measure_presses,
        "graph": measure_graph,
        "stack": measure_stack,
        "fit": functools.partial(measure_fit, heap_kb=given.heap, radio=given.radio),
    }
    files = board_files("pico", "armv6m", compact=given.compact) | stored_run()
    chosen = [parts[given.only]] if given.only else parts.values()
    verdicts = [met for measure in chosen for met in measure(given.uf2, files)]
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
