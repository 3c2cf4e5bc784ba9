"""The `network` module: a Wi-Fi station."""

from hygro.sim.port.hardware import Hardware

_hardware = Hardware.current
_radio, _clock = _hardware.radio, _hardware.rig.clock
_RP2 = _hardware.port == "rp2"
_JOIN_MS = 2500

STA_IF = 0
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = (0, 1, 3) if _RP2 else (1000, 1001, 1010)
STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = (-2, -3) if _RP2 else (201, 202)


def WLAN(interface: int = STA_IF) -> "_Station":
    _radio.wlan = _radio.wlan or (_Cyw43Station() if _RP2 else _Station())
    return _radio.wlan


class _Station:
    def __init__(self) -> None:
        self.joins = 0  # a socket from an earlier one is dead
        self._on = False
        self._outcome = STAT_IDLE
        self._known_ms = 0.0

    def active(self, on: "bool | None" = None) -> bool:
        if on:
            _radio.power_up()
            self._on = True
        elif on is not None:
            self._on, self._outcome = False, STAT_IDLE
        return self._on

    def connect(self, ssid: str, key: "str | None" = None) -> None:
        if not self._on or (not _RP2 and self.status() in (STAT_CONNECTING, STAT_GOT_IP)):
            raise OSError(1 if _RP2 else "Wifi Internal Error")
        name, password = _radio.access_point or (ssid, key or "")
        self.joins += 1
        self._known_ms = _clock.ms + _JOIN_MS
        if name != ssid or _radio.fault == "out_of_range":
            self._outcome = STAT_NO_AP_FOUND
        else:
            self._outcome = STAT_GOT_IP if password == (key or "") else STAT_WRONG_PASSWORD

    def disconnect(self) -> None:
        if not (self._on or _RP2):
            raise OSError("Wifi Not Started")
        self._outcome = STAT_IDLE

    def status(self) -> int:
        joining = self._outcome != STAT_IDLE and _clock.ms < self._known_ms
        return STAT_CONNECTING if joining else self._outcome

    def isconnected(self) -> bool:
        return self.status() == STAT_GOT_IP

    def ifconfig(self) -> tuple[str, str, str, str]:
        """Its own address, the mask, the gateway and the name server."""
        if not self.isconnected():
            return "0.0.0.0", "0.0.0.0", "0.0.0.0", "0.0.0.0"
        return "127.0.0.2", "255.0.0.0", "127.0.0.1", "127.0.0.1"


class _Cyw43Station(_Station):
    def deinit(self) -> None:
        """Cuts the chip's power, and so Bluetooth's too."""
        _radio.power_down()
