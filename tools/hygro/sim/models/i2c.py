"""An I2C bus, with the methods of `machine.I2C` and the errors of each port."""

from hygro.sim.models.bus import Bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from hygro.sim.models.chip import I2CChip
    from hygro.sim.models.clock import Clock

EIO, ENODEV = 5, 19
# The errno for no answer, for a refused byte (None: a short count instead), and for a timeout.
_ERRORS = {"rp2": (EIO, EIO, 110), "esp32": (ENODEV, ENODEV, 116), "soft": (ENODEV, None, 110)}
_GENERAL_CALL = 0
_BITS_LEFT_WHEN_STUCK = 7


class I2CBus(Bus):
    name = "i2c"
    faults = ("stuck", "sda_shorted", "scl_shorted", "joined", "no_pull_ups")

    def __init__(self, clock: "Clock", port: str = "rp2") -> None:
        super().__init__(clock)
        self.port = port  # "rp2", "esp32", or "soft" for SoftI2C
        self.frequency_hz = 400_000
        self.timeout_us = 50_000
        self.chips: "list[I2CChip]" = []
        self._bits_left = 0

    # The wires.

    def set_fault(self, kind: "str | None") -> None:
        super().set_fault(kind)
        self._bits_left = _BITS_LEFT_WHEN_STUCK

    def sda_level(self) -> int:
        return 0 if self.fault in ("stuck", "sda_shorted") else 1

    def scl_level(self) -> int:
        return 0 if self.fault == "scl_shorted" else 1

    def pulse_clock(self) -> None:
        """A chip that was interrupted in mid-byte lets go of SDA once it has sent the rest."""
        if self.fault == "stuck":
            self._bits_left -= 1
            if not self._bits_left:
                self.fault = None

    def select(self, address: int, reading: bool) -> "I2CChip | None":
        """The chip that acknowledges this address."""
        chip = self._chip_at(address)
        return chip if chip and not self.fault and chip.select(reading) else None

    # The controller.

    def scan(self) -> list[int]:
        addresses = range(0x08, 0x78)
        self._spend(len(addresses))
        if self.fault:
            return list(addresses) if self._mistakes_sda_for_acknowledge(0) else []
        return [address for address in addresses if self.select(address, False)]

    def writeto(self, address: int, buffer: "Any", stop: bool = True) -> int:
        data = bytes(buffer)
        if self.fault and self._blocked(len(data)):
            return len(data)
        if address == _GENERAL_CALL:
            return self._general_call(data)
        chip = self._begin(address, False, len(data))
        accepted = chip.write(data)
        if self.trace is not None:
            meaning = chip.describe(data, False)
            self._record(chip.name, "write", data, meaning if accepted else f"NACK: {meaning}")
        if not accepted and _ERRORS[self.port][1]:
            raise OSError(_ERRORS[self.port][1])
        return len(data) if accepted else len(data) - 1

    def writevto(self, address: int, buffers: "Iterable[Any]", stop: bool = True) -> int:
        return self.writeto(address, b"".join([bytes(buffer) for buffer in buffers]))

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        if self.fault and self._blocked(count):
            return bytes(count)
        chip = self._begin(address, True, count)
        data = chip.read(count)
        if self.trace is not None:
            self._record(chip.name, "read", data, chip.describe(data, True))
        return data

    def readfrom_into(self, address: int, buffer: "Any", stop: bool = True) -> None:
        buffer[:] = self.readfrom(address, len(buffer))

    def writeto_mem(self, address: int, register: int, buffer: "Any", addrsize: int = 8) -> None:
        self.writevto(address, (register.to_bytes(addrsize // 8, "big"), buffer))

    def readfrom_mem(self, address: int, register: int, count: int, addrsize: int = 8) -> bytes:
        self.writeto_mem(address, register, b"", addrsize)
        return self.readfrom(address, count)

    def readfrom_mem_into(
        self, address: int, register: int, buffer: "Any", addrsize: int = 8
    ) -> None:
        buffer[:] = self.readfrom_mem(address, register, len(buffer), addrsize)

    def _chip_at(self, address: int) -> "I2CChip | None":
        for chip in self.chips:
            if chip.address == address and chip.fault != "unplugged":
                return chip
        return None

    def _spend(self, count: int) -> None:
        self.clock.advance(count * 9000 / self.frequency_hz)

    def _begin(self, address: int, reading: bool, count: int) -> "I2CChip":
        chip = self.select(address, reading)
        if chip is None:
            self._spend(1)
            if self.trace is not None:
                busy = self._chip_at(address)
                name, why = (busy.name, "not ready") if busy else (hex(address), "nobody there")
                self._record(name, "read" if reading else "write", b"", f"NACK: {why}")
            raise OSError(_ERRORS[self.port][0] if count else ENODEV)
        if self.port == "rp2" and (count + 1) * 9_000_000 > self.timeout_us * self.frequency_hz:
            self._time_out()  # there, the timeout covers the whole transfer
        self._spend(count + 1)
        return chip

    def _general_call(self, data: bytes) -> int:
        self._spend(len(data) + 1)
        heard = [chip.general_call(data) for chip in self.chips if chip.fault != "unplugged"]
        if not any(heard):
            raise OSError(_ERRORS[self.port][0])
        self._record("all", "write", data, "general call")
        return len(data)

    def _mistakes_sda_for_acknowledge(self, count: int) -> bool:
        """Bit-banged I2C does, and rp2 bit-bangs the transfers that have no data."""
        bit_banged = self.port == "soft" or (self.port == "rp2" and not count)
        return bit_banged and not self.sda_level()

    def _blocked(self, count: int) -> bool:
        if not self._mistakes_sda_for_acknowledge(count):
            self._record("bus", "write", b"", "timeout: a wire is held low")
            self._time_out()
        return True

    def _time_out(self) -> None:
        self.clock.advance(self.timeout_us / 1000)
        raise OSError(_ERRORS[self.port][2])
