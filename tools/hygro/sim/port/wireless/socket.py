"""The `socket` module, without blocking calls. hygro.sim.relay carries it to this computer.

The simulated network holds one other host, 127.0.0.1. Its name server knows it as `localhost`.
"""

import errno
import struct
from binascii import a2b_base64

from hygro.sim.port.hardware import Hardware
from hygro.sim.port.radio_actions import to_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

AF_INET, SOCK_STREAM, SOCK_DGRAM = 2, 1, 2

_HOST = "127.0.0.1"
_DNS_PORT = 53
_SEGMENT_BYTES = 536  # a write may be taken in part
_MOST_SOCKETS = 5

_radio, _clock = Hardware.current.radio, Hardware.current.rig.clock


class socket:
    def __init__(self, family: int = AF_INET, kind: int = SOCK_STREAM) -> None:
        if len(_radio.sockets) == _MOST_SOCKETS:
            raise OSError(errno.ENOMEM)
        self._number = _radio.sockets_made = _radio.sockets_made + 1
        _radio.sockets[self._number] = self
        self.certificate: "list[Any] | None" = None  # the relay's findings, for `ssl`
        self._join = _radio.wlan and _radio.wlan.joins
        self._blocking = True
        self._open = self._ended = False
        self._error = 0
        self._received = b""
        self._events: "list[tuple[float, list[Any]]]" = []

    def setblocking(self, blocking: bool) -> None:
        self._blocking = blocking

    def connect(self, address: tuple[str, int]) -> None:
        self._need_route()
        if address[0] == _HOST:
            self.request("open", address[1])
        raise OSError(errno.EINPROGRESS)

    def write(self, data: bytes) -> "int | None":
        if not self.catch_up():
            return None
        self.request("send", to_base64(data[:_SEGMENT_BYTES]))
        return min(len(data), _SEGMENT_BYTES)

    def read(self, count: int) -> "bytes | None":
        self.catch_up()
        data, self._received = self._received[:count], self._received[count:]
        return data if data or self._ended else None

    def sendto(self, data: bytes, address: tuple[str, int]) -> int:
        self._need_route()
        if address == (_HOST, _DNS_PORT):
            if _radio.fault != "no_dns":
                self.arrive(["data", to_base64(_name_server(data))])
        elif address[0] == _HOST:
            self.request("datagram", address[1], to_base64(data))
        return len(data)

    def recv(self, count: int) -> bytes:
        self.catch_up()
        data, self._received = self._received[:count], b""
        if not data:
            raise OSError(errno.EAGAIN)
        return data

    def close(self) -> None:
        if _radio.sockets.pop(self._number, None):
            _radio.requests.append([self._number, "close"])
            self._error = errno.EBADF

    # For the simulator.

    def request(self, *request: "Any") -> None:
        if self._linked():
            _radio.requests.append([self._number] + list(request))

    def arrive(self, event: "list[Any]") -> None:
        if self._linked():
            self._events.append((_clock.ms + _radio.latency_ms, event))

    def catch_up(self) -> bool:
        """Take in what has arrived by now, and say whether the connection has been made."""
        while self._events and self._events[0][0] <= _clock.ms:
            kind, *values = self._events.pop(0)[1]
            if kind == "data":
                self._received += a2b_base64(values[0])
            elif kind == "certificate":
                self.certificate = values
            elif kind == "opened":
                self._open = True
            elif kind == "ended":
                self._ended = True
            else:
                self._error = errno.ECONNRESET  # lwIP's word for a refusal too
        if self._error:
            raise OSError(self._error)
        return self._open

    def _linked(self) -> bool:
        return bool(_radio.wlan and _radio.wlan.isconnected() and _radio.wlan.joins == self._join)

    def _need_route(self) -> None:
        if self._blocking:
            raise NotImplementedError("blocking sockets are not simulated")
        if not self._linked():
            raise OSError(errno.EHOSTUNREACH)


def _name_server(query: bytes) -> bytes:
    known = query[12:-4].lower() == b"\x09localhost\x00"
    header = query[:2] + struct.pack(">HHHHH", 0x8180 if known else 0x8183, 1, known, 0, 0)
    record = struct.pack(">HHHIH4B", 0xC00C, 1, 1, 60, 4, 127, 0, 0, 1)
    return header + query[12:] + (record if known else b"")
