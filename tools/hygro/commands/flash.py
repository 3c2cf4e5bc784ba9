"""`hygro flash`: installs or upgrades the firmware on a connected board."""

import argparse
import sys

from tqdm import tqdm

import boards
from hygro.build import targets
from hygro.build.firmware import MAIN, board_files
from hygro.install import sync
from hygro.install.remote import find_board, take_over
from hygro.link.clock import set_clock
from hygro.link.connection import add_port_argument
from instrument import VERSION


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument(
        "--board", choices=boards.NAMES, help="for a board that is not recognised by itself"
    )


def run(arguments: argparse.Namespace) -> int:
    port = find_board(getattr(arguments, "port", None))
    with take_over(port) as remote:
        identity = remote.identify()
        board = targets.choose_board(identity.machine, arguments.board)
        targets.check_version(identity.version, board)
        _say(f"Found {board} with MicroPython {targets.dotted(identity.version)} on {port}.")
        if identity.architecture is None:
            _say("It cannot load the firmware's machine code, so it gets slower bytecode.")
        files = board_files(board, identity.architecture)
        plan = sync.compare(remote, files)
        if not plan.is_empty:
            total = sum(len(files[path]) for path in plan.write if path != MAIN)
            with tqdm(total=total, unit="B", unit_scale=True, leave=False, disable=None) as bar:
                moved = sync.apply(remote, files, plan, bar.update)
            for path, new_path in moved:
                _say(f"/{path} was in the way, and is now /{new_path}.")
        _say(f"Wrote {len(plan.write)} files, removed {len(plan.delete)}, verified {len(files)}.")
        set_clock(remote.start_instrument())
    print(f"Hygro {VERSION} is running on {port}, with its clock set.")
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr)
