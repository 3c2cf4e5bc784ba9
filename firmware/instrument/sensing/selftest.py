"""Which part is wrong, and which wire to look at. For the self-test screen and `hygro doctor`."""

from drivers.ds3231 import DS3231
from drivers.thermocouple import resting_level
from instrument.sensing import sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from instrument.sensing.battery import Battery
    from instrument.sensing.sensors import Sensors
    from instrument.storage.flash import Flash
    from instrument.storage.settings import Settings

    Finding = tuple[str, str]  # a status and advice

_OK = "ok"
_ABSENT = "absent"  # an optional part that is not fitted
_FAULT = "fault"

_BUTTONS = ("UP", "DOWN", "OK", "BACK")
_FULL_BYTES = 3 * 4096

# {NAME} stands for the pin that the board gives that signal.
_BUS_ADVICE = {
    "SDA low": "SDA ({SDA}) is held low. Look for a short to GND, or a module without 3V3.",
    "SCL low": "SCL ({SCL}) is held low. Look for a short to GND, or a module without 3V3.",
    "both low": "SDA ({SDA}) and SCL ({SCL}) are held low. Look for a module without 3V3.",
    "joined": "SDA ({SDA}) and SCL ({SCL}) touch each other.",
    "swapped": "SDA and SCL are swapped. SDA goes to {SDA} and SCL to {SCL}.",
    "SDA floats": "No pull-up on SDA: its wire does not reach {SDA}.",
    "SCL floats": "No pull-up on SCL: its wire does not reach {SCL}.",
    "both float": "No pull-ups. Check 3V3, GND, SDA ({SDA}) and SCL ({SCL}), or add 4.7k to 3V3.",
}
_I2C_WIRES = "3V3, GND, SDA to {SDA} and SCL to {SCL}"
_SPI_WIRES = "3V3, GND, SCK to {SCK}, SDO to {MISO}, SDI to {MOSI}, CS to {CS}"
_PROBE_ADVICE = {
    sample.PROBE_OPEN: "The thermocouple is open. Tighten its screws, or look for a broken wire.",
    sample.PROBE_SHORTED: "The thermocouple touches GND or a supply. Insulate its tip and wires.",
    sample.PROBE_RANGE: "Out of the amplifier's range. Check the probe's type and its polarity.",
}


def check(
    board: "Board",
    flash: "Flash",
    settings: "Settings",
    sensors: "Sensors",
    battery: "Battery",
    display_present: bool,
    flags: int | None,
) -> list[tuple[str, str, str]]:
    """A part, its status ("ok", "absent" or "fault") and advice, for each part.

    `flags` are the last sample's, or None before the first.
    """
    unknown = _ABSENT, "Not yet measured."
    findings = [
        ("I2C bus", _bus(board, sensors, display_present)),
        ("Display", _display(display_present)),
        ("Humidity", unknown if flags is None else _humidity(sensors, flags)),
        ("Probe", unknown if flags is None else _probe(board, settings, sensors, flags)),
        ("Barometer", unknown if flags is None else _barometer(sensors, flags)),
        ("Clock chip", _clock(board)),
        ("Buttons", _buttons(board)),
        ("Battery", _battery(board, battery)),
        ("Flash", _flash(flash)),
    ]
    findings += [("Board file", (_FAULT, problem)) for problem in board.problems]
    return [(part, status, _with_pins(advice, board)) for part, (status, advice) in findings]


def _with_pins(advice: str, board: "Board") -> str:
    prefix = "GP" if board.wiring["PORT"] == "rp2" else "GPIO"
    for name, pin in board.wiring.items():
        if "{" not in advice:
            break
        advice = advice.replace("{" + name + "}", prefix + str(pin))
    return advice


def _bus(board: "Board", sensors: "Sensors", display_present: bool) -> "Finding":
    in_use = display_present or sensors.humidity_chip or sensors.pressure_chip
    fault = board.i2c_fault(bool(in_use))
    if fault:
        return _FAULT, _BUS_ADVICE[fault]
    return _OK, "SDA on {SDA} and SCL on {SCL}, with pull-ups."


def _display(display_present: bool) -> "Finding":
    if not display_present:
        return _FAULT, "No display answers. Check its " + _I2C_WIRES + "."
    return _OK, "If the picture is shifted or has a noisy edge, change Display in Settings."


def _humidity(sensors: "Sensors", flags: int) -> "Finding":
    if flags & sample.BUS_STUCK:
        return _FAULT, "It cannot be reached until the I2C bus works."
    if flags & sample.HUMIDITY_CORRUPT:
        return _FAULT, "Its data arrives damaged. Reseat or shorten its wires; check its GND."
    if sensors.humidity_chip:
        return _OK, "%s, serial number %s." % (sensors.humidity_chip, sensors.serial_number or "?")
    if not flags & sample.HUMIDITY_ABSENT:
        return _ABSENT, "Its heater may be on. Try again in a moment."
    return _FAULT, "No SHT answers. Check its " + _I2C_WIRES + "."


def _probe(board: "Board", settings: "Settings", sensors: "Sensors", flags: int) -> "Finding":
    for flag, advice in _PROBE_ADVICE.items():
        if flags & flag:
            return _FAULT, advice
    if sensors.probe_chip:
        return _OK, sensors.probe_chip + "."
    chip = sensors.probe.chosen_chip()
    if chip == "none":
        return _ABSENT, "Amplifier is set to none in Settings."
    level = resting_level(board.spi, board.chip_select)
    if chip == "max6675" and level != 1:
        return _FAULT, "The max6675 is dead or another chip, or its probe is below 0 °C."
    if level == 0:
        return _FAULT, "SDO ({MISO}) stays low: the amplifier is dead or has no 3V3."
    if level is None:
        advice = "It answers, but not as a %s. Set Amplifier in Settings; check SDI ({MOSI})."
        return _FAULT, advice % chip
    # Naming the chip in the settings says that one is fitted.
    expected = settings["probe_chip"] != "auto"
    return _FAULT if expected else _ABSENT, "No amplifier answers. It needs " + _SPI_WIRES + "."


def _barometer(sensors: "Sensors", flags: int) -> "Finding":
    if sensors.pressure_chip:
        return _OK, sensors.pressure_chip + "."
    if flags & sample.PRESSURE_LOST:
        return _FAULT, "It has stopped answering. Check its " + _I2C_WIRES + "."
    return _ABSENT, "Optional. A BMP280 or BME280 needs " + _I2C_WIRES + "."


def _clock(board: "Board") -> "Finding":
    try:
        if board.i2c_ready():
            if DS3231(board.i2c).read() is None:
                return _FAULT, "It has lost the time. Set the clock; if it recurs, change its cell."
            return _OK, "ds3231."
    except OSError:
        pass
    return _ABSENT, "Optional. A DS3231 needs " + _I2C_WIRES + "."


def _buttons(board: "Board") -> "Finding":
    stuck = [
        "%s ({%s})" % (name, name) for key, name in enumerate(_BUTTONS) if board.buttons.stuck(key)
    ]
    if stuck:
        return _FAULT, "Stuck down: %s. Turn a four-legged button by a quarter." % ", ".join(stuck)
    return _OK, "None is stuck. UP is on {UP}, DOWN on {DOWN}, OK on {OK}, BACK on {BACK}."


def _battery(board: "Board", battery: "Battery") -> "Finding":
    battery_mv = board.battery_mv()
    if battery.percent is not None and battery_mv is not None:
        state = "%d.%02d V, %d %%." % (battery_mv // 1000, battery_mv % 1000 // 10, battery.percent)
        if battery.low:
            return _FAULT, state + " Replace or charge it, or choose its kind in Settings."
        return _OK, state
    if board.on_usb():
        return _ABSENT, "On USB power, which hides a battery."
    if board.radio and board.wiring["SUPPLY_ENABLE"] is not None and battery_mv is None:
        return _ABSENT, "No gauge while the radio has its pins."
    if not board.battery_fitted or board.wiring["SUPPLY_ADC"] is None:
        return _ABSENT, "No gauge. With a battery, choose its kind in Settings."
    return _FAULT, "No voltage on {SUPPLY_ADC}. Check the divider's resistors."


def _flash(flash: "Flash") -> "Finding":
    try:
        free_bytes = flash.free_bytes()
    except OSError:
        free_bytes = 0
    if free_bytes < _FULL_BYTES:
        return _FAULT, "It is full. Download the log, then delete runs."
    return _OK, "%d kB free." % (free_bytes // 1000)
