"""A simulated instrument to drive from Python: the unchanged firmware, on a virtual clock."""

import base64
import json
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import boards
from hygro.sim import bundle, flash_folder, runtime
from hygro.sim.phone import Phone
from hygro.sim.port import radio
from hygro.sim.relay import Relay
from hygro.sim.runtime import FirmwareError

if TYPE_CHECKING:
    from hygro.sim.serial_port import SerialPort

__all__ = ["Device", "FirmwareError"]

_LONGEST_EXCHANGE_S = 120  # of virtual time, so that Ctrl-C can get in between two
_NETWORK_EXCHANGE_S = 1  # of virtual time, while the board has a socket open
_PATIENCE_S = 0.1  # of real time in each of those, for an answer that is due
_REPLY = b'{"ok"'  # how the firmware begins the reply to a command


class Device:
    """Time passes only in `wait`, `press` and `ask`, or while it is served as a serial port.

    `flash` is a folder that is loaded now and saved by `close`; `files` are put on the flash too.
    The other options are those of port/actions.py, and are described in docs/simulator.md.
    """

    def __init__(
        self,
        board: str = "pico",
        flash: str | Path | None = None,
        files: dict[str, bytes] | None = None,
        **options: Any,
    ) -> None:
        self._folder = None if flash is None else Path(flash)
        self._saved = flash_folder.load(self._folder) if self._folder else {}
        self._unread = b""
        self._port: SerialPort | None = None
        self._lock = threading.RLock()
        self._relay = Relay()
        contents = self._saved | {
            "/" + name.lstrip("/"): data for name, data in (files or {}).items()
        }
        self._node: runtime.Node | None = runtime.acquire()
        try:
            self._request("start", {"board": board, **options}, bundle.encode(contents))
        except BaseException:
            self._release()
            raise
        self._has_radio = radio.is_fitted(boards.declaration(board))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Pull the plug: what the firmware has not yet written to flash is lost."""
        port, self._port = self._port, None
        try:
            if port:
                port.close()
        finally:
            self._relay.close()
            if self.alive:
                self.save_flash()
            self._release()

    def batch(self, actions: Iterable[Sequence[Any]]) -> list[Any]:
        """Carry out many actions of port/actions.py in one exchange, and give their results."""
        actions = list(actions)
        results = self._request("batch", actions)
        return [
            base64.b64decode(result) if action[0] in ("frame", "read_serial") else result
            for action, result in zip(actions, results)
        ]

    def call(self, name: str, *arguments: Any) -> Any:
        return self.batch([(name, *arguments)])[0]

    # Time, buttons and power.

    def wait(self, seconds: float) -> None:
        """The board's network traffic moves only in here."""
        if self._has_radio and 0 < seconds < 1e9:
            self._wait_on_network(seconds)
            return
        while seconds > _LONGEST_EXCHANGE_S:
            self.call("wait", _LONGEST_EXCHANGE_S)
            seconds -= _LONGEST_EXCHANGE_S
        self.call("wait", seconds)

    def wait_until(self, expression: str, timeout_s: float) -> bool:
        """Stop at the first turn after which the expression, as for `evaluate`, is true."""
        return self.call("wait_until", expression, timeout_s)

    def press(self, key: str, hold_s: float = 0) -> None:
        """Press up, down, ok or back for 60 ms or `hold_s`, then leave it for 60 ms."""
        self.call("press", key, hold_s)

    def key(self, key: str, down: bool) -> None:
        self.call("key", key, down)

    def reset(self) -> None:
        self.call("reset")

    def power_cut(self) -> None:
        self.call("power_cut")

    def set_battery(self, mv: int | None) -> None:
        """Unplug USB and run from a battery of this voltage; with None, go back to USB."""
        self.call("set_battery", mv)

    def set_usb(self, plugged: bool) -> None:
        self.call("set_usb", plugged)

    # The world and the chips. The keywords are those of models/world.py and of each chip.

    def set_air(self, **values: float) -> None:
        self.call("set_air", values)

    def set_probe(self, place: str, t_c: float | None = None, **values: Any) -> None:
        self.call("set_probe", {"place": place, "t_c": t_c, **values})

    def set_sensor(self, **values: Any) -> None:
        self.call("set_sensor", values)

    def truth(self) -> dict[str, Any]:
        return self.call("truth")

    def fit(self, chip: str, **attributes: Any) -> None:
        self.call("fit", chip, attributes)

    def adjust(self, chip: str, **attributes: Any) -> None:
        self.call("adjust", chip, attributes)

    def fault(self, part: str, kind: str | None) -> None:
        self.call("fault", part, kind)

    # The radio.

    def advertisements(self, clear: bool = False) -> list[bytes]:
        """The Bluetooth packets sent, oldest first: the last 4096, or those since a `clear`."""
        return [base64.b64decode(packet) for packet in self.call("advertisements", clear)]

    def connect_bluetooth(self, mtu: int = 23) -> Phone:
        return Phone(self, mtu)

    def set_wifi(self, ssid: str | None = None, password: str = "", latency_ms: int = 0) -> None:
        """The one network in range. Without a name, as at first, any name and password join."""
        self.call("set_wifi", ssid and [ssid, password], latency_ms)

    def radio_status(self) -> dict[str, Any]:
        status = self.call("radio_status")
        return status | {"scan_response": base64.b64decode(status["scan_response"])}

    # The display, the serial line and the flash.

    def status(self) -> dict[str, Any]:
        return self.call("status")

    def frame(self) -> bytes:
        """The glass, as decoded from the bus: 8 pages of 128 bytes, bit 0 on top."""
        return self.call("frame")

    def screenshot(self, path: str | Path, scale: int = 4) -> None:
        from hygro.sim import picture

        picture.save(self.frame(), path, scale)

    def write_serial(self, data: bytes) -> None:
        self.call("write_serial", base64.b64encode(data).decode())

    def read_serial(self) -> bytes:
        data, self._unread = self._unread + self.call("read_serial"), b""
        return data

    def send(self, line: str, timeout_s: float = 0) -> None:
        """With a timeout, time passes until the reply has come."""
        self._unread = self.read_serial()
        self.write_serial(line.encode() + b"\n")
        if timeout_s:
            self.call("wait_for_line", '"ok"', timeout_s)

    def lines(self) -> list[str]:
        """The whole lines that have come since the last call."""
        *lines, self._unread = self.read_serial().split(b"\n")
        return [line.decode(errors="replace").rstrip("\r") for line in lines]

    def ask(self, line: str, timeout_s: float = 5) -> list[str]:
        """Send a command, and give the lines that come up to its reply."""
        self.send(line, timeout_s)
        return self.lines()

    def command(self, line: str, timeout_s: float = 5) -> dict[str, Any]:
        """Send a command and give its reply. Whatever else arrives is left for `lines`."""
        with self._lock:
            self.send(line, timeout_s)
            before, start, after = self.call("read_serial").partition(_REPLY)
            reply, _, rest = after.partition(b"\n")
            self._unread += before + rest
        if not start or not reply.endswith(b"\r"):
            return {"ok": False, "error": f"the firmware did not answer `{line}`"}
        return json.loads(start + reply)

    def serve(self, speed: float = 1.0, port: int = 0) -> str:
        """Run in real time, or `speed` times faster, as a serial port; gives its pyserial URL."""
        from hygro.sim.serial_port import SerialPort

        if self._port is None:
            self._port = SerialPort(self, speed, port)
        return self._port.url

    @property
    def serving(self) -> bool:
        """False also after a failure in the serving thread, which `close` then raises."""
        return self._port is not None and self._port.running

    @property
    def alive(self) -> bool:
        return self._node is not None and self._node.alive

    def files(self) -> dict[str, bytes]:
        """What the flash would hold after a power cut now, without the firmware."""
        return {name: base64.b64decode(data) for name, data in self._request("files").items()}

    def write_file(self, path: str, data: bytes) -> None:
        self.call("write_file", path, base64.b64encode(data).decode())

    def save_flash(self) -> None:
        if self._folder:
            with self._lock:
                files = self.files()
                flash_folder.save(self._folder, self._saved, files)
                self._saved = files

    def run_script(self, text: str, directory: str | Path = ".") -> None:
        """Run a key script, whose screenshots go in `directory`."""
        from hygro.sim import script

        script.run(script.parse(text), self, Path(directory))

    # Inside MicroPython, where `instrument`, `runner`, `board`, `rig` and `engine` are defined.

    def evaluate(self, expression: str) -> Any:
        return self.call("evaluate", expression)

    def execute(self, code: str) -> str:
        return self.call("execute", code)

    def heap_used(self) -> int:
        """Bytes of live objects, the simulator's own included, but not the flash's contents."""
        self._unread = self.read_serial()
        return self.call("heap_used")

    def _wait_on_network(self, seconds: float) -> None:
        relay = self._relay
        while seconds > 0:
            part_s = min(seconds, _NETWORK_EXCHANGE_S if relay.in_use else _LONGEST_EXCHANGE_S)
            with self._lock:
                events = relay.events(min(part_s, _PATIENCE_S))
                left_s, requests = self.call("wait_for_network", part_s, events)
                relay.carry_out(requests)
            seconds = seconds - part_s + left_s

    def _request(self, operation: str, *arguments: Any) -> Any:
        with self._lock:
            if self._node is None:
                raise ValueError("this Device is closed")
            return self._node.request(operation, *arguments)

    def _release(self) -> None:
        node, self._node = self._node, None
        if node:
            node.release()
