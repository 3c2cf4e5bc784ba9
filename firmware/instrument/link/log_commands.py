"""The `log` command. The host asks for a download piece by piece, so none can stall the log."""

from binascii import b2a_base64, crc32

from drivers import const
from instrument.link.session import is_number
from instrument.log import OPEN, segments
from instrument.sensing.clock import time_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.log.recorder import Recorder
    from instrument.measure.meter import Meter
    from instrument.storage.flash import Flash

_PIECE_BYTES = const(768)
_RUNS_A_REPLY = const(4)


def run(words: list[str], board: "Board", recorder: "Recorder", meter: "Meter") -> dict | None:
    """The fields of the reply, or None if the words make no sense."""
    action, given = words[0] if words else None, words[1:]
    if action == "read":
        return _read(recorder.flash, given)
    if action == "list":
        return _list(given, board, recorder)
    if action == "erase":
        return _erase(given, board, recorder)
    if words == ["start"]:
        _check(recorder.start(board.ticks_ms()))
    elif words == ["stop"]:
        _check(recorder.stop())
    elif words == ["spot"]:
        _check(recorder.spot(meter.sample, meter.setup))
    elif action == "spot" and len(given) == 1 and is_number(given[0]):
        _spot_at(int(given[0]), recorder, meter)
    elif words:
        return None
    return {
        "running": recorder.running,
        "run": recorder.run_number or None,
        "count": recorder.count,
        "seconds_left": recorder.seconds_left(),
    }


def _spot_at(number: int, recorder: "Recorder", meter: "Meter") -> None:
    from instrument.log import places

    names = places.load(recorder.flash)
    if not 1 <= number <= len(names):
        raise ValueError(f"there is no place {number}; give 1 to {len(names)}")
    _check(recorder.spot(meter.sample, meter.setup, names[number - 1]))


def _list(words: list[str], board: "Board", recorder: "Recorder") -> dict | None:
    from instrument.log import runs

    if len(words) > 1 or not all(is_number(word) for word in words):
        return None
    flash = recorder.flash
    recorder.flush()
    lowest = int(words[0]) if words else 0
    numbers = [number for number in runs.numbers(flash) if number >= lowest]
    described = []
    for number in numbers[:_RUNS_A_REPLY]:
        board.feed_watchdog()
        found = runs.Run(flash, number)
        described.append(
            {
                "run": number,
                "start": time_text(found.start),
                "count": found.count,
                "interval_s": found.interval_s or None,
                "mode": found.mode,
                "running": recorder.running and number == recorder.run_number,
                "segments": found.segments and [found.segments[0], found.segments[-1]],
                "open": OPEN in found.names,
                "bytes": sum(flash.size(name) for name in found.names),
            }
        )
    following = numbers[_RUNS_A_REPLY] if len(numbers) > _RUNS_A_REPLY else None
    return {"runs": described, "next": following}


def _read(flash: "Flash", words: list[str]) -> dict | None:
    if len(words) != 3 or not (is_number(words[0]) and is_number(words[2])):
        return None
    if words[1] == "open":
        name = OPEN
    elif is_number(words[1]):
        name = segments.name(int(words[0]), int(words[1]))
    else:
        return None
    offset, size = int(words[2]), flash.size(name)
    data = flash.read(name, offset, _PIECE_BYTES) if offset < size else b""
    return {"size": size, "crc": crc32(data), "data": b2a_base64(data).decode().strip()}


def _erase(words: list[str], board: "Board", recorder: "Recorder") -> dict | None:
    from instrument.log import runs

    flash = recorder.flash
    numbers = runs.numbers(flash)
    if words == ["all"]:
        if recorder.running:
            raise ValueError("Stop the run before deleting it.")
        flash.remove(OPEN)  # even if it is unreadable, or from newer firmware
    elif len(words) != 1 or not is_number(words[0]):
        return None
    elif int(words[0]) in numbers:
        numbers = [int(words[0])]
    else:
        raise ValueError("there is no run " + words[0])
    for number in numbers:
        board.feed_watchdog()  # a full flash takes longer than it waits
        _check(runs.delete(flash, recorder, number))
    return {"erased": len(numbers)}


def _check(refusal: str | None) -> None:
    if refusal:
        raise ValueError(refusal)
