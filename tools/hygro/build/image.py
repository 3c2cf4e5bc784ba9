"""Joins a stock MicroPython UF2 and a filesystem into one drag-and-drop file."""

import re
import struct
from collections.abc import Mapping
from pathlib import Path

import boards
from hygro.build import filesystem, targets, uf2
from hygro.errors import UserError

_FAMILIES = (uf2.RP2040_FAMILY, uf2.RP2350_ARM_FAMILY)
_VERSION = re.compile(rb"MicroPython v(\d+)\.(\d+)\.(\d+)")
_MACHINE = re.compile(rb"; ([ -~]+ with RP2[-\w]+)")
# The entry by which picotool lists the filesystem: type, tag, name, address, size, a spare word
# and the flags of a writable device.
_BLOCK_DEVICE = re.compile(rb"\x07\x00MP....(...\x10...\x00)....\x03", re.DOTALL)
_ERASED_PAGE = b"\xff" * uf2.PAGE_BYTES


class StockImage:
    """An official MicroPython download for a Pico, checked to be one."""

    def __init__(self, path: Path, given_board: str | None) -> None:
        if given_board and boards.declaration(given_board)["PORT"] != "rp2":
            raise UserError(f"{given_board} has no drag-and-drop boot loader; use `hygro flash`")
        blocks = uf2.read_blocks(path)
        own = [block for block in blocks if block.family in _FAMILIES]
        # RP2350 files open with a block that works around a fault of its boot loader (E10).
        self._preamble = b"".join(block.raw for block in blocks if block.family not in _FAMILIES)
        self._pages = {block.address: block.page for block in own}
        program = b"".join(self._pages[address] for address in sorted(self._pages))
        version, machine = _VERSION.search(program), _MACHINE.search(program)
        if version is None or machine is None:
            raise UserError(
                f"{path} is not MicroPython for a Pico's Arm cores; "
                f"get that from {targets.download_page(given_board or 'pico')}"
            )
        self._family = own[0].family
        self.version = tuple(int(part) for part in version.groups())
        self.board = targets.choose_board(machine[1].decode(), given_board)
        targets.check_version(self.version, self.board)
        device = _BLOCK_DEVICE.search(program)
        if device is None:
            raise UserError(f"{path} does not say where its filesystem lies; use `hygro flash`")
        self._address, self._size_bytes = struct.unpack("<2I", device[1])

    def with_files(self, files: Mapping[str, bytes]) -> bytes:
        pages = dict(self._pages)
        # An RP2040 may skip erasing a sector that the file fills only in part (erratum E14).
        for sector in {address - address % filesystem.BLOCK_BYTES for address in pages}:
            for address in range(sector, sector + filesystem.BLOCK_BYTES, uf2.PAGE_BYTES):
                pages.setdefault(address, _ERASED_PAGE)
        # Empty blocks too: what an older filesystem left in one could pass for a newer directory.
        image = filesystem.pack(files, self._size_bytes)
        for offset in range(0, len(image), uf2.PAGE_BYTES):
            pages[self._address + offset] = image[offset : offset + uf2.PAGE_BYTES]
        return self._preamble + uf2.encode(pages, self._family)
