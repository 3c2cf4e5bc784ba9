"""The published formulas in double precision, sharing no code with humidair or its generator.

Hardy's enhancement factor is taken as printed, so it holds only from -50 to 100 °C over water.
"""

import math

EPSILON = 0.621945


def pure_pressure(t, ice=False):
    kelvin = t + 273.15
    if ice:
        return math.exp(
            -6024.5282 / kelvin
            + 29.32707
            + 1.0613868e-2 * kelvin
            - 1.3198825e-5 * kelvin**2
            - 0.49382577 * math.log(kelvin)
        )
    if t < 0.01:
        return math.exp(
            -6096.9385 / kelvin
            + 21.2409642
            - 2.711193e-2 * kelvin
            + 1.673952e-5 * kelvin**2
            + 2.433502 * math.log(kelvin)
        )
    u = 1 - kelvin / 647.096
    series = -7.85951783 * u + 1.84408259 * u**1.5 - 11.7866497 * u**3
    series += 22.6807411 * u**3.5 - 15.9618719 * u**4 + 1.80122502 * u**7.5
    return 22.064e6 * math.exp(647.096 / kelvin * series)


def saturation(t, p, ice=False):
    e = pure_pressure(t, ice)
    if e >= p:
        return e
    if ice:
        alpha = 3.64449e-4 + t * (2.9367585e-5 + t * (4.8874766e-7 + t * 4.3669918e-9))
        log_beta = -10.7271 + t * (7.6215115e-2 + t * (-1.7490155e-4 + t * 2.4668279e-6))
    elif t < 0:
        alpha = 3.62183e-4 + t * (2.6061244e-5 + t * (3.8667770e-7 + t * 3.8268958e-9))
        log_beta = -10.7604 + t * (6.3987441e-2 + t * (-2.6351566e-4 + t * 1.6725084e-6))
    else:
        alpha = 3.53624e-4 + t * (2.9328363e-5 + t * (2.6168979e-7 + t * 8.5813609e-9))
        log_beta = -10.7588 + t * (6.3268134e-2 + t * (-2.5368934e-4 + t * 6.3405286e-7))
    return e * math.exp(alpha * (1 - e / p) + math.exp(log_beta) * (p / e - 1))


def bisect(rising, low, high):
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return low


def saturation_point(pv, p, ice=False):
    return bisect(lambda t: saturation(t, p, ice) - pv, -110, 1 if ice else 200)


def enthalpy(t, x):
    return 1.006 * t + x * (2501 + 1.86 * t)


def real_enthalpy(t, x, p):
    s = 300 / (t + 273.15)
    return enthalpy(t, x) + 1e-6 * (39.205 - 72.210 * s - 32.559 * s * s) * (p - 101325) / 28.966


def compressibility(t, pv, p):
    s, y = 300 / (t + 273.15), pv / p
    air = 39.205 - 36.105 * s - 10.853 * s * s
    cross = 29.359 - 33.468 * s - 25.460 * s * s
    water = -math.exp(2.7294 + 3.5573 * s + 0.8061 * s * s)
    virial = (1 - y) ** 2 * air + 2 * y * (1 - y) * cross + y * y * water
    return 1 + 1e-6 * virial * p / (8.314472 * (t + 273.15))


def wet_bulb(t, pv, p):
    x = EPSILON * pv / (p - pv)

    def surplus(tw, ice):
        ps = saturation(tw, p, ice)
        if ps >= p:
            return 1
        xs = EPSILON * ps / (p - ps)
        water = -333.4 + 2.1 * tw if ice else 4.186 * tw
        return enthalpy(tw, xs) - enthalpy(t, x) - (xs - x) * water

    if surplus(0, False) <= 0:
        return bisect(lambda tw: surplus(tw, False), 0, t)
    return bisect(lambda tw: surplus(tw, True), -70, 0)


def mixture(t, pv, p, ideal=False):
    """What follows from the vapour pressure alone."""
    x = EPSILON * pv / (p - pv)
    z = 1 if ideal else compressibility(t, pv, p)
    volume = z * 287.042 * (t + 273.15) * (1 + 1.607858 * x) / p
    return {
        "mixing_ratio_g_kg": 1000 * x,
        "specific_humidity_g_kg": 1000 * x / (1 + x),
        "absolute_humidity_g_m3": 2.16674 * pv / (z * (t + 273.15)),
        "density_kg_m3": (1 + x) / volume,
        "specific_volume_m3_kg": volume,
        "ppmv": 1e6 * pv / (p - pv),
        "ppmw": 1e6 * x,
        "volume_pct": 100 * pv / p,
    }


def heat_index(t, r):
    f = t * 9 / 5 + 32
    index = f if f <= 40 else 0.5 * (f + 61 + 1.2 * (f - 68) + 0.094 * r)
    if index > 79:
        index = -42.379 + 2.04901523 * f + 10.14333127 * r - 0.22475541 * f * r
        index += -6.83783e-3 * f * f - 5.481717e-2 * r * r + 1.22874e-3 * f * f * r
        index += 8.5282e-4 * f * r * r - 1.99e-6 * f * f * r * r
        if r < 13 and 80 <= f <= 112:
            index -= (13 - r) / 4 * math.sqrt((17 - abs(f - 95)) / 17)
        if r > 85 and 80 <= f <= 87:
            index += (r - 85) / 10 * (87 - f) / 5
    return (index - 32) * 5 / 9
