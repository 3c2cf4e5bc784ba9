"""The actions of a phone and of a network. Bytes are base64."""

from binascii import a2b_base64, b2a_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from hygro.sim.port.engine import Engine
    from hygro.sim.port.hardware import Hardware


def to_base64(data: "bytes | bytearray") -> str:
    return b2a_base64(data).decode().strip()


class RadioActions:
    _engine: "Engine"
    _hardware: "Hardware"

    def radio_status(self) -> "dict[str, Any]":
        radio = self._hardware.radio
        return {
            "powered": radio.powered,
            "upsets": radio.upsets,
            "wifi": bool(radio.wlan and radio.wlan.isconnected()),
            "central": bool(radio.ble and radio.ble.central),
            "scan_response": to_base64(radio.ble.scan_response if radio.ble else b""),
        }

    def advertisements(self, clear: bool = False) -> list[str]:
        ble = self._hardware.radio.ble
        return [to_base64(packet) for packet in ble.advertisements(clear)] if ble else []

    def bluetooth_connect(self, mtu: int = 23) -> None:
        ble = self._hardware.radio.ble
        if not (ble and ble.accept_central(mtu)):
            raise ValueError("the instrument is not taking Bluetooth connections")

    def bluetooth_write(self, uuid: str, base64: str) -> None:
        self._connected().take_write(uuid, a2b_base64(base64))

    def bluetooth_notifications(self, uuid: str) -> list[str]:
        return [to_base64(value) for value in self._connected().notifications(uuid)]

    def bluetooth_disconnect(self) -> None:
        self._connected().lose_central()

    def set_wifi(self, access_point: "list[str] | None", latency_ms: int = 0) -> None:
        radio = self._hardware.radio
        radio.access_point = (access_point[0], access_point[1]) if access_point else None
        radio.latency_ms = latency_ms

    def wait_for_network(
        self, seconds: float, events: "list[list[Any]]"
    ) -> "Generator[None, None, list[Any]]":
        """Hand the relay's events over, and wait until the board has a request for it.

        Gives the seconds still to wait, and the requests.
        """
        radio, core = self._hardware.radio, self._engine.core
        for number, *event in events:
            if number in radio.sockets:
                radio.sockets[number].arrive(event)
        if not radio.requests:
            yield from self._engine.run(seconds * 1000, lambda: bool(radio.requests))
            seconds = max(core.pause_at_ms - core.clock.ms, 0) / 1000
        requests, radio.requests = radio.requests, []
        return [seconds, requests]

    def _connected(self) -> "Any":
        ble = self._hardware.radio.ble
        if not (ble and ble.central):
            raise ValueError("there is no Bluetooth connection")
        return ble
