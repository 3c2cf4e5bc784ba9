"""Answers one line from the host. A refusal is a ValueError."""

import json

from drivers import const
from drivers.civil import civil_from_unix, unix_from_civil
from instrument import VERSION
from instrument.link.session import LONGEST_LINE, LONGEST_LIST_LINE, PROTOCOL, is_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from boards.board import Board
    from instrument.link.radios import Radios
    from instrument.link.session import Session
    from instrument.log.recorder import Recorder
    from instrument.measure.calibration import Calibration
    from instrument.measure.meter import Meter
    from instrument.sensing.battery import Battery
    from instrument.sensing.clock import Clock
    from instrument.sensing.sensors import Sensors
    from instrument.storage.flash import Flash
    from instrument.storage.settings import Settings

USAGE = (
    "help",
    "info",
    "read",
    "sample",
    "reference",
    "stream on|off|SECONDS",
    "get [KEY]",
    "set KEY VALUE",
    "time [YYYY-MM-DDTHH:MM:SS]",
    "log [start|stop|spot [N]|list [FROM]|read RUN SEGMENT|open OFFSET|erase RUN|all]",
    "places [set JSON]",
    "calibration [restore JSON|reset]",
    "selftest",
    "crash [clear]",
    "radio",
    "network [set KEY [VALUE]|ca begin|add BASE64|end|reset]",
)
_LONGEST_STREAM_S = const(86_400)


def table(
    session: "Session",
    board: "Board",
    flash: "Flash",
    settings: "Settings",
    clock: "Clock",
    sensors: "Sensors",
    battery: "Battery",
    calibration: "Calibration",
    meter: "Meter",
    recorder: "Recorder",
    self_test: "Callable[[], list]",
    radios: "Radios | None",
) -> dict[str, tuple]:
    """Each command's function, and the parts that it is handed after its words."""
    return {
        "help": (_help,),
        "info": (_info, board, sensors, battery, meter),
        "reference": (_reference, meter),
        "sample": (_sample, clock, battery, meter),
        "stream": (_stream, session),
        "get": (_get, settings),
        "set": (_set, settings, session, board),
        "time": (_time, clock),
        "log": (_log, board, recorder, meter),
        "places": (_places, flash, settings),
        "calibration": (_calibration, calibration),
        "selftest": (_selftest, self_test),
        "crash": (_crash, flash),
        "radio": (_radio, radios),
        "network": (_network, flash, radios),
    }


def answer(session: "Session", line: bytes | None, commands: dict[str, tuple]) -> None:
    """Send exactly one reply. None stands for lines that came faster than they were answered."""
    start = "{"
    try:
        if line is None:
            raise ValueError("commands were dropped; wait for each reply before sending more")
        numbered = line.split(None, 1)
        command = line
        if len(numbered) > 1 and numbered[0].isdigit() and is_number(numbered[0].decode()):
            start += '"id":%d,' % int(numbered[0])
            command = numbered[1]
        words = _words(command, len(line))
        refusal = session.guard and session.guard.refusal(words)
        if refusal:
            _reply(session, start + '"ok":false', refusal)
            return
        wants_fresh = words in (["read"], ["sample"], ["reference"]) or words[:2] == ["log", "spot"]
        if wants_fresh and session.awaited is None:
            session.await_reading(line)  # the last reading may be an hour old
            return
        if words == ["read"]:
            session.send(start + '"ok":true,"reading":' + session.reading_json() + "}")
            return
        fields = _run(commands, words[0], words[1:])
        start += '"ok":true'
    except (ValueError, OSError) as error:
        reason = "the flash is full or faulty" if isinstance(error, OSError) else str(error)
        fields = {"error": reason}
        start += '"ok":false'
    _reply(session, start, fields)


def _reply(session: "Session", start: str, fields: dict) -> None:
    rest = json.dumps(fields, separators=(",", ":"))[1:]
    session.send(start + ("," if fields else "") + rest)


def _words(command: bytes, line_bytes: int) -> list[str]:
    """The names after `places set` are one word: the rest of the line, in UTF-8."""
    command = command.replace(b"\t", b" ")
    has_names = command.split(None, 2)[:2] == [b"places", b"set"]
    longest = LONGEST_LIST_LINE if has_names else LONGEST_LINE
    if line_bytes > longest:
        raise ValueError("the line is longer than %d bytes" % longest)
    if min(command) < 32 or (max(command) > 126 and not has_names):
        raise ValueError("the line is not plain text")
    try:
        return command.decode().strip().split(None, 2 if has_names else -1) or ["help"]
    except UnicodeError:
        raise ValueError("the names are not in UTF-8")


def _run(commands: dict[str, tuple], name: str, words: list[str]) -> dict:
    if name in commands:
        fields = commands[name][0](words, *commands[name][1:])
        if fields is not None:
            return fields
    for usage in USAGE:
        if usage.split()[0] == name:
            raise ValueError("usage: " + usage)
    raise ValueError("unknown command; try help")


# Each command returns the fields of its reply, or None if the words make no sense to it.


def _help(words: list[str]) -> dict | None:
    return {"commands": USAGE}


def _info(
    words: list[str], board: "Board", sensors: "Sensors", battery: "Battery", meter: "Meter"
) -> dict | None:
    if words:
        return None
    return {
        "protocol": PROTOCOL,
        "version": VERSION,
        "board": board.name,
        "humidity_chip": sensors.humidity_chip,
        "probe_chip": sensors.probe_chip,
        "pressure_chip": sensors.pressure_chip,
        "serial": sensors.serial_number,
        "battery_pct": battery.percent,
        "setup": meter.setup,
    }


def _sample(words: list[str], clock: "Clock", battery: "Battery", meter: "Meter") -> dict | None:
    """All that decides a reading, so that the other end can work out every quantity and its ±."""
    if words:
        return None
    sample = meter.sample
    return {
        "time": clock.text(),
        "sample": (sample.t, sample.rh, sample.probe, sample.pressure, sample.flags),
        "setup": meter.setup,
        "battery_pct": battery.percent,
    }


def _reference(words: list[str], meter: "Meter") -> dict | None:
    if words:
        return None
    meter.keep_reference()
    kept = {key: meter.reading.value(key) for key in ("t_c", "rh_pct", "pressure_pa")}
    return {"reference": kept, "steady": "steady" in meter.reading.flags}


def _stream(words: list[str], session: "Session") -> dict | None:
    if words in (["on"], ["off"]):
        session.set_stream(words == ["on"])
    elif len(words) == 1 and is_number(words[0]) and int(words[0]) <= _LONGEST_STREAM_S:
        # A stream that lapses does not keep the board awake after its cable is pulled.
        session.set_stream(True, int(words[0]))
    else:
        return None
    return {}


def _get(words: list[str], settings: "Settings") -> dict | None:
    values = settings.as_dict()
    for key in words:
        if key not in values:
            raise ValueError("there is no setting called " + key)
    return {"settings": {key: values[key] for key in words} if words else values}


def _set(words: list[str], settings: "Settings", session: "Session", board: "Board") -> dict | None:
    if len(words) != 2:
        return None
    key = words[0]
    value = settings.parse(key, words[1])
    if key in ("bluetooth", "mqtt") and value != "off":
        try:
            board.open_radio()
        except ImportError:
            raise ValueError("this board has no radio; a Pico W or an ESP32 has one")
    settings.set(key, value)
    if key == "stream":
        session.set_stream(None)
    if not settings.flush():
        raise ValueError(key + " is changed but not saved: the flash is full or faulty")
    return {"settings": {key: settings[key]}}


def _time(words: list[str], clock: "Clock") -> dict | None:
    if words:
        text = "T".join(words)
        parts = (text[:4], text[5:7], text[8:10], text[11:13], text[14:16], text[17:])
        if len(text) != 19 or not "".join(parts).isdigit() or "%s-%s-%sT%s:%s:%s" % parts != text:
            return None
        civil = tuple(int(part, 10) for part in parts)
        unix_s = unix_from_civil(*civil)
        if civil_from_unix(unix_s) != civil:
            raise ValueError("there is no such time as " + text)
        clock.set(unix_s)
    return {"time": clock.text(), "source": clock.source}


def _log(words: list[str], board: "Board", recorder: "Recorder", meter: "Meter") -> dict | None:
    from instrument.link import log_commands

    return log_commands.run(words, board, recorder, meter)


def _places(words: list[str], flash: "Flash", settings: "Settings") -> dict | None:
    from instrument.link import place_commands

    return place_commands.run(words, flash, settings)


def _calibration(words: list[str], calibration: "Calibration") -> dict | None:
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


def _selftest(words: list[str], self_test: "Callable[[], list]") -> dict | None:
    return None if words else {"selftest": self_test()}


def _crash(words: list[str], flash: "Flash") -> dict | None:
    from instrument.storage import crash

    if words == ["clear"]:
        crash.clear(flash)
    elif words:
        return None
    return {"crash": crash.read(flash)}


def _radio(words: list[str], radios: "Radios | None") -> dict | None:
    fields = {
        "bluetooth": {"state": "off", "address": None},
        "mqtt": {"state": "off", "address": None, "topic": None},
    }
    for key in fields:
        fields[key].update(radios.status(key) if radios else {})
    return None if words else fields


def _network(words: list[str], flash: "Flash", radios: "Radios | None") -> dict | None:
    from instrument.link import network_command

    return network_command.run(words, flash, radios)
