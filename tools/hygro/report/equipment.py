"""The instrument and its calibration in words, from the setups that a log holds."""

from typing import Any

from hygro.report.shown import Shown, signed
from instrument.measure.setup import ANY

Fact = tuple[str, str]

_MODES = {"compressed": "compressed air"}
_CALIBRATED = {"rh": ("Humidity", "%"), "t": ("Temperature", "°C"), "probe": ("Probe", "°C")}


def instrument_facts(setup: dict[str, Any]) -> list[Fact]:
    facts = [("Mode", _MODES.get(str(setup.get("mode")), str(setup.get("mode", "not known"))))]
    facts.append(("Humidity sensor", sensor_text(setup)))
    if probe := setup.get("probe"):
        name = "Probe" if probe == "ds18b20" else "Thermocouple"
        facts.append((name, str(probe).upper().replace(" ", ", type ")))
    if setup.get("mode") == "psychrometer":
        facts.append(("Wick", f"{setup.get('wick')}; ventilation: {setup.get('ventilation')}"))
    if isinstance(setup.get("margin_k"), int | float):
        facts.append(("Margin required", f"{setup['margin_k']:g} K"))
    if isinstance(setup.get("highest_rh_pct"), int | float):
        facts.append(("Highest RH", f"{setup['highest_rh_pct']:g} %"))
    if setup.get("mode") == "compressed":
        facts.append(("Sensor's pressure", sampling_text(setup)))
    return facts


def sensor_text(setup: dict[str, Any]) -> str:
    chip, serial = str(setup.get("sensor", "SHT")).upper(), str(setup.get("serial") or "")
    rating = f"rated as {'a' if chip == 'BME280' else 'an'} {chip}"
    if serial.startswith(ANY):
        return f"{rating}, with no serial number: a calibration is not tied to one sensor"
    return f"{rating}, serial number {serial}" if serial else rating


def sampling_text(setup: dict[str, Any]) -> str:
    if setup.get("sampled_at") != "reduced":
        return "that of the line"
    return f"reduced to {gauge_text(setup.get('chamber_gauge_pa', 0))}"


def gauge_text(gauge_pa: float) -> str:
    return f"{signed(gauge_pa / 1e5, 2)} {Shown('line_pressure_pa').unit}"


def calibration_facts(setup: dict[str, Any]) -> list[Fact]:
    """One for each record, so none for an instrument that was never calibrated."""
    try:
        records = setup.get("calibration") or {}
        return [
            (f"{name} calibration", _record_text(records[kind], unit))
            for kind, (name, unit) in _CALIBRATED.items()
            if kind in records
        ]
    except (KeyError, TypeError):  # a CSV can be edited
        return [("Calibration", "its record in the file is damaged")]


def _record_text(record: dict[str, Any], unit: str) -> str:
    points = [
        f"{point['source']}: read {signed(point['measured'] / 1000, 2)} {unit} for "
        f"{signed(point['true'] / 1000, 2)} ± {point['uncertainty'] / 1000:.2f} {unit}"
        for point in record["points"]
    ]
    return "\n".join([str(record["date"] or "date not known")[:10], *points])
