"""`hygro doctor`: says which wire, chip or file is wrong. Exits 1 if it finds a fault."""

import argparse
import sys
import textwrap
from collections.abc import Sequence

import boards
from hygro.link.connection import Connection, NoAnswer, add_port_argument, connect

_Findings = list[Sequence[str]]  # part, status and advice
_SELFTEST_TIMEOUT_S = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument(
        "--board", choices=boards.NAMES, help="for a board that is not recognised by itself"
    )
    parser.add_argument(
        "--clear", action="store_true", help="delete the crash record after showing it"
    )


def run(arguments: argparse.Namespace) -> int:
    from hygro.install.remote import find_board

    port = find_board(getattr(arguments, "port", None))
    findings, crash = _ask_running(port, arguments.clear) or _examine_stopped(port, arguments)
    if crash:
        cure = "it is now cleared" if arguments.clear else "report it, then use --clear"
        findings.append(("Crash record", "fault", f"shown below; {cure}"))
    width = max(len(part) for part, _, _ in findings)
    for part, status, advice in findings:
        status = status.upper() if status == "fault" else status
        print(_printable(f"{part:<{width}}  {status:<6}  {advice}".rstrip()))
    if crash:
        print("\n" + textwrap.indent(_printable(crash).rstrip(), "    "))
    return int(any(status == "fault" for _, status, _ in findings))


def _ask_running(port: str, clear: bool) -> tuple[_Findings, str | None] | None:
    try:
        with connect(port) as connection:
            return _ask(connection, clear)
    except NoAnswer:
        return None


def _ask(connection: Connection, clear: bool) -> tuple[_Findings, str | None]:
    info = connection.info
    findings: _Findings = [("Firmware", "ok", f"Hygro {info['version']} on {info['board']}")]
    findings += connection.ask("selftest", _SELFTEST_TIMEOUT_S)["selftest"]
    crash = connection.ask("crash")["crash"]
    if crash and clear:
        connection.ask("crash clear")
    return findings, crash


def _examine_stopped(port: str, arguments: argparse.Namespace) -> tuple[_Findings, str | None]:
    from hygro.install import diagnosis
    from hygro.install.remote import take_over

    print("The instrument does not answer; looking at the board itself.", file=sys.stderr)
    with take_over(port) as remote:
        board, found = diagnosis.examine(remote, arguments.board)
        findings: _Findings = list(found)
        crash = diagnosis.take_crash(remote, arguments.clear)
        wiring = diagnosis.scan_bus(remote, board) if board else []
        if all(finding.status == "ok" for finding in found):
            try:
                running, _ = _ask(remote.start_instrument(), clear=False)
            except NoAnswer:
                advice = "does not start; `mpremote repl`, then Ctrl-D, shows why"
                findings.append(("Instrument", "fault", advice))
            else:
                findings.append(("Instrument", "ok", "was stopped, and now runs again"))
                return findings + running[1:], crash
    return findings + list(wiring), crash


def _printable(text: str) -> str:
    """What a board sends must not be able to steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
