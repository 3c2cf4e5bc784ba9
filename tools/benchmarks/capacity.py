"""How many readings fit beside the firmware: logs on real littlefs until it is full."""

import argparse
from collections.abc import Callable

import boards
from benchmarks.flash_chip import Vfs
from benchmarks.log_rig import Rig, new_flash, scatter, weather
from hygro.build.firmware import board_files
from instrument.sensing.sample import Sample

INTERVALS_S = (1, 10, 60, 600, 3600)


def capacity(vfs: Vfs, interval_s: int, air: Callable[[int], Sample]) -> int:
    rig = Rig(vfs, interval_s).start()
    rig.air = air
    while rig.log(1000):
        pass
    return rig.recorder.count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board", choices=boards.NAMES, default="pico")
    parser.add_argument("--interval", type=int, metavar="SECONDS", help="default: several")
    given = parser.parse_args()
    firmware = board_files(given.board, boards.declaration(given.board)["MARCH"])
    cases = [(f"weather every {each} s", each, weather()) for each in INTERVALS_S]
    cases.append(("scattered values", 1, scatter()))
    if given.interval:
        cases = [(f"weather every {given.interval} s", given.interval, weather())]
    for title, interval_s, air in cases:
        count = capacity(new_flash(given.board, firmware=firmware), interval_s, air)
        print(f"{given.board}, {title}: {count:,} readings", flush=True)


if __name__ == "__main__":
    main()
