"""The standard atmosphere."""

from humidair.constants import LOG_WHOLE, STANDARD_PRESSURE, WHOLE
from humidair.errors import AirError
from humidair.fixed import exp2, log2, multiply

_LAPSE = 253977123  # 2.25577e-5/m as a share, for centimetres shifted by 8 bits
_EXPONENT_FRACTION = 137385266  # 0.2559


def pressure_at_altitude(altitude_m: float) -> int:
    """101325 (1 - 2.25577e-5 z)**5.2559 Pa, in integers so that every machine agrees."""
    if not -5000 <= altitude_m <= 9160:
        raise AirError("the altitude must be from -5000 to 9160 m", "Bad altitude")
    log_base = log2(WHOLE - multiply(round(altitude_m * 100) << 8, _LAPSE)) - LOG_WHOLE
    return exp2(log2(STANDARD_PRESSURE) + 5 * log_base + multiply(log_base, _EXPONENT_FRACTION))
