"""The other end of a simulated instrument's Bluetooth link: the Nordic UART service's client."""

import base64
import json
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hygro.sim.device import Device

_WRITE = "6e400002-b5a3-f393-e0a9-e50e24dcca9e"
_NOTIFY = "6e400003-b5a3-f393-e0a9-e50e24dcca9e"
_ATT_HEADER_BYTES = 3
_LOOK_S = 0.1


class Phone:
    """Made by `Device.connect_bluetooth`. Once the link is lost, using it raises ValueError."""

    def __init__(self, device: "Device", mtu: int) -> None:
        device.call("bluetooth_connect", mtu)
        self._device = device
        self._piece_bytes = mtu - _ATT_HEADER_BYTES
        self._unread = b""

    def write(self, data: bytes) -> None:
        size = self._piece_bytes
        pieces = (base64.b64encode(data[at : at + size]) for at in range(0, len(data), size))
        self._device.batch(("bluetooth_write", _WRITE, piece.decode()) for piece in pieces)

    def lines(self) -> list[str]:
        """The whole lines that have come since the last call."""
        pieces = self._device.call("bluetooth_notifications", _NOTIFY)
        data = self._unread + b"".join(map(base64.b64decode, pieces))
        *lines, self._unread = data.split(b"\r\n")
        return [line.decode() for line in lines]

    def command(self, line: str, timeout_s: float = 5) -> dict[str, Any]:
        """Send a command and give its reply. Streamed readings are passed over."""
        self.write(line.encode() + b"\n")
        for _ in range(round(timeout_s / _LOOK_S)):
            self._device.wait(_LOOK_S)
            for reply in map(json.loads, self.lines()):
                if "ok" in reply:
                    return reply
        return {"ok": False, "error": f"the firmware did not answer `{line}`"}

    def disconnect(self) -> None:
        self._device.call("bluetooth_disconnect")
