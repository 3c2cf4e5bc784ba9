"""Watches MicroPython's heap from outside the chip, so that the watching takes none of it."""

import re

from hygro.emulator.pico import Pico

_RAM_ADDRESS = 0x20000000
_BLOCK_BYTES = 16
_BLOCKS_PER_ENTRY = 4  # two bits each: 0 for a free block, 2 for one that continues an object
_KINDS = [bytes(b"-H+H"[entry >> bit & 3] for bit in (0, 2, 4, 6)) for entry in range(256)]
_BLOCKS_USED = bytes(_BLOCKS_PER_ENTRY - kinds.count(b"-") for kinds in _KINDS)
_STACK_POINTER = 13
_SAMPLE_NS = 250_000


class HeapWatch:
    """`peak_bytes` is the most that a collection would have left, had it come at any sample."""

    def __init__(self, pico: Pico) -> None:
        self.peak_bytes = 0
        self._core = pico.mcu.core
        self._ram = memoryview(pico.mcu.sram)
        self._words = self._ram.cast("I")
        self._table_address, self._table, self._pool_address = self._find_heap()
        self._most_live = self._used = 0
        self._alarm = pico.mcu.clock.create_alarm(self._sample)
        self._sample()

    def used_bytes(self) -> int:
        """What `gc.mem_alloc()` would say, with the garbage."""
        used = bytes(self._table).translate(_BLOCKS_USED)
        return _BLOCK_BYTES * sum(blocks * used.count(blocks) for blocks in (1, 2, 3, 4))

    def live_bytes(self) -> int:
        """What it would say after `gc.collect()`. Any word may be an object's address."""
        kinds = b"".join(map(_KINDS.__getitem__, self._table))
        sizes = {
            self._pool_address + _BLOCK_BYTES * found.start(): _BLOCK_BYTES * len(found[0])
            for found in re.finditer(rb"H\+*", kinds)
        }
        registers = [self._core.registers[number] for number in range(_STACK_POINTER + 1)]
        variables = self._read(_RAM_ADDRESS, self._table_address)
        stack = self._read(registers[_STACK_POINTER], _RAM_ADDRESS + len(self._ram))
        waiting, live_bytes = [*registers, *variables, *stack], 0
        while waiting:
            found, waiting = sizes.keys() & waiting, []
            for address in found:
                size_bytes = sizes.pop(address)
                live_bytes += size_bytes
                waiting += self._read(address, address + size_bytes)
        return live_bytes

    def _read(self, start: int, end: int) -> list[int]:
        return self._words[(start - _RAM_ADDRESS) // 4 : (end - _RAM_ADDRESS) // 4].tolist()

    def _sample(self) -> None:
        if not self._core.waiting:
            # Tracing is slow, and needless until enough has been allocated to pass the peak.
            used = self.used_bytes()
            self._most_live += used - self._used
            if self._most_live > self.peak_bytes or used < self._used or not self.peak_bytes:
                self._most_live = self.live_bytes()
                self.peak_bytes = max(self.peak_bytes, self._most_live)
            self._used = used
        self._alarm.schedule(_SAMPLE_NS)

    def _find_heap(self) -> tuple[int, memoryview, int]:
        """By the five words that describe it: `mp_state_mem_area_t` in py/mpstate.h."""
        for index in range(len(self._words) - 4):
            table, length, _, start, end = self._words[index : index + 5]
            in_order = _RAM_ADDRESS <= table < start < end <= _RAM_ADDRESS + len(self._ram)
            if in_order and end - start == length * _BLOCKS_PER_ENTRY * _BLOCK_BYTES:
                return table, self._ram[table - _RAM_ADDRESS :][:length], start
        raise LookupError("MicroPython has not set up its heap")
