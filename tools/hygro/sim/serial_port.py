"""Offers a Device's serial line on a loopback socket, and runs its clock in real time."""

import socket
import threading
import time
from select import select
from typing import TYPE_CHECKING

from hygro.errors import UserError

if TYPE_CHECKING:
    from hygro.sim.device import Device

_LOOPBACK = "127.0.0.1"
_SLICE_S = 0.02
_LONGEST_SLICE_S = 0.25  # a computer that cannot keep up runs the clock slower
_REPLY_S = 0.005  # of virtual time after input, and between the parts of a long reply
_READ_BYTES = 4096
_BACKLOG_BYTES = 65536


class SerialPort:
    """One client at a time, as with a real port. Without one, the output is lost."""

    def __init__(self, device: "Device", speed: float, port: int) -> None:
        self._device = device
        self._speed = speed
        try:
            self._listener = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            raise UserError(f"cannot listen on port {port} ({error.strerror}); choose another")
        self.url = f"socket://{_LOOPBACK}:{self._listener.getsockname()[1]}"
        self._client: socket.socket | None = None
        self._outgoing = b""
        self._blocked = False
        self._failure: Exception | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def close(self) -> None:
        """Raises whatever stopped the simulation meanwhile."""
        self._stopping.set()
        self._thread.join()
        if self._failure:
            raise self._failure

    def _run(self) -> None:
        try:
            talking, last_s = False, time.monotonic()
            while not self._stopping.is_set():
                talking = self._take_input(0 if talking else _SLICE_S)
                now_s = time.monotonic()
                seconds = min(now_s - last_s, _LONGEST_SLICE_S) * self._speed
                last_s = now_s
                self._device.wait(max(seconds, _REPLY_S) if talking else seconds)
                talking = self._pass_output()
        except Exception as error:  # noqa: BLE001 - close() raises it in the owner's thread
            self._failure = error
        finally:
            self._hang_up()
            self._listener.close()

    def _take_input(self, timeout_s: float) -> bool:
        watched = [self._listener, self._client] if self._client else [self._listener]
        ready = select(watched, [], [], timeout_s)[0]
        if self._client and self._client in ready:
            try:
                data = self._client.recv(_READ_BYTES)
            except OSError:
                data = b""
            if data:
                self._device.write_serial(data)
                return True
            self._hang_up()
        if self._listener in ready:
            self._accept()
        return False

    def _accept(self) -> None:
        newcomer = self._listener.accept()[0]
        if self._client:
            newcomer.close()
            return
        newcomer.setblocking(False)
        newcomer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._client = newcomer

    def _pass_output(self) -> bool:
        data = self._device.read_serial()
        self._outgoing = self._outgoing + data if self._client else b""
        if self._client and self._outgoing:
            try:
                self._outgoing = self._outgoing[self._client.send(self._outgoing) :]
            except BlockingIOError:
                pass
            except OSError:
                self._hang_up()
        if self._blocked != (len(self._outgoing) > _BACKLOG_BYTES):
            self._blocked = not self._blocked
            self._device.fault("host", "not_reading" if self._blocked else None)
        return bool(data and self._client)

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client, self._outgoing = None, b""
