"""`hygro config`: a board's settings, places, clock, calibration and radio."""

import argparse
import difflib
import json
import sys
from datetime import datetime
from typing import Any

from humidair import units
from hygro.calculator.typed import Span, parse_value
from hygro.errors import UserError
from hygro.link import backup, network, places
from hygro.link.clock import set_clock
from hygro.link.connection import Connection, add_port_argument, connect
from hygro.link.export import refuse_to_replace
from instrument.storage.settings_table import Setting, declaration, keys

_LONGEST_CHOICES = 70
_UNIT_KINDS = {
    "length": "length",
    "pressure": "pressure",
    "gauge": "line",
    "difference": "difference",
    "flow": "flow",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.set_defaults(act=_get, key=None, json=False)
    actions = parser.add_subparsers(metavar="ACTION")

    def action(act: Any, summary: str) -> argparse.ArgumentParser:
        added = actions.add_parser(act.__name__[1:], help=summary, description=summary)
        added.set_defaults(act=act)
        add_port_argument(added)
        return added

    get = action(_get, "show every setting (the default), or one")
    get.add_argument("key", nargs="?", metavar="KEY")
    get.add_argument("--json", action="store_true", help="as one JSON object")
    change = action(_set, "change a setting")
    change.add_argument("key", metavar="KEY")
    change.add_argument(
        "value",
        metavar="VALUE",
        help="a bare number is in the key's unit; for a password, - asks for it",
    )
    clock = action(_clock, "show the clock, or set it")
    clock.add_argument("time", nargs="?", metavar="TIME", help="`now`, or 2026-03-01T12:00")
    named = action(_places, "list the places that readings are saved at, or replace them")
    source = named.add_mutually_exclusive_group()
    source.add_argument("names", nargs="*", default=[], metavar="NAME", help="the new list")
    source.add_argument("--file", metavar="FILE", help="a text file with one name a line")
    source.add_argument("--reset", action="store_true", help="bring back the default list")
    save = action(_backup, "save the calibration to a file")
    save.add_argument("file", metavar="FILE")
    save.add_argument("--force", action="store_true", help="replace FILE if it exists")
    action(_restore, "put a saved calibration back").add_argument("file", metavar="FILE")
    radio = action(_radio, "show what Bluetooth and MQTT are doing, and the network's settings")
    radio.add_argument("--json", action="store_true", help="as one JSON object")
    radio.add_argument("--forget", action="store_true", help="erase the network's settings first")


def run(arguments: argparse.Namespace) -> int:
    with connect(getattr(arguments, "port", None)) as board:
        arguments.act(board, arguments)
    return 0


def _get(board: Connection, arguments: argparse.Namespace) -> None:
    settings = _settings(board, arguments.key)
    if arguments.json:
        print(json.dumps(settings))
    elif arguments.key:
        print(_text(settings[arguments.key]))
    else:
        allowed = {key: _allowed(declaration(key)) for key in keys()}
        for key in sorted(settings):
            print(f"{key:20} {_text(settings[key]):12} {allowed.get(key, '')}".rstrip())


def _set(board: Connection, arguments: argparse.Namespace) -> None:
    if arguments.key in network.KEYS:
        values = network.change(board, arguments.key, arguments.value)
        print(arguments.key, _text(values[arguments.key]))
        if arguments.key == "time_server" and values["time_server"] and not values["utc_offset"]:
            print("it sets the clock only once utc_offset is set too", file=sys.stderr)
        return
    _settings(board, arguments.key)
    text = _in_key_unit(arguments.key, arguments.value)
    if len(text.split()) != 1:
        raise UserError(
            "the value must be one word or number; `hygro config` lists what is allowed"
        )
    value = board.ask(f"set {arguments.key} {text}")["settings"][arguments.key]
    print(arguments.key, _text(value))
    if arguments.key in ("bluetooth", "mqtt") and value != "off":
        print(_state_text(network.radio_state(board)[arguments.key]), file=sys.stderr)


def _in_key_unit(key: str, text: str) -> str:
    """Lengths, pressures, flows and differences may be typed with a unit, as for `hygro calc`."""
    row = declaration(key) if key in keys() else None
    if row is None or row.kind not in _UNIT_KINDS:
        return text
    if row.kind == "gauge" and text.lower().endswith(("psia", "bara", "(a)")):
        raise UserError(f"{key} is counted from the ambient pressure; give it in barg or psig")
    ambient_pa = 0 if row.kind == "gauge" else units.STANDARD_PRESSURE_PA
    span = Span(row.lowest, row.highest)
    value = parse_value(text, _UNIT_KINDS[row.kind], key, span, ambient_pa)
    return str(round(value) if isinstance(row.default, int) else round(value, 3))


def _settings(board: Connection, key: str | None) -> dict[str, Any]:
    settings = network.shown(board) if key in network.KEYS else board.ask("get")["settings"]
    if key is None:
        return settings
    if key not in settings:
        names = [*settings, *network.KEYS]
        near = [name for name in names if key in name] or difflib.get_close_matches(key, names)
        cure = f"did you mean {' or '.join(sorted(near))}?" if near else "`hygro config` lists them"
        raise UserError(f"there is no setting called {key}; {cure}")
    return {key: settings[key]}


def _allowed(row: Setting) -> str:
    if row.kind == "keys":
        return "auto, all, or keys such as rh_pct,t_c"
    return _choices(row.choices) if row.choices else f"{row.lowest} to {row.highest}"


def _choices(allowed: tuple) -> str:
    text = ", ".join(map(str, allowed))
    return text if len(text) <= _LONGEST_CHOICES else f"{allowed[0]}, or a key such as {allowed[1]}"


def _text(value: Any) -> str:
    if isinstance(value, bool):  # all that is told of a password
        return "stored" if value else "off"
    return "off" if value is None else str(value)


def _places(board: Connection, arguments: argparse.Namespace) -> None:
    names = places.read_names(arguments.file) if arguments.file else arguments.names
    if len(names) == 1 and names[0].lower().endswith((".txt", ".csv")) and not arguments.file:
        raise UserError(f"to read the names from {names[0]}, give --file {names[0]}")
    listed = places.replace(board, names) if names or arguments.reset else board.ask("places")
    for number, name in enumerate(listed["places"], 1):
        print(f"{number:2} {name}")


def _radio(board: Connection, arguments: argparse.Namespace) -> None:
    if arguments.forget:
        network.erase(board)
    state, settings = network.radio_state(board), network.shown(board)
    if arguments.json:
        print(json.dumps(state | {"network": settings}))
        return
    for part in sorted(state):
        print(f"{part:20} {_state_text(state[part])}")
    for key in network.KEYS:
        print(f"{key:20} {_text(settings[key]):20} {network.allowed(key)}")


def _state_text(state: dict[str, Any]) -> str:
    details = [f"{key} {state[key]}" for key in ("address", "topic") if state.get(key)]
    return state["state"] + (f" ({', '.join(details)})" if details else "")


def _clock(board: Connection, arguments: argparse.Namespace) -> None:
    if arguments.time is not None:
        set_clock(board, None if arguments.time == "now" else _parse_time(arguments.time))
    reply = board.ask("time")
    print(reply["time"] or "unknown")
    if reply["source"] is None:
        print("Set it with `hygro config clock now`.", file=sys.stderr)
    elif reply["source"] == "board":
        print("No DS3231 is keeping this time, so a power cut will lose it.", file=sys.stderr)


def _parse_time(text: str) -> datetime:
    try:
        when = datetime.fromisoformat(text)
    except ValueError as error:
        raise UserError(f"{text!r} is not a time; give `now`, or 2026-03-01T12:00") from error
    if when.tzinfo:
        raise UserError("the instrument's clock has no time zone; give the time without one")
    return when


def _backup(board: Connection, arguments: argparse.Namespace) -> None:
    refuse_to_replace(arguments.file, arguments.force)
    records = board.ask("calibration")["calibration"]
    if not records:
        raise UserError("the instrument has no calibration to save; calibrate it first")
    backup.write_backup(arguments.file, records)
    print(f"Saved the calibration of sensor {', '.join(sorted(records))}.", file=sys.stderr)


def _restore(board: Connection, arguments: argparse.Namespace) -> None:
    records = backup.read_backup(arguments.file)
    if not records:
        raise UserError(f"{arguments.file} holds no calibration; choose another backup")
    backup.restore(board, records)
    print(f"Restored the calibration of sensor {', '.join(sorted(records))}.", file=sys.stderr)
    if board.info["setup"]["serial"] not in records:
        print("It does not apply now: that is not the sensor fitted.", file=sys.stderr)
