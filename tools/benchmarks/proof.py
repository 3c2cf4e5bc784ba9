"""Prove the product on an emulated Pico, from a stock MicroPython to a downloaded log.

python tools/benchmarks/proof.py RPI_PICO.uf2 [--editable]
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from datetime import datetime
from pathlib import Path

from benchmarks.pico_rig import CHIPS, Handheld
from humidair import State
from humidair.quantities import AIR_KEYS
from hygro.emulator.server import PORT, run_command

# °C, %RH and Pa: a room, frost, and heat at altitude.
AIRS = ((23.4, 56.7, 100_200), (-12.0, 71.0, 102_300), (48.0, 7.0, 78_000))
LOGGED_S = 4  # in each air


def check(passed: object, claim: str, evidence: object = "") -> None:
    if not passed:
        sys.exit(f"FAILED: {claim}\n{evidence}")
    print(f"ok: {claim}", flush=True)


def hygro(unit: Handheld, *words: str, status: int = 0) -> str:
    """Run the real command in a process of its own, on the emulated USB port."""
    result = run_command(unit.pico, [sys.executable, "-m", "hygro", *words, "--port", PORT])
    if result.returncode != status:
        sys.exit(f"FAILED: hygro {' '.join(words)}\n{result.stdout}{result.stderr}")
    return result.stdout + result.stderr


def host_digits(t_c: str, rh_pct: str, pressure_pa: str) -> dict[str, str | None]:
    state = State()
    state.from_rh(round(1000 * float(t_c)), round(1000 * float(rh_pct)), int(pressure_pa))
    return {key: state.text(key) for key in AIR_KEYS}


def prove_install(unit: Handheld, flags: list[str]) -> None:
    report = hygro(unit, "doctor", status=1)
    check("not installed" in report, "hygro doctor sees a board without the firmware", report)
    hygro(unit, "flash", *flags)
    board_time = datetime.fromisoformat(unit.command("time")["time"])
    late_s = abs((datetime.now() - board_time).total_seconds())
    check(late_s < 120, "hygro flash installs, and sets the clock", board_time)
    kinds = {Path(path).suffix for path in unit.pico.files() if path.startswith("lib/")}
    wanted, unwanted = (".py", ".mpy") if flags else (".mpy", ".py")
    check(wanted in kinds and unwanted not in kinds, f"lib/ holds {wanted} files", kinds)
    report = hygro(unit, "doctor")
    found = all(chip in report for chip in CHIPS if chip != "ssd1306")
    check(found, "hygro doctor finds every chip, and no fault", report)


def prove_screen(unit: Handheld) -> None:
    unit.world.set_air(*AIRS[0])
    unit.wait_until(lambda picture: picture.large_number() == "56.7", 5000)
    check("23.4 °C" in unit.look(), "the picture on the I2C bus shows the air", unit.look())
    unit.press("down")
    check(unit.look().large_number() == "23.4", "DOWN shows the temperature", unit.look())
    unit.wiring.rig.fault("sht4x", "unplugged")
    unit.pico.run(2000)
    check("--" in (unit.look().large_number() or ""), "a pulled sensor gives dashes", unit.look())
    unit.wiring.rig.fault("sht4x", None)
    unit.pico.run(3000)
    check(unit.look().large_number() == "23.4", "readings resume when it is back", unit.look())


def prove_log(unit: Handheld, folder: Path, flags: list[str]) -> None:
    for line in ("set log_interval_s 1", "stream on"):
        unit.command(line)
    unit.press("ok")
    unit.choose("Log")
    unit.choose("Start")
    unit.go_home()
    unit.pico.serial.take()
    for air in AIRS:
        unit.world.set_air(*air)
        unit.pico.run(1000 * LOGGED_S)
    lines = unit.pico.serial.take().split(b"\r\n")[1:-1]
    streamed = [json.loads(line, parse_float=str, parse_int=str) for line in lines]
    unit.command("stream off")
    wrong = [
        row
        for row in streamed
        if not host_digits(row["t_c"], row["rh_pct"], row["pressure_pa"]).items() <= row.items()
    ]
    claim = f"{len(streamed)} streamed readings have the host's digits in all {len(AIR_KEYS)} keys"
    check(len(streamed) >= 3 * LOGGED_S - 2 and not wrong, claim, wrong)

    unit.pico.run(20_000)
    check(unit.pico.mcu.watchdog.timer.enable, "the watchdog runs while logging")
    logged = unit.command("log")["count"]
    unit.pico.execute("pass")
    unit.pico.run(20_000)
    check(unit.pico.restarts == 0, "Ctrl-C reaches the REPL, and the watchdog leaves it alone")
    report = hygro(unit, "flash", *flags)
    check("Wrote 0 files" in report, "hygro flash can be run again", report)

    unit.pico.run(2000)
    hygro(unit, "log", "download", "--out", str(folder / "log.csv"))
    with (folder / "log.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [[row[key] or None for key in AIR_KEYS] for row in csv.DictReader(file)]
    check(len(rows) > logged, f"the run resumed, and its {len(rows)} readings download", logged)
    missing = [row for row in streamed if [row[key] for key in AIR_KEYS] not in rows]
    check(not missing, "every streamed reading is in the download, digit for digit", missing)


def prove_drag_and_drop(stock: Path, folder: Path, flags: list[str]) -> Handheld:
    words = [sys.executable, "-m", "hygro", "build", "--uf2", str(stock), "--out", str(folder)]
    subprocess.run(words + flags, check=True, capture_output=True)
    unit = Handheld(folder / "hygro-pico.uf2", None)
    unit.world.set_air(*AIRS[0])
    unit.wait_for_reading()
    check(unit.look().large_number() == "56.7", "the drag-and-drop file boots", unit.look())
    return unit


def prove_unattended(unit: Handheld) -> None:
    for line in ("set display_off_s 10", "set log_interval_s 60", "log start"):
        unit.command(line)
    unit.wiring.set_battery(3900)
    unit.pico.run(130_500)
    asleep = unit.pico.in_light_sleep and not any(unit.wiring.frame())
    check(asleep and not unit.pico.restarts, "on a battery it logs asleep, under the watchdog")
    unit.press("ok")
    unit.pico.run(500)
    check(unit.look().large_number() == "56.7", "a button wakes it", unit.look())

    unit.wiring.set_battery(None)
    # No button or command makes the firmware hang, so the chip's interrupts are switched off.
    unit.settle()
    unit.pico.mcu.core.enabled_interrupts = 0
    unit.pico.run_until(lambda: unit.pico.restarts, 9000)
    unit.pico.run_until(lambda: unit.pico.serial.connected)
    resumed, record = unit.command("log")["running"], unit.command("crash")["crash"]
    check(resumed and "watchdog" in (record or ""), "the watchdog ends a hang; the run resumes")


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument("--editable", action="store_true", help="install the .py sources")
    given = parser.parse_args()
    stock, flags = given.uf2, ["--editable"] * given.editable
    unit = Handheld(stock, None)
    with tempfile.TemporaryDirectory() as folder:
        prove_install(unit, flags)
        prove_screen(unit)
        prove_log(unit, Path(folder), flags)
        prove_unattended(prove_drag_and_drop(stock, Path(folder, "build"), flags))


if __name__ == "__main__":
    main()
