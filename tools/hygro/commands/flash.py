"""`hygro flash`: installs or upgrades the firmware on a connected board."""

import argparse
import sys

from tqdm import tqdm

import boards
from hygro.build import targets
from hygro.build.firmware import board_files
from hygro.build.source import MAIN, find_source
from hygro.install import sync
from hygro.install.remote import find_board, take_over
from hygro.link.clock import set_clock
from hygro.link.connection import add_port_argument


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument(
        "--board", choices=boards.NAMES, help="for a board that is not recognised by itself"
    )
    parser.add_argument(
        "--editable",
        action="store_true",
        help="install the .py sources, to change in Thonny; slower, and larger",
    )


def run(arguments: argparse.Namespace) -> int:
    source = find_source()
    # A mistake in it is to be found before the instrument is stopped.
    board_files(boards.NAMES[0], None, source=source)
    port = find_board(getattr(arguments, "port", None))
    with take_over(port) as remote:
        identity = remote.identify()
        board = targets.choose_board(identity.machine, arguments.board)
        targets.check_version(identity.version, board)
        _say(f"Found {board} with MicroPython {targets.dotted(identity.version)} on {port}.")
        _say(f"Installing from {source.description}.")
        if arguments.editable and (warning := targets.editable_warning(board)):
            _say(warning)
        elif identity.architecture is None:
            _say("It cannot load the firmware's machine code, so it gets slower bytecode.")
        files = board_files(board, identity.architecture, arguments.editable, source)
        plan = sync.compare(remote, sync.survey(remote), files)
        if not plan.is_empty:
            total = sum(len(files[path]) for path in {*plan.write, MAIN})
            with tqdm(total=total, unit="B", unit_scale=True, leave=False, disable=None) as bar:
                sync.apply(remote, files, plan, _say_moved, bar.update)
        removed = len(set(plan.delete) - files.keys())
        _say(f"Wrote {len(plan.write)} files, removed {removed}, verified {len(files)}.")
        connection = remote.start_instrument()
        set_clock(connection)
    print(f"Hygro {connection.info['version']} is running on {port}, with its clock set.")
    return 0


def _say_moved(path: str, new_path: str) -> None:
    _say(f"/{path} was in the way, and is now /{new_path}.")


def _say(message: str) -> None:
    tqdm.write(message, file=sys.stderr)
