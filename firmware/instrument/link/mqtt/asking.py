"""Asking a server by datagram, as for a host's address (DNS, RFC 1035).

MicroPython's own `getaddrinfo` would stop the instrument until the answer came.
"""

import random
import struct

from drivers import const
from instrument.link.mqtt import Failure, until

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any

    from boards.station import Station

_TRIES = const(3)
_PATIENCE_MS = const(2000)

_DNS_PORT = const(53)
_MULTICAST_DNS = ("224.0.0.251", 5353)  # where the names that end in .local are asked for
_RECURSION_WANTED = const(0x0100)
_ADDRESS_RECORD = _INTERNET = 1
_POINTER = const(0xC0)


def look_up(station: "Station", host: str) -> "Generator[int, None, str]":
    if host.replace(".", "").isdigit():
        return host
    server = (station.name_server(), _DNS_PORT)
    if host.lower().endswith(".local"):
        server = _MULTICAST_DNS
    address = yield from ask(station, server, name_query(host), address_in)
    if address is None:
        raise Failure("No address was found for the broker.")
    return address


def name_query(host: str) -> bytes:
    name = b"".join(bytes((len(label),)) + label for label in host.encode().split(b"."))
    header = struct.pack(">6H", random.getrandbits(16), _RECURSION_WANTED, 1, 0, 0, 0)
    return header + name + struct.pack(">BHH", 0, _ADDRESS_RECORD, _INTERNET)


def address_in(reply: bytes, query: bytes) -> str | None:
    if reply[:2] != query[:2]:
        return None
    try:
        at = 12
        for _ in range(reply[5]):  # the questions
            at = _after_name(reply, at) + 4
        for _ in range(reply[7]):  # the answers, of which the first may be aliases
            at = _after_name(reply, at) + 10
            kind, size = reply[at - 10] << 8 | reply[at - 9], reply[at - 2] << 8 | reply[at - 1]
            if kind == _ADDRESS_RECORD and size == 4:
                return ".".join(str(reply[at + index]) for index in range(4))
            at += size
    except IndexError:
        pass  # it was cut short
    return None


def ask(
    station: "Station",
    server: tuple[str, int],
    query: bytes,
    parse: "Callable[[bytes, bytes], Any]",
) -> "Generator[int, None, Any]":
    for _ in range(_TRIES):
        station.send_datagram(query, *server)
        reply = yield from until(station.receive_datagram, _PATIENCE_MS)
        answer = parse(reply, query) if reply else None
        if answer is not None:
            return answer
    return None


def _after_name(reply: bytes, at: int) -> int:
    while 0 < reply[at] < _POINTER:
        at += reply[at] + 1
    return at + (2 if reply[at] else 1)
