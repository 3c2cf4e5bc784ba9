"""Finds the functions that the build may leave on the flash, by watching the simulator measure.

python tools/generate/seldom_used.py

They are those that reading after reading never calls, in the modules that it does. MQTT needs
`mosquitto`.
"""

import ast
import json
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from benchmarks.log_rig import SETUP
from host_tests.support.broker import PASSWORD, USER, Broker
from hygro.build.modules import module_name
from hygro.build.seldom_used import LIST, functions_of
from hygro.build.source import package_sources
from hygro.sim import bundle
from hygro.sim.device import Device
from instrument.storage.settings_table import MODES

# Not the libraries: people's own programs call those, from interrupts too.
PACKAGES = ("instrument", "boards")
# These fetch, or must work when the heap is exhausted, or in an interrupt.
WHOLE_MODULES = (
    "instrument.archive",
    "instrument.memory",
    "instrument.runner",
    "boards.peripheral",
    "boards.radio",
)
# A stub is one more call on the stack, of which a Pico W has 8 kB. These lead to the deepest calls.
DEEP_CALLERS = {
    "instrument.app": {"Instrument._press", "Instrument._answer"},
    "instrument.log.recorder": {"_refusal"},
    "instrument.log.runs": {"Run.recall"},
    "instrument.measure.meter": {"Meter.configure", "Meter.set_marks", "Meter._complete_setup"},
    "instrument.storage.slots": {"Slots._read"},
    "instrument.ui.navigator": {"Navigator.press"},
    "instrument.ui.widgets.menu": {"Menu.choose"},
}
SMALLEST_NODES = 25  # below this, a function takes no more RAM than its stub would
RIGS = {
    "pico_w": ["sht4x", "max31856", "bmp280", "ssd1306", "ds3231"],
    "esp32": ["sht3x", "max31855", "sh1106"],
}
HEADING = "# Written by tools/generate/seldom_used.py: a module, then its seldom used functions.\n"


def watched_sources() -> dict[str, list[str]]:
    """Makes the simulator note each call. Returns each module's functions that are worth moving."""
    files, candidates = bundle.files(), {}
    for package in PACKAGES:
        for path, text in package_sources(package).items():
            tree, module = ast.parse(text), module_name(path)
            candidates[module] = []
            for name, function in (found for node in tree.body for found in functions_of(node)):
                body = function.body[ast.get_docstring(function) is not None :]
                if sum(1 for statement in body for _ in ast.walk(statement)) >= SMALLEST_NODES:
                    candidates[module].append(name)
                note = f"__import__('instrument').called.add(({module!r}, {name!r}))"
                function.body.insert(0, ast.parse(note).body[0])
            del files["/lib/" + path.replace(".py", ".mpy")]
            start = "called = set()\n" if module == "instrument" else ""
            files["/lib/" + path] = (start + ast.unparse(tree)).encode()
    return candidates


def calls(unit: Device, *commands: str) -> Iterator[tuple[str, str]]:
    """Those of a few seconds in changing air, once the commands have taken effect."""
    for command in commands:
        assert unit.command(command)["ok"], command
    unit.wait(20)
    unit.execute("__import__('instrument').called.clear()")
    for second in range(12):
        unit.set_air(t_c=21 + second / 4, rh_pct=40 + second)
        unit.wait(1)
    yield from map(tuple, unit.evaluate("list(__import__('instrument').called)"))


def measuring(unit: Device, broker: Broker) -> Iterator[tuple[str, str]]:
    unit.wait(2)
    yield from calls(unit, "set display_off_s 0")
    records = json.dumps({unit.command("info")["serial"]: SETUP["calibration"]})
    alarm = "set alarm1_quantity rh_pct", "set alarm1_high 90"
    yield from calls(unit, f"calibration restore {records}", *alarm)
    for mode in MODES:
        unit.set_probe("wick" if mode == "psychrometer" else "air")
        yield from calls(unit, f"set mode {mode}", "set log_interval_s 1", "log start")
        unit.command("log stop")
    network = {"wifi_ssid": "any", "mqtt_host": "127.0.0.1", "mqtt_port": broker.port}
    network |= {"mqtt_user": USER, "mqtt_password": PASSWORD, "mqtt_interval_s": 3600}
    settings = (f"network set {key} {quote(str(value))}" for key, value in network.items())
    yield from calls(unit, "set mode air", "log start", "stream on", "set bluetooth broadcast")
    yield from calls(unit, "set bluetooth link", *settings, "set mqtt on", "set battery lipo")
    unit.set_battery(3900)
    yield from calls(unit)


def main() -> None:
    candidates, used = watched_sources(), defaultdict(set, DEEP_CALLERS)
    with tempfile.TemporaryDirectory() as folder, Broker(Path(folder)) as broker:
        for board, chips in RIGS.items():
            with Device(board, chips=chips) as unit:
                unit.wait(2)
                for module in unit.evaluate("list(__import__('sys').modules)"):
                    used[module] |= set()
                for module, name in measuring(unit, broker):
                    used[module].add(name)
    rows = (
        [module, *(name for name in candidates.get(module, ()) if name not in used[module])]
        for module in sorted(used.keys() - WHOLE_MODULES)
    )
    LIST.write_text(HEADING + "".join(" ".join(row) + "\n" for row in rows if row[1:]))


if __name__ == "__main__":
    main()
