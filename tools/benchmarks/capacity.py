"""How many readings fit beside 400 kB of firmware: logs on real littlefs until it is full."""

import argparse

import boards
from benchmarks.log_rig import Rig, new_flash, scatter, weather

INTERVALS_S = (1, 10, 60, 600, 3600)


def capacity(board: str, interval_s: int, scattered: bool = False) -> int:
    rig = Rig(new_flash(board), interval_s).start()
    rig.air = scatter() if scattered else weather()
    while rig.log(1000):
        pass
    return rig.recorder.count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board", choices=boards.NAMES, default="pico")
    board = parser.parse_args().board
    for interval_s in INTERVALS_S:
        print(f"{board}, weather every {interval_s:4} s: {capacity(board, interval_s):7,}")
    print(f"{board}, scattered values:     {capacity(board, 1, scattered=True):7,}")


if __name__ == "__main__":
    main()
