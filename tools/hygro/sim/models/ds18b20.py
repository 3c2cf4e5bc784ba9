"""Maxim DS18B20 on its own supply, after its datasheet, bit by bit.

Byte 6 of the scratchpad and the copies' habits follow Chris Petrich's counterfeit_DS18B20.
"""

import struct

from hygro.sim.models.chip import NUMBER, Lag, OneWireChip, clamp
from hygro.sim.models.one_wire import crc8

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from hygro.sim.models.world import World

_READ_ROM, _MATCH_ROM, _SKIP_ROM, _SEARCH_ROM = 0x33, 0x55, 0xCC, 0xF0
_CONVERT, _WRITE, _READ = 0x44, 0x4E, 0xBE
_MEANINGS = {
    _READ_ROM: "ask for the serial number",
    _CONVERT: "start one conversion",
    _WRITE: "set the limits and the resolution",
    _READ: "ask for the scratchpad",
}
_LONGEST_MS = 750


def _with_crc(data: bytes) -> bytes:
    return data + bytes((crc8(data),))


class Ds18b20(OneWireChip):
    name = "ds18b20"
    role = "probe"
    faults = ("unplugged", "bad_crc", "short_to_ground")
    settings = {"t_error_k": NUMBER, "family": int, "copy": (False, True)}
    t_error_k = 0.0
    family = 0x28
    copy = False  # starts at 25 °C instead of 85, and never changes byte 6

    def __init__(self, world: "World") -> None:
        self._tip_lag = Lag(world, 10.0)  # a guess, for the usual steel sleeve
        super().__init__(world)

    def power_up(self) -> None:
        self._count: "int | None" = None  # sixteenths of a kelvin
        self._settings = bytearray(b"\x4b\x46\x7f")  # from its EEPROM: two limits, and 12 bits
        self._converting: "tuple[float, int] | None" = None
        self._dialogue: "Generator[int, int, None] | None" = None
        self._sending = 1
        self._command = 0

    def reset(self) -> None:
        self._dialogue = self._converse()
        self._sending = next(self._dialogue)

    def slot(self, bit: int) -> int:
        sent = self._sending if self._dialogue else 1
        if self._dialogue:
            try:
                self._sending = self._dialogue.send(bit)
            except StopIteration:
                self._dialogue = None
        return sent

    def describe(self, data: bytes, reading: bool) -> str:
        if not reading:
            return _MEANINGS.get(self._command, "choose the chip")
        if self._command != _READ or len(data) < 9:
            return "serial number" if self._command == _READ_ROM else "status"
        t_c = struct.unpack_from("<h", data)[0] / 16
        return f"{t_c:.2f} °C, CRC {'bad' if crc8(data) else 'good'}"

    # These generators yield the bit to send in the next slot, and are sent the controller's.

    def _converse(self) -> "Generator[int, int, None]":
        if not (yield from self._be_chosen()):
            return
        self._command = yield from self._take_byte()
        if self._command == _CONVERT:
            self._convert()
            while self._busy():
                yield 0
        elif self._command == _READ:
            yield from self._give(self._scratchpad())
        elif self._command == _WRITE:
            for index in range(3):
                self._settings[index] = yield from self._take_byte()
            self._settings[2] = self._settings[2] & 0x60 | 0x1F

    def _be_chosen(self) -> "Generator[int, int, bool]":
        rom = _with_crc(bytes((self.family,)) + b"\x5c\x3a\x0f\x0b\x00\x00")
        command = self._command = yield from self._take_byte()
        if command == _READ_ROM:
            yield from self._give(rom)
        elif command in (_MATCH_ROM, _SEARCH_ROM):
            for place in range(64):
                bit = rom[place // 8] >> place % 8 & 1
                if command == _SEARCH_ROM:
                    yield bit
                    yield 1 - bit
                if (yield 1) != bit:
                    return False
        return command in (_READ_ROM, _MATCH_ROM, _SKIP_ROM)

    def _take_byte(self) -> "Generator[int, int, int]":
        byte = 0
        for place in range(8):
            byte |= (yield 1) << place
        return byte

    def _give(self, data: bytes) -> "Generator[int, int, None]":
        for byte in data:
            for place in range(8):
                yield byte >> place & 1

    def _convert(self) -> None:
        self._busy()
        self.world.refresh()
        t_c = self._tip_lag.follow(self.world.probe_t_c()) + self.t_error_k + self.noise(0.02)
        step = 8 >> (self._settings[2] >> 5)
        # The datasheet ends at -55 and 125 °C. Beyond, this counts on as far as the bits go.
        count = clamp(t_c * 16 / step, -2048 // step, 2047 // step) * step
        self._converting = (self.clock.ms + _LONGEST_MS / step, count)

    def _busy(self) -> bool:
        if self._converting and self.clock.ms >= self._converting[0]:
            self._count, self._converting = self._converting[1], None
        return self._converting is not None

    def _scratchpad(self) -> bytes:
        self._busy()
        count, remainder = self._count, 0x0C
        if count is None:
            count = 16 * (25 if self.copy else 85)
        elif not self.copy:
            remainder = 16 - (count & 15)
        data = struct.pack("<h", count) + bytes(self._settings) + bytes((0xFF, remainder, 0x10))
        data = _with_crc(data)
        return bytes((data[0] ^ 0x10,)) + data[1:] if self.fault == "bad_crc" else data
