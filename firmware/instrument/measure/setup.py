"""The setup: everything besides the sample that decides a reading. It is logged with samples."""

from humidair import pressure_at_altitude
from instrument.measure.calibrated import overdue_months

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.storage.settings import Settings

ANY = "any "  # with the kind of chip, stands for the serial number of a sensor that has none


def mode_named(name: str) -> "Any":
    """Its module in `modes`."""
    return __import__("instrument.measure.modes." + name, None, None, ("solve",))


def make_setup(
    settings: "Settings",
    records: dict,
    humidity_chip: str | None,
    serial: str | None,
    probe_chip: str | None,
    today: str | None = None,
) -> dict:
    # No command reveals an SHT's grade, so unless told, assume the least accurate of its family.
    sensor = (humidity_chip or "sht4x").lower().replace("x", "0")
    if humidity_chip and not serial:
        serial = ANY + humidity_chip  # and a copy of an SHT3x has no grade
    elif settings["sensor"] != "auto" and (settings["sensor"][3] == "4") == (sensor == "sht40"):
        sensor = settings["sensor"]
    probe = probe_chip and probe_chip.lower()
    if probe and probe != "ds18b20":
        probe += " " + (settings["probe_type"] if probe == "max31856" else "K")
    calibration = dict(records.get(serial, {}))
    if "probe" in calibration and calibration["probe"]["probe"] != probe:
        del calibration["probe"]
    by_altitude = settings["assume"] == "altitude"
    setup = {
        "mode": settings["mode"],
        "sensor": sensor,
        "serial": serial,
        "probe": probe,
        "calibration": calibration,
        "barometer": settings["barometer"],
        "assume": settings["assume"],
        "pressure_pa": (
            pressure_at_altitude(settings["altitude_m"]) if by_altitude else settings["pressure_pa"]
        ),
    }
    overdue = overdue_months(calibration, today)
    if overdue:
        setup["overdue_months"] = overdue
    for key in mode_named(settings["mode"]).SETTINGS:
        setup[key] = settings[key]
    return setup
