"""Time and memory of `hygro convert` and `hygro report` on large files. Needs a Unix `ps`."""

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

from benchmarks.log_rig import Rig, new_flash, weather

MEMORY_LIMIT_MB = 150
REPORT_LIMIT_S = 10
REPORT_LIMIT_MB = 2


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


def write_log(folder: Path, rows: int) -> None:
    vfs = new_flash()
    rig = Rig(vfs, interval_s=1).start()
    rig.log(rows)
    rig.recorder.stop()
    folder.mkdir()
    for name, content in vfs.files("/data/log").items():
        (folder / Path(name).name).write_bytes(content)


def measure(*words: str | Path) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU and peak MB, of the command and its workers together."""
    started, peak_kb = time.monotonic(), 0
    command = [sys.executable, "-m", "hygro", *map(str, words)]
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
    return time.monotonic() - started, usage.ru_utime + usage.ru_stime, peak_kb / 1000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--convert-rows", type=int, default=1_000_000, help="0 leaves it out")
    parser.add_argument("--report-rows", type=int, default=100_000, help="0 leaves it out")
    arguments = parser.parse_args()
    writers = {"logger": write_logger_file, "distinct": write_distinct_file, "log": write_log}
    cases = [("convert", arguments.convert_rows, name) for name in ("logger", "distinct")]
    cases += [("report", arguments.report_rows, name) for name in writers]
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    print("command  input          rows  clock s  CPU s  peak MB  output MB")
    missed = False
    for command, rows, name in cases:
        if not rows:
            continue
        with tempfile.TemporaryDirectory() as folder:
            source, out = Path(folder, name), Path(folder, "out")
            writers[name](source, rows)
            clock_s, cpu_s, peak_mb = measure(command, source, "--out", out)
            out_mb = out.stat().st_size / 1e6
        if command == "convert":
            is_over = peak_mb >= MEMORY_LIMIT_MB
        else:
            is_over = clock_s >= REPORT_LIMIT_S or out_mb >= REPORT_LIMIT_MB
        missed |= is_over
        figures = f"{rows:9,} {clock_s:8.1f} {cpu_s:6.1f} {peak_mb:8.0f} {out_mb:10.2f}"
        print(f"{command:8} {name:9} {figures}{'  over the limit' if is_over else ''}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
