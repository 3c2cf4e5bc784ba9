"""The instrument's handle on the serial port. The rest is loaded only while a host is there."""

from instrument.modules import load
from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.app import Instrument
    from instrument.link.session import Session


class Link:
    def __init__(self, instrument: "Instrument") -> None:
        self.active = False  # a host has spoken lately, so the board must not sleep
        self._instrument = instrument
        self._session: "Session | None" = None

    @property
    def streaming(self) -> bool:
        """Whether the host wants readings, so that the instrument has to keep measuring."""
        if self._session:
            return self._session.wants_readings()
        return self._instrument.settings["stream"] == "on"

    def publish(self) -> None:
        """Call after each reading."""
        if self.streaming:
            self._open().publish()

    def step(self, now_ms: int) -> int:
        data = self._instrument.board.serial.read()
        if not data and self._session is None:
            return IDLE_MS
        session = self._open()
        wait_ms = session.step(data, now_ms)
        self.active = session.active
        if session.finish():
            self._session = None
        return wait_ms

    def _open(self) -> "Session":
        session = self._session or load("instrument.link.session").Session(self._instrument)
        self._session = session
        return session
