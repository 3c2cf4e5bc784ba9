"""The controls that act on the instrument itself: plugs, faults, errors, power and the bus tap."""

from hygro.sim.scenes.controls import Choice, Control, Slider, Switch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from hygro.sim.port.engine import Engine

_ROLES = (
    ("humidity", "humidity sensor"),
    ("probe", "thermocouple"),
    ("pressure", "barometer"),
    ("clock", "clock"),
    ("display", "display"),
)
_OWN_LABELS = {"ds18b20": "thermometer", "bme280": "humidity and pressure"}
_FAULTS = {
    "bad_crc": "Bad CRC",
    "open": "Broken wire",
    "short_to_ground": "Short to ground",
    "short_to_supply": "Short to supply",
    "beyond_rails": "Beyond the rails",
    "dead": "Dead chip",
    "stopped": "Stopped",
}
_NO_FAULT = (None, "No fault")
_BUS_FAULTS = (
    ("stuck", "Stuck low"),
    ("sda_shorted", "SDA shorted"),
    ("scl_shorted", "SCL shorted"),
)
# The perfect and the imperfect value. Always the same ones, so that a calibration made yesterday
# still holds; and within the datasheets' limits.
_HUMIDITY_ERRORS = {"rh_gain": (1.0, 1.03), "rh_error_pct": (0.0, 0.2), "t_error_k": (0.0, 0.15)}
_AMPLIFIER_ERRORS = {"cold_junction_error_k": (0.0, 0.6)}
_DS18B20_ERRORS = {"t_error_k": (0.0, 0.3)}
_TRAFFIC_A_VIEW = 40

IMPERFECTIONS = (Switch("error", "Sensor error", True), Switch("noise", "Noise and lag", True))
POWER = (
    Choice("usb", "Runs on", ((True, "USB"), (False, "Battery"))),
    Slider("battery_v", "Battery", 4.0, (3.0, 4.2), 0.05, "V"),
)


class Wiring:
    def __init__(self, engine: "Engine") -> None:
        self._hardware = engine.hardware
        self._rig = rig = engine.rig
        fitted = [(rig.chips[role], label) for role, label in _ROLES if role in rig.chips]
        fitted = [(chip, _OWN_LABELS.get(chip.name, label)) for chip, label in fitted]
        self.chip_rows = [_chip_row(chip, label) for chip, label in fitted]
        self.chip_rows.append([Choice("i2c_fault", "I2C bus", (_NO_FAULT,) + _BUS_FAULTS)])
        sources = (("sensors", "All but display"), ("all", "Everything"))
        sources += tuple((chip.name, chip.name.upper()) for chip, _ in fitted)
        self.bus_controls = (
            Choice("bus_filter", "Show", sources),
            Switch("freeze", "Freeze", False),
        )
        groups = self.chip_rows + [IMPERFECTIONS, POWER, self.bus_controls]
        self._controls = {control.key: control for group in groups for control in group}
        self.values: "dict[str, Any]" = {key: one.default for key, one in self._controls.items()}
        for control in IMPERFECTIONS + POWER:
            self.set(control.key, control.default)

    def set(self, key: str, value: "Any") -> None:
        self._controls[key].check(value)
        self.values[key] = value
        rig = self._rig
        part, _, aspect = key.partition("_")
        if aspect in ("plugged", "fault"):
            plugged = self.values.get(part + "_plugged", True)
            rig.fault(part, self.values.get(part + "_fault") if plugged else "unplugged")
        elif key == "error":
            for chip, errors in _errors(rig.chips):
                rig.adjust(chip.name, **{name: both[value] for name, both in errors.items()})
        elif key == "noise":
            rig.world.noise = rig.world.lag = value
        elif key == "usb":
            self._hardware.set_usb(value)
        elif key == "battery_v":
            self._hardware.circuit.battery_mv = round(value * 1000)

    def current(self) -> dict:
        """The controls' values. A stuck bus comes free by itself, once the firmware clocks it."""
        self.values["i2c_fault"] = self._rig.i2c.fault
        return self.values

    def listen(self, on: bool) -> None:
        """Decoding the traffic takes time, so it is done only while someone looks."""
        if on != (self._rig.trace is not None):
            self._rig.trace = [] if on else None

    def take_traffic(self) -> list[dict]:
        """The latest transfers that the filter lets through. At speed, the rest are dropped."""
        entries, self._rig.trace = self._rig.trace or [], []
        wanted = self.values["bus_filter"]
        if self.values["freeze"]:
            return []
        if wanted == "sensors":
            display = self._rig.chips.get("display")
            entries = [one for one in entries if not display or one["chip"] != display.name]
        elif wanted != "all":
            entries = [one for one in entries if one["chip"] == wanted]
        return entries[-_TRAFFIC_A_VIEW:]


def _errors(chips: dict) -> "Iterator[tuple[Any, dict]]":
    for chip in chips.values():
        if chip.role == "humidity" or chip.name == "bme280":
            yield chip, _HUMIDITY_ERRORS
        elif chip.role == "probe":
            yield chip, _DS18B20_ERRORS if chip.name == "ds18b20" else _AMPLIFIER_ERRORS


def _chip_row(chip: "Any", label: str) -> list[Control]:
    name = chip.name.upper().replace("X", "x") if chip.role == "humidity" else chip.name.upper()
    row: list[Control] = [Switch(chip.role + "_plugged", f"{name} {label}", True)]
    faults = tuple((kind, _FAULTS[kind]) for kind in chip.faults if kind in _FAULTS)
    if faults:
        row.append(Choice(chip.role + "_fault", f"Fault of the {label}", (_NO_FAULT,) + faults))
    return row
