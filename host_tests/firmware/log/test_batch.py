import io
import struct
import zlib

from hypothesis import given, settings
from hypothesis import strategies as st

from instrument.log.batch import Batch
from instrument.log.decode import DAMAGED, NEWER, samples, scan
from instrument.sensing.sample import Sample


def scanned(data):
    file = io.BytesIO(data)
    return list(scan(lambda _, size: file.read(size)))


def packed(first, *values):
    batch = Batch(1, first, 60)
    for index, t in enumerate(values):
        batch.add(Sample(t, 50_000), 60 * (first + index))
    return batch.to_bytes()


def framed(version, body):
    start = b"HYG" + struct.pack("<BH", version, len(body) + 10) + body
    return start + struct.pack("<I", zlib.crc32(start))


def test_the_bytes_are_those_that_the_manual_describes():
    batch = Batch(run=7, first=300, interval_s=60, resets=2)
    batch.origin = 1_772_323_200
    batch.set_setup({"mode": "air"})
    batch.add(Sample(t=210, rh=50), 18_000)
    batch.add(Sample(t=200, rh=50), 18_060)
    bits = (
        "1 1 1"  # news: not late, and the flags as they were
        "0000000 1 001"  # shape 12, no probe or pressure: 1 + 1 + 1 + 1 + 1 + 2 + 4, and 1 more
        "1101010 1001010"  # +21 and +5, folded to 42 and 10, in width 6
        "0"  # no news
        "100001 100000"  # -1 and 0 in width 5: the usual sizes have fallen to 58 and 50
    ).replace(" ", "")
    setup = b'{"mode":"air"}'
    header = (7, 300, 2, 18_000, 18_060, 60, 2, 1_772_323_200, zlib.crc32(setup), len(setup))
    data = int(bits.ljust(48, "0"), 2).to_bytes(6)
    assert batch.to_bytes() == framed(1, struct.pack("<HIBIIHHIIH", *header) + setup + data)


values = st.none() | st.integers(-(2**40), 2**40) | st.integers(-50, 50).map(lambda n: 10 * n)
readings = st.tuples(st.integers(1, 200), values, values, values, values, st.integers(0, 2**20))


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.lists(readings, max_size=12))
def test_any_samples_come_back_exactly(rows):
    batch = Batch(1, 0, 60)
    expected, elapsed_s = [], 0
    for step_s, *fields in rows:
        elapsed_s += step_s
        batch.add(Sample(*fields), elapsed_s)
        expected.append((elapsed_s, vars(Sample(*fields))))
    [found] = scanned(batch.to_bytes())
    assert [(elapsed_s, vars(sample)) for elapsed_s, sample in samples(found)] == expected


def test_damage_to_any_byte_costs_only_its_own_batch():
    records = [packed(0, 10, 20), packed(2, 30, 40), packed(4, 50, 60)]
    for at in range(len(records[1])):
        flipped = bytearray(records[1])
        flipped[at] ^= 0x10
        for middle in (flipped, records[1][: at + 1][:-1] or b"?"):
            found = scanned(records[0] + middle + records[2])
            assert [getattr(batch, "first", batch) for batch in found] == [0, DAMAGED, 4]


def test_a_batch_is_found_wherever_it_falls_in_the_reading_window():
    for noise in range(1015, 1030):
        found = scanned(b"H" * noise + packed(5, 10))
        assert [getattr(batch, "first", batch) for batch in found] == [DAMAGED, 5]


def test_a_later_version_is_told_from_damage_and_stepped_over():
    found = scanned(framed(3, b"anything at all") + packed(5, 10))
    assert [getattr(batch, "first", batch) for batch in found] == [NEWER, 5]
