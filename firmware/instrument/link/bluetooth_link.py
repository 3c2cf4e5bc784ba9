"""Broadcasts each reading and, if it is `linked`, gives whoever connects a guarded session."""

from drivers import const
from instrument.link import bthome
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from boards.peripheral import Central
    from boards.radio import Radio
    from instrument.link.guard import Guard
    from instrument.link.session import Session
    from instrument.measure.meter import Meter
    from instrument.sensing.battery import Battery

_CONNECTED_POLL_MS = const(30)  # about a phone's connection interval
_WAITING_POLL_MS = const(250)


class BluetoothLink:
    def __init__(
        self,
        radio: "Radio",
        linked: bool,
        ticks_ms: "Callable[[], int]",
        meter: "Meter",
        battery: "Battery",
        open_session: "Callable[[Central], Session]",
    ) -> None:
        self.session: "Session | None" = None  # these two last as long as a connection
        self.guard: "Guard | None" = None
        self._radio = radio
        self._linked = linked
        self._ticks_ms = ticks_ms
        self._meter = meter
        self._battery = battery
        self._open_session = open_session
        self._central: "Central | None" = None
        self._advertised = False
        self._peripheral = radio.start_bluetooth(
            "Hygro " + radio.unique_id[-2:].hex().upper(), linked
        )

    def status(self) -> dict:
        state = "waiting" if self._linked else "broadcasting"
        if self.guard:
            state = "unlocked" if self.guard.unlocked else "connected"
        return {"state": state, "address": self._peripheral.address}

    def publish(self) -> None:
        self._advertised = False
        if self.session:
            self.session.publish()

    def step(self, now_ms: int) -> int:
        central = self._peripheral.central
        if central is not self._central:
            self._change_central(central)
        if not self._advertised:
            self._advertise()
        if central and self.session and self.guard:
            self.guard.step(now_ms)
            return min(self.session.step(central.read(), now_ms), _CONNECTED_POLL_MS)
        return _WAITING_POLL_MS if self._linked else IDLE_MS

    def stop(self) -> None:
        self._change_central(None)
        self._radio.stop(self._peripheral)

    def _change_central(self, central: "Central | None") -> None:
        if self.guard:
            self.guard.asking = False
        self._central, self._advertised = central, False
        self.session = self.guard = None
        if central:
            from instrument.link.guard import Guard

            self.session = self._open_session(central)
            self.session.guard = self.guard = Guard(self._ticks_ms, central.hang_up)

    def _advertise(self) -> None:
        meter = self._meter
        packet = bthome.advertisement(meter.count, meter.reading, self._battery.percent)
        try:
            self._peripheral.advertise(packet)
            self._advertised = True
        except OSError:
            pass  # a central is connecting at this moment; the next step tries again
