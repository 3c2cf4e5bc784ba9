"""What all chip models share, and the three ways of talking to one."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hygro.sim.models.world import World

NUMBER = (int, float)


def clamp(value: float, lowest: int, highest: int) -> int:
    """The nearest count that a register with these limits can hold."""
    return min(max(math.floor(value + 0.5), lowest), highest)


def signed(value: int, bits: int) -> int:
    return value - (1 << bits) if value >> (bits - 1) else value


class Lag:
    """A first-order response. It follows at once unless the world's `lag` is on."""

    def __init__(self, world: "World", time_constant_s: float) -> None:
        self._world = world
        self._time_constant_ms = 1000 * time_constant_s
        self._value: "float | None" = None
        self._at_ms = 0.0

    def follow(self, target: float) -> float:
        if not self._world.lag:
            self._value = None
            return target
        now_ms = self._world.clock.ms
        if self._value is not None:
            left = math.exp((self._at_ms - now_ms) / self._time_constant_ms)
            target += (self._value - target) * left
        self._value, self._at_ms = target, now_ms
        return target


class Chip:
    name = ""
    role = ""  # an instrument has at most one chip in each role
    faults: "tuple[str, ...]" = ("unplugged",)
    settings: "dict[str, Any]" = {}  # the attributes that may be set: a type, or the choices

    def __init__(self, world: "World") -> None:
        self.world = world
        self.clock = world.clock
        self.fault: "str | None" = None
        self.power_up()

    def power_up(self) -> None:
        """Take the state that the datasheet gives for power-on."""

    def set_fault(self, kind: "str | None") -> None:
        was_unplugged = self.fault == "unplugged"
        self.fault = kind
        if was_unplugged and kind != "unplugged":
            self.power_up()

    def noise(self, sigma: float) -> float:
        return self.world.random.normal(sigma) if self.world.noise else 0.0


class I2CChip(Chip):
    settings: "dict[str, Any]" = {"address": int}
    address = 0

    def select(self, reading: bool) -> bool:
        """Its address has been sent. True acknowledges it."""
        return True

    def write(self, data: bytes) -> bool:
        """Take all the bytes of one write. False if one of them was not acknowledged."""
        raise NotImplementedError

    def read(self, count: int) -> bytes:
        """The next bytes of a read."""
        raise NotImplementedError

    def general_call(self, data: bytes) -> bool:
        """These bytes have been sent to address 0. True acknowledges them."""
        return False

    def describe(self, data: bytes, reading: bool) -> str:
        """In words, the transfer that has just ended."""
        raise NotImplementedError


class SpiChip(Chip):
    phase = 0  # the clock edge on which it expects data to be sampled
    fastest_hz = 5_000_000

    def select(self) -> None:
        """Chip select has gone low."""

    def exchange(self, byte: int) -> "int | None":
        """Take a byte and give one; None while it leaves MISO alone."""
        raise NotImplementedError

    def deselect(self) -> None:
        """Chip select has gone high."""

    def describe(self, sent: bytes, received: bytes) -> "tuple[str, bytes, str]":
        """The direction, the bytes that matter and the meaning of a whole transaction."""
        raise NotImplementedError


class OneWireChip(Chip):
    def reset(self) -> None:
        """The wire has been held low for long, which begins a dialogue."""

    def slot(self, bit: int) -> int:
        """Take the controller's bit and give its own; 1 leaves the wire alone."""
        raise NotImplementedError

    def describe(self, data: bytes, reading: bool) -> str:
        raise NotImplementedError
