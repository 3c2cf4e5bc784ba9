"""A board at the raw REPL, for the install tools: real littlefs, with CPython to interpret."""

import builtins
import io
from contextlib import suppress
from types import SimpleNamespace

import serial
from littlefs import LittleFS, LittleFSError
from mpremote.transport import Transport, TransportError, TransportExecError

PICO = "Raspberry Pi Pico with RP2040"
ARMV6M_MPY = 4870  # what MicroPython 1.28 reports on a Pico


class ReplBoard(Transport):
    """Stands in for mpremote's SerialTransport. Once it leaves the REPL, `url` answers for it."""

    def __init__(self, url, machine=PICO, version=(1, 28, 0), mpy=ARMV6M_MPY, blocks=352):
        self.flash = LittleFS(block_size=4096, block_count=blocks, prog_size=256, read_size=256)
        self.commands_left = None  # until the cable is pulled
        self.written = []
        self.corrupts = None  # the path whose writes go wrong
        self.answers = True
        self.i2c_addresses = []
        self.in_raw_repl = False
        self.serial = serial.serial_for_url(url, do_not_open=True)
        self._names = {}
        implementation = SimpleNamespace(name="micropython", version=version, _mpy=mpy)
        self._modules = {
            "sys": SimpleNamespace(implementation=implementation),
            "machine": SimpleNamespace(
                Pin=int, SoftI2C=lambda **_: SimpleNamespace(scan=lambda: self.i2c_addresses)
            ),
            "os": SimpleNamespace(
                uname=lambda: SimpleNamespace(machine=machine),
                stat=self._stat,
                statvfs=lambda _: (4096, 4096, blocks, 0, blocks - self.flash.used_block_count),
                listdir=self.flash.listdir,
                mkdir=self.flash.mkdir,
                remove=self.flash.remove,
                rmdir=self.flash.rmdir,
                rename=self.flash.rename,
            ),
        }

    def put(self, files):
        for path, content in files.items():
            if "/" in path:
                self.flash.makedirs(path.rpartition("/")[0], exist_ok=True)
            with self.flash.open(path, "wb") as file:
                file.write(content)

    def files(self):
        found = {}
        for folder, _, names in self.flash.walk("/"):
            for name in names:
                with self.flash.open(f"{folder}/{name}", "rb") as file:
                    found[f"{folder}/{name}".lstrip("/")] = file.read()
        return found

    def enter_raw_repl(self, timeout_overall):
        if not self.answers:
            print(b"")
            raise TransportError("could not enter raw repl")
        self.in_raw_repl = True
        own = {"__import__": self._import, "open": self._open}
        self._names = {"__builtins__": vars(builtins) | own}

    def exec(self, command):
        if self.commands_left is not None:
            self.commands_left -= 1
            if self.commands_left < 0:
                with suppress(KeyError):
                    self._names["file"].close()  # the worst case: half a file is committed
                raise serial.SerialException("device disconnected")
        printed = io.StringIO()
        self._names["print"] = lambda *values, **options: print(*values, **options, file=printed)
        try:
            exec(command, self._names)
        except LittleFSError as error:
            raise TransportExecError(b"", f"OSError: {-error.code}") from error
        return printed.getvalue().encode()

    def exec_raw(self, command, timeout):
        try:
            return self.exec(command), b""
        except TransportExecError as error:
            return b"", error.error_output.encode()

    def eval(self, expression):
        return eval(expression, self._names)

    def exit_raw_repl(self):
        self.in_raw_repl = False

    def read_until(self, _, ending):
        if ending == b">>> ":
            self.serial.open()  # the Ctrl-D that follows is noise to the running instrument

    def close(self):
        self.serial.close()

    def _import(self, name, *rest):
        return self._modules.get(name) or __import__(name, *rest)

    def _open(self, path, mode):
        file = self.flash.open(path, mode)
        if "w" in mode:
            self.written.append(path)
            if path == self.corrupts:
                file.write(b"?")
        return file

    def _stat(self, path):
        try:
            status = self.flash.stat(path)
        except LittleFSError as error:
            raise OSError(2) from error
        return (0x4000 if status.type == 2 else 0x8000, 0, 0, 0, 0, 0, status.size, 0, 0, 0)
