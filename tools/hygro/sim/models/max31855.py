"""Maxim MAX31855K, after its datasheet."""

import struct

from hygro.sim.models.amplifier import ReadOnlyAmplifier
from hygro.sim.models.chip import clamp

_POWER_UP_MS = 200
_CONVERSION_MS = 100
_MV_PER_K = 0.041276
_FAULT_BITS = {"open": 1, "short_to_ground": 2, "short_to_supply": 4}


class Max31855(ReadOnlyAmplifier):
    name = "max31855"

    def power_up(self) -> None:
        self._result = bytes(4)
        self._next_result_ms = self.clock.ms + _POWER_UP_MS

    def select(self) -> None:
        self._position = 0
        if self.clock.ms < self._next_result_ms:
            return
        self._next_result_ms = self.clock.ms + _CONVERSION_MS
        tip_c, cold_c = self._straight_line_c(_MV_PER_K, noise_k=0.12)
        fault_bits = _FAULT_BITS.get(self.fault or "", 0)
        upper = 0x7FFD if fault_bits else clamp(tip_c * 4, -8192, 8191) << 2
        lower = clamp(cold_c * 16, -2048, 2047) << 4 | fault_bits
        self._result = struct.pack(">hh", upper, lower)

    def describe(self, sent: bytes, received: bytes) -> tuple[str, bytes, str]:
        upper, lower = struct.unpack(">hh", (received + bytes(4))[:4])
        tip = "fault" if upper & 1 else f"{(upper >> 2) / 4:.2f} °C"
        return "read", received, f"thermocouple {tip}, cold junction {(lower >> 4) / 16:.2f} °C"
