"""Estimate a Pico's battery life from its duty cycle on the emulator and published currents.

python tools/benchmarks/battery.py RPI_PICO.uf2 [--capacity MAH]

Exits 1 if the board is awake too long with its display on, or sleeps through a press.
"""

import argparse
import random
import sys
from pathlib import Path

from benchmarks.pico_rig import Handheld
from hygro.build.firmware import board_files

CELL_V = 3.7
RAIL_V = CELL_V - 0.25  # behind the Schottky diode
USABLE_SHARE = 0.8  # of the rated capacity

# The Pico's converter takes the same power at any voltage. Both were measured at 5 V, for
# MicroPython's issue 8770 and pull request 8832.
AWAKE_MW = 21 * 5
ASLEEP_MW = 1 * 5
# What a Pico W's radio adds, taken to be at 5 V too. While it is on, the board never sleeps.
RADIOS_MW = {
    "Bluetooth": 18 * 5,  # reported in btferret's issue 64
    "MQTT": 25 * 5,  # assumed: Wi-Fi, joined and saving power
}
RADIO_READING_S = 10
# On the 3.3 V side of the converter.
CONVERTER_EFFICIENCY = 0.85
AMPLIFIER_MA = 1.2  # MAX31856 datasheet, while converting
AMPLIFIER_S = 0.2  # for each reading
DISPLAY_MA = 10  # assumed: it depends on the module, the contrast and the picture
STANDING_MA = 0.2  # assumed: sleeping chips, a DS3231 and the breakouts' regulators
# The emulator's flash takes no time. Assumed for each commit, with its share of an erase.
COMMIT_S = 0.02
COMMITS_PER_S = 1 / 60

AWAKE_LIMIT = 0.1  # with the display on
PRESSES = 39  # from the first numbered place to the last
SHORT_PRESS_MS = 30
SAMPLE_MS = 0.25
# Title, seconds between logged readings, display on, and seconds to watch for.
CASES = (
    ("display on, a reading every second", 1, True, 10),
    ("display off, logging every second", 1, False, 20),
    ("display off, logging every minute", 60, False, 120),
)


def awake_share(unit: Handheld, duration_s: int) -> float:
    samples = []

    def sample() -> None:
        samples.append(not unit.pico.in_light_sleep)
        alarm.schedule(SAMPLE_MS * 1e6)

    alarm = unit.pico.mcu.clock.create_alarm(sample)
    sample()
    unit.pico.run(1000 * duration_s)
    alarm.cancel()
    return sum(samples) / len(samples)


def takes_every_press(unit: Handheld) -> bool:
    """Short presses at random moments, asleep or measuring, must each move down a list."""
    unit.press("ok")
    unit.choose("Save at")
    pause_ms = random.Random(0).uniform
    for _ in range(PRESSES):
        unit.wiring.set_key("down", True)
        unit.pico.run(SHORT_PRESS_MS)
        unit.wiring.set_key("down", False)
        unit.pico.run(pause_ms(150, 900))
    arrived = unit.look().is_selected(f"Place {1 + PRESSES}")
    unit.go_home()
    return arrived


def current_ma(awake: float, interval_s: int, display_on: bool, radio_mw: float = 0) -> float:
    awake = min(1, awake + COMMIT_S * COMMITS_PER_S)
    chips_ma = STANDING_MA + AMPLIFIER_MA * AMPLIFIER_S / interval_s + DISPLAY_MA * display_on
    power_mw = awake * AWAKE_MW + (1 - awake) * ASLEEP_MW + 3.3 * chips_ma / CONVERTER_EFFICIENCY
    return (power_mw + radio_mw) / RAIL_V


def estimate(title: str, awake: float, mean_ma: float, capacity_mah: float) -> str:
    days = USABLE_SHARE * capacity_mah / mean_ma / 24
    return f"{title}: awake {awake:.2%}, {mean_ma:.1f} mA, {days:.1f} days"


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument(
        "--capacity", type=float, default=2000, metavar="MAH", help="of a Li-ion cell"
    )
    given = parser.parse_args()
    unit = Handheld(given.uf2, board_files("pico", "armv6m"), noise=True)
    unit.wait_for_reading()
    print(f"Estimates for {given.capacity:g} mAh; no current was measured.")
    met = True
    for title, interval_s, display_on, duration_s in CASES:
        unit.wiring.set_battery(None)
        unit.command(f"set display_off_s {0 if display_on else 10}")
        unit.command(f"set log_interval_s {interval_s}")
        unit.command("log start")
        unit.wiring.set_battery(round(1000 * CELL_V))
        unit.pico.run(25_000)  # until the serial link counts as idle and the watchdog runs
        awake = awake_share(unit, duration_s)
        mean_ma = current_ma(awake, interval_s, display_on)
        print(estimate(title, awake, mean_ma, given.capacity), flush=True)
        if display_on:
            none_lost = takes_every_press(unit)
            print(f"  of {PRESSES} short presses, {'none' if none_lost else 'SOME'} were lost")
            met = met and none_lost and awake <= AWAKE_LIMIT
        unit.wiring.set_battery(None)
        unit.command("log stop")
    for name, radio_mw in RADIOS_MW.items():
        mean_ma = current_ma(1, RADIO_READING_S, False, radio_mw)
        print(estimate(f"a Pico W, display off, {name} on", 1, mean_ma, given.capacity))
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
