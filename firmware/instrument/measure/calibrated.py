"""What a calibration proves, and for how long: the ± of an input that has one."""

from drivers import const
from instrument.measure.tolerances import (
    along,
    amplifier_of,
    combined,
    of_amplifier,
    of_wire,
    sensor_of,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs

VALID_MONTHS = 12
# Of each kind: what calibration cannot remove (hysteresis, noise and a year's drift), and the
# drift of each further year.
_OF_AN_SHT = {"rh": (840, 500), "t": (50, 40)}
_OF_OTHERS = {
    "aht20": {"rh": (1410, 1000), "t": (170, 100)},
    "bme280": {"rh": (1120, 500), "t": (170, 100)},  # for want of its own, the AHT20's t
}
_PROBES_YEARLY_DRIFT = const(100)
# This many %RH or K from a point, the datasheet's error is back in full.
_REACH = const(40)
_LONE_RH_REACH = const(20)  # one point says nothing of the slope
_OUT_OF_REACH = const(1000)


def of_rh(inputs: "Inputs", setup: dict, uncalibrated: int) -> int:
    points = setup["calibration"]["rh"]["points"]
    span = abs(points[-1]["true"] - points[0]["true"]) // 1000
    reach = min(max(span, _LONE_RH_REACH), _REACH)
    least_away, reference = None, 0
    for point in points:
        away = max(abs(inputs.rh - point["true"]) // reach, abs(inputs.t - point["t"]) // _REACH)
        if least_away is None or away < least_away:
            least_away, reference = away, point["uncertainty"]
    remaining = combined(reference, _ageing("rh", setup)[0])
    if len(points) == 1 and points[0]["source"] != "reference":
        # With one jar there is no telling whether the sensor was off, or the jar.
        remaining = combined(max(remaining, uncalibrated), correction(points[0]))
        least_away = 0
    return _spread("rh", setup, uncalibrated, least_away or 0, remaining)


def of_t(inputs: "Inputs", setup: dict, uncalibrated: int) -> int:
    point = setup["calibration"]["t"]["points"][0]
    away = abs(inputs.t - point["true"]) // _REACH
    remaining = combined(point["uncertainty"], _ageing("t", setup)[0])
    return _spread("t", setup, uncalibrated, away, remaining)


def of_probe(setup: dict, cold_junction: int, probe: int) -> int:
    point = setup["calibration"]["probe"]["points"][0]
    wire = of_wire(setup, probe - cold_junction - (point["true"] - point["t"]))
    remaining = combined(point["uncertainty"], _ageing("probe", setup)[0], wire)
    uncalibrated = of_amplifier(setup, cold_junction, probe)
    # An amplifier's error follows the temperature of its chip, and a DS18B20's chip is the probe.
    moved = probe - point["true"] if setup["probe"] == "ds18b20" else cold_junction - point["t"]
    return _spread("probe", setup, uncalibrated, abs(moved) // _REACH, remaining)


def correction(point: dict) -> int:
    return point["true"] - point["measured"]


def largest_correction(kind: str, setup: dict, point: dict) -> int:
    """What a chip within its datasheet can need at a calibration point."""
    sensor, true, t = sensor_of(setup), point["true"], point["t"]
    if kind == "probe":
        most = of_amplifier(setup, t, true) + of_wire(setup, true - t)
        most += along(sensor.t_most, t) if point["source"] == "match" else 0
    else:
        most = along(sensor.rh_most if kind == "rh" else sensor.t_most, true)
    return combined(most, point["uncertainty"])


def is_doubtful(kind: str, setup: dict) -> bool:
    """Whether this calibration was kept against advice, or is more than the datasheet allows."""
    for point in setup["calibration"][kind]["points"]:
        if point.get("doubtful") or abs(correction(point)) > largest_correction(kind, setup, point):
            return True
    return False


def age_months(record: dict, today: str | None) -> int | None:
    """Whole months. None if either date is unknown, or the record's is still to come."""
    date = record["date"]
    if not date or not today:
        return None
    try:
        months = 12 * (int(today[:4]) - int(date[:4])) + int(today[5:7]) - int(date[5:7])
    except ValueError:  # a restored backup may hold any text
        return None
    months -= today[8:10] < date[8:10]
    return months if months >= 0 else None


def overdue_months(calibration: dict, today: str | None) -> dict[str, int | None]:
    """The months begun since each kind fell due, if it has; None for one of unknown age."""
    overdue = {}
    for kind, record in calibration.items():
        age = age_months(record, today)
        if age is None or age >= VALID_MONTHS:
            overdue[kind] = age and age - VALID_MONTHS + 1
    return overdue


def _ageing(kind: str, setup: dict) -> tuple[int, int]:
    if kind == "probe":
        return amplifier_of(setup).residual, _PROBES_YEARLY_DRIFT
    return _OF_OTHERS.get(setup["sensor"], _OF_AN_SHT)[kind]


def _spread(kind: str, setup: dict, uncalibrated: int, away: int, remaining: int) -> int:
    """`away` is 0 at a calibration point, and 1000 where that no longer says anything."""
    if is_doubtful(kind, setup):
        # The chip may have been right, and the whole correction wrong.
        largest = max(abs(correction(point)) for point in setup["calibration"][kind]["points"])
        spread = combined(uncalibrated + largest, remaining)
    else:
        spread = combined(uncalibrated * min(away, _OUT_OF_REACH) // _OUT_OF_REACH, remaining)
    if "overdue_months" in setup:
        months = setup["overdue_months"].get(kind, 0)
        spread += _ageing(kind, setup)[1] * (12 if months is None else months) // 12
    return spread
