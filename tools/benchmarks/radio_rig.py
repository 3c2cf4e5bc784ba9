"""Runs the firmware's radio code on the emulated Pico, over the modules in stand_ins/."""

from pathlib import Path

from benchmarks.pico_rig import Handheld
from hygro.build.compiler import compile_sources

COMMANDS = {
    "bluetooth": ("set bluetooth link",),
    "mqtt": ("network set wifi_ssid any", "network set mqtt_host 127.0.0.1", "set mqtt on"),
}

_STARTING_MS = 5000
_DELIVERY_MS = 120_000  # as docs/radio.md promises


def files() -> dict[str, bytes]:
    paths = Path(__file__).with_name("stand_ins").glob("*.py")
    return compile_sources({path.name: path.read_text(encoding="utf-8") for path in paths}, None)


def turn_on(unit: Handheld, radio: str) -> None:
    for line in COMMANDS[radio]:
        unit.command(line)
    unit.pico.run(_STARTING_MS)


def check_connected(unit: Handheld, radio: str) -> None:
    """A radio that runs out of memory gives up, and the instrument goes on without it."""
    state = unit.command("radio")[radio]["state"]
    if state != "connected":
        raise RuntimeError(f"{radio}: {state}")


def check_log_delivered(unit: Handheld, readings: int) -> None:
    """This stops the firmware."""
    unit.command("log stop")
    unit.pico.run(_DELIVERY_MS)
    delivered = int(unit.pico.execute("import socket; print(socket.logged)"))
    if delivered < readings:
        raise RuntimeError(f"the broker got {delivered} of {readings} logged readings")
