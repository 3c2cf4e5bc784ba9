"""The tolerances of the humidity sensors in school kits: the curves of `tolerances.Sensor`."""

CURVES = {
    # The first two curves cover every field of the datasheet's map of RH and temperature.
    "aht20": (
        ((10, 6000), (30, 5000), (35, 2000), (80, 2000), (90, 5000)),
        ((14, 3000), (15, 0), (30, 0), (31, 3000), (44, 3000), (45, 6000), (60, 7000)),
        ((10, 6000), (30, 5000), (35, 3000), (80, 3000), (90, 5000), (100, 6000)),
        ((-40, 1000), (10, 300), (50, 300), (80, 1100), (125, 2300)),
        ((-40, 1500), (10, 500), (50, 500), (80, 2000)),
    ),
    # Bosch gives 3 %RH from 20 to 80 % at 25 °C, and 0.5 K from 0 to 65 °C for a chip that is
    # warmer than the air. The RH's ends, 0.5 K for that warmth, and the maxima are allowances.
    "bme280": (
        ((0, 5000), (20, 3000), (80, 3000), (100, 5000)),
        ((0, 0),),
        ((0, 7500), (20, 4500), (80, 4500), (100, 7500)),
        ((-20, 2000), (-1, 1750), (0, 1000), (65, 1000), (66, 2000)),
        ((0, 2000),),
    ),
}
