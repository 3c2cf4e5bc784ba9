"""Finds batches in a file, whatever damage lies between them, and unpacks their samples."""

import struct
from binascii import crc32

from instrument.log import batch as layout
from instrument.log.batch import Batch
from instrument.sample import Sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from instrument.storage.flash import Flash

# What `scan` gives in place of a batch.
DAMAGED = "damaged"
NEWER = "newer"

_FRAME_BYTES = 6
_CRC_BYTES = 4
_WINDOW_BYTES = 1024
_LONGEST_BYTES = 8192  # so that a damaged length cannot exhaust the heap


def scan(read: "Callable[[int, int], bytes]", offset: int = 0) -> "Iterator[Batch | str]":
    """Each batch, NEWER for one of a later version, and DAMAGED for each unreadable stretch.

    `read(offset, size)` supplies the bytes.
    """
    window = b""
    needed = _FRAME_BYTES
    ended = lost = False
    while True:
        if len(window) < needed and not ended:
            more = read(offset, _WINDOW_BYTES)
            offset += len(more)
            window += more
            ended = not more
            continue
        if not window:
            return
        if len(window) >= _FRAME_BYTES:
            magic, version, size = struct.unpack_from(layout.FRAME, window)
            if magic == layout.MAGIC and _FRAME_BYTES + _CRC_BYTES <= size <= _LONGEST_BYTES:
                if len(window) < size and not ended:
                    needed = size
                    continue
                body = window[: size - _CRC_BYTES]
                if window[len(body) : size] == struct.pack("<I", crc32(body)):
                    yield NEWER if version > layout.VERSION else _parse(body)
                    window, needed, lost = window[size:], _FRAME_BYTES, False
                    continue
        if not lost:
            yield DAMAGED
        found = window.find(layout.MAGIC, 1)
        # The window may end in the middle of the next magic.
        window = window[found if found > 0 else max(1, len(window) - 2) :]
        needed, lost = _FRAME_BYTES, True


def scan_file(flash: "Flash", name: str, offset: int = 0) -> "Iterator[Batch | str]":
    return scan(lambda start, size: flash.read(name, start, size), offset)


def samples(batch: Batch) -> "Iterator[tuple[int, Sample]]":
    """Each sample, after the seconds from the start of its run."""
    numbers = _numbers(batch.data)
    values = [0, 0, 0, 0]
    flags = 0
    elapsed_s = batch.elapsed_s - batch.interval_s
    for _ in range(batch.count):
        step_s = batch.interval_s
        fields = []
        while len(fields) < 4:
            code = next(numbers)
            if code == layout.NEW_STEP:
                step_s = next(numbers)
            elif code == layout.NEW_FLAGS:
                flags = next(numbers)
            elif code == layout.MISSING:
                fields.append(None)
            else:
                field = len(fields)
                code -= layout.FIRST_DIFFERENCE
                change = (code >> 2) * (1 if code & 1 else layout.RESOLUTIONS[field])
                values[field] += -change if code & 2 else change
                fields.append(values[field])
        elapsed_s += step_s
        yield elapsed_s, Sample(fields[0], fields[1], fields[2], fields[3], flags)


def _parse(body: bytes) -> Batch | str:
    start = layout.OVERHEAD_BYTES - _CRC_BYTES
    if len(body) < start:
        return DAMAGED
    fields = struct.unpack_from(layout.HEADER, body, _FRAME_BYTES)
    run, first, count, elapsed_s, interval_s, resets, origin, tag, setup_bytes = fields
    batch = Batch(run, first, interval_s, resets)
    batch.count, batch.elapsed_s, batch.origin, batch.tag = count, elapsed_s, origin or None, tag
    batch.setup = body[start : start + setup_bytes]
    batch.data = body[start + setup_bytes :]
    return batch


def _numbers(data: bytes) -> "Iterator[int]":
    number = shift = 0
    for byte in data:
        number |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            yield number
            number = shift = 0
