"""The self-test's finding on the probe. {NAME} stands for the pin of that signal."""

from drivers.thermocouple import resting_level, transfer
from instrument.sensing import sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.sensing.sensors import Sensors
    from instrument.storage.settings import Settings

_AMPLIFIER_WIRES = "3V3, GND, SCK to {SCK}, SDO to {MISO}, SDI to {MOSI}, CS to {CS}"
_DS18B20_WIRES = "3V3, GND, and DQ to {CS} with 4.7k to 3V3"
_ADVICE = {
    sample.PROBE_OPEN: "The thermocouple is open. Tighten its screws, or look for a broken wire.",
    sample.PROBE_SHORTED: "The thermocouple touches GND or a supply. Insulate its tip and wires.",
    sample.PROBE_RANGE: "Out of the amplifier's range. Check the probe's type and its polarity.",
}
_ADVICE_FOR_ONE_CHIP = {
    ("max31856", sample.PROBE_SHORTED): (
        "An input is above 3V3 or below GND: the thermocouple is loose, or touches something live."
    ),
    ("ds18b20", sample.PROBE_RANGE): "Beyond the DS18B20's -55 to 125 °C, or it lacks its 3V3.",
}


def diagnose_probe(
    board: "Board", settings: "Settings", sensors: "Sensors", flags: int
) -> tuple[str, str]:
    """A status and advice."""
    found, chosen = sensors.probe_chip, sensors.probe.chosen_chip()
    if found:
        for flag, advice in _ADVICE.items():
            if flags & flag:
                return "fault", _ADVICE_FOR_ONE_CHIP.get((found, flag), advice)
        return "ok", found + "."
    if chosen == "none":
        return "absent", "Amplifier is set to none in Settings."
    advice = _amplifier_fault(board, chosen) or _ds18b20_fault(board)
    if advice:
        return "fault", advice
    if chosen == "ds18b20":
        return "fault", "No DS18B20 answers. It needs %s." % _DS18B20_WIRES
    if settings["probe_chip"] != "auto":  # naming the chip says that one is fitted
        return "fault", "No amplifier answers. It needs %s." % _AMPLIFIER_WIRES
    return "absent", "An amplifier needs %s. A DS18B20: %s." % (_AMPLIFIER_WIRES, _DS18B20_WIRES)


def _amplifier_fault(board: "Board", chosen: str) -> str | None:
    level = resting_level(board.spi, board.chip_select)
    if level == 1:
        return None
    sender = _read_only_amplifier(board) if level is None else None
    if sender and sender != chosen:
        return "It answers as a %s, not a %s. Set Amplifier in Settings." % (sender, chosen)
    if chosen == "max6675":
        return "The max6675 is dead or another chip, or its probe is below 0 °C."
    if level == 0:
        return "SDO ({MISO}) stays low: the amplifier is dead or has no 3V3."
    return "It answers, but not as a %s. Set Amplifier in Settings; check SDI ({MOSI})." % chosen


def _read_only_amplifier(board: "Board") -> str | None:
    """The one that must have sent the next frame, if only one can have."""
    from drivers import frames

    frame = bytearray(4)
    board.spi.init(polarity=0, phase=0)
    transfer(board.spi, board.chip_select, b"", frame)
    if frames.could_be_either(frame):
        return None
    if frames.could_be_max6675(frame):
        return "max6675"
    return "max31855" if frames.could_be_max31855(frame) else None


def _ds18b20_fault(board: "Board") -> str | None:
    if board.open_one_wire() is None:
        return None
    if not board.chip_select.value():
        return "DQ ({CS}) is held low. Look for a short to GND, or exchanged wires."
    return "Its answer is damaged or not a DS18B20's. Fit just one, with %s." % _DS18B20_WIRES
