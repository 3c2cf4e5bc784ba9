"""The part of MQTT 3.1.1 that a publisher needs. One message is under way at a time."""

import struct

from drivers import const
from instrument.link.mqtt import Failure, until

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator
    from typing import Any

KEEP_ALIVE_S = 60
_PATIENCE_MS = const(30_000)

_CONNECT = const(0x10)
_PUBLISH_AT_LEAST_ONCE = const(0x32)
_RETAIN = const(0x01)
_PINGREQ = const(0xC0)
_CONNACK, _PUBACK, _PINGRESP = b"\x20\x02", b"\x40\x02", b"\xd0\x00"
_PROTOCOL = b"\x00\x04MQTT\x04"
_CLEAN_SESSION_AND_RETAINED_WILL = const(0x2E)
_HAS_USER = const(0x80)
_HAS_PASSWORD = const(0x40)
_BAD_LOGIN = (4, 5)

_SILENT = "The broker does not answer."
_HUNG_UP = "The broker hung up."
_NOT_MQTT = "That port does not speak MQTT."


class Client:
    """Each method raises Failure, or the stream's OSError, and the client is then useless."""

    def __init__(self, stream: "Any") -> None:
        self._stream = stream
        self._message_id = 0

    def connect(
        self, client_id: str, will: tuple[str, str], user: str | None, password: str | None
    ) -> "Iterator[int]":
        """`will` is the topic and the message that the broker retains when the connection ends."""
        flags = _CLEAN_SESSION_AND_RETAINED_WILL
        payload = _text(client_id) + _text(will[0]) + _text(will[1])
        if user:
            flags |= _HAS_USER | (_HAS_PASSWORD if password else 0)
            payload += _text(user) + (_text(password) if password else b"")
        yield from self._send(
            _CONNECT, _PROTOCOL + struct.pack(">BH", flags, KEEP_ALIVE_S) + payload
        )
        reply = yield from self._receive(4)
        if reply[:2] != _CONNACK:
            raise Failure(_NOT_MQTT)
        if reply[3] in _BAD_LOGIN:
            raise Failure("The broker refused the user or password.")
        if reply[3]:
            raise Failure("The broker refused the connection, with code %d." % reply[3])

    def publish(self, topic: str, message: str, retain: bool = False) -> "Iterator[int]":
        """Ends when the broker has taken the message over."""
        self._message_id = self._message_id % 0xFFFF + 1
        message_id = struct.pack(">H", self._message_id)
        kind = _PUBLISH_AT_LEAST_ONCE | (_RETAIN if retain else 0)
        yield from self._send(kind, _text(topic) + message_id + message.encode())
        yield from self._expect(_PUBACK + message_id)

    def ping(self) -> "Iterator[int]":
        yield from self._send(_PINGREQ, b"")
        yield from self._expect(_PINGRESP)

    def check(self) -> None:
        """A broker says nothing unasked, so anything to read is the end of the connection."""
        if self._stream.read(1) is not None:
            raise Failure(_HUNG_UP)

    def _send(self, kind: int, body: bytes) -> "Iterator[int]":
        unsent = bytes((kind,)) + _length(len(body)) + body
        while unsent:
            count = yield from until(lambda data=unsent: self._stream.write(data), _PATIENCE_MS)
            if not count:
                raise Failure(_SILENT)
            unsent = unsent[count:]

    def _receive(self, size: int) -> "Generator[int, None, bytes]":
        reply = b""
        while len(reply) < size:
            piece = yield from until(lambda: self._stream.read(1), _PATIENCE_MS)
            if not piece:
                raise Failure(_SILENT if piece is None else _HUNG_UP)
            reply += piece
        return reply

    def _expect(self, reply: bytes) -> "Iterator[int]":
        if (yield from self._receive(len(reply))) != reply:
            raise Failure(_NOT_MQTT)


def _text(text: str) -> bytes:
    data = text.encode()  # the length counts bytes, not letters
    return struct.pack(">H", len(data)) + data


def _length(count: int) -> bytes:
    """Seven bits a byte, lowest first. The eighth says that more follow."""
    return bytes((count,)) if count < 128 else bytes((count & 127 | 128,)) + _length(count >> 7)
