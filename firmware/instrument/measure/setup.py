"""The setup: everything besides the sample that decides a reading. It is logged with samples."""

from humidair import pressure_at_altitude

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from instrument.storage.settings import Settings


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
    sensor = "sht30" if (humidity_chip or "").lower().startswith("sht3") else "sht40"
    if settings["sensor"] != "auto" and (settings["sensor"][3] == "4") == (sensor == "sht40"):
        sensor = settings["sensor"]
    probe = None
    if probe_chip:
        probe_chip = probe_chip.lower()
        probe = probe_chip + " " + (settings["probe_type"] if probe_chip == "max31856" else "K")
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
    if calibration:
        from instrument.measure.calibrated import overdue_months

        overdue = overdue_months(calibration, today)
        if overdue:
            setup["overdue_months"] = overdue
    for key in mode_named(settings["mode"]).SETTINGS:
        setup[key] = settings[key]
    return setup
