"""Which part is wrong, and which wire to look at. For the self-test screen and `hygro doctor`."""

from drivers import const
from instrument.sensing import sample
from instrument.sensing.channels import BAROMETER_ADDRESSES, barometer_id
from instrument.sensing.clock import EARLIEST, open_chip
from instrument.sensing.probe_advice import diagnose_probe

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
_FULL_BYTES = const(3 * 4096)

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
_SENSOR_ADVICE = {
    "sht3x": "sht3x with no serial number: a copy. Its calibration is not tied to it.",
    "aht20": "aht20. It has no serial number, so calibrate again if you change it.",
    "bme280": "bme280, as no SHT or AHT20 answers. Keep it away from the board's heat.",
}
_OTHER_BAROMETERS = {0x55: "BMP180", 0x61: "BME680"}  # by their ids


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
        ("Probe", unknown if flags is None else diagnose_probe(board, settings, sensors, flags)),
        ("Barometer", unknown if flags is None else _barometer(board, sensors, flags)),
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
        if name in advice:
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
    chip = sensors.humidity_chip
    if flags & sample.BUS_STUCK:
        return _FAULT, "It cannot be reached until the I2C bus works."
    if flags & sample.HUMIDITY_CORRUPT:
        advice = "Its data arrives damaged. Reseat or shorten its wires; check its GND."
        return _FAULT, advice + (" An AHT10 is not supported." if chip == "aht20" else "")
    if chip and sensors.serial_number:
        return _OK, "%s, serial number %s." % (chip, sensors.serial_number)
    if chip:
        return _OK, _SENSOR_ADVICE[chip]
    if not flags & sample.HUMIDITY_ABSENT:
        return _ABSENT, "Its heater may be on. Try again in a moment."
    if sensors.humidity.best_seen:
        advice = "No %s answers any more. Check its %s, or restart to use another kind."
        return _FAULT, advice % (sensors.humidity.best_seen, _I2C_WIRES)
    if sensors.pressure_chip:
        return _FAULT, "No SHT or AHT20 answers, and a BMP280 has no RH. Check " + _I2C_WIRES + "."
    return _FAULT, "No SHT, AHT20 or BME280 answers. Check its " + _I2C_WIRES + "."


def _barometer(board: "Board", sensors: "Sensors", flags: int) -> "Finding":
    if sensors.pressure_chip:
        return _OK, sensors.pressure_chip + "."
    for address in BAROMETER_ADDRESSES if board.i2c_ready() else ():
        try:
            other = _OTHER_BAROMETERS.get(barometer_id(board.i2c, address))
        except OSError:
            continue
        if other:
            return _FAULT, "It is a %s, which is not supported. Use a BMP280 or BME280." % other
    if flags & sample.PRESSURE_LOST:
        return _FAULT, "It has stopped answering. Check its " + _I2C_WIRES + "."
    return _ABSENT, "Optional. A BMP280 or BME280 needs " + _I2C_WIRES + "."


def _clock(board: "Board") -> "Finding":
    try:
        unix_s = open_chip(board).read()
    except OSError:
        advice = "Optional, but an ESP32's own clock drifts in sleep"
        advice = advice if board.wiring["PORT"] == "esp32" else "Optional"
        return _ABSENT, advice + ". A DS3231 needs " + _I2C_WIRES + "."
    if (unix_s or 0) < EARLIEST:  # some start again from 2000 without their flag for having stopped
        return _FAULT, "It has lost the time. Set the clock; if it recurs, change its cell."
    return _OK, "ds3231."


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
