"""The file of parts, as `instrument.parts` reads it. Numbers are little-endian.

    the index       the CRC-32 of each module's name, in the order of the parts; filled with zeros
    4 bytes each    where the table of lines begins, then where each part does
    the names       of the source's modules, one to a line
    the table       4 bytes for each linked line: where its module's name is, and its line there
    the parts       each a whole .mpy

It is replaced with the firmware and never read by another release, so it has no version.
"""

import struct
from binascii import crc32

_INDEX_BYTES = 384


def pack(modules: list[str], parts: list[bytes], origins: list[tuple[str, int]]) -> bytes:
    keys = [struct.pack("<I", crc32(module.encode())) for module in modules]
    index = b"".join(keys)
    if len(index) > _INDEX_BYTES or any(index.index(key) != 4 * n for n, key in enumerate(keys)):
        raise ValueError("the index of parts is full, or two modules' names clash in it")
    start = _INDEX_BYTES + 4 * (1 + len(parts))
    body = bytearray()
    name_at = {}
    for module in sorted({module for module, _ in origins}):
        name_at[module] = start + len(body)
        body += f"{module}\n".encode()
    table = b"".join(struct.pack("<HH", name_at[module], line) for module, line in origins)
    offsets = []
    for content in (table, *parts):
        offsets.append(start + len(body))
        body += content
    return index.ljust(_INDEX_BYTES, b"\0") + struct.pack(f"<{len(offsets)}I", *offsets) + body
