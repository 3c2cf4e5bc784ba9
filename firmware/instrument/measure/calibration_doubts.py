"""Reasons to think that a calibration point shows a mistake, not the sensor's error."""

from drivers import const
from humidair import AirError, State
from instrument.measure.calibrated import correction, largest_correction
from instrument.measure.calibration_rules import SALTS, salt_rh

# A wick in still air cools by less than a ventilated one, so half the way there is suspect.
_WICK_SHARE_PCT = const(50)
_LEAST_WICK_COOLING = const(300)  # m°C: less is within what two sound chips differ by


def doubts_about(kind: str, setup: dict, point: dict, rh: int, pressure: int) -> list[str]:
    """Sentences for the screen, the likeliest cause first. `rh` is of the air at the SHT."""
    doubts = []
    salt = better_salt(point)
    if salt:
        doubts.append(f"It fits {salt} better.")
    if point["source"] == "match" and _may_be_wet(point, rh, pressure):
        doubts.append("The tip is as cool as a wet one. Is it dry?")
    largest = largest_correction(kind, setup, point)
    if abs(correction(point)) > largest:
        unit = "%RH" if kind == "rh" else "K"
        doubts.append(f"A sound chip needs {largest / 1000:.1f} {unit} at most.")
        if not salt and any(point["source"] == row[0] for row in SALTS):
            doubts.append("Are salt and sensor equally warm?")
    return doubts


def better_salt(point: dict) -> str | None:
    """The salt nearest to what was measured, if the point names another."""
    distances = {}
    for name, _, _ in SALTS:
        try:
            distances[name] = abs(salt_rh(name, point["t"])[0] - point["measured"])
        except ValueError:
            pass  # not a salt for this temperature
    if point["source"] not in distances:
        return None
    nearest = min(distances, key=lambda name: distances[name])
    return None if nearest == point["source"] else nearest


def _may_be_wet(point: dict, rh: int, pressure: int) -> bool:
    air = State()
    try:
        air.from_rh(point["t"], rh, pressure)
    except AirError:
        return False
    depression = point["t"] - air.wet_bulb
    return correction(point) > max(depression * _WICK_SHARE_PCT // 100, _LEAST_WICK_COOLING)
