"""The files that hold sealed batches, and the room they may take."""

from drivers import const
from instrument.log.batch import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from instrument.storage.flash import Flash

SPOTS = 0  # the run that holds the spot readings

# Left free for settings, calibration and a crash record. MicroPython counts each folder's two
# blocks twice, so about 14 more are: they spread the wear and make room for an upgrade.
_RESERVE_BYTES = const(8 * 4096)
# A segment this long takes no more. With the batch that got it there, it fits eight blocks.
FULL_BYTES = 32_200
# A setup is stored with two batches of each segment, so that damage to one costs no other.
SETUP_COPIES = 2
_ENDING_BYTES = const(4096)  # enough of a segment's end to hold its last two batches
_NEWER = "The log is from newer firmware. Upgrade, or erase the log."


def name(run: int, segment: int) -> str:
    return "log/%04d-%04d.hyg" % (run, segment)


def listing(flash: "Flash") -> "Iterator[tuple[int, int]]":
    """The run and segment number of each file, in no order."""
    for found in flash.names("log"):
        run, _, segment = found[:-4].partition("-")
        if run.isdigit() and segment.isdigit() and name(int(run), int(segment))[4:] == found:
            yield int(run), int(segment)


def last(flash: "Flash", run: int) -> int:
    """The number of a run's last segment, or 0 if it has none."""
    return max((found[1] for found in listing(flash) if found[0] == run), default=0)


def room_bytes(flash: "Flash") -> int:
    return max(0, flash.free_bytes() - _RESERVE_BYTES)


def make_room(flash: "Flash", overwrite: bool, running: int | None) -> bool:
    """Whether the log may grow. Spot readings and the running run's last segment always stay."""
    if overwrite and not room_bytes(flash):
        files = sorted(found for found in listing(flash) if found[0] != SPOTS)
        if files and files[-1][0] == running:
            files.pop()
        while files and not room_bytes(flash):
            flash.remove(name(*files.pop(0)))
    return room_bytes(flash) > 0


def ending(flash: "Flash", file_name: str) -> list[Batch]:
    """A file's last batches. ValueError, in words for the user, if they are of a later version."""
    from instrument.log.decode import NEWER, scan_file

    batches = []
    for batch in scan_file(flash, file_name, max(0, flash.size(file_name) - _ENDING_BYTES)):
        if isinstance(batch, Batch):
            batches = batches[1 - SETUP_COPIES :] + [batch]
        elif batch == NEWER:
            raise ValueError(_NEWER)
    return batches


def append(flash: "Flash", run: int, record: bytes) -> bool:
    """Add a batch to a run. True if the next one will begin a new segment."""
    segment = last(flash, run)
    size = flash.size(name(run, segment))
    # After a reset, the open batch may be sealed already. Its CRC tells.
    if size >= len(record) and flash.read(name(run, segment), size - 4) == record[-4:]:
        return size >= FULL_BYTES
    if not segment or size >= FULL_BYTES:
        segment, size = segment + 1, 0
    flash.append(name(run, segment), record)
    return size + len(record) >= FULL_BYTES
