"""Maxim MAX6675, after its datasheet."""

import struct

from hygro.sim.models.amplifier import ReadOnlyAmplifier
from hygro.sim.models.chip import clamp

_CONVERSION_MS = 220
_MV_PER_K = 0.041
_OPEN = 0x0004


class Max6675(ReadOnlyAmplifier):
    name = "max6675"
    fastest_hz = 4_300_000
    settings = dict(ReadOnlyAmplifier.settings)
    settings["last_bit"] = (0, 1)
    last_bit = 1  # it floats, so it depends on how quick the pull-up is

    def power_up(self) -> None:
        self._result = bytes(2)
        self._converting: "bytes | None" = None
        self._done_ms = self.clock.ms + _CONVERSION_MS

    def select(self) -> None:
        # Selecting it aborts a conversion, so reading too often repeats one value for ever.
        self._position = 0
        if self.clock.ms >= self._done_ms:
            self._result = self._converting or self._convert()

    def deselect(self) -> None:
        self._converting = self._convert()
        self._done_ms = self.clock.ms + _CONVERSION_MS

    def describe(self, sent: bytes, received: bytes) -> tuple[str, bytes, str]:
        (word,) = struct.unpack(">H", (received + bytes(2))[:2])
        return (
            "read",
            received,
            "open thermocouple" if word & _OPEN else f"{(word >> 3) / 4:.2f} °C",
        )

    def _convert(self) -> bytes:
        tip_c, cold_c = self._straight_line_c(_MV_PER_K, noise_k=0.25)
        # It cannot detect a short: T+ on ground gives no voltage, and on the supply full scale.
        if self.fault == "short_to_ground":
            tip_c = cold_c
        elif self.fault in ("open", "short_to_supply"):
            tip_c = 1024
        flags = self.last_bit | (_OPEN if self.fault == "open" else 0)
        return struct.pack(">H", clamp(tip_c * 4, 0, 4095) << 3 | flags)
