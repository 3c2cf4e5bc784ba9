"""Wi-Fi, with sockets that never wait. Addresses are numeric: `getaddrinfo` blocks."""

import errno
import socket

import network
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DATAGRAM_BYTES = const(512)
_TLS = const(-1)  # a kind of socket, beside the module's two


class Station:
    """It has one socket of each kind, which the next one replaces. Failures are OSError."""

    def __init__(self) -> None:
        self._wlan: "Any" = None
        self._sockets: "dict[int, Any]" = {}

    def start(self) -> None:
        self._wlan = network.WLAN(network.STA_IF)
        self._wlan.active(True)

    def stop(self) -> None:
        self.close()
        if self._wlan:
            self._wlan.active(False)

    def join(self, name: str, password: str | None) -> None:
        try:
            self._wlan.disconnect()  # an ESP32 refuses while it is still trying
            self._wlan.connect(name, password)
        except RuntimeError:  # an ESP32's errors that MicroPython has no words for
            raise OSError(errno.EIO)

    def is_joined(self) -> bool:
        return self._wlan.isconnected()

    def found_no_network(self) -> bool:
        return self._wlan.status() == network.STAT_NO_AP_FOUND

    def address(self) -> str:
        return self._wlan.ifconfig()[0]

    def name_server(self) -> str:
        return self._wlan.ifconfig()[3]

    def send_datagram(self, data: bytes, address: str, port: int) -> None:
        self._open(socket.SOCK_DGRAM).sendto(data, (address, port))

    def receive_datagram(self) -> bytes | None:
        try:
            return self._sockets[socket.SOCK_DGRAM].recv(_DATAGRAM_BYTES)
        except OSError as error:
            if error.errno not in (errno.EAGAIN, errno.ETIMEDOUT):
                raise
        return None

    def connect(self, address: str, port: int) -> "Any":
        """A stream whose `read` and `write` give None until they can go on."""
        stream = self._open(socket.SOCK_STREAM)
        try:
            stream.connect((address, port))
        except OSError as error:
            if error.errno != errno.EINPROGRESS:
                raise
        return stream

    def secure(self, host: str, authority: bytes) -> "Any":
        """The same stream in TLS. Using it raises ValueError if the peer is not `host`."""
        import ssl

        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.verify_mode = ssl.CERT_REQUIRED  # MicroPython's default is to trust anyone
        context.load_verify_locations(cadata=authority)
        stream = self._sockets[_TLS] = context.wrap_socket(
            self._sockets[socket.SOCK_STREAM], server_hostname=host, do_handshake_on_connect=False
        )
        return stream

    def close(self) -> None:
        for kind in (_TLS, socket.SOCK_STREAM, socket.SOCK_DGRAM):
            self._close(kind)

    def _close(self, kind: int) -> None:
        try:
            if kind in self._sockets:
                self._sockets.pop(kind).close()
        except OSError:
            pass  # it was dead already

    def _open(self, kind: int) -> "Any":
        self._close(kind)
        opened = self._sockets[kind] = socket.socket(socket.AF_INET, kind)
        opened.setblocking(False)
        return opened
