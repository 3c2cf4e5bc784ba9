"""Answers one line from the host. Loaded on demand. A refusal is a ValueError."""

import json

from drivers.civil import civil_from_unix, unix_from_civil
from instrument import VERSION
from instrument.link.session import LONGEST_LINE, PROTOCOL
from instrument.modules import forget, load
from instrument.ticks import after

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.link.session import Session

USAGE = (
    "help",
    "info",
    "read",
    "stream on|off|SECONDS",
    "get [KEY]",
    "set KEY VALUE",
    "time [YYYY-MM-DDTHH:MM:SS]",
    "log [start|stop|spot|list [FROM]|read RUN SEGMENT|open OFFSET|erase RUN|all]",
    "calibration [restore JSON|reset]",
    "selftest",
    "crash [clear]",
)
_LONGEST_STREAM_S = 86_400
_NUMBER_DIGITS = 9  # keeps it a small integer


def answer(session: "Session", line: bytes | None) -> None:
    """Send exactly one reply. None stands for lines that came faster than they were answered."""
    instrument = session.instrument
    start = "{"
    try:
        words = _words(line)
        if len(words) > 1 and is_number(words[0]):
            start += '"id":%d,' % int(words.pop(0))
        if words in (["read"], ["log", "spot"]) and session.awaited is None:
            session.await_reading(line)  # the last reading may be an hour old
            return
        if words == ["read"]:
            reading = instrument.reading.json(instrument.clock.text())
            session.send(start + '"ok":true,"reading":' + reading + "}")
            return
        fields = _run(session, words[0], words[1:])
        start += '"ok":true'
    except (ValueError, OSError) as error:
        reason = "the flash is full or faulty" if isinstance(error, OSError) else str(error)
        fields = {"error": reason}
        start += '"ok":false'
    rest = json.dumps(fields, separators=(",", ":"))[1:]
    session.send(start + ("," if fields else "") + rest)


def is_number(word: str) -> bool:
    return word.isdigit() and len(word) <= _NUMBER_DIGITS


def _words(line: bytes | None) -> list[str]:
    if line is None:
        raise ValueError("commands were dropped; wait for each reply before sending more")
    if len(line) > LONGEST_LINE:
        raise ValueError("the line is longer than %d bytes" % LONGEST_LINE)
    line = line.replace(b"\t", b" ")
    if min(line) < 32 or max(line) > 126:
        raise ValueError("the line is not plain text")
    return line.decode().split() or ["help"]


def _run(session: "Session", name: str, words: list[str]) -> dict:
    fields = None
    if name == "log":
        fields = load("instrument.link.log_commands").run(session.instrument, words)
    elif name in _COMMANDS:
        fields = _COMMANDS[name](session, words)
    if fields is not None:
        return fields
    for usage in USAGE:
        if usage.split()[0] == name:
            raise ValueError("usage: " + usage)
    raise ValueError("unknown command; try help")


# Each command returns the fields of its reply, or None if the words make no sense to it.


def _help(session: "Session", words: list[str]) -> dict | None:
    return {"commands": USAGE}


def _info(session: "Session", words: list[str]) -> dict | None:
    if words:
        return None
    sensors = session.instrument.sensors
    return {
        "protocol": PROTOCOL,
        "version": VERSION,
        "board": session.instrument.board.name,
        "humidity_chip": sensors.humidity_chip,
        "probe_chip": sensors.probe_chip,
        "pressure_chip": sensors.pressure_chip,
        "serial": sensors.serial_number,
        "battery_pct": session.instrument.battery.percent,
        "setup": session.instrument.setup,
    }


def _stream(session: "Session", words: list[str]) -> dict | None:
    if words in (["on"], ["off"]):
        session.stream, session.stream_ends_ms = words == ["on"], None
    elif len(words) == 1 and is_number(words[0]) and int(words[0]) <= _LONGEST_STREAM_S:
        # A stream that lapses does not keep the board awake after its cable is pulled.
        session.stream = True
        session.stream_ends_ms = after(session.instrument.board.ticks_ms(), int(words[0]) * 1000)
    else:
        return None
    return {}


def _get(session: "Session", words: list[str]) -> dict | None:
    values = session.instrument.settings.as_dict()
    for key in words:
        if key not in values:
            raise ValueError("there is no setting called " + key)
    return {"settings": {key: values[key] for key in words} if words else values}


def _set(session: "Session", words: list[str]) -> dict | None:
    if len(words) != 2:
        return None
    settings, key = session.instrument.settings, words[0]
    settings.set(key, settings.parse(key, words[1]))
    if key == "stream":
        session.stream = session.stream_ends_ms = None
    if not settings.flush():
        raise ValueError(key + " is changed but not saved: the flash is full or faulty")
    return {"settings": {key: settings[key]}}


def _time(session: "Session", words: list[str]) -> dict | None:
    if words:
        text = "T".join(words)
        parts = (text[:4], text[5:7], text[8:10], text[11:13], text[14:16], text[17:])
        if len(text) != 19 or not "".join(parts).isdigit() or "%s-%s-%sT%s:%s:%s" % parts != text:
            return None
        civil = tuple(int(part, 10) for part in parts)
        unix_s = unix_from_civil(*civil)
        if civil_from_unix(unix_s) != civil:
            raise ValueError("there is no such time as " + text)
        session.instrument.clock.set(unix_s)
    return {"time": session.instrument.clock.text(), "source": session.instrument.clock.source}


def _calibration(session: "Session", words: list[str]) -> dict | None:
    calibration = session.instrument.calibration
    if words == ["reset"]:
        calibration.reset()
    elif len(words) > 1 and words[0] == "restore":
        given = json.loads(" ".join(words[1:]))
        if not isinstance(given, dict):
            return None
        records = dict(calibration.records)  # other sensors keep theirs
        records.update(given)
        calibration.restore(records)
    elif words:
        return None
    return {"calibration": calibration.records}


def _selftest(session: "Session", words: list[str]) -> dict | None:
    if words:
        return None
    results = load("instrument.sensing.selftest").check(session.instrument)
    forget("instrument.sensing.selftest")
    return {"selftest": results}


def _crash(session: "Session", words: list[str]) -> dict | None:
    crash = load("instrument.storage.crash")
    forget("instrument.storage.crash")
    if words == ["clear"]:
        crash.clear(session.instrument.flash)
    elif words:
        return None
    return {"crash": crash.read(session.instrument.flash)}


_COMMANDS = {
    "help": _help,
    "info": _info,
    "stream": _stream,
    "get": _get,
    "set": _set,
    "time": _time,
    "calibration": _calibration,
    "selftest": _selftest,
    "crash": _crash,
}
