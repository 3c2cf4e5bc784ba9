"""Bluetooth for an emulated Pico, which has none. A phone connects as soon as it may, and stays."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def UUID(value: str) -> bytes:
    return bytes(16)


class BLE:
    def active(self, on: bool) -> None:
        pass

    def config(self, *name: str, **values: str) -> tuple[int, bytes]:
        return 0, bytes(6)  # the address

    def gatts_register_services(self, services: tuple) -> tuple:
        return ((1, 2),)

    def gatts_set_buffer(self, handle: int, size: int, append: bool) -> None:
        pass

    def irq(self, handler: "Callable[[int, tuple], None]") -> None:
        self._notice = handler

    def gap_advertise(
        self, period: int, packet: bytes, resp_data: bytes, connectable: bool
    ) -> None:
        if connectable:
            self._notice(1, (0,))
