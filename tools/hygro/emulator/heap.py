"""Watches MicroPython's heap from outside the chip, so that the watching takes none of it."""

from hygro.emulator.pico import Pico

_RAM_ADDRESS = 0x20000000
_BLOCK_BYTES = 16
_BLOCKS_PER_ENTRY = 4  # two bits each, which are 0 for a free block
_BLOCKS_USED = bytes(sum(bool(entry >> bit & 3) for bit in (0, 2, 4, 6)) for entry in range(256))
_SAMPLE_NS = 500_000


class HeapWatch:
    """`peak_bytes` counts garbage too: `gc.threshold` on the chip sets how much that can be."""

    def __init__(self, pico: Pico) -> None:
        self.peak_bytes = 0
        self._core = pico.mcu.core
        self._table = _find_allocation_table(memoryview(pico.mcu.sram))
        self._alarm = pico.mcu.clock.create_alarm(self._sample)
        self._sample()

    def used_bytes(self) -> int:
        """What `gc.mem_alloc()` would say."""
        used = bytes(self._table).translate(_BLOCKS_USED)
        return _BLOCK_BYTES * sum(blocks * used.count(blocks) for blocks in (1, 2, 3, 4))

    def _sample(self) -> None:
        if not self._core.waiting:
            self.peak_bytes = max(self.peak_bytes, self.used_bytes())
        self._alarm.schedule(_SAMPLE_NS)


def _find_allocation_table(ram: memoryview) -> memoryview:
    """By the five words that describe the heap: `mp_state_mem_area_t` in py/mpstate.h."""
    words = ram.cast("I")
    for index in range(len(words) - 4):
        table, length, _, start, end = words[index : index + 5]
        in_order = _RAM_ADDRESS <= table < start < end <= _RAM_ADDRESS + len(ram)
        if in_order and end - start == length * _BLOCKS_PER_ENTRY * _BLOCK_BYTES:
            return ram[table - _RAM_ADDRESS :][:length]
    raise LookupError("MicroPython has not set up its heap")
