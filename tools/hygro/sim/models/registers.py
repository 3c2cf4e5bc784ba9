"""An I2C chip that is a row of registers behind a pointer."""

from hygro.sim.models.chip import I2CChip


class RegisterChip(I2CChip):
    # The first register of each group, highest first, and what the group holds.
    _groups: "tuple[tuple[int, str], ...]" = ()
    _registers = bytearray()
    _pointer = 0
    _first = 0  # where the transfer began

    def select(self, reading: bool) -> bool:
        self._first = self._pointer
        self._catch_up()
        return True

    def read(self, count: int) -> bytes:
        start, size = self._pointer, len(self._registers)
        self._pointer = (start + count) % size
        if start + count <= size:
            return bytes(self._registers[start : start + count])
        return bytes(self._registers[(start + index) % size] for index in range(count))

    def describe(self, data: bytes, reading: bool) -> str:
        if not data:
            return "is anyone there?"
        register = self._first if reading else data[0]
        name = [name for first, name in self._groups if register >= first][0]
        return name if reading else f"set {name}" if len(data) > 1 else f"point to {name}"

    def _catch_up(self) -> None:
        """Bring the registers up to date, as a transfer begins."""
