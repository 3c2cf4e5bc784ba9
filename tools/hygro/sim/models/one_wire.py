"""A 1-Wire bus with one chip on it, and the methods of MicroPython's `onewire.OneWire`."""

from hygro.sim.models.bus import Bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.models.chip import OneWireChip
    from hygro.sim.models.clock import Clock

_RESET_MS, _SLOT_MS = 0.96, 0.07  # as MicroPython times them


def crc8(data: "Any") -> int:
    """Maxim's application note 27. It is 0 over bytes that end with their own CRC."""
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x8C if crc & 1 else crc >> 1
    return crc


class OneWireBus(Bus):
    name = "one_wire"

    def __init__(self, clock: "Clock") -> None:
        super().__init__(clock)
        self.chip: "OneWireChip | None" = None

    def level(self) -> int:
        """Of the wire at rest."""
        return 0 if self.chip and self.chip.fault == "short_to_ground" else 1

    def reset(self) -> bool:
        """Whether the wire was low after the pulse, which is how a chip says that it is there."""
        self.clock.advance(_RESET_MS)
        chip = self._working_chip()
        if chip:
            chip.reset()
        return bool(chip) or not self.level()

    def writebit(self, bit: int) -> None:
        self._slot(bit)

    def readbit(self) -> int:
        return self._slot(1)

    def write(self, data: "Any") -> None:
        for byte in data:
            for place in range(8):
                self._slot(byte >> place & 1)
        self._note("write", data)

    def readinto(self, buffer: "Any") -> None:
        for index in range(len(buffer)):
            buffer[index] = sum([self._slot(1) << place for place in range(8)])
        self._note("read", buffer)

    def crc8(self, data: "Any") -> int:
        return crc8(data)

    def _working_chip(self) -> "OneWireChip | None":
        chip = self.chip
        return chip if chip and chip.fault not in ("unplugged", "short_to_ground") else None

    def _slot(self, bit: int) -> int:
        """Either side can pull the wire low, so to read is to write a 1 and look."""
        self.clock.advance(_SLOT_MS)
        chip = self._working_chip()
        return bit & (chip.slot(bit) if chip else self.level())

    def _note(self, direction: str, data: "Any") -> None:
        chip = self._working_chip()
        if chip and self.trace is not None:
            data = bytes(data)
            self._record(chip.name, direction, data, chip.describe(data, direction == "read"))
