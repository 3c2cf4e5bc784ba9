"""Block erases while logging on real littlefs, and the life of the most worn block."""

import argparse
from dataclasses import dataclass

import boards
from benchmarks.log_rig import Rig, new_flash

RATED_ERASES = 100_000  # the least that serial NOR flash is sold with
# Blocks left to the log by other files. To overwrite, it needs a segment of 8 and some more.
CASES = {"firmware only": None, "nearly full": 10}


@dataclass
class Wear:
    erases_a_day: float
    worst_block_a_day: float

    @property
    def life_years(self) -> float:
        return RATED_ERASES / self.worst_block_a_day / 365.25


def measure(board: str, interval_s: int, days: float, room_blocks: int | None) -> Wear:
    """The log overwrites its oldest readings, as it must to go on for years."""
    vfs = new_flash(board, room_blocks)
    rig = Rig(vfs, interval_s, "overwrite").start()
    vfs.chip.erases = [0] * len(vfs.chip.blocks)
    for _ in range(round(days * 24)):
        rig.log(3600 // interval_s)
    if not rig.recorder.running:
        raise RuntimeError(rig.notices)
    return Wear(sum(vfs.chip.erases) / days, max(vfs.chip.erases) / days)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board", choices=boards.NAMES, default="pico")
    parser.add_argument("--interval", type=int, default=60, metavar="SECONDS")
    parser.add_argument("--days", type=float, default=365, help="default: %(default)s")
    given = parser.parse_args()
    for case, room_blocks in CASES.items():
        wear = measure(given.board, given.interval, given.days, room_blocks)
        print(
            f"{given.board}, {case}: {wear.erases_a_day:.0f} erases a day, "
            f"{wear.worst_block_a_day:.1f} of the most worn block, "
            f"which lasts {wear.life_years:.0f} years"
        )


if __name__ == "__main__":
    main()
