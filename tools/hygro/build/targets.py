"""Tells which board a MicroPython is for, and whether it is recent enough."""

import re

import boards
from hygro.errors import UserError

OLDEST_MICROPYTHON = (1, 23)
_FIRST_RELEASES = {"pico2_w": (1, 25)}
SMALL_HEAPS = ("pico_w", "esp32", "esp32_s3", "esp32_c3")  # they get the compact build

# Other makers' RP2040 and RP2350 boards have other pins, so a Pico is known by its whole name.
_PICOS = {
    "Raspberry Pi Pico with RP2040": "pico",
    "Raspberry Pi Pico W with RP2040": "pico_w",
    "Raspberry Pi Pico2 with RP2350": "pico2",
    "Raspberry Pi Pico2 with RP2350-RISCV": "pico2",
    "Raspberry Pi Pico 2 W with RP2350": "pico2_w",
    "Raspberry Pi Pico 2 W with RP2350-RISCV": "pico2_w",
}


def choose_board(machine: str, given: str | None) -> str:
    """`machine` is MicroPython's description of its hardware, such as the keys above."""
    processor = _plain(machine.rpartition(" with ")[2])
    fitting = [
        name for name in boards.NAMES if _plain(boards.declaration(name)["PROCESSOR"]) == processor
    ]
    if not fitting:
        raise UserError(f"'{machine}' is not supported; use one of {', '.join(boards.NAMES)}")
    if given and given not in fitting:
        raise UserError(f"this MicroPython is for '{machine}', not {given}; leave out --board")
    known = given or (fitting[0] if processor.startswith("ESP32") else _PICOS.get(machine))
    if known is None:
        raise UserError(
            f"'{machine}' is not a board that Hygro knows; if its pins are the same, "
            f"use --board {' or '.join(fitting)}"
        )
    return known


def check_version(version: tuple[int, ...], board: str) -> None:
    oldest = _FIRST_RELEASES.get(board, OLDEST_MICROPYTHON)
    if version[:2] < oldest:
        raise UserError(
            f"MicroPython {dotted(version)} is too old: Hygro needs {dotted(oldest)} "
            f"or later; get it from {download_page(board)}"
        )


def editable_warning(board: str) -> str | None:
    """A board compiles sources in its heap, and they take more flash than bytecode."""
    if board not in SMALL_HEAPS:
        return None
    fitting = " or ".join(name for name in boards.NAMES if name not in SMALL_HEAPS)
    return f"Warning: the sources may not fit the memory of {board}; they are meant for {fitting}."


def download_page(board: str) -> str:
    return f"https://micropython.org/download/{boards.declaration(board)['MICROPYTHON_BOARD']}"


def dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def _plain(processor: str) -> str:
    """Without the names of MicroPython's variants, and without the dash that it may leave out."""
    return re.sub("-(RISCV|D2WD|UNICORE)?", "", processor)
