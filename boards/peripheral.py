"""Bluetooth Low Energy: advertising, and the Nordic UART service for one central at a time."""

import gc
import time

import bluetooth
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CONNECTED, _DISCONNECTED, _WRITTEN, _MTU_EXCHANGED = 1, 2, 3, 21  # the events of BLE.irq
_WRITE_WITHOUT_RESPONSE, _WRITE, _NOTIFY = 0x04, 0x08, 0x10
_UART_UUID = "6e40000%d-b5a3-f393-e0a9-e50e24dcca9e"  # 1 is the service, 2 its input, 3 its output
_SERVICE_LIST, _NAME = 0x07, 0x09  # kinds of advertising data

_ADVERTISING_US = const(500_000)
_FIRST_MTU = const(23)
_ATT_HEADER_BYTES = const(3)
_LONGEST_WRITE = const(512)
_UNREAD_BYTES = const(4096)  # the longest command
_LOST_INPUT = b"\x00"  # no command holds it, so a line with a hole in it is refused
# A Pico W queues notifications on its heap without limit, so they go at a pace that phones keep.
_NOTIFICATION_MS = const(10)
_SPARE_BYTES = const(8000)


class Central:
    """One connection, read and written as boards/console.py is. The next one is a new object."""

    def __init__(self, ble: "Any", connection: int, output: "Any") -> None:
        self.connection = connection
        self.mtu = _FIRST_MTU
        self.present = True
        self._ble = ble
        self._output = output
        self._unread: list[bytes] = []
        self._sent_at = time.ticks_ms()

    def receive(self, data: bytes) -> None:
        if sum(map(len, self._unread)) < _UNREAD_BYTES:
            self._unread.append(data)
        elif self._unread[-1] != _LOST_INPUT:
            self._unread.append(_LOST_INPUT)

    def read(self) -> bytes:
        data = b""
        while self._unread:  # piece by piece, as an interrupt may add one at any moment
            data += self._unread.pop(0)
        return data

    def transmit(self, data: bytes) -> int:
        """Send as much as can go at once, and return how many bytes that was."""
        if (
            not self.present
            or 0 <= time.ticks_diff(time.ticks_ms(), self._sent_at) < _NOTIFICATION_MS
        ):
            return 0
        self._sent_at = time.ticks_ms()
        if gc.mem_free() < _SPARE_BYTES:  # the queue, if the central has stalled; or only garbage
            gc.collect()
            return 0
        piece = data[: self.mtu - _ATT_HEADER_BYTES]  # more would be cut off without a word
        try:
            self._ble.gatts_notify(self.connection, self._output, piece)
        except OSError:  # an ESP32's queue is full, or the central has just gone
            return 0
        return len(piece)

    def hang_up(self) -> None:
        if self.present:
            self._ble.gap_disconnect(self.connection)


class Peripheral:
    def __init__(self, name: str, linked: bool) -> None:
        self.address = ""
        self.central: Central | None = None
        self._name = name
        self._linked = linked
        self._ble = bluetooth.BLE()
        self._scan_response = _field(_NAME, name.encode())

    def start(self) -> None:
        ble = self._ble
        ble.active(True)
        ble.config(gap_name=self._name)
        self.address = ":".join("%02X" % byte for byte in ble.config("mac")[1])
        if self._linked:
            uuids: "Any" = [bluetooth.UUID(_UART_UUID % number) for number in (1, 2, 3)]
            service, written, notified = uuids
            characteristics = ((written, _WRITE | _WRITE_WITHOUT_RESPONSE), (notified, _NOTIFY))
            handles: "Any" = ble.gatts_register_services(((service, characteristics),))
            self._input, self._output = handles[0]
            ble.gatts_set_buffer(self._input, _LONGEST_WRITE, True)
            ble.irq(self._notice)
            self._scan_response += _field(_SERVICE_LIST, bytes(service))

    def stop(self) -> None:
        self._ble.active(False)

    def advertise(self, packet: bytes) -> None:
        """Repeat this from now on. Call it again whenever `central` has changed."""
        connectable = self._linked and self.central is None
        self._ble.gap_advertise(
            _ADVERTISING_US, packet, resp_data=self._scan_response, connectable=connectable
        )

    def _notice(self, event: int, data: "Any") -> None:
        """An exception here would end all events, so it does next to nothing."""
        central = self.central
        if event == _CONNECTED and central is None:
            self.central = Central(self._ble, data[0], self._output)
        elif event == _CONNECTED:
            self._ble.gap_disconnect(data[0])
        elif event == _WRITTEN:
            written = self._ble.gatts_read(self._input)  # which empties it, whoever wrote
            if central and data[0] == central.connection:
                central.receive(written)
        elif central and event == _MTU_EXCHANGED and data[0] == central.connection:
            central.mtu = data[1]
        elif central and event == _DISCONNECTED and data[0] == central.connection:
            central.present, self.central = False, None


def _field(kind: int, value: bytes) -> bytes:
    return bytes((len(value) + 1, kind)) + value
