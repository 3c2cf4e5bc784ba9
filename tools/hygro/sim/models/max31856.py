"""Maxim MAX31856, after its datasheet.

It has no test for a short: ground and the supply are both within its rails, and set no bit.
"""

import struct

from hygro.sim.models.amplifier import SENSITIVITIES, Amplifier, type_k_mv
from hygro.sim.models.chip import clamp, signed

_CR0, _CR1, _LIMITS, _COLD_OFFSET, _COLD, _TIP, _STATUS = 0x0, 0x1, 0x3, 0x9, 0xA, 0xC, 0xF
_AT_RESET = b"\x00\x03\xff\x7f\xc0\x7f\xff\x80\x00" + bytes(7)
_NAMES = ("CR0", "CR1", "fault mask") + ("limits",) * 6 + ("cold-junction offset",)
_NAMES += ("cold junction",) * 2 + ("thermocouple",) * 3 + ("status",)

# Bits of CR0.
_CONTINUOUS, _ONE_SHOT, _OPEN_TEST, _COLD_OFF = 0x80, 0x40, 0x30, 0x08
_LATCH_FAULTS, _CLEAR_FAULTS, _50_HZ = 0x04, 0x02, 0x01
# Bits of the status.
_COLD_RANGE, _TIP_RANGE, _COLD_HIGH, _COLD_LOW = 0x80, 0x40, 0x20, 0x10
_TIP_HIGH, _TIP_LOW, _VOLTAGE, _OPEN = 0x08, 0x04, 0x02, 0x01

_OPEN_TEST_MS = (0, 15, 37, 125)
# In CR1's order, with the range in °C.
_TYPES = (
    ("B", 250, 1820),
    ("E", -200, 1000),
    ("J", -210, 1200),
    ("K", -200, 1372),
    ("N", -200, 1300),
    ("R", -50, 1768),
    ("S", -50, 1768),
    ("T", -200, 400),
)


class Max31856(Amplifier):
    name = "max31856"
    phase = 1
    # With no thermocouple, the inputs can float beyond a rail (EngineerZone document 30487).
    faults = Amplifier.faults + ("beyond_rails", "floating")

    def power_up(self) -> None:
        self._registers = bytearray(_AT_RESET)
        self._address: "int | None" = None
        self._done_ms: "float | None" = None
        self._sampled = (0.0, 0.0)

    def select(self) -> None:
        self._address = None
        if self._done_ms is None or self.clock.ms < self._done_ms:
            return
        registers = self._registers
        if registers[_CR0] & _CONTINUOUS:
            self._sample()
            self._done_ms = self.clock.ms + (110 if registers[_CR0] & _50_HZ else 90)
        else:
            self._done_ms = None
        registers[_CR0] &= ~_ONE_SHOT
        self._finish_conversion()

    def exchange(self, byte: int) -> "int | None":
        address = self._address
        if address is None:
            self._address = byte
            return None
        self._address = address & 0x80 | (address + 1) & 0x7F
        if address < 0x80:
            return self._registers[address] if address <= _STATUS else 0xFF
        self._store(address & 0x7F, byte)
        return None

    def deselect(self) -> None:
        cr0 = self._registers[_CR0]
        if not cr0 & (_ONE_SHOT | _CONTINUOUS):
            self._done_ms = None
        elif self._done_ms is None:
            first_ms, further_ms = (185, 40) if cr0 & _50_HZ else (155, 33.4)
            busy_ms = first_ms + further_ms * (self._averaged() - 1) + _OPEN_TEST_MS[cr0 >> 4 & 3]
            self._done_ms = self.clock.ms + busy_ms
            self._sample()

    def describe(self, sent: bytes, received: bytes) -> tuple[str, bytes, str]:
        first = sent[0] & 0x7F
        name = _NAMES[first] if first <= _STATUS else "no register"
        if sent[0] & 0x80:
            one_shot = first == _CR0 and len(sent) > 1 and sent[1] & _ONE_SHOT
            return "write", sent, "start one conversion" if one_shot else f"set {name}"
        data = received[1:]
        if first <= _TIP <= first + len(data) - 3:
            high, middle, low = data[_TIP - first : _TIP - first + 3]
            name = f"thermocouple {signed(high << 16 | middle << 8 | low, 24) / 4096:.2f} °C"
        return "read", data, name

    def _store(self, address: int, byte: int) -> None:
        registers = self._registers
        if address == _CR0 and byte & _CLEAR_FAULTS:
            byte &= ~_CLEAR_FAULTS
            if byte & _LATCH_FAULTS:
                registers[_STATUS] = 0
        if address < _COLD or (address < _TIP and registers[_CR0] & _COLD_OFF):
            registers[address] = byte

    def _averaged(self) -> int:
        return 1 << min(self._registers[_CR1] >> 4 & 7, 4)

    def _sample(self) -> None:
        self._sampled = self._junctions_c(noise_k=0.03 / self._averaged() ** 0.5)

    def _finish_conversion(self) -> None:
        registers = self._registers
        if self.fault in ("beyond_rails", "floating"):
            registers[_STATUS] |= _VOLTAGE  # conversions halt; the old result and bits stay
            return
        status = registers[_STATUS] if registers[_CR0] & _LATCH_FAULTS else 0
        tip_c, true_cold_c = self._sampled
        if self.fault == "open":
            # The datasheet gives no result for it. No voltage is the most believable one.
            tip_c = true_cold_c
            status |= _OPEN if registers[_CR0] & _OPEN_TEST else 0
        cold_c = self._cold_junction_c(true_cold_c)
        kind = registers[_CR1] & 0x0F
        if kind >= len(_TYPES):  # voltage mode
            volts = (type_k_mv(tip_c) - type_k_mv(true_cold_c)) / 1000
            count = clamp((32 if kind >= 12 else 8) * 1.6 * 131072 * volts, -262144, 262143)
        else:
            letter, lowest_c, highest_c = _TYPES[kind]
            tip_c = (
                cold_c + (tip_c - true_cold_c) * SENSITIVITIES[self.wire] / SENSITIVITIES[letter]
            )
            count = clamp(tip_c * 128, lowest_c * 128, highest_c * 128)
            status |= 0 if lowest_c <= tip_c <= highest_c else _TIP_RANGE
            status |= self._limit_bits(cold_c, count / 128)
        registers[_TIP:_STATUS] = struct.pack(">i", count << 5)[1:]
        registers[_STATUS] = status

    def _cold_junction_c(self, true_cold_c: float) -> float:
        registers = self._registers
        if not registers[_CR0] & _COLD_OFF:
            offset_k = self.cold_junction_error_k + signed(registers[_COLD_OFFSET], 8) / 16
            count = clamp((true_cold_c + offset_k) * 64, -64 * 64, 8191)
            struct.pack_into(">h", registers, _COLD, count << 2)
            # The register is rounded, but not what the chip compensates with.
            return true_cold_c + offset_k
        return struct.unpack_from(">h", registers, _COLD)[0] / 256

    def _limit_bits(self, cold_c: float, tip_c: float) -> int:
        cold_high, cold_low, tip_high, tip_low = struct.unpack_from(
            ">bbhh", self._registers, _LIMITS
        )
        return (
            (0 if -55 <= cold_c <= 125 else _COLD_RANGE)
            | (_COLD_HIGH if cold_c > cold_high else _COLD_LOW if cold_c < cold_low else 0)
            | (_TIP_HIGH if tip_c * 16 > tip_high else _TIP_LOW if tip_c * 16 < tip_low else 0)
        )
