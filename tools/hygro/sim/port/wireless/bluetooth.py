"""The `bluetooth` module: a peripheral that one central can connect to."""

import errno
from binascii import unhexlify

from hygro.sim.port.hardware import Hardware
from hygro.sim.port.system import traceback_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FLAG_READ, FLAG_WRITE_NO_RESPONSE, FLAG_WRITE, FLAG_NOTIFY = 0x02, 0x04, 0x08, 0x10

_CONNECT, _DISCONNECT, _WRITE, _MTU_EXCHANGED = 1, 2, 3, 21
_HANDLE = 64  # every connection has the same, as with BTstack
_LEAST_MTU, _MOST_MTU = 23, 256
_ADVERTISEMENT_BYTES = 31
_KEPT_ADVERTISEMENTS = 4096
_NOTIFICATION_MS = 7.5  # four in each connection event of 30 ms
_ESP32_QUEUE = 12

_hardware = Hardware.current
_radio, _clock = _hardware.radio, _hardware.rig.clock
_RP2 = _hardware.port == "rp2"


def UUID(text: str) -> bytes:
    """128 bits only. Like the real one, it is a buffer with the lowest byte first."""
    return bytes(reversed(unhexlify(text.replace("-", ""))))


def BLE() -> "_Ble":
    _radio.ble = _radio.ble or _Ble()
    return _radio.ble


class _Characteristic:
    def __init__(self, uuid: bytes, flags: int) -> None:
        self.uuid = uuid
        self.flags = flags
        self.value = b""
        self.room = 20
        self.appends = False


class _Central:
    def __init__(self, mtu: int) -> None:
        self.mtu = mtu
        self.queue: list[tuple[float, bytes, bytes]] = []  # arrival, UUID and value
        self.idle_ms = 0.0  # when the last of them arrives


class _Ble:
    def __init__(self) -> None:
        self.central: "_Central | None" = None
        self.scan_response = b""
        self._on = False
        self._handler: "Callable[[int, tuple], Any] | None" = None
        self._characteristics: list[_Characteristic] = []
        self._packet = b""
        self._interval_ms: "float | None" = None  # None while it is not advertising
        self._next_ms = 0.0
        self._connectable = False
        self._sent: list[bytes] = []

    def active(self, on: "bool | None" = None) -> bool:
        if on:
            _radio.power_up()
            self._on = True
        elif on is not None:
            self._stop_advertising()
            self._on, self.central, self._characteristics = False, None, []
        return self._on

    def config(self, name: "str | None" = None, *, gap_name: "Any" = None) -> "Any":
        self._need_on()
        if name not in (None, "mac"):
            raise ValueError("unknown config param")
        return (0, b"\x28\xcd\xc1" + _hardware.unique_id[-3:]) if name else None

    def irq(self, handler: "Callable[[int, tuple], Any] | None") -> None:
        self._handler = handler

    def gap_advertise(
        self,
        interval_us: "int | None",
        adv_data: "bytes | None" = None,
        *,
        resp_data: "bytes | None" = None,
        connectable: bool = True,
    ) -> None:
        self._stop_advertising()
        if interval_us is None:
            return
        self._need_on()
        if max(len(adv_data or b""), len(resp_data or b"")) > _ADVERTISEMENT_BYTES:
            raise OSError(errno.EINVAL)
        self._packet = self._packet if adv_data is None else bytes(adv_data)
        self.scan_response = self.scan_response if resp_data is None else bytes(resp_data)
        self._connectable, self._next_ms = connectable, _clock.ms
        if not (_RP2 and self.central):  # it has room for one connection, and then falls silent
            self._interval_ms = interval_us / 1000

    def gap_disconnect(self, connection: int) -> bool:
        connected = self.central is not None and connection == _HANDLE
        if connected:
            self.lose_central()
        return connected

    def gatts_register_services(self, services: "Any") -> tuple[tuple[int, ...], ...]:
        self._need_on()
        self._characteristics = []
        handles = []
        for _, characteristics in services:
            first = len(self._characteristics)
            self._characteristics += [_Characteristic(*one) for one in characteristics]
            handles.append(tuple(range(first, len(self._characteristics))))
        return tuple(handles)

    def gatts_set_buffer(self, handle: int, size: int, append: bool = False) -> None:
        characteristic = self._characteristics[handle]
        characteristic.room, characteristic.appends, characteristic.value = size, append, b""

    def gatts_read(self, handle: int) -> bytes:
        characteristic = self._characteristics[handle]
        value = characteristic.value
        if characteristic.appends:
            characteristic.value = b""
        return value

    def gatts_notify(self, connection: int, handle: int, data: bytes) -> None:
        """Too much is cut off without a word. Too fast, an rp2 queues it on the heap."""
        central = self.central
        if central is None or connection != _HANDLE:
            raise OSError(errno.ENOTCONN)
        if not _RP2 and central.idle_ms - _clock.ms > _ESP32_QUEUE * _NOTIFICATION_MS:
            raise OSError(errno.ENOMEM)
        central.idle_ms = max(central.idle_ms, _clock.ms) + _NOTIFICATION_MS
        uuid = self._characteristics[handle].uuid
        central.queue.append((central.idle_ms, uuid, bytes(data[: central.mtu - 3])))

    # From the outside.

    def advertisements(self, clear: bool = False) -> list[bytes]:
        if self._interval_ms and self._next_ms <= _clock.ms:
            count = int((_clock.ms - self._next_ms) // self._interval_ms) + 1
            self._next_ms += count * self._interval_ms
            self._sent += [self._packet] * min(count, _KEPT_ADVERTISEMENTS)
            del self._sent[:-_KEPT_ADVERTISEMENTS]
        sent = self._sent
        if clear:
            self._sent = []
        return sent

    def accept_central(self, mtu: int) -> bool:
        if self._interval_ms is None or not self._connectable or self.central:
            return False
        self._stop_advertising()
        self.central = _Central(max(_LEAST_MTU, min(mtu, _MOST_MTU)))
        self._interrupt(_CONNECT, (_HANDLE, 0, bytes(6)))
        if self.central and self.central.mtu > _LEAST_MTU:
            self._interrupt(_MTU_EXCHANGED, (_HANDLE, self.central.mtu))
        return True

    def lose_central(self) -> None:
        if self.central:
            self.central = None
            self._interrupt(_DISCONNECT, (_HANDLE, 0, bytes(6)))

    def take_write(self, uuid: str, data: bytes) -> None:
        if self.central and len(data) > self.central.mtu - 3:
            raise ValueError(f"a write holds at most {self.central.mtu - 3} bytes")
        for handle, one in enumerate(self._characteristics):
            if one.uuid == UUID(uuid) and one.flags & (FLAG_WRITE | FLAG_WRITE_NO_RESPONSE):
                one.value = ((one.value if one.appends else b"") + data)[: one.room]
                self._interrupt(_WRITE, (_HANDLE, handle))
                return
        raise ValueError(f"there is no characteristic {uuid} to write to")

    def notifications(self, uuid: str) -> list[bytes]:
        queue, wanted = self.central.queue if self.central else [], UUID(uuid)
        values = []
        while queue and queue[0][0] <= _clock.ms:
            _, source, value = queue.pop(0)
            if source == wanted:
                values.append(value)
        return values

    def _stop_advertising(self) -> None:
        self.advertisements()
        self._interval_ms = None

    def _need_on(self) -> None:
        if not self._on:
            raise OSError(errno.ENODEV)

    def _interrupt(self, event: int, data: tuple) -> None:
        try:
            if self._handler:
                self._handler(event, data)
        except Exception as error:  # noqa: BLE001 - one exception costs the real one its handler too
            self._handler = None
            _radio.upsets.append(traceback_text(error))
