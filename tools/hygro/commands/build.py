"""`hygro build`: the files as they go on a board, or one drag-and-drop file for a Pico."""

import argparse
import sys
from pathlib import Path

import boards
from hygro.errors import UserError

_MY_BOARD = "my_board.py"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board", choices=boards.NAMES, help="default: the board of --uf2, or else pico"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="where to write; default: build/BOARD"
    )
    parser.add_argument(
        "--uf2",
        type=Path,
        metavar="STOCK.uf2",
        help="also join this MicroPython download and the firmware into DIR/hygro-BOARD.uf2",
    )
    parser.add_argument(
        "--bytecode",
        action="store_true",
        help="no machine code: slower, but it loads on any processor",
    )
    parser.add_argument(
        "--editable",
        action="store_true",
        help="the .py sources, to change in Thonny; slower, and larger",
    )


def run(arguments: argparse.Namespace) -> int:
    from hygro.build.firmware import board_files
    from hygro.build.folder import write_folder
    from hygro.build.image import StockImage
    from hygro.build.source import find_source
    from hygro.build.targets import editable_warning

    stock = StockImage(arguments.uf2, arguments.board) if arguments.uf2 else None
    board = stock.board if stock else arguments.board or "pico"
    folder: Path = arguments.out or Path("build", board)
    if folder.suffix.lower() == ".uf2":
        raise UserError(f"--out takes a folder, in which the file will be hygro-{board}.uf2")
    is_portable = arguments.bytecode or arguments.editable
    architecture = None if is_portable else boards.declaration(board)["MARCH"]
    source = find_source()
    files = board_files(board, architecture, arguments.editable, source)
    write_folder(files, folder)
    size_kb = sum(map(len, files.values())) / 1000
    _say(f"Built {len(files)} files ({size_kb:.0f} kB) for {board}, from {source.description}.")
    if arguments.editable and (warning := editable_warning(board)):
        _say(warning)
    if architecture == "rv32imc":
        _say("They need MicroPython 1.24 or later; for 1.23, add --bytecode.")
    if stock is None:
        print(folder)
        return 0
    if (folder / _MY_BOARD).exists():
        files[_MY_BOARD] = (folder / _MY_BOARD).read_bytes()
        _say(f"The UF2 file includes {folder / _MY_BOARD}.")
    path = folder / f"hygro-{board}.uf2"
    path.write_bytes(stock.with_files(files))
    _say(
        "Warning: copying the UF2 file to a board replaces all its stored data: logs, settings "
        "and calibration. `hygro flash` keeps them."
    )
    print(path)
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr)
