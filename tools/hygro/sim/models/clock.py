"""Virtual time, and the calendar that the simulated clocks count in."""

_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)


class Clock:
    """Milliseconds since the simulation began. It moves only when told to."""

    def __init__(self, ms: float = 0.0) -> None:
        self.ms = float(ms)

    def advance(self, ms: float) -> None:
        self.ms += ms


def _days_since_1970(year: int, month: int) -> int:
    last_february = year if month > 2 else year - 1
    leap_days = last_february // 4 - last_february // 100 + last_february // 400 - 477
    return 365 * (year - 1970) + leap_days + _DAYS_BEFORE_MONTH[month - 1]


def to_unix(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int:
    days = _days_since_1970(year + (month - 1) // 12, (month - 1) % 12 + 1) + day - 1
    return days * 86400 + hour * 3600 + minute * 60 + second


def from_unix(unix_s: int) -> tuple[int, int, int, int, int, int, int, int]:
    """Year, month, day, hour, minute, second, weekday (Monday is 0) and day of the year."""
    days, seconds = divmod(unix_s, 86400)
    year = 1971 + days // 365
    while _days_since_1970(year, 1) > days:
        year -= 1
    month = 12
    while _days_since_1970(year, month) > days:
        month -= 1
    day = days - _days_since_1970(year, month) + 1
    day_of_year = days - _days_since_1970(year, 1) + 1
    hour, minute, second = seconds // 3600, seconds // 60 % 60, seconds % 60
    return year, month, day, hour, minute, second, (days + 3) % 7, day_of_year
