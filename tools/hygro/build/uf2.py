"""Reads and writes UF2, the drag-and-drop format of the Pico's boot loader.

A file is a row of 512-byte blocks, each carrying one page of flash and its address
(github.com/microsoft/uf2).
"""

import struct
from pathlib import Path
from typing import NamedTuple

from hygro.errors import UserError

FLASH_ADDRESS = 0x10000000
PAGE_BYTES = 256
RP2040_FAMILY = 0xE48BFF56
RP2350_ARM_FAMILY = 0xE48BFF59

_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_HAS_FAMILY = 0x2000
_LARGEST_FILE_BYTES = 32 << 20  # 16 MiB of flash, at one page a block


class Block(NamedTuple):
    family: int
    address: int
    page: bytes
    raw: bytes


def read_blocks(path: Path) -> list[Block]:
    cure = "download the board's .uf2 file again from micropython.org/download"
    with path.open("rb") as file:
        data = file.read(_LARGEST_FILE_BYTES + 1)
    if not data or len(data) % _BLOCK.size:
        raise UserError(f"{path} is not a whole UF2 file; {cure}")
    blocks = []
    missing: dict[int, int] = {}
    for offset in range(0, len(data), _BLOCK.size):
        raw = data[offset : offset + _BLOCK.size]
        first, second, _, address, size, _, total, family, payload, last = _BLOCK.unpack(raw)
        if (first, second, last) != _MAGIC or size != PAGE_BYTES:
            raise UserError(f"{path} is not a UF2 file for a Pico; {cure}")
        missing.setdefault(family, total)
        missing[family] -= 1
        blocks.append(Block(family, address, payload[:size], raw))
    if missing.get(RP2040_FAMILY) or missing.get(RP2350_ARM_FAMILY):
        raise UserError(f"{path} lacks some of its blocks; {cure}")
    return blocks


def encode(pages: dict[int, bytes], family: int) -> bytes:
    """One numbered sequence: the boot loader restarts as soon as it has counted a whole one."""
    return b"".join(
        _BLOCK.pack(
            *_MAGIC[:2],
            *(_HAS_FAMILY, address, PAGE_BYTES, number, len(pages), family),
            pages[address],
            _MAGIC[2],
        )
        for number, address in enumerate(sorted(pages))
    )
