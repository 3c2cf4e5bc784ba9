"""From a radio that is merely on to a connected client: Wi-Fi, the time, TLS and the login."""

from instrument.link.mqtt import Failure, asking, until
from instrument.link.mqtt.client import Client
from instrument.link.mqtt.network_settings import CERTIFICATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from boards.station import Station
    from instrument.sensing.clock import Clock
    from instrument.storage.flash import Flash

_JOIN_MS = 20_000
_PORT, _TLS_PORT, _TIME_PORT = 1883, 8883, 123
_CLOCK_SLACK_S = 2  # both count whole seconds, and each setting of the clock begins a new batch


def join(station: "Station", network: dict) -> "Iterator[int]":
    if not station.is_joined():
        station.join(network["wifi_ssid"], network["wifi_password"])
        if not (yield from until(station.is_joined, _JOIN_MS)):
            refused = station.password_was_refused()
            raise Failure("Wi-Fi refused the password." if refused else "No Wi-Fi of that name.")


def set_clock(station: "Station", network: dict, clock: "Clock") -> "Generator[int, None, bool]":
    """False if it should be tried again. Network time is UTC, and the instrument's is local."""
    offset = network["utc_offset"]
    if not (network["time_server"] and offset):
        return True
    host, _, port = network["time_server"].partition(":")
    try:
        address = yield from asking.look_up(station, host)
        utc_s = yield from asking.network_time(station, address, int(port or _TIME_PORT))
        if utc_s is None:
            return False
        offset_s = int(offset[1:3], 10) * 3600 + int(offset[4:], 10) * 60
        local_s = utc_s + (offset_s if offset[0] == "+" else -offset_s)
        if abs(local_s - (clock.now() or 0)) > _CLOCK_SLACK_S:
            clock.set(local_s)
    except (Failure, OSError, ValueError):  # the readings can go out without it
        return False
    return True


def log_in(
    station: "Station",
    network: dict,
    flash: "Flash",
    clock: "Clock",
    identity: str,
    will: tuple[str, str],
) -> "Generator[int, None, Client]":
    host, secure = network["mqtt_host"], network["mqtt_tls"] == "on"
    if secure and not flash.size(CERTIFICATE):
        raise Failure("TLS needs the broker's CA certificate.")
    if secure and clock.now() is None:
        raise Failure("TLS needs the clock to be set.")
    address = yield from asking.look_up(station, host)
    stream = station.connect(address, network["mqtt_port"] or (_TLS_PORT if secure else _PORT))
    try:
        client = Client(station.secure(host, flash.read(CERTIFICATE)) if secure else stream)
        yield from client.connect(identity, will, network["mqtt_user"], network["mqtt_password"])
    except ValueError as reason:
        raise Failure("The broker is not trusted. " + " ".join(str(reason).split()))
    return client
