"""Wi-Fi for an emulated Pico, which has none: it is always joined."""

STA_IF = 0


class WLAN:
    def __init__(self, interface: int) -> None:
        pass

    def active(self, on: bool) -> None:
        pass

    def deinit(self) -> None:
        pass

    def isconnected(self) -> bool:
        return True

    def ifconfig(self) -> tuple[str, ...]:
        return ("127.0.0.1",) * 4
