"""Run a script on an emulated Pico that holds the built packages."""

import argparse
import sys
from pathlib import Path

from hygro.build.firmware import MAIN, board_files
from hygro.emulator.pico import Pico, ScriptError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m hygro.emulator", description=__doc__)
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument("script", type=argparse.FileType(encoding="utf-8"), help="a file, or -")
    arguments = parser.parse_args()
    files = board_files("pico", "armv6m")
    del files[MAIN]
    try:
        print(Pico(arguments.uf2, files).execute(arguments.script.read()), end="")
    except ScriptError as error:
        sys.exit(str(error))


main()
