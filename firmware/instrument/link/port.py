"""The instrument's handle on the serial port. A session exists only while a host is there."""

from instrument.ticks import IDLE_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from boards.console import Console
    from instrument.link.session import Session
    from instrument.storage.settings import Settings


class Link:
    def __init__(
        self, serial: "Console", settings: "Settings", open_session: "Callable[[Console], Session]"
    ) -> None:
        self.active = False  # a host has spoken lately, so the board must not sleep
        self._serial = serial
        self._settings = settings
        self._open_session = open_session
        self._session: "Session | None" = None

    @property
    def streaming(self) -> bool:
        """Whether the host wants readings, so that the instrument has to keep measuring."""
        if self._session:
            return self._session.wants_readings()
        return self._settings["stream"] == "on"

    def publish(self) -> None:
        """Call after each reading."""
        if self.streaming:
            self._open().publish()

    def step(self, now_ms: int) -> int:
        data = self._serial.read()
        if not data and self._session is None:
            return IDLE_MS
        session = self._open()
        wait_ms = session.step(data, now_ms)
        self.active = session.active
        if session.is_over():
            self._session = None
        return wait_ms

    def _open(self) -> "Session":
        session = self._session or self._open_session(self._serial)
        self._session = session
        return session
