"""What can be learnt at the REPL about a board whose instrument does not answer."""

from typing import NamedTuple

import boards
from hygro.build import targets
from hygro.build.firmware import board_files
from hygro.build.record import RECORD
from hygro.build.source import MAIN, find_source
from hygro.errors import UserError
from hygro.install import sync
from hygro.install.remote import Remote
from instrument.sensing.channels import BAROMETER_ADDRESSES
from instrument.storage import crash

_CRASH_PATH = "/data/" + crash.NAME
_CHIPS = {"Humidity sensor": (0x44, 0x45, 0x46, 0x38), "Display": (0x3C, 0x3D)}
_SCAN = """
from machine import Pin, SoftI2C
print(SoftI2C(sda=Pin(%d), scl=Pin(%d), freq=100000).scan())
"""
_MOST_CHIPS = 16  # with SDA held low, every address seems to answer


class Finding(NamedTuple):
    part: str
    status: str  # "ok", "absent" or "fault", as in the instrument's self-test
    advice: str


def examine(remote: Remote, given_board: str | None) -> tuple[str | None, list[Finding]]:
    """The board's name if it is usable, and the state of MicroPython and of the firmware."""
    identity = remote.identify()
    try:
        board = targets.choose_board(identity.machine, given_board)
        targets.check_version(identity.version, board)
    except UserError as error:
        return None, [Finding("MicroPython", "fault", str(error))]
    runtime = Finding("MicroPython", "ok", f"{targets.dotted(identity.version)} on {board}")
    return board, [runtime, _examine_files(remote, board, identity.architecture)]


def _examine_files(remote: Remote, board: str, architecture: str | None) -> Finding:
    held, source = sync.survey(remote), find_source()
    editable = RECORD in held
    plan = sync.compare(remote, held, board_files(board, architecture, editable, source))
    edited = [path for path in plan.shelve if editable and (path == MAIN or "lib/" in path)]
    wrong = [path for path in dict.fromkeys(plan.write + plan.shelve) if path not in edited]
    if not any(path.startswith("lib/instrument/") for path in held):
        problem = "not installed"
    elif MAIN not in held:
        problem = "its installation was interrupted"
    elif wrong:
        problem = f"{len(wrong)} files differ from {source.description}, such as /{wrong[-1]}"
    elif edited:
        return Finding("Firmware", "ok", "edited on the board: /" + ", /".join(edited))
    else:
        return Finding("Firmware", "ok", "every file is intact")
    command = "hygro flash --editable" if editable else "hygro flash"
    return Finding("Firmware", "fault", f"{problem}; run `{command}`")


def scan_bus(remote: Remote, board: str) -> list[Finding]:
    """Look for the two chips that matter most, on the board's standard pins."""
    pins = boards.declaration(board)
    wires = f"SDA on GPIO{pins['SDA']} and SCL on GPIO{pins['SCL']}"
    addresses = remote.run(_SCAN % (pins["SDA"], pins["SCL"]))
    if len(addresses) > _MOST_CHIPS:
        return [Finding("I2C bus", "fault", f"SDA is held low; check {wires} for a short")]
    findings = []
    for part, possible in _CHIPS.items():
        found = [address for address in possible if address in addresses]
        if found:
            findings.append(Finding(part, "ok", f"answers at {found[0]:#04x}"))
        else:
            advice = f"check its 3V3, GND, {wires}"
            if part == "Humidity sensor" and set(addresses) & set(BAROMETER_ADDRESSES):
                advice = f"unless the barometer that answers is a BME280, {advice}"
            findings.append(Finding(part, "absent", advice))
    return findings


def take_crash(remote: Remote, clear: bool) -> str | None:
    if not remote.survey([_CRASH_PATH]):
        return None
    record = remote.read(_CRASH_PATH).decode(errors="replace")
    if clear:
        remote.call_os("remove", _CRASH_PATH)
    return record or None
