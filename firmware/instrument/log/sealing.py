"""Going from one batch to the next, and the room that is left for more. Loaded on demand."""

import json
from binascii import crc32

from instrument.log import segments
from instrument.log.batch import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.log.recorder import Recorder
    from instrument.log.writer import Writer
    from instrument.storage.flash import Flash

# A setup is stored with two batches of each segment, so that damage to one costs no other.
SETUP_COPIES = 2
_USUAL_READING_BYTES = 5


def seal(flash: "Flash", writer: "Writer") -> None:
    # Committed first, so that the open file alone always tells where the run has got to.
    writer.commit()
    batch = writer.batch
    if batch.count and segments.append(flash, batch.run, batch.to_bytes()):
        writer.setup_copies = 0


def begin_batch(recorder: "Recorder", writer: "Writer", setup: dict) -> bool:
    """Seal the writer's batch and give it an empty one. False if there is no room for that."""
    last = writer.batch
    if writer.is_full() and not last.setup:
        writer.density = (last.size(), last.count)
    seal(recorder.flash, writer)
    if not make_room(recorder):
        return False
    batch = Batch(last.run, last.first + last.count, last.interval_s, writer.resets)
    set_setup(batch, setup)
    if batch.tag != last.tag:
        writer.setup_copies = 0
    if writer.setup_copies < SETUP_COPIES:
        writer.setup_copies += 1
    else:
        batch.setup = b""
    origin = recorder.clock.origin
    batch.origin = None if origin is None else origin + writer.start_s
    writer.batch, writer.setup, writer.clock_origin = batch, setup, origin
    return True


def set_setup(batch: Batch, setup: dict) -> None:
    batch.setup = json.dumps(setup, separators=(",", ":")).encode()
    batch.tag = crc32(batch.setup)


def make_room(recorder: "Recorder") -> bool:
    """Whether the log may grow. Spot readings and the segment being added to are never removed."""
    flash = recorder.flash
    if recorder.settings["log_when_full"] == "overwrite" and not segments.room_bytes(flash):
        files = sorted(found for found in segments.listing(flash) if found[0] != segments.SPOTS)
        if files and recorder.running and files[-1][0] == recorder.run_number:
            files.pop()
        while files and not segments.room_bytes(flash):
            flash.remove(segments.name(*files.pop(0)))
    return segments.room_bytes(flash) > 0


def seconds_left(recorder: "Recorder") -> int:
    try:
        room = segments.room_bytes(recorder.flash)
    except OSError:
        return 0
    if recorder.writer is None:
        return room // _USUAL_READING_BYTES * recorder.settings["log_interval_s"]
    size, count = recorder.writer.density or (_USUAL_READING_BYTES, 1)
    return room * count // size * recorder.interval_s
