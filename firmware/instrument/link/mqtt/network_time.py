"""Sets the clock from a time server (SNTP, RFC 4330).

MicroPython's own `ntptime` would stop the instrument until the answer came, and believes any.
"""

import random
import struct

from drivers import const
from instrument.link.mqtt import Failure, asking

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from boards.station import Station
    from instrument.sensing.clock import Clock

_PORT = const(123)
_SLACK_S = const(2)  # both count whole seconds, and each setting of the clock begins a new batch
_NTP_VERSION_4_CLIENT = const(0x23)
_NTP_SERVER, _NTP_UNSYNCHRONISED = 4, 3
_NTP_BYTES = const(48)
_1900_TO_1970_S = const(2_208_988_800)


def set_clock(
    station: "Station", server: str, offset: str, clock: "Clock"
) -> "Generator[int, None, bool]":
    """False if it should be tried again. The server's time is UTC, and the clock's is local."""
    host, _, port = server.partition(":")
    try:
        address = yield from asking.look_up(station, host)
        utc_s = yield from asking.ask(station, (address, int(port or _PORT)), time_query(), time_in)
        if utc_s is None:
            return False
        offset_s = int(offset[1:3], 10) * 3600 + int(offset[4:], 10) * 60
        local_s = utc_s + (offset_s if offset[0] == "+" else -offset_s)
        if abs(local_s - (clock.now() or 0)) > _SLACK_S:
            clock.set(local_s)
    except (Failure, OSError, ValueError):  # the readings can go out without it
        return False
    return True


def time_query() -> bytes:
    """Its own time of sending is a random number, which a true answer repeats."""
    token = struct.pack(">II", random.getrandbits(30), random.getrandbits(30))
    return bytes((_NTP_VERSION_4_CLIENT,)) + bytes(_NTP_BYTES - 9) + token


def time_in(reply: bytes, query: bytes) -> int | None:
    """Unix seconds of UTC."""
    if len(reply) < _NTP_BYTES or reply[24:32] != query[40:]:
        return None
    warning, mode, stratum = reply[0] >> 6, reply[0] & 7, reply[1]
    seconds, fraction = struct.unpack_from(">IB", reply, 40)
    if warning == _NTP_UNSYNCHRONISED or mode != _NTP_SERVER or not 1 <= stratum <= 15:
        return None
    if not seconds:
        return None
    return (seconds - _1900_TO_1970_S) % (1 << 32) + (fraction >> 7)  # its count wraps in 2036
