"""Finds batches in a file, whatever damage lies between them, and unpacks their samples."""

import struct
from binascii import crc32

from drivers import const
from instrument.log.batch import (
    EQUAL_STEPS,
    FINE,
    FIRST_USUAL,
    FRAME,
    HEADER,
    MAGIC,
    OVERHEAD_BYTES,
    RESOLUTIONS,
    VERSION,
    Batch,
    next_usual,
    width_for,
)
from instrument.sensing.sample import Sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from instrument.storage.flash import Flash

# What `scan` gives in place of a batch.
DAMAGED = "damaged"
NEWER = "newer"

_FRAME_BYTES = const(6)
_CRC_BYTES = const(4)
_WINDOW_BYTES = const(512)
_LONGEST_BYTES = const(8192)  # so that a damaged length cannot exhaust the heap


def scan(read: "Callable[[int, int], bytes]", offset: int = 0) -> "Iterator[Batch | str]":
    """Each batch, NEWER for one of a later version, and DAMAGED for each unreadable stretch.

    `read(offset, size)` supplies the bytes.
    """
    window = b""
    needed = _FRAME_BYTES
    ended = lost = False
    while True:
        if len(window) < needed and not ended:
            held = len(window)
            window += read(offset, _WINDOW_BYTES)
            offset += len(window) - held
            ended = len(window) == held
            continue
        if not window:
            return
        if len(window) >= _FRAME_BYTES:
            magic, version, size = struct.unpack_from(FRAME, window)
            if magic == MAGIC and _FRAME_BYTES + _CRC_BYTES <= size <= _LONGEST_BYTES:
                if len(window) < size and not ended:
                    needed = size
                    continue
                end = size - _CRC_BYTES
                if window[end:size] == struct.pack("<I", crc32(memoryview(window)[:end])):
                    found = NEWER if version > VERSION else _parse(window, end, version)
                    window, needed, lost = window[size:], _FRAME_BYTES, False
                    yield found  # last, so that the batch's bytes are not held twice
                    continue
        if not lost:
            yield DAMAGED
        at = window.find(MAGIC, 1)
        # The window may end in the middle of the next magic.
        window = window[at if at > 0 else max(1, len(window) - 2) :]
        needed, lost = _FRAME_BYTES, True


def scan_file(flash: "Flash", name: str, offset: int = 0) -> "Iterator[Batch | str]":
    return scan(lambda start, size: flash.read(name, start, size), offset)


def samples(batch: Batch) -> "Iterator[tuple[int, Sample]]":
    """Each sample, after the seconds from the start of its run."""
    bits = _Bits(batch.data)
    values = [0, 0, 0, 0]
    usual = [FIRST_USUAL] * 4
    flags = former_flags = shape = 0
    elapsed_s = batch.first_s - batch.interval_s
    for _ in range(batch.count):
        elapsed_s += batch.interval_s
        if bits.take(1):
            elapsed_s += _unfold(bits.number(0))
            flags_code = bits.number(0)
            former_flags, flags = flags, flags_code - 1 if flags_code else former_flags
            shape = bits.number(0)
        fields: list = [None] * 4
        for field in range(4):
            if not shape & 1 << field:
                number = bits.number(usual[field])
                usual[field] = next_usual(usual[field], number)
                unit = 1 if shape & FINE << field else RESOLUTIONS[field]
                fields[field] = values[field] = values[field] + _unfold(number) * unit
        yield elapsed_s, Sample(fields[0], fields[1], fields[2], fields[3], flags)


def _parse(window: bytes, end: int, version: int) -> Batch | str:
    start = OVERHEAD_BYTES - _CRC_BYTES
    if end < start:
        return DAMAGED
    fields = struct.unpack_from(HEADER, window, _FRAME_BYTES)
    run, first, count, first_s, last_s, interval_s, resets, origin, tag, setup_bytes = fields
    batch = Batch(run, first, interval_s, resets)
    batch.count, batch.first_s, batch.last_s = count, first_s, last_s
    batch.origin, batch.tag = origin or None, tag
    body = memoryview(window)[start:end]
    batch.setup, body = bytes(body[:setup_bytes]), body[setup_bytes:]
    if version > 1 and body:
        batch.place, body = bytes(body[1 : 1 + body[0]]), body[1 + body[0] :]
    batch.data = bytearray(body)
    return batch


class _Bits:
    def __init__(self, data: bytearray) -> None:
        self._bytes = iter(data)
        self._held = 0
        self._held_bits = 0

    def take(self, width: int) -> int:
        while self._held_bits < width:
            self._held = self._held << 8 | next(self._bytes)
            self._held_bits += 8
        self._held_bits -= width
        number = self._held >> self._held_bits
        self._held -= number << self._held_bits
        return number

    def number(self, usual: int) -> int:
        width = width_for(usual)
        number = zeros = 0
        while not self.take(1):
            number += 1 << width
            zeros += 1
            if zeros > EQUAL_STEPS:
                width += 1
        return number + self.take(width)


def _unfold(number: int) -> int:
    return -(number >> 1) - 1 if number & 1 else number >> 1
