"""Maxim DS3231, after its datasheet. It has its own battery, so it outlasts every power cut."""

import struct

from hygro.sim.models.chip import clamp
from hygro.sim.models.clock import from_unix, to_unix
from hygro.sim.models.registers import RegisterChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hygro.sim.models.world import World

_HOURS, _WEEKDAY, _ALARMS, _CONTROL, _STATUS, _TEMPERATURE = 0x02, 0x03, 0x07, 0x0E, 0x0F, 0x11
_TWELVE_HOUR, _PM, _CENTURY = 0x40, 0x20, 0x80
_CONVERT, _STOPPED, _32_KHZ = 0x20, 0x80, 0x08


def _to_bcd(value: int) -> int:
    return value // 10 << 4 | value % 10


def _from_bcd(byte: int) -> int:
    return (byte >> 4) * 10 + (byte & 15)


class Ds3231(RegisterChip):
    name = "ds3231"
    role = "clock"
    faults = ("unplugged", "stopped")
    address = 0x68
    _groups = (
        (_TEMPERATURE, "temperature"),
        (_STATUS, "status"),
        (_CONTROL, "control"),
        (_ALARMS, "alarms"),
        (0, "time and date"),
    )

    def __init__(self, world: "World") -> None:
        super().__init__(world)
        self._registers = bytearray(0x13)
        self._registers[_CONTROL] = 0x1C
        self._registers[_STATUS] = _32_KHZ
        self._weekday_offset = 2  # so that its first day is day 1
        self._lose_time()

    def set_time(self, unix_s: int) -> None:
        """As if it had been set before the simulation began."""
        self._set_s, self._set_at_ms = unix_s, self.clock.ms
        self._registers[_STATUS] &= ~_STOPPED

    def time(self) -> int:
        return self._set_s + int((self.clock.ms - self._set_at_ms) / 1000)

    def set_fault(self, kind: "str | None") -> None:
        if kind == "stopped":  # an event: it runs again at once, from the year 2000
            self._lose_time()
            kind = None
        super().set_fault(kind)

    def write(self, data: bytes) -> bool:
        if not data:
            return True
        registers = self._registers
        self._pointer = data[0] % len(registers)
        time_written = False
        for byte in data[1:]:
            register = self._pointer
            self._pointer = (register + 1) % len(registers)
            if register == _STATUS:  # flags can be cleared, not set
                byte = registers[_STATUS] & byte & ~_32_KHZ | byte & _32_KHZ
            elif register == _CONTROL:
                byte &= ~_CONVERT
            elif register == 0:
                self._set_at_ms = self.clock.ms  # writing the seconds restarts the divider
            if register < _TEMPERATURE:
                registers[register] = byte
            time_written = time_written or register < _ALARMS
        if time_written:
            self._take_time()
        return True

    def _lose_time(self) -> None:
        self.set_time(to_unix(2000, 1, 1, 0, 0, 0))
        self._registers[_STATUS] |= _STOPPED

    def _catch_up(self) -> None:
        registers = self._registers
        year, month, day, hour, minute, second, weekday, _ = from_unix(self.time())
        hours = _to_bcd(hour)
        if registers[_HOURS] & _TWELVE_HOUR:
            hours = _TWELVE_HOUR | (_PM if hour >= 12 else 0) | _to_bcd(hour % 12 or 12)
        weekday = (weekday + self._weekday_offset) % 7 + 1
        months = _to_bcd(month) | (_CENTURY if year // 100 % 2 else 0)
        date = (weekday, _to_bcd(day), months, _to_bcd(year % 100))
        registers[:_ALARMS] = bytes((_to_bcd(second), _to_bcd(minute), hours) + date)
        quarters = clamp(self.world.board_t_c() * 4, -512, 511)
        struct.pack_into(">h", registers, _TEMPERATURE, quarters << 6)

    def _take_time(self) -> None:
        seconds, minutes, hours, weekday, day, months, years = self._registers[:_ALARMS]
        hour = _from_bcd(hours & 0x3F)
        if hours & _TWELVE_HOUR:
            hour = _from_bcd(hours & 0x1F) % 12 + (12 if hours & _PM else 0)
        year = (2100 if months & _CENTURY else 2000) + _from_bcd(years)
        date = (year, _from_bcd(months & 0x1F), _from_bcd(day))
        self._set_s = to_unix(*date, hour, _from_bcd(minutes & 0x7F), _from_bcd(seconds & 0x7F))
        self._set_at_ms = self.clock.ms - (self.clock.ms - self._set_at_ms) % 1000
        self._weekday_offset = weekday - 1 - from_unix(self._set_s)[6]
