"""Carries the simulated board's sockets to ports of this computer's loopback, and nowhere else."""

import base64
import socket
import ssl
from select import select
from typing import Any

_LOOPBACK = "127.0.0.1"
_TIMEOUT_S = 5
_READ_BYTES = 65536
_FOR_EVER_S = 1 << 40


class Relay:
    """A request or an event is a socket's number, a word and its values; bytes are base64."""

    def __init__(self) -> None:
        self._sockets: dict[int, socket.socket] = {}
        self._events: list[list[Any]] = []
        self._answer_due = False

    @property
    def in_use(self) -> bool:
        return bool(self._sockets)

    def carry_out(self, requests: list[list[Any]]) -> None:
        handlers = {
            "open": self._open,
            "secure": self._secure,
            "send": self._send,
            "datagram": self._send_datagram,
            "close": self._close,
        }
        for number, word, *values in requests:
            if word in ("open", "datagram") or number in self._sockets:
                try:
                    handlers[word](number, *values)
                except OSError:
                    self._end(number, "reset")

    def events(self, patience_s: float) -> list[list[Any]]:
        """What has come. Simulated time would outrun a server, so an answer is waited for."""
        if self._sockets:
            ready = select(list(self._sockets.values()), [], [], patience_s * self._answer_due)[0]
            for number in [number for number, one in self._sockets.items() if one in ready]:
                self._receive(number)
        events, self._events = self._events, []
        return events

    def close(self) -> None:
        for number in list(self._sockets):
            self._close(number)

    def _open(self, number: int, port: int) -> None:
        stream = self._sockets[number] = socket.create_connection((_LOOPBACK, port), _TIMEOUT_S)
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._events.append([number, "opened"])

    def _secure(self, number: int, name: str, authority: str | None) -> None:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.maximum_version = ssl.TLSVersion.TLSv1_2  # as the boards' mbedTLS is built
        if authority is None:
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        else:
            context.load_verify_locations(cadata=base64.b64decode(authority))
        try:
            stream = context.wrap_socket(self._sockets[number], server_hostname=name or None)
        except ssl.SSLCertVerificationError as error:
            self._close(number)
            self._events.append([number, "certificate", error.verify_message, 0, 0])
            return
        self._sockets[number] = stream
        found: Any = stream.getpeercert()
        span = [0, _FOR_EVER_S]
        if found:
            span = [ssl.cert_time_to_seconds(found[key]) for key in ("notBefore", "notAfter")]
        self._events.append([number, "certificate", None, *span])

    def _send(self, number: int, data: str) -> None:
        self._sockets[number].sendall(base64.b64decode(data))
        self._answer_due = True

    def _send_datagram(self, number: int, port: int, data: str) -> None:
        if number not in self._sockets:
            self._sockets[number] = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._sockets[number].sendto(base64.b64decode(data), (_LOOPBACK, port))
        self._answer_due = True

    def _receive(self, number: int) -> None:
        self._answer_due = False
        try:
            data = self._sockets[number].recv(_READ_BYTES)
        except OSError:
            self._end(number, "reset")
            return
        if data:
            self._events.append([number, "data", base64.b64encode(data).decode()])
        else:
            self._end(number, "ended")

    def _end(self, number: int, how: str) -> None:
        self._close(number)
        self._events.append([number, how])

    def _close(self, number: int) -> None:
        if number in self._sockets:
            self._sockets.pop(number).close()
