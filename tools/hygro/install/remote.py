"""A board held at MicroPython's raw REPL by mpremote."""

import ast
import io
import struct
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from hygro.build.compiler import MPY_SUB_VERSION, MPY_VERSION
from hygro.errors import UserError
from hygro.link.connection import Connection, NoAnswer, find_port, open_port

HOW_TO_GET_MICROPYTHON = (
    "A new board needs MicroPython first, from https://micropython.org/download: on a Pico, hold "
    "BOOTSEL while plugging it in and copy the .uf2 file to the drive that appears; on an ESP32, "
    "write the .bin file with esptool as its page shows"
)

_TIMEOUT_S = 10
_WORK_TIMEOUT_S = 60  # erasing flash is slow, and nothing is printed meanwhile
_ENTRY_TIMEOUTS_S = (3, 10)  # opening the port restarts some ESP32s, which then miss a Ctrl-C
_START_TIMEOUTS_S = (5, 15)
_URL_START_TIMEOUTS_S = (5, 300)  # an emulated board is at least thirty times slower than life
_CHUNK_BYTES = 1536
# The numbers in sys.implementation._mpy. Later Arm cores also run the earlier ones' code.
_ARCHITECTURES = {
    4: "armv6m",
    **dict.fromkeys((5, 6, 7, 8), "armv7m"),
    10: "xtensawin",
    11: "rv32imc",
}

_IDENTIFY = """
import os, sys
i = sys.implementation
print(repr((i.name, tuple(i.version[:3]), os.uname().machine, getattr(i, "_mpy", 0))))
"""
_HELPERS = """
import os
from binascii import a2b_base64 as decode, hexlify
from hashlib import sha256
def digest(path):
    found = sha256()
    with open(path, "rb") as file:
        while chunk := file.read(1024):
            found.update(chunk)
    return hexlify(found.digest()).decode()
def survey(path):
    try:
        status = os.stat(path)
    except OSError:
        return
    if status[0] & 0x4000:
        print(repr((path, 0, None)), end=",")
        for name in os.listdir(path):
            survey(path + "/" + name)
    else:
        print(repr((path, status[6], digest(path))), end=",")
"""
_MAKE_FOLDERS = """
for path in %r:
    try:
        os.stat(path)
    except OSError:
        os.mkdir(path)
"""


@dataclass(frozen=True)
class Identity:
    version: tuple[int, ...]
    machine: str
    architecture: str | None  # None if it cannot load the machine code that the build makes


@dataclass(frozen=True)
class Entry:
    size_bytes: int
    sha256: str | None  # None for a folder


class Remote:
    def __init__(self, transport: SerialTransport, port: str) -> None:
        self.port = port
        self._transport = transport

    def identify(self) -> Identity:
        """Call this first: it also readies the board for the other methods."""
        name, version, machine, mpy = self.run(_IDENTIFY)
        if name != "micropython":
            raise UserError(f"{self.port} runs {name}, not MicroPython. {HOW_TO_GET_MICROPYTHON}")
        if mpy & 0xFF > MPY_VERSION:
            raise UserError(
                f"the MicroPython on {self.port} is newer than this tool; upgrade hygro"
            )
        self.run(_HELPERS)
        same_format = mpy >> 8 & 3 == MPY_SUB_VERSION
        architecture = _ARCHITECTURES.get(mpy >> 10 & 0xF) if same_format else None
        return Identity(version, machine, architecture)

    def run(self, code: str) -> Any:
        """The value that `code` prints as a Python literal, if it prints one."""
        printed, error = self._transport.exec_raw(code, timeout=_WORK_TIMEOUT_S)
        if error:
            raise TransportExecError(printed, error.decode())
        return ast.literal_eval(printed.decode().strip()) if printed else None

    def survey(self, paths: list[str]) -> dict[str, Entry]:
        """Those of `paths` that exist, and all that is inside them."""
        found = self.run(f"for path in {paths!r}: survey(path)") or ()
        return {path: Entry(size_bytes, sha256) for path, size_bytes, sha256 in found}

    def free_bytes(self) -> int:
        status = self.run("print(tuple(os.statvfs('')))")
        return status[1] * status[4]

    def read(self, path: str) -> bytes:
        return bytes(self._transport.fs_readfile(path))

    def write(self, path: str, content: bytes) -> str:
        """Returns the SHA-256 of the file as it then reads."""
        code = f"file = open({path!r}, 'wb')\n"
        for start in range(0, len(content), _CHUNK_BYTES):
            if start:
                self.run(code)
                code = ""
            # Base64 is half as long on the wire as mpremote's own escaped bytes.
            code += f"file.write(decode({b64encode(content[start : start + _CHUNK_BYTES])!r}))\n"
        return self.run(f"{code}file.close()\nprint(repr(digest({path!r})))")

    def make_folders(self, paths: list[str]) -> None:
        """In the order given. Those that exist are left as they are."""
        self.run(_MAKE_FOLDERS % (paths,))

    def call_os(self, function: str, *paths: str) -> None:
        self.run(f"os.{function}(*{paths!r})")

    def start_instrument(self) -> Connection:
        """Leave the REPL. The reset is a soft one, which keeps USB connected."""
        transport = self._transport
        line: Any = transport.serial
        transport.exit_raw_repl()
        transport.read_until(1, b">>> ")
        line.write(b"\x04")
        transport.read_until(1, b"soft reboot\r\n")
        line.timeout = 0.05
        connection = Connection(line, self.port)
        for timeout_s in _URL_START_TIMEOUTS_S if "://" in self.port else _START_TIMEOUTS_S:
            with suppress(NoAnswer):
                connection.info = connection.ask("info", timeout_s)
                return connection
        raise NoAnswer(f"the instrument on {self.port} does not start; run `hygro doctor`")


def find_board(given: str | None) -> str:
    """A Pico without MicroPython has no serial port at all."""
    try:
        return find_port(given)
    except UserError as error:
        if "no board" in str(error):
            raise UserError(f"{error}. {HOW_TO_GET_MICROPYTHON}") from error
        raise


@contextmanager
def take_over(port: str) -> Iterator[Remote]:
    """Stop whatever runs on the board. Failures of the cable or the board become UserError."""
    try:
        transport = SerialTransport(port)
    except (TransportError, ValueError) as error:
        open_port(port).close()  # unlike mpremote, this says why
        raise UserError(f"{port} cannot be opened; try again") from error
    try:
        line: Any = transport.serial
        line.timeout = line.write_timeout = _TIMEOUT_S
        with redirect_stdout(io.StringIO()):  # mpremote prints the bytes it did not expect
            _enter_raw_repl(transport, port)
        yield Remote(transport, port)
    except TransportExecError as error:
        cause = error.error_output.strip().splitlines()[-1]
        raise UserError(f"the board failed with {cause}; reset it and try again") from error
    except (TransportError, OSError, struct.error, SyntaxError, UnicodeError) as error:
        raise UserError(
            f"lost touch with {port} ({error}); check the cable and run the command again"
        ) from error
    finally:
        with suppress(OSError):
            if transport.in_raw_repl:
                transport.exit_raw_repl()
        with suppress(OSError):
            transport.close()


def _enter_raw_repl(transport: SerialTransport, port: str) -> None:
    for timeout_s in _ENTRY_TIMEOUTS_S:
        with suppress(TransportError):
            transport.enter_raw_repl(timeout_overall=timeout_s)
            return
    raise UserError(f"no MicroPython answers on {port}. {HOW_TO_GET_MICROPYTHON}")
