"""The simulator without a page: a script, a file of air, or a serial port for other commands."""

import contextlib
import json
import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TextIO

from hygro.errors import UserError
from hygro.files.options import Options
from hygro.sim import script
from hygro.sim.device import Device
from hygro.sim.replay import Air, Replay, choose_mode, settled_reading

_LARGEST_SCRIPT_BYTES = 1 << 20
_REDRAW_S = 0.3
_ROW_S = 1.0
_PRESSURE_SLACK = 0.05  # what the weather alone may do
# The firmware cannot tell these from other chips, or from none. Their owner would set this.
_UNDETECTABLE = {"max31855": "probe_chip", "max6675": "probe_chip", "sh1106": "display_chip"}


@contextlib.contextmanager
def open_rows(path: str, options: Options) -> Iterator[Iterator[Air]]:
    from hygro.files.reader import open_air

    def rows(file: Iterable[Any]) -> Iterator[Air]:
        for row in file:
            state = row.state
            probe_c = row.value("probe_c")
            yield Air(row.time_text, state.t / 1000, state.rh / 1000, state.pressure, probe_c)

    # The readings show the progress, where they go to the terminal.
    with open_air(path, options, progress=not sys.stdout.isatty()) as file:
        yield rows(file)


def read_script(path: Path) -> list[script.Step]:
    with open(path, "rb") as file:
        data = file.read(_LARGEST_SCRIPT_BYTES + 1)
    if len(data) > _LARGEST_SCRIPT_BYTES:
        raise UserError(f"{path} is too large for a script; a file of air goes with --air")
    # Windows PowerShell writes UTF-16.
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return script.parse(data.decode(encoding, errors="replace"))


def prepare(
    device: Device, mode: str | None, steps: list[script.Step], pictures: Path, output: TextIO
) -> None:
    """Bring the instrument to its first reading, and run the script. Its replies go to `output`."""

    def pass_on_lines() -> None:
        for line in device.lines():
            print(line, file=output)

    try:
        for chip in device.status()["chips"]:
            if chip in _UNDETECTABLE:
                script.change_setting(device, _UNDETECTABLE[chip], chip)
        choose_mode(device, mode)
    except ValueError as error:
        raise UserError(str(error)) from None
    settled_reading(device)
    device.wait(_REDRAW_S)
    script.run(steps, device, pictures, pass_on_lines)


def print_readings(device: Device, rows: Iterable[Air] | None) -> None:
    """One JSON line a row; without rows, one of the air as it is."""
    if rows is None:
        _print(settled_reading(device))
    else:
        replay, warned = Replay(device), False
        for air in rows:
            with _naming_row(air):
                reading = replay.read(air)
                _print(reading)
                warned = warned or _warn_of_pressure(air, reading)
    device.wait(_REDRAW_S)


def serve(device: Device, rows: Iterable[Air] | None, port: int, speed: float) -> None:
    """Until Ctrl-C. The air moves on by one row in each simulated second, and stays at the last."""
    # Settings are changed through the port, so they are read before it is handed over.
    replay = None if rows is None else Replay(device)
    remaining = iter(rows or ())
    url = device.serve(speed, port)
    print(url, flush=True)
    print(f"Try `hygro watch --port {url}` in another terminal. Ctrl-C stops.", file=sys.stderr)
    saved_version = 0
    with contextlib.suppress(KeyboardInterrupt):
        while device.serving:
            air = next(remaining, None)
            if replay and air:
                with _naming_row(air):
                    replay.expose(air)
            version = device.status()["flash_version"]
            if version != saved_version:
                device.save_flash()
                saved_version = version
            time.sleep(_ROW_S / speed if air else _ROW_S)


def switch_off(device: Device) -> None:
    """Ctrl-C makes the firmware write what it still holds of the log."""
    if device.alive:
        device.set_usb(True)
        device.wait(_REDRAW_S)  # a sleeping board would not hear it
        device.write_serial(b"\x03")
        device.wait(_REDRAW_S)


@contextlib.contextmanager
def _naming_row(air: Air) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        print(f"hygro: left out the row of {air.time or air.t_c}: {error}", file=sys.stderr)


def _warn_of_pressure(air: Air, reading: dict[str, Any]) -> bool:
    """The flag alone is easily missed, and at the wrong pressure most quantities are far off."""
    assumed_pa = reading["pressure_pa"]
    if "pressure_assumed" not in reading["flags"] or assumed_pa is None:
        return False
    # In compressed mode the flag is about the room's pressure, which a row does not give.
    if "line_pressure_pa" in reading or abs(assumed_pa / air.pressure_pa - 1) < _PRESSURE_SLACK:
        return False
    print(
        f"note: no barometer reads this row's {air.pressure_pa:.0f} Pa, so the firmware assumes "
        f"{assumed_pa} Pa and flags such rows pressure_assumed; for air in a pressurised line use "
        "--mode compressed, and otherwise have a bmp280 among the --chips",
        file=sys.stderr,
    )
    return True


def _print(reading: dict[str, Any]) -> None:
    print(json.dumps(reading, separators=(",", ":")), flush=True)
