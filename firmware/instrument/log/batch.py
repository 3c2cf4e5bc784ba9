"""A batch: consecutive samples under one setup and one checksum. This half writes it."""

import json
import struct
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.sensing.sample import Sample

VERSION = 2  # which adds the place. A batch without one is written as version 1
MAGIC = b"HYG"
# Every version keeps this frame and the closing CRC-32, so that any reader can step over it.
FRAME = "<3sBH"  # magic, version, bytes in all
HEADER = "<HIBIIHHIIH"  # the attributes of `Batch` in order, as far as the length of `setup`
OVERHEAD_BYTES = 39  # frame, header and CRC

RESOLUTIONS = (10, 10, 10, 1)  # how t, rh, probe and pressure usually come rounded
FINE = 16  # in a shape, 1 << field says that it is missing; FINE << field, that it is not rounded
FIRST_USUAL = 64
EQUAL_STEPS = 4


class Batch:
    """Each value is stored as its change since the last, in about as many bits as that needs."""

    def __init__(self, run: int, first: int, interval_s: int, resets: int = 0) -> None:
        self.run = run
        self.first = first  # how many readings of the run came before this batch
        self.count = 0
        self.first_s = 0  # seconds from the start of the run to the first sample
        self.last_s = 0
        self.interval_s = interval_s
        self.resets = resets  # how often the run had resumed
        self.origin: int | None = None  # Unix seconds at the start of the run, if known
        self.tag = 0  # CRC-32 of the setup
        self.setup = b""  # the setup itself; left out where earlier batches have it
        self.place = b""  # the UTF-8 of where a single reading was saved
        self.data = bytearray()
        self._spare_bits = 0
        self._values = [0, 0, 0, 0]
        self._usual = [FIRST_USUAL] * 4  # the size of each field's recent changes
        self._flags = self._former_flags = self._shape = 0

    def set_setup(self, setup: dict) -> None:
        self.setup = json.dumps(setup, separators=(",", ":")).encode()
        self.tag = crc32(self.setup)

    def add(self, sample: "Sample", elapsed_s: int) -> None:
        if not self.count:
            self.first_s = elapsed_s
        late_s = elapsed_s - self.last_s - self.interval_s if self.count else 0
        values = (sample.t, sample.rh, sample.probe, sample.pressure)
        shape = self._shape & -FINE  # what was fine stays so
        for field in range(4):
            value = values[field]
            if value is None:
                shape |= 1 << field
            elif value % RESOLUTIONS[field]:
                shape |= FINE << field
        if late_s or sample.flags != self._flags or shape != self._shape:
            self._put_bits(1, 1)
            # Flags mostly go back and forth between two values.
            flags_code = 0 if sample.flags == self._former_flags else sample.flags + 1
            for number in (_fold(late_s), flags_code, shape):
                self._put(number, 0)
            self._former_flags, self._flags, self._shape = self._flags, sample.flags, shape
        else:
            self._put_bits(0, 1)
        for field in range(4):
            value = values[field]
            if value is not None:
                unit = 1 if shape & FINE << field else RESOLUTIONS[field]
                number = _fold((value - self._values[field]) // unit)
                self._put(number, self._usual[field])
                self._usual[field] = next_usual(self._usual[field], number)
                self._values[field] = value
        # These go last, so that the batch can be saved wherever Ctrl-C strikes.
        self.last_s, self.count = elapsed_s, self.count + 1

    def size(self) -> int:
        place_bytes = len(self.place) + 1 if self.place else 0
        return OVERHEAD_BYTES + len(self.setup) + place_bytes + len(self.data)

    def to_bytes(self) -> bytes:
        version = VERSION if self.place else 1
        record = struct.pack(FRAME, MAGIC, version, self.size()) + struct.pack(
            HEADER,
            self.run,
            self.first,
            self.count,
            self.first_s,
            self.last_s,
            self.interval_s,
            self.resets,
            self.origin or 0,
            self.tag,
            len(self.setup),
        )
        place = bytes((len(self.place),)) + self.place if self.place else b""
        record += self.setup + place + self.data
        return record + struct.pack("<I", crc32(record))

    def _put(self, number: int, usual: int) -> None:
        """Rice's code for numbers near the usual size, growing only slowly for larger ones."""
        width = width_for(usual)
        zeros = 0
        while number >> width:
            number -= 1 << width
            zeros += 1
            if zeros > EQUAL_STEPS:
                width += 1
        self._put_bits(1 << width | number, zeros + 1 + width)

    def _put_bits(self, number: int, width: int) -> None:
        """Highest bit first."""
        while width:
            if not self._spare_bits:
                self.data.append(0)
                self._spare_bits = 8
            taken = min(width, self._spare_bits)
            width -= taken
            self._spare_bits -= taken
            self.data[-1] |= (number >> width & (1 << taken) - 1) << self._spare_bits


def width_for(usual: int) -> int:
    width = 0
    while usual >> (width + 1):
        width += 1
    return width


def next_usual(usual: int, number: int) -> int:
    """A running mean, which one large number cannot carry far."""
    return (3 * usual + min(number, 4 * usual + 8)) >> 2


def _fold(signed: int) -> int:
    """0, -1, 1, -2, ... become 0, 1, 2, 3, ..."""
    return 2 * signed if signed >= 0 else -2 * signed - 1
