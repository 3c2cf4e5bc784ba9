"""`hygro sim`: the real firmware on simulated chips, in a browser or headless."""

import argparse
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import boards
from hygro.errors import UserError
from hygro.files import options as file_options
from instrument.storage.settings_table import MODES

_FASTEST = 1000
# The flags that only some of the ways to run have a use for.
_NEEDS = {
    "mode": ("headless", "serial"),
    "script": ("headless", "serial"),
    "flash": ("headless", "serial"),
    "screenshot": ("headless", "serial"),
    "noise": ("headless", "serial"),
    "speed": ("serial",),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--headless", action="store_true", help="no browser: print readings as JSON lines")
    add(
        "--serial",
        nargs="?",
        const=0,
        type=_tcp_port,
        metavar="TCP_PORT",
        help="no browser: run in real time as a serial port on this computer, and print its URL",
    )
    add("--export", type=Path, metavar="DIR", help="write the page and the labs as a static site")

    add = parser.add_argument
    add("--board", choices=boards.NAMES, default="pico", help="default: pico")
    add("--chips", metavar="A,B,...", help="default: sht4x,max31856,bmp280,ssd1306")
    add("--air", metavar="FILE", help="take the air from each row of a logger's or weather file")

    add = parser.add_argument_group("in a browser").add_argument
    add("--http-port", type=_tcp_port, metavar="N", help="serve the page on this port")
    add("--answers", action="store_true", help="add the answer key to the labs' handouts")
    add("--no-browser", action="store_true", help="only print the page's address")

    add = parser.add_argument_group("with --headless or --serial").add_argument
    add("--mode", choices=MODES)
    add("--script", type=Path, metavar="FILE", help="keys, waits and faults to run first")
    add("--flash", type=Path, metavar="DIR", help="keep the board's settings and logs here")
    add("--screenshot", type=Path, metavar="PNG", help="save the last screen")
    add("--noise", action="store_true", help="give the sensors their noise")
    add("--speed", type=_speed, metavar="N", help="with --serial: N times faster than life")
    file_options.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from hygro.sim import headless
    from hygro.sim.runtime import FirmwareError

    way = "headless" if arguments.headless else "page" if arguments.serial is None else "serial"
    for flag, ways in _NEEDS.items():
        if getattr(arguments, flag) and way not in ways:
            raise UserError(f"--{flag} needs " + " or ".join(f"--{other}" for other in ways))
    if arguments.answers and way != "page":
        raise UserError(f"--answers is for the page and its export; leave out --{way}")
    options: dict[str, Any] = {"board": arguments.board}
    if arguments.chips is not None:
        options["chips"] = _chips(arguments.chips)
    with ExitStack() as stack:
        rows = None
        if arguments.air is not None:
            reading_options = file_options.from_arguments(arguments)
            rows = stack.enter_context(headless.open_rows(arguments.air, reading_options))
        if way == "page":
            _show_page(arguments, options, None if rows is None else [r._asdict() for r in rows])
            return 0
        try:
            _run_headless(arguments, options, rows)
        except FirmwareError as error:
            print(f"hygro: the simulated firmware failed:\n{error}", file=sys.stderr)
            return 1
    return 0


def _show_page(arguments: argparse.Namespace, options: dict[str, Any], rows: Any) -> None:
    from hygro.sim import page

    if arguments.export:
        page.export(arguments.export, options, rows, arguments.answers)
        serve = f'python -m http.server --bind 127.0.0.1 -d "{arguments.export}"'
        print(f"Wrote {arguments.export}. It needs a web server, such as: {serve}", file=sys.stderr)
    else:
        page.serve(options, rows, arguments.http_port, not arguments.no_browser, arguments.answers)


def _run_headless(arguments: argparse.Namespace, options: dict[str, Any], rows: Any) -> None:
    from hygro.sim import headless
    from hygro.sim.device import Device

    steps = headless.read_script(arguments.script) if arguments.script else []
    pictures = arguments.screenshot.parent if arguments.screenshot else Path()
    only_script = arguments.headless and arguments.script and rows is None
    with Device(flash=arguments.flash, noise=arguments.noise, **options) as device:
        try:
            output = sys.stdout if only_script else sys.stderr
            headless.prepare(device, arguments.mode, steps, pictures, output)
            if not arguments.headless:
                headless.serve(device, rows, arguments.serial, arguments.speed or 1.0)
            elif not only_script:
                headless.print_readings(device, rows)
            if arguments.screenshot:
                device.screenshot(arguments.screenshot)
        finally:
            headless.switch_off(device)


def _chips(text: str) -> list[str]:
    from hygro.sim.models.rig import MODELS

    names = text.lower().replace(",", " ").split()
    by_role: dict[str, str] = {}
    for name in names:
        if name not in MODELS:
            raise UserError(f"--chips has no {name}; choose from {', '.join(MODELS)}")
        other = by_role.setdefault(MODELS[name].role, name)
        if other != name:
            raise UserError(f"--chips {other} and {name} do the same job; choose one")
    return names


def _tcp_port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text} is not a port number from 0 to 65535")
    return int(text)


def _speed(text: str) -> float:
    speed = float(text) if text.replace(".", "", 1).isdecimal() else 0
    if not 0.1 <= speed <= _FASTEST:
        raise argparse.ArgumentTypeError(f"{text} is not a number from 0.1 to {_FASTEST}")
    return speed
