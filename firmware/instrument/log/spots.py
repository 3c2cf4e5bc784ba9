"""Spot readings: batches of one, which share the segments of one run."""

from instrument.log import FULL, segments
from instrument.log.batch import Batch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.sensing.sample import Sample
    from instrument.storage.flash import Flash


def save(
    flash: "Flash",
    make_room: "Callable[[], bool]",
    sample: "Sample",
    setup: dict,
    place: str,
    time: int | None,
) -> None:
    """Raises ValueError, in words for the user, or OSError."""
    name = segments.name(segments.SPOTS, segments.last(flash, segments.SPOTS))
    earlier = segments.ending(flash, name)
    if not make_room():
        raise ValueError(FULL)
    batch = Batch(segments.SPOTS, earlier[-1].first + 1 if earlier else 0, 0)
    batch.origin, batch.place = time, place.encode()
    batch.set_setup(setup)
    stored = [other.tag for other in earlier] == [batch.tag] * segments.SETUP_COPIES
    if stored and flash.size(name) < segments.FULL_BYTES:
        batch.setup = b""
    batch.add(sample, 0)
    segments.append(flash, segments.SPOTS, batch.to_bytes())
