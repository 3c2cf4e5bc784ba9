"""From a radio that is merely on to a connected client: Wi-Fi, TLS and the login."""

from drivers import const
from instrument.link.mqtt import CERTIFICATE, Failure, asking, until
from instrument.link.mqtt.client import Client

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from boards.station import Station
    from instrument.sensing.clock import Clock
    from instrument.storage.flash import Flash

_JOIN_MS = const(20_000)
_PORT, _TLS_PORT = 1883, 8883


def join(station: "Station", network: dict) -> "Iterator[int]":
    if not station.is_joined():
        station.join(network["wifi_ssid"], network["wifi_password"])
        if not (yield from until(station.is_joined, _JOIN_MS)):
            if station.found_no_network():
                raise Failure("No Wi-Fi of that name.")
            # To an ESP32, a wrong password often looks like a handshake that took too long.
            raise Failure("Wi-Fi did not join. Check its password.")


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
