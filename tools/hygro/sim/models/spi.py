"""An SPI bus with one chip on it, and the methods of `machine.SPI`."""

from hygro.sim.models.bus import Bus
from hygro.sim.models.noise import Noise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.models.chip import SpiChip
    from hygro.sim.models.clock import Clock


class ChipSelect:
    """The wire, with the methods of an output `machine.Pin`."""

    def __init__(self, bus: "SpiBus") -> None:
        self._bus = bus

    def value(self, level: "int | None" = None) -> "int | None":
        if level is None:
            return 0 if self._bus.selected else 1
        self._bus.select(not level)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


class SpiBus(Bus):
    name = "spi"
    faults = ("miso_high", "miso_low")

    def __init__(self, clock: "Clock") -> None:
        super().__init__(clock)
        self.chip: "SpiChip | None" = None
        self.cs = ChipSelect(self)
        self.selected = False
        self.miso_pulled_up = True
        self.mosi_connected = True
        self.baudrate, self.polarity, self.phase = 1_000_000, 0, 0
        self._floating = Noise(1)
        self._sent, self._received = bytearray(), bytearray()
        self._late_bits = (0, 1)

    def select(self, selected: bool) -> None:
        if selected == self.selected:
            return
        self.selected = selected
        chip = self._working_chip()
        if chip and selected:
            chip.select()
        elif chip:
            chip.deselect()
        if self._sent:
            self._record_transaction(chip)

    def exchange(self, byte: int) -> int:
        chip = self._working_chip()
        heard = byte if self.mosi_connected else 0
        answer = chip.exchange(heard) if chip and self.selected else None
        if self.fault:
            answer = 0xFF if self.fault == "miso_high" else 0
        elif self.chip and self.chip.fault == "dead":
            answer = 0
        elif answer is None:
            answer = 0xFF if self.miso_pulled_up else int(self._floating.uniform() * 256)
        if self.trace is not None:
            self._sent.append(byte)
            self._received.append(answer)
        return answer

    def init(
        self,
        baudrate: "int | None" = None,
        polarity: "int | None" = None,
        phase: "int | None" = None,
    ) -> None:
        self.baudrate = baudrate or self.baudrate
        self.polarity = self.polarity if polarity is None else polarity
        self.phase = self.phase if phase is None else phase

    def write_readinto(self, outgoing: "Any", incoming: "Any") -> None:
        if len(outgoing) != len(incoming):
            raise ValueError("buffers must be the same length")
        self.clock.advance(len(outgoing) * 8000 / self.baudrate)
        exchange = self.exchange if self._in_step() else self._exchange_a_bit_late
        for index, byte in enumerate(outgoing):
            incoming[index] = exchange(byte)

    def write(self, buffer: "Any") -> None:
        self.write_readinto(buffer, bytearray(len(buffer)))

    def readinto(self, buffer: "Any", write: int = 0) -> None:
        self.write_readinto(bytes((write,)) * len(buffer), buffer)

    def read(self, count: int, write: int = 0) -> bytes:
        buffer = bytearray(count)
        self.readinto(buffer, write)
        return bytes(buffer)

    def _working_chip(self) -> "SpiChip | None":
        chip = self.chip
        return chip if chip and chip.fault not in ("unplugged", "dead") else None

    def _in_step(self) -> bool:
        chip = self._working_chip()
        if chip is None:
            return True
        # A chip that samples on the second edge finds the clock's polarity for itself.
        right_mode = self.phase == chip.phase and (chip.phase == 1 or self.polarity == 0)
        return right_mode and self.baudrate <= chip.fastest_hz

    def _exchange_a_bit_late(self, byte: int) -> int:
        """In the wrong mode, or too fast, each side samples the other's previous bit."""
        last_out, last_in = self._late_bits
        answer = self.exchange(last_out << 7 | byte >> 1)
        self._late_bits = (byte & 1, answer & 1)
        return last_in << 7 | answer >> 1

    def _record_transaction(self, chip: "SpiChip | None") -> None:
        sent, received = bytes(self._sent), bytes(self._received)
        self._sent, self._received = bytearray(), bytearray()
        if chip:
            self._record(chip.name, *chip.describe(sent, received))
        else:
            self._record(self.chip.name if self.chip else "spi", "read", received, "no answer")
