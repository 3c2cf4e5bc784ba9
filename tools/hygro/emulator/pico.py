"""The emulated chip: its flash, its clock and its REPL."""

from collections.abc import Callable, Mapping
from pathlib import Path

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.rp2040 import RP2040
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from hygro.build import filesystem, uf2
from hygro.emulator.usb import UsbSerial
from hygro.errors import UserError

_CYCLES_PER_MS = 125_000
_FILESYSTEM = slice(0x0A0000, 0x200000)
_STACK = slice(0x40000, 0x42000)  # MicroPython's, at the end of the RAM
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"


class ScriptError(Exception):
    """Code run on the chip raised; the message is MicroPython's traceback."""


class Pico:
    """A Pico just powered up, with `files` (path to content) on its flash.

    It runs only inside `run`, `run_until` and `execute`, so every result repeats exactly.
    """

    def __init__(self, image: Path, files: Mapping[str, bytes] | None = None) -> None:
        self.mcu = RP2040()
        self.mcu.logger = ConsoleLogger(LogLevel.ERROR)
        self.mcu.load_bootrom(BOOTROM_B1)
        self._load(image)
        if files is not None:
            size_bytes = _FILESYSTEM.stop - _FILESYSTEM.start
            self.mcu.flash[_FILESYSTEM] = filesystem.pack(files, size_bytes)
        self.serial = UsbSerial(self.mcu.usb_ctrl, self.pause)
        self.restarts = 0  # by machine.reset() or the watchdog
        self._batch = _Batch(self.mcu)
        self._deadline = self.mcu.clock.create_alarm(self.pause)
        self._restart_wanted = False
        self._at_raw_repl = False
        self.mcu.watchdog.on_watchdog_trigger = self._on_watchdog
        self.mcu.leave_reset()

    @property
    def time_ms(self) -> float:
        return self.mcu.clock.nanos / 1e6

    @property
    def busy_ms(self) -> float:
        """Time spent executing instructions, so without sleep and without waiting for a bus."""
        return self.mcu.core.cycles / _CYCLES_PER_MS

    @property
    def in_light_sleep(self) -> bool:
        """Of MicroPython's ways to wait, only this one masks the interrupts."""
        return bool(self.mcu.core.waiting and self.mcu.core.pm)

    @property
    def deepest_stack_bytes(self) -> int:
        """Since power-up, when the emulator's RAM is all zeros."""
        return len(bytes(self.mcu.sram[_STACK]).lstrip(b"\0"))

    def files(self) -> dict[str, bytes]:
        return filesystem.unpack(bytes(self.mcu.flash[_FILESYSTEM]))

    def run(self, duration_ms: float) -> None:
        self._run_until(lambda: False, duration_ms)

    def run_until(self, condition: Callable[[], object], timeout_ms: float = 10_000) -> None:
        """`condition` is looked at after serial output and after a `pause`, if not sooner."""
        if not self._run_until(condition, timeout_ms):
            said = self.serial.received[-400:].decode(errors="replace")
            raise TimeoutError(f"not within {timeout_ms:g} ms; the chip last said {said!r}")

    def pause(self) -> None:
        """For hooks: have `run_until` look at its condition after this instruction."""
        self._batch.stopped = True

    def execute(self, code: str, timeout_ms: float = 60_000) -> str:
        """Interrupt whatever runs, run `code` beside its variables and return what it printed."""
        serial = self.serial
        if not self._at_raw_repl:
            self.run_until(lambda: serial.connected)
            serial.write(b"\r\x03")
            self.run_until(lambda: serial.received.endswith(b">>> "))
            serial.write(b"\x01")
            self.run_until(lambda: serial.received.endswith(_RAW_PROMPT))
            self._at_raw_repl = True
        serial.take()
        serial.write(code.encode() + b"\x04")
        self.run_until(
            lambda: serial.received.count(4) == 2 and serial.received[-1] != 4, timeout_ms
        )
        output, error, _ = serial.take().decode().replace("\r\n", "\n").split("\x04")
        output = output.removeprefix("OK")
        if error:
            raise ScriptError(output + error)
        return output

    def reset(self, by_watchdog: bool = False) -> None:
        self.mcu.enter_reset(from_watchdog=by_watchdog)
        if not by_watchdog:
            self.mcu.watchdog.reset()
        self.mcu.watchdog.write_uint32(0, 0)  # rp2040py leaves it counting; the chip does not
        self.serial.disconnect()
        self._at_raw_repl = False
        self.mcu.leave_reset()

    def _load(self, image: Path) -> None:
        for block in uf2.read_blocks(image):
            offset = block.address - uf2.FLASH_ADDRESS
            if block.family != uf2.RP2040_FAMILY or not 0 <= offset < _FILESYSTEM.stop:
                raise UserError(f"{image} is not for a Pico; the emulator needs the RPI_PICO UF2")
            self.mcu.flash[offset : offset + len(block.page)] = block.page

    def _on_watchdog(self) -> None:
        self._restart_wanted = True
        self.pause()

    def _run_until(self, condition: Callable[[], object], timeout_ms: float) -> bool:
        end_ms = self.time_ms + timeout_ms
        # A sleeping chip jumps to its next alarm, so the deadline must be one.
        self._deadline.schedule(timeout_ms * 1e6 + 1)
        while not condition():
            if self.time_ms >= end_ms:
                return False
            self._batch.run()
            if self._restart_wanted:
                self._restart_wanted = False
                self.restarts += 1
                self.reset(by_watchdog=True)
        return True


class _Batch:
    """What rp2040py's instruction loop needs of a simulator, without its threads."""

    __slots__ = ("clock", "rp2040", "stopped")

    def __init__(self, mcu: RP2040) -> None:
        self.rp2040 = mcu
        self.clock = mcu.clock
        self.stopped = False

    def run(self) -> None:
        self.stopped = False
        # The loop asks both PIO blocks after every instruction whether they run. Ours never do.
        blocks, self.rp2040.pio = self.rp2040.pio, []
        try:
            execute_batch(self, 1)  # pyright: ignore[reportArgumentType]
        finally:
            self.rp2040.pio = blocks
