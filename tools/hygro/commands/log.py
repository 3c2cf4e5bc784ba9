"""`hygro log`: list, download, decode and erase runs, and start or stop one."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from tqdm import tqdm

from hygro.errors import UserError
from hygro.files import saving
from hygro.link.connection import Connection, add_port_argument, connect
from hygro.link.download import fetch_run, list_runs
from hygro.link.entries import Log
from hygro.link.export import refuse_to_replace, write_runs
from hygro.link.logfile import choose_runs, open_log
from instrument.log.segments import SPOTS

_DAMAGED = 1  # exit status: the CSV was written, but some readings are lost


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.set_defaults(act=_list, json=False)
    actions = parser.add_subparsers(metavar="ACTION")

    def action(act: Any, summary: str) -> argparse.ArgumentParser:
        added = actions.add_parser(act.__name__[1:], help=summary, description=summary)
        added.set_defaults(act=act)
        if act is not _decode:
            add_port_argument(added)
        return added

    listing = action(_list, "list the runs on the board (the default)")
    listing.add_argument("--json", action="store_true", help="one JSON line a run")
    download = action(_download, "write runs on the board as CSV")
    download.add_argument("runs", nargs="*", type=int, metavar="RUN", help="default: all")
    download.add_argument("--erase", action="store_true", help="erase each run once it is verified")
    decode = action(_decode, "write log files copied off the board as CSV")
    decode.add_argument("paths", nargs="+", metavar="PATH", help=".hyg files, or their folder")
    decode.add_argument("--run", dest="runs", action="append", type=int, default=[], metavar="RUN")
    for writing in (download, decode):
        saving.add_arguments(writing)
        writing.add_argument("--force", action="store_true", help="replace FILE if it exists")
    erase = action(_erase, "erase runs from the board")
    erase.add_argument("runs", nargs="*", type=int, metavar="RUN")
    erase.add_argument("--all", action="store_true", help="every run, and the spot readings")
    erase.add_argument("--yes", action="store_true", help="do not ask")
    start = action(_start, "start a run")
    start.add_argument("--interval", type=int, metavar="SECONDS", help="default: as last set")
    action(_stop, "stop the run in progress")


def run(arguments: argparse.Namespace) -> int:
    if arguments.act is _decode:
        return _decode(arguments)
    with connect(getattr(arguments, "port", None)) as board:
        return arguments.act(board, arguments) or 0


def _list(board: Connection, arguments: argparse.Namespace) -> None:
    runs = list_runs(board)
    if arguments.json:
        for found in runs:
            fields = ("run", "start", "count", "interval_s", "mode", "running")
            print(json.dumps({name: found[name] for name in fields}))
    elif runs:
        print(f"{'run':>4}  {'start':19}  {'readings':>8}  {'every':>6}  mode")
        for found in runs:
            print(_describe(found))
    hours = board.ask("log")["seconds_left"] / 3600
    room = f"{hours / 24:.0f} days" if hours >= 48 else f"{hours:.1f} hours"
    _say(("" if runs else "The log is empty. ") + f"There is room for about {room} of logging.")


def _describe(found: dict[str, Any]) -> str:
    start = (found["start"] or "time unknown").replace("T", " ")
    every = "spot" if found["run"] == SPOTS else f"{found['interval_s'] or '?'} s"
    state = "  (running)" if found["running"] else ""
    mode = found["mode"] or "?"
    return f"{found['run']:4}  {start:19}  {found['count']:8}  {every:>6}  {mode}{state}"


def _download(board: Connection, arguments: argparse.Namespace) -> int:
    out, destination = arguments.out, saving.from_arguments(arguments)
    if arguments.erase and (out in (None, "-") or Path(out).exists() and not Path(out).is_file()):
        raise UserError("--erase needs --out FILE, so that the readings are kept somewhere")
    refuse_to_replace(out, arguments.force)
    runs = _chosen(board, arguments.runs)
    log = Log(_say)
    total = sum(found["bytes"] for found in runs.values())
    with tqdm(total=total, unit="B", unit_scale=True, leave=False, disable=None) as bar:
        for found in runs.values():
            for name, data in fetch_run(board, found, bar.update).items():
                log.add_bytes(name, data)
    counts = write_runs(log, list(runs), destination)
    short = [number for number in runs if counts[number] < runs[number]["count"]]
    for number, count in counts.items():
        if number in short:
            _say(f"run {number}: only {count} of {runs[number]['count']} readings")
        else:
            _say(f"run {number}: {count} readings" + ("" if log.damaged else ", verified"))
    if log.damaged or short:
        if arguments.erase:
            _say("Nothing was erased, as not everything could be read.")
        return _DAMAGED
    if arguments.erase:
        _erase_downloaded(board, counts)
    return 0


def _erase_downloaded(board: Connection, counts: dict[int, int]) -> None:
    for found in list_runs(board):
        number = found["run"]
        if number not in counts:
            continue
        if found["running"] or found["count"] != counts[number]:
            _say(f"run {number}: not erased, as it is still growing")
        else:
            board.ask(f"log erase {number}")
            _say(f"run {number}: erased")


def _decode(arguments: argparse.Namespace) -> int:
    destination = saving.from_arguments(arguments)
    refuse_to_replace(arguments.out, arguments.force)
    log = open_log(arguments.paths, _say)
    runs = choose_runs(log.runs(), arguments.runs)
    for number, count in write_runs(log, runs, destination).items():
        _say(f"run {number}: {count} readings")
    return _DAMAGED if log.damaged else 0


def _erase(board: Connection, arguments: argparse.Namespace) -> None:
    if bool(arguments.runs) == arguments.all:
        raise UserError("name the runs to erase, or give --all; `hygro log list` shows them")
    runs = _chosen(board, arguments.runs) if arguments.runs or list_runs(board) else {}
    if any(found["running"] for found in runs.values()):
        raise UserError("a run to erase is still being logged; end it with `hygro log stop`")
    if not arguments.yes:
        if not sys.stdin.isatty():
            raise UserError("erasing cannot be undone; add --yes to go ahead")
        _say("\n".join([*map(_describe, runs.values()), "Erase for good? [y/N]"]))
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            _say("Nothing was erased.")
            return
    for number in runs:
        board.ask(f"log erase {number}")
        _say(f"run {number}: erased")
    if arguments.all:
        board.ask("log erase all")  # what could not be listed


def _start(board: Connection, arguments: argparse.Namespace) -> None:
    status = board.ask("log")
    if status["running"]:
        raise UserError(f"run {status['run']} is being logged; end it with `hygro log stop`")
    if arguments.interval is not None:
        board.ask(f"set log_interval_s {arguments.interval}")
    _say(f"run {board.ask('log start')['run']}: started")
    if board.ask("time")["time"] is None:
        _say("The clock is not set; `hygro config clock now` dates the readings.")


def _stop(board: Connection, arguments: argparse.Namespace) -> None:
    status = board.ask("log stop")
    _say(f"run {status['run']}: stopped after {status['count']} readings")


def _chosen(board: Connection, wanted: list[int]) -> dict[int, dict[str, Any]]:
    runs = {found["run"]: found for found in list_runs(board)}
    if not runs:
        raise UserError("the log is empty; start a run on the board, or with `hygro log start`")
    return {number: runs[number] for number in choose_runs(list(runs), wanted)}


def _say(message: str) -> None:
    tqdm.write(message, file=sys.stderr)
