"""What a calibration may be: the salts' humidities, and the corrections that are plausible."""

from drivers import const

# Greenspan 1977. Name, highest °C, and the coefficients of %RH in °C; all hold from 5 °C.
SALTS = (
    ("LiCl", 50, (11.2323, 0.00824245, -2.14890e-4)),
    ("MgCl2", 50, (33.6686, -0.00797397, -1.08988e-3)),
    ("K2CO3", 30, (43.1315, 0.00147523)),
    ("Mg(NO3)2", 50, (60.3514, -0.298153)),
    ("NaCl", 50, (75.5164, 0.0398321, -2.65459e-3, 2.848e-5)),
    ("KCl", 50, (88.6190, -0.193340, 8.99706e-4)),
    ("K2SO4", 50, (98.7792, -0.0590502)),
)
_LOWEST_SALT_C = const(5)

# A correction beyond the datasheet's worst case and some years of drift means that the
# reference, not the sensor, is wrong. In thousandths.
_LARGEST = {"rh": 8000, "t": 2000, "probe": 3000}
_LARGEST_COARSE_PROBE = const(6000)
_LEAST_SPAN = const(20_000)
_LARGEST_SLOPE_PCT = const(15)
_MOST_SENSORS = const(8)
_NUMBERS = ("measured", "true", "uncertainty", "t")


def salt_rh(name: str, t: int) -> tuple[int, int]:
    """RH over the saturated salt at t m°C, and its 95 % uncertainty, in thousandths."""
    _, highest_c, coefficients = next(salt for salt in SALTS if salt[0] == name)
    if not _LOWEST_SALT_C * 1000 <= t <= highest_c * 1000:
        raise ValueError(f"{name} holds from {_LOWEST_SALT_C} to {highest_c} °C only.")
    rh_pct = 0.0
    for coefficient in reversed(coefficients):
        rh_pct = rh_pct * t / 1000 + coefficient
    # The table's own 0.3 %RH, and 0.1 K between the salt and the sensor.
    return round(rh_pct * 1000), round(300 + rh_pct * 6)


def check_record(kind: str, record: dict) -> None:
    """Raise ValueError, in words fit for the screen, unless the correction is plausible."""
    points = record["points"]
    largest = _LARGEST[kind]
    if kind == "probe" and record["probe"].split(" ")[0] in ("max31855", "max6675"):
        largest = _LARGEST_COARSE_PROBE
    unit = "%RH" if kind == "rh" else "K"
    offsets = [point["true"] - point["measured"] for point in points]
    for offset in offsets:
        if abs(offset) > largest:
            raise ValueError(
                f"A correction of {offset / 1000:+.1f} {unit} is not plausible: "
                + f"the limit is {largest // 1000} {unit}."
            )
    if len(points) == 2:
        span = abs(points[1]["measured"] - points[0]["measured"])
        if span < _LEAST_SPAN:
            raise ValueError(f"The two points must be {_LEAST_SPAN // 1000} %RH apart or more.")
        if abs(offsets[1] - offsets[0]) * 100 > span * _LARGEST_SLOPE_PCT:
            raise ValueError(f"A slope over {_LARGEST_SLOPE_PCT} % off is not plausible.")


def check_records(records: dict) -> None:
    """The same for a whole set, which may come from a backup and so have any shape."""
    if not isinstance(records, dict) or not all(isinstance(x, dict) for x in records.values()):
        raise ValueError("These are not calibration records.")
    if len(records) > _MOST_SENSORS:
        raise ValueError(f"Records of {_MOST_SENSORS} sensors fit. Reset some first.")
    for serial, kinds in records.items():
        for kind, record in kinds.items():
            if not _well_formed(kind, record):
                raise ValueError(f"The {kind} record of sensor {serial} is malformed.")
            check_record(kind, record)


def _well_formed(kind: str, record: dict) -> bool:
    try:
        points = record["points"]
        return (
            kind in _LARGEST
            and (record["date"] is None or isinstance(record["date"], str))
            and (kind != "probe" or isinstance(record["probe"], str))
            and 1 <= len(points) <= (2 if kind == "rh" else 1)
            and all(isinstance(point["source"], str) for point in points)
            and all(type(point[name]) is int for point in points for name in _NUMBERS)
        )
    except (KeyError, TypeError):
        return False
