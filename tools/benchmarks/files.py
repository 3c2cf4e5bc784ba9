"""Time and memory of `hygro convert` and `hygro report` on large files. Needs a Unix `ps`.

`convert` is held against a plain PsychroLib loop over the same file, in the same run.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from benchmarks.log_rig import Rig, new_flash, weather

MEMORY_LIMIT_MB = 150
REPORT_LIMIT_S = 10
REPORT_LIMIT_MB = 2
MEMORY_GROWTH_LIMIT = 1.1  # at ten times the rows
HYGRO = ("-m", "hygro")
PEER = ("-m", "benchmarks.psychrolib_loop")


def _minutes(rows: int) -> Iterator[tuple[datetime, float, float, int | None]]:
    air, start = weather(), datetime(2024, 1, 1)
    for minute in range(rows):
        sample, when = air(60 * minute), start + timedelta(minutes=minute)
        yield when, (sample.t or 0) / 1000, (sample.rh or 0) / 1000, sample.pressure


def write_logger_file(path: Path, rows: int) -> None:
    """As a common logger exports: steps of 0.1, no barometer, and dates with the month first."""
    with path.open("w", encoding="utf-8") as file:
        file.write("Date,Temperature (°F),Humidity (%)\n")
        for when, t_c, rh_pct, _ in _minutes(rows):
            file.write(f"{when:%m/%d/%Y %I:%M %p},{t_c * 1.8 + 32:.1f},{rh_pct:.1f}\n")


def write_distinct_file(path: Path, rows: int) -> None:
    """The worst case: steps of 0.01 and a noisy barometer, so that no two rows are alike."""
    with path.open("w", encoding="utf-8") as file:
        file.write("time,t_c,rh_pct,pressure_pa\n")
        file.writelines(",".join(map(str, row)) + "\n" for row in _minutes(rows))


def write_history_file(path: Path, rows: int) -> None:
    """One quantity a row, and one series after the other, as Home Assistant exports them."""
    with path.open("w", encoding="utf-8") as file:
        file.write("entity_id,state,last_changed\n")
        for index, name in enumerate(("temperature", "humidity")):
            for when, *values in _minutes(rows):
                file.write(f"sensor.hall_{name},{values[index]},{when.isoformat()}.000Z\n")


def write_log(folder: Path, rows: int) -> None:
    vfs = new_flash()
    rig = Rig(vfs, interval_s=1).start()
    rig.log(rows)
    rig.recorder.stop()
    folder.mkdir()
    for name, content in vfs.files("/data/log").items():
        (folder / Path(name).name).write_bytes(content)


class Cost(NamedTuple):
    clock_s: float
    cpu_s: float
    peak_mb: float


def measure(*words: str | Path) -> Cost:
    """Of a Python command and its workers together."""
    started, peak_kb = time.monotonic(), 0
    command = [sys.executable, *map(str, words)]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        listing = subprocess.check_output(["ps", "-A", "-o", "pgid=,rss="], text=True)
        sizes = (map(int, line.split()) for line in listing.splitlines())
        peak_kb = max(peak_kb, sum(size for group, size in sizes if group == process.pid))
        time.sleep(0.2)
    process.returncode = os.waitstatus_to_exitcode(ended[1])
    if process.returncode:
        raise SystemExit(f"failed: {' '.join(command)}")
    usage: resource.struct_rusage = ended[2]
    return Cost(time.monotonic() - started, usage.ru_utime + usage.ru_stime, peak_kb / 1000)


WRITERS = {
    "logger": write_logger_file,
    "distinct": write_distinct_file,
    "log": write_log,
    "history": write_history_file,
}


def run_case(command: str, name: str, rows: int) -> tuple[Cost, float]:
    """Prints a line of the table. Returns the cost, and the MB written."""
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, name), Path(folder, "out")
        WRITERS[name](source, rows)
        if command == "peer":
            cost = measure(*PEER, source, out)
        else:
            cost = measure(*HYGRO, command, source, "--out", out)
        out_mb = out.stat().st_size / 1e6
    figures = f"{cost.clock_s:8.1f} {cost.cpu_s:6.1f} {cost.peak_mb:8.0f} {out_mb:10.2f}"
    print(f"{command:8} {name:9} {rows:9,} {figures}", flush=True)
    return cost, out_mb


def convert_misses(rows: int) -> Iterator[str]:
    peer, _ = run_case("peer", "distinct", rows // 10)
    short, _ = run_case("convert", "distinct", rows // 10)
    long, _ = run_case("convert", "distinct", rows)
    logger, _ = run_case("convert", "logger", rows)
    run_case("convert", "history", rows // 10)
    if short.cpu_s > peer.cpu_s:
        yield "convert takes more CPU time than the PsychroLib loop"
    if long.peak_mb > MEMORY_GROWTH_LIMIT * short.peak_mb:
        yield "convert's memory grows with the rows"
    if max(long.peak_mb, logger.peak_mb) >= MEMORY_LIMIT_MB:
        yield f"convert takes {MEMORY_LIMIT_MB} MB or more"


def report_misses(rows: int) -> Iterator[str]:
    for name in ("logger", "distinct", "log"):
        cost, out_mb = run_case("report", name, rows)
        if cost.clock_s >= REPORT_LIMIT_S or out_mb >= REPORT_LIMIT_MB:
            yield f"the report of `{name}` takes {REPORT_LIMIT_S} s or {REPORT_LIMIT_MB} MB or more"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--convert-rows", type=int, default=1_000_000, help="and a tenth of it; 0 leaves it out")
    add("--report-rows", type=int, default=100_000, help="0 leaves it out")
    arguments = parser.parse_args()
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    print("command  input          rows  clock s  CPU s  peak MB  output MB")
    misses = list(convert_misses(arguments.convert_rows)) if arguments.convert_rows else []
    misses += report_misses(arguments.report_rows) if arguments.report_rows else []
    for miss in misses:
        print(f"missed: {miss}")
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
