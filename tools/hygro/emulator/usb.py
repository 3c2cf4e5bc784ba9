"""The computer's end of the emulated Pico's USB serial port."""

from collections.abc import Callable

from rp2040py.peripherals.usb import RPUSBController
from rp2040py.usb.cdc import USBCDC

_CONTROL_ENDPOINT = 0


class UsbSerial:
    def __init__(self, controller: RPUSBController, on_news: Callable[[], None]) -> None:
        self.connected = False
        self.received = bytearray()
        self._controller = controller
        self._on_news = on_news
        self._unsent = bytearray()
        self._open_read: tuple[int, int] | None = None
        self._host = USBCDC(controller)
        self._host.on_serial_data = self._on_data
        self._host.on_device_connected = self._on_connected
        self._answer_control_read = controller.on_endpoint_read
        controller.on_endpoint_read = self._on_read

    def write(self, data: bytes) -> None:
        self._unsent += data
        self._deliver()

    def take(self) -> bytes:
        data = bytes(self.received)
        self.received.clear()
        return data

    def disconnect(self) -> None:
        self.connected = False
        self._open_read = None
        self._unsent.clear()

    def _on_connected(self) -> None:
        self.connected = True
        self._on_news()

    def _on_data(self, data: bytes | bytearray) -> None:
        self.received += data
        self._on_news()

    def _on_read(self, endpoint: int, size: int) -> None:
        if endpoint == _CONTROL_ENDPOINT:
            if self._answer_control_read:
                self._answer_control_read(endpoint, size)
            return
        # rp2040py would answer with an empty packet every 10 µs, and the chip would never rest.
        # A real host stays silent until it has something to send.
        self._open_read = (endpoint, size)
        self._deliver()

    def _deliver(self) -> None:
        if self._open_read and self._unsent:
            endpoint, size = self._open_read
            self._open_read = None
            self._controller.endpoint_read_done(endpoint, bytes(self._unsent[:size]))
            del self._unsent[:size]
