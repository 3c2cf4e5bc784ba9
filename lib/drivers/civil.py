"""Calendar dates to and from Unix seconds, for 1970 to 2099, whatever the port's epoch."""

from drivers import const

_DAY_S = const(86_400)
_LEAP_CYCLE_DAYS = const(4 * 365 + 1)

# Years here begin in March, which puts the leap day last, and are counted from 1968.
_FIRST_YEAR = const(1968)
_UNIX_EPOCH_DAY = const(671)


def unix_from_civil(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int:
    years, months = divmod((year - _FIRST_YEAR) * 12 + month - 3, 12)
    days = years * _LEAP_CYCLE_DAYS // 4 + _days_before(months) + day - 1 - _UNIX_EPOCH_DAY
    return days * _DAY_S + (hour * 3600 + minute * 60 + second)


def civil_from_unix(unix_s: int) -> tuple[int, int, int, int, int, int]:
    """Year, month, day, hour, minute and second."""
    days, seconds = divmod(unix_s, _DAY_S)
    days += _UNIX_EPOCH_DAY
    years = (4 * days + 3) // _LEAP_CYCLE_DAYS
    days -= years * _LEAP_CYCLE_DAYS // 4
    months = (5 * days + 2) // 153
    year, month = divmod((_FIRST_YEAR + years) * 12 + months + 2, 12)
    day = days - _days_before(months) + 1
    return year, month + 1, day, seconds // 3600, seconds // 60 % 60, seconds % 60


def weekday(unix_s: int) -> int:
    """0 for Monday."""
    return (unix_s // _DAY_S + 3) % 7


def _days_before(months: int) -> int:
    # From March on, every five months have 153 days.
    return (153 * months + 2) // 5
