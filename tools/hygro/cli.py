"""The `hygro` command: picks the subcommand and turns bad input into one line and exit code 2."""

import argparse
import errno
import gc
import importlib
import io
import os
import re
import sys
from typing import NoReturn

from humidair import AirError
from hygro.calculator.bare_note import noting_bare_numbers
from hygro.errors import UserError
from instrument import VERSION

COMMANDS = {
    "sim": "run the instrument in a browser, or headless on a file of air",
    "calc": "every property of humid air from any two",
    "process": "heat, cool, humidify, compress or mix air",
    "chart": "draw a psychrometric chart",
    "convert": "compute every quantity for each row of a logger's or weather file",
    "report": "write a printable report of a log or file",
    "build": "make the files that go on a board",
    "flash": "install the firmware on a connected board",
    "doctor": "check a board's wiring and chips",
    "watch": "show a board's live readings",
    "log": "list, download, decode or erase logged runs",
    "config": "read and change settings, the clock, places, calibration and the network",
}
_FILE_CURES = {
    errno.ENOENT: "check the name, and that its folder exists",
    errno.EISDIR: "name a file, not a folder",
    errno.ENOTDIR: "a part of that path is a file, so choose another",
    errno.EACCES: "check its permissions, and close any program that has it open",
    errno.EROFS: "write to another disk",
    errno.ENOSPC: "free some space, or write to another disk",
}


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments, **options) -> None:  # noqa: ANN002, ANN003
        super().__init__(*arguments, **options)
        # argparse takes only plain numbers for values; `--t -10C` and `--t -2,5` are values too.
        self._negative_number_matcher = re.compile(r"^-[.,]?\d")

    def error(self, message: str) -> NoReturn:
        raise UserError(f"{message}; see `{self.prog} --help`")


def build_parser(words: list[str]) -> Parser:
    parser = Parser(prog="hygro", description="Tools for the Hygro handheld hygrometer.")
    parser.add_argument("--version", action="version", version=f"hygro {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        # Only the chosen command is imported, so that `calc` never waits for matplotlib.
        if words[:1] == [name]:
            module = importlib.import_module(f"hygro.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def run(words: list[str]) -> int:
    parser = build_parser(words)
    arguments = parser.parse_args(words)
    if arguments.command is None:
        parser.print_help()
        return 0
    with noting_bare_numbers(getattr(arguments, "units", None)):
        status = arguments.run(arguments) or 0
        sys.stdout.flush()
    return status


def describe_file_error(error: OSError) -> str:
    cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    cure = _FILE_CURES.get(error.errno or 0)
    return f"{cause}; {cure}" if cure else cause


def main(words: list[str] | None = None) -> int:
    gc.set_threshold(50_000)  # rows make no cycles, and looking for them costs a tenth of a report
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console may lack ° or ³
    try:
        return run(sys.argv[1:] if words is None else words)
    except (UserError, AirError) as error:
        message = str(error)
    except BrokenPipeError:
        # The reader (`head`, say) has had enough. Keep Python's last flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        message = describe_file_error(error)
    except KeyboardInterrupt:
        return 130
    print("hygro: " + " ".join(message.splitlines()), file=sys.stderr)
    return 2
