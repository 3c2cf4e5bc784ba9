"""Finds a board's serial port, and exchanges commands and replies with the firmware on it."""

import argparse
import errno
import json
import os
import secrets
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import serial
from serial.tools import list_ports

from hygro.errors import UserError
from instrument.link.session import LONGEST_LINE, LONGEST_LIST_LINE, PROTOCOL

# USB vendors: Raspberry Pi, Espressif and MicroPython; then the serial chips on ESP32 boards,
# which also turn up in unrelated things: Silicon Labs, WCH and FTDI.
_BOARD_VENDORS = (0x2E8A, 0x303A, 0xF055)
_BRIDGE_VENDORS = (0x10C4, 0x1A86, 0x0403)
_ESP32_SERIAL_JTAG = (0x303A, 0x1001)  # the vendor and product of a C3's own USB

REPLY_TIMEOUT_S = 10.0
GREETING_TIMEOUT_S = 8.0  # opening the port may restart an ESP32
_GREETING_RETRY_S = 0.5
_CANCEL = b"\x15"  # Ctrl-U: drops half a line left by whoever had the port before
# An ESP32's UART holds 260 bytes and has no flow control.
_PIECE_BYTES = 128
_PIECE_PAUSE_S = 0.1
_POLL_S = 0.003
_LONGEST_REPLY = 1 << 16


class Refused(UserError):
    """The instrument answered with an error."""


class NoAnswer(UserError):
    """Nothing came in time, though the port is still there."""


def add_port_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        default=argparse.SUPPRESS,  # so that it may stand before or after an action
        help="serial port (COM5, /dev/ttyACM0) or pyserial URL; default: the one board connected",
    )


def find_port(given: str | None = None) -> str:
    """The port given, or else that of the only board connected."""
    if given:
        return given
    ports = sorted(list_ports.comports())
    boards = [port for port in ports if port.vid in _BOARD_VENDORS + _BRIDGE_VENDORS]
    if len(boards) == 1:
        return boards[0].device
    if boards:
        names = ", ".join(f"{port.device} ({port.description})" for port in boards)
        raise UserError(f"several boards are connected: {names}; choose one with --port")
    others = ", ".join(port.device for port in ports if port.vid is not None)
    raise UserError(
        "no board found; plug it in with a USB cable that carries data, or name it with --port"
        + (f" (other USB ports: {others})" if others else "")
    )


def open_port(name: str, timeout_s: float = 0.05) -> serial.SerialBase:
    """Open a port, or say what stands in the way."""
    try:
        line = serial.serial_for_url(
            name, 115200, timeout=timeout_s, write_timeout=5, exclusive=True, do_not_open=True
        )
        # On an ESP32 board, RTS without DTR resets the chip, and DTR without RTS pulls the boot
        # pin low, which on a C3 is DOWN. Linux and macOS move both together as a port is opened
        # and closed. Windows moves one after the other, so there both are left off throughout.
        if sys.platform == "win32" and _works_without_dtr(name):
            line.dtr = line.rts = False
        line.open()
        return line
    except (serial.SerialException, ValueError, OSError) as error:
        raise UserError(_explain(name, error)) from error


def _works_without_dtr(name: str) -> bool:
    """MicroPython's own USB, as on a Pico, sends nothing until DTR is on."""
    return any(
        port.vid in _BRIDGE_VENDORS or (port.vid, port.pid) == _ESP32_SERIAL_JTAG
        for port in list_ports.comports()
        if port.device.upper() == name.upper().removeprefix("\\\\.\\")
    )


def _explain(name: str, error: Exception) -> str:
    number = getattr(error, "errno", None)
    # Windows has no errno here, and calls a port that is in use "access denied".
    if number in (errno.EBUSY, errno.EAGAIN) or (os.name == "nt" and "Permission" in str(error)):
        return f"{name} is busy; close the program that has it open (Thonny, mpremote, a terminal)"
    if number in (errno.EACCES, errno.EPERM):
        return (
            f"no permission to open {name}; join its group (`sudo usermod -aG dialout $USER`, "
            "or uucp on Arch) and log in again"
        )
    if number == errno.ENOENT or "FileNotFound" in str(error):
        return f"there is no port {name}; check the cable, or leave out --port to search"
    if "refused" in str(error):
        return f"nothing is listening at {name}; start `hygro sim` and use the port it prints"
    return f"{name} cannot be opened as a serial port ({error}); check --port"


@contextmanager
def connect(port: str | None = None) -> Iterator["Connection"]:
    """The running instrument on the port given, or on the only board connected."""
    name = find_port(port)
    line = open_port(name, timeout_s=0)
    try:
        connection = Connection(line, name)
        connection.greet()
        yield connection
    finally:
        line.close()


class Connection:
    def __init__(self, line: serial.SerialBase, name: str) -> None:
        self.name = name
        self.info: dict[str, Any] = {}
        self._line = line
        self._received = b""
        self._readings: deque[str] = deque(maxlen=1000)
        self._at_prompt = False
        # A random start, so that a reply meant for an earlier program is not taken for ours.
        self._number = secrets.randbelow(1_000_000)

    def greet(self) -> None:
        deadline = time.monotonic() + GREETING_TIMEOUT_S
        while not self.info:
            try:
                self.info = self.ask("info", _GREETING_RETRY_S)
            except (NoAnswer, Refused) as error:  # a waking board may lose the first bytes
                if self._at_prompt:
                    raise NoAnswer(
                        f"{self.name} is at MicroPython's prompt, so the instrument is stopped; "
                        "reset the board, or install the firmware with `hygro flash`"
                    ) from error
                if time.monotonic() > deadline:
                    raise
        if self.info.get("protocol", PROTOCOL) > PROTOCOL:
            raise UserError(f"the firmware on {self.name} is newer than this tool; upgrade hygro")
        self._readings.clear()  # a stream that nobody read has waited in the board, maybe for hours

    def ask(self, command: str, timeout_s: float | None = None) -> dict[str, Any]:
        """Send one command and return the fields of its reply."""
        self._number += 1
        data = f"{self._number} {command}".encode()
        has_names = command.startswith("places set ")
        if min(data) < 32 or not (has_names or (data.isascii() and command.isprintable())):
            raise UserError(f"{command!r} cannot be sent; use only plain letters, digits and signs")
        longest = LONGEST_LIST_LINE if has_names else LONGEST_LINE
        if len(data) > longest:
            raise UserError(f"that is too long for the instrument, which takes {longest} bytes")
        self._write(_CANCEL + data + b"\r")
        deadline = time.monotonic() + (timeout_s or REPLY_TIMEOUT_S)
        # A slow board may answer an earlier greeting only now.
        oldest = self._number if self.info else self._number - 100
        while time.monotonic() < deadline:
            reply = self._receive()
            if reply and reply.pop("id", None) in range(oldest, self._number + 1):
                if not reply.pop("ok"):
                    raise Refused(str(reply.get("error")))
                return reply
        raise NoAnswer(
            f"{self.name} does not answer; reset the board, or install the firmware with "
            "`hygro flash`"
        )

    def next_reading(self, timeout_s: float) -> str | None:
        """The next line of the stream, or None if none came in time."""
        deadline = time.monotonic() + timeout_s
        while not self._readings and time.monotonic() < deadline:
            self._receive()
        return self._readings.popleft() if self._readings else None

    def _receive(self) -> dict[str, Any] | None:
        """Take in at most one line. Returns it if it is a reply; readings are kept for later."""
        if b"\n" not in self._received:
            self._received = self._received[-_LONGEST_REPLY:] + self._read()
        line, ended, rest = self._received.partition(b"\n")
        self._at_prompt |= line.startswith((b">>> ", b"raw REPL"))
        if not ended:
            return None
        self._received = rest
        try:
            text = line.decode().strip()
            fields = json.loads(text)
        except (ValueError, RecursionError):  # a boot message, or the end of a line begun earlier
            return None
        if isinstance(fields, dict) and "ok" in fields:
            return fields
        if isinstance(fields, dict) and "time" in fields:
            self._readings.append(text)
        return None

    def _read(self) -> bytes:
        # Polled: with a timeout pyserial waits for all the bytes asked for, and a socket does not
        # tell how many there are.
        with self._cable():
            data = self._line.read(4096)
        if not data:
            time.sleep(_POLL_S)
        return data

    def _write(self, data: bytes) -> None:
        with self._cable():
            for start in range(0, len(data), _PIECE_BYTES):
                if start:
                    time.sleep(_PIECE_PAUSE_S)
                self._line.write(data[start : start + _PIECE_BYTES])

    @contextmanager
    def _cable(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise UserError(
                f"lost the connection to {self.name}; plug the board in and try again "
                "(its log is unharmed)"
            ) from error
