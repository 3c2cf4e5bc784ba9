"""A batch: consecutive samples under one setup and one checksum. This half writes it."""

import json
import struct
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.sample import Sample

VERSION = 1
MAGIC = b"HYG"
# Every version keeps this frame and the closing CRC-32, so that any reader can step over it.
FRAME = "<3sBH"  # magic, version, bytes in all
HEADER = "<HIBIHHIIH"  # run, first, count, elapsed_s, interval_s, resets, origin, tag, setup bytes
OVERHEAD_BYTES = 35  # frame, header and CRC

# The codes that are not differences.
NEW_FLAGS = 0
NEW_STEP = 1
MISSING = 2
FIRST_DIFFERENCE = 3
RESOLUTIONS = (10, 10, 10, 1)  # how t, rh, probe and pressure usually come rounded


class Batch:
    def __init__(self, run: int, first: int, interval_s: int, resets: int = 0) -> None:
        self.run = run
        self.first = first  # how many readings of the run came before this batch
        self.count = 0
        self.elapsed_s = 0  # from the start of the run to the first sample
        self.interval_s = interval_s
        self.resets = resets  # how often the run had resumed
        self.origin: int | None = None  # Unix seconds at which elapsed_s was 0, if known
        self.tag = 0  # CRC-32 of the setup
        self.setup = b""  # the setup itself; left out where earlier batches have it
        self.data = b""
        self._values = [0, 0, 0, 0]
        self._flags = 0
        self._last_s = 0

    def set_setup(self, setup: dict) -> None:
        self.setup = json.dumps(setup, separators=(",", ":")).encode()
        self.tag = crc32(self.setup)

    def add(self, sample: "Sample", elapsed_s: int) -> None:
        codes = bytearray()
        if not self.count:
            self.elapsed_s = elapsed_s
        elif elapsed_s - self._last_s != self.interval_s:
            codes.append(NEW_STEP)
            _put(codes, elapsed_s - self._last_s)
        if sample.flags != self._flags:
            codes.append(NEW_FLAGS)
            _put(codes, sample.flags)
        self._last_s, self._flags = elapsed_s, sample.flags
        for field, value in enumerate((sample.t, sample.rh, sample.probe, sample.pressure)):
            if value is None:
                codes.append(MISSING)
                continue
            change = value - self._values[field]
            self._values[field] = value
            fine = 1 if change % RESOLUTIONS[field] else 0
            if not fine:
                change //= RESOLUTIONS[field]
            _put(codes, FIRST_DIFFERENCE + 4 * abs(change) + (2 if change < 0 else 0) + fine)
        # The count goes last, so that the batch can be saved wherever Ctrl-C strikes.
        self.data += bytes(codes)
        self.count += 1

    def size(self) -> int:
        return OVERHEAD_BYTES + len(self.setup) + len(self.data)

    def to_bytes(self) -> bytes:
        record = struct.pack(FRAME, MAGIC, VERSION, self.size()) + struct.pack(
            HEADER,
            self.run,
            self.first,
            self.count,
            self.elapsed_s,
            self.interval_s,
            self.resets,
            self.origin or 0,
            self.tag,
            len(self.setup),
        )
        record += self.setup + self.data
        return record + struct.pack("<I", crc32(record))


def _put(codes: bytearray, number: int) -> None:
    """Seven bits a byte, lowest first; the top bit says that more follow."""
    while number > 127:
        codes.append(number & 127 | 128)
        number >>= 7
    codes.append(number)
