"""Run a script on an emulated Pico that holds the built packages."""

import argparse
import sys
from pathlib import Path

from hygro.build.compiler import compile_sources, package_sources
from hygro.emulator.pico import Pico, ScriptError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m hygro.emulator", description=__doc__)
    parser.add_argument("uf2", type=Path, help="MicroPython for RPI_PICO")
    parser.add_argument("script", type=argparse.FileType(encoding="utf-8"), help="a file, or -")
    arguments = parser.parse_args()
    files = {}
    for package in ("humidair", "drivers", "boards", "instrument"):
        files |= compile_sources(package_sources(package), "armv6m")
    try:
        print(Pico(arguments.uf2, files).execute(arguments.script.read()), end="")
    except ScriptError as error:
        sys.exit(str(error))


main()
