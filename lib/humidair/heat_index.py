"""The heat index of the US National Weather Service, in integers."""

from humidair.constants import HEAT_INDEX_PER_F, LOG_WHOLE, ROTHFUSZ
from humidair.fixed import exp2, log2, multiply
from humidair.tables import TABLES

_F = HEAT_INDEX_PER_F
_PERCENT = 1000
# The regression was fitted to Steadman's table, which ends at 50 °C, and sooner in humid air: the
# Weather Service's chart prints nothing above 137 °F. Beyond that it runs away.
_HOTTEST = 50000
_HIGHEST_INDEX = 275 * _F // 2


def heat_index(t: int, rh: int) -> int | None:
    """In m°C; None in air too hot for it."""
    if t > _HOTTEST:
        return None
    fahrenheit = 9 * t + 32 * _F
    if fahrenheit <= 40 * _F:
        return t
    # Steadman's simple form, 1.1 F - 10.3 + 0.047 R, is enough in mild air.
    index = (220 * fahrenheit - 2060 * _F + 47 * rh) // 200
    if index > 79 * _F:
        index = _regression(fahrenheit << 9, rh << 12)
        if rh < 13 * _PERCENT and 80 * _F <= fahrenheit < 112 * _F:
            log_nearness = log2(17 * _F - abs(fahrenheit - 95 * _F)) - log2(17 * _F)
            index -= multiply((13 * _PERCENT - rh) * 5 // 4, exp2((log_nearness >> 1) + LOG_WHOLE))
        elif rh > 85 * _PERCENT and 80 * _F <= fahrenheit <= 87 * _F:
            index += (rh - 85 * _PERCENT) * (87 * _F - fahrenheit) // (50 * _PERCENT)
    return (index - 32 * _F + 4) // 9 if index <= _HIGHEST_INDEX else None


def _regression(temperature_share: int, rh_share: int) -> int:
    """Rothfusz's polynomial, by Horner's rule in both variables."""
    total = 0
    for row in range(ROTHFUSZ + 6, ROTHFUSZ - 1, -3):
        term = TABLES[row + 1] + multiply(TABLES[row + 2], temperature_share)
        total = multiply(total, rh_share) + TABLES[row] + multiply(term, temperature_share)
    return total
