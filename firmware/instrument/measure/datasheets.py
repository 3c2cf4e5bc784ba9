"""Each chip's tolerances, from its datasheet."""

from collections import namedtuple

# A curve joins points of (%RH or °C, ± in thousandths), and stays level beyond its ends.
# `rh` and `t` are the typical tolerances, and `rh_by_t` is the least `rh` at each temperature.
# `rh_most` and `t_most` are the maximum tolerances, which no sound sensor passes.
Sensor = namedtuple("Sensor", ("rh", "rh_by_t", "rh_most", "t", "t_most"))
_ANY_T = ((0, 0),)
SENSORS = {
    "sht40": Sensor(
        # One line to each end, which covers both the datasheet's graph and its coarser map.
        ((0, 3000), (30, 1800), (70, 1800), (100, 3000)),
        _ANY_T,
        ((0, 5000), (10, 3500), (90, 3500), (100, 5000)),
        ((-40, 600), (0, 200), (65, 200), (125, 600)),
        ((-40, 1000), (0, 400), (65, 400), (125, 1000)),
    ),
    "sht41": Sensor(
        ((25, 2000), (30, 1800), (70, 1800), (75, 2000)),
        _ANY_T,
        ((90, 2500), (100, 3500)),
        ((-40, 300), (0, 200), (65, 200), (125, 500)),
        ((-40, 500), (0, 400), (65, 400), (125, 700)),
    ),
    "sht45": Sensor(
        ((15, 1500), (20, 1000), (70, 1000), (75, 1500), (90, 1500), (95, 1750)),
        ((14, 1500), (15, 0), (55, 0), (56, 1500)),
        ((90, 2000), (100, 3000)),
        ((-30, 200), (5, 100), (60, 100), (90, 200), (125, 400)),
        ((90, 300), (125, 600)),
    ),
    "sht30": Sensor(
        ((0, 4000), (10, 2000), (90, 2000), (100, 4000)),
        _ANY_T,
        ((0, 7500), (10, 4500), (90, 4500), (100, 7500)),
        ((-40, 600), (0, 200), (65, 200), (125, 600)),
        ((-40, 1000), (0, 400), (65, 400), (125, 1000)),
    ),
    "sht31": Sensor(
        ((0, 2000),),
        _ANY_T,
        ((90, 2500), (100, 3500)),
        ((-40, 300), (0, 200), (90, 200), (125, 500)),
        ((90, 400), (125, 700)),
    ),
    "sht35": Sensor(
        ((80, 1500), (85, 2000)),
        ((4, 2000), (5, 0), (55, 0), (56, 2000)),
        ((80, 2000), (100, 3000)),
        ((0, 200), (20, 100), (60, 100), (90, 200), (125, 400)),
        ((90, 300), (125, 600)),
    ),
    # The SHT35's RH. For want of its own graph, its temperature has the SHT30's ends.
    "sht85": Sensor(
        ((80, 1500), (85, 2000)),
        ((4, 2000), (5, 0), (55, 0), (56, 2000)),
        ((80, 2000), (100, 3000)),
        ((-40, 600), (5, 200), (60, 200), (105, 600)),
        ((-40, 1000), (5, 400), (60, 400), (105, 1000)),
    ),
    # The first two curves cover every field of the datasheet's map of RH and temperature.
    "aht20": Sensor(
        ((10, 6000), (30, 5000), (35, 2000), (80, 2000), (90, 5000)),
        ((14, 3000), (15, 0), (30, 0), (31, 3000), (44, 3000), (45, 6000), (60, 7000)),
        ((10, 6000), (30, 5000), (35, 3000), (80, 3000), (90, 5000), (100, 6000)),
        ((-40, 1000), (10, 300), (50, 300), (80, 1100), (125, 2300)),
        ((-40, 1500), (10, 500), (50, 500), (80, 2000)),
    ),
    # Bosch gives 3 %RH from 20 to 80 % at 25 °C, and 0.5 K from 0 to 65 °C for a chip that is
    # warmer than the air. The RH's ends, 0.5 K for that warmth, and the maxima are allowances.
    "bme280": Sensor(
        ((0, 5000), (20, 3000), (80, 3000), (100, 5000)),
        _ANY_T,
        ((0, 7500), (20, 4500), (80, 4500), (100, 7500)),
        ((-20, 2000), (-1, 1750), (0, 1000), (65, 1000), (66, 2000)),
        ((0, 2000),),
    ),
}

# Cold junction and conversion together, by the chip's temperature and by the thermocouple's,
# whichever is larger; and what is left of that after calibration.
Amplifier = namedtuple("Amplifier", ("by_chip", "by_probe", "residual"))
AMPLIFIERS = {
    "max31856": Amplifier(
        ((-41, 2040), (-40, 1060), (-21, 1060), (-20, 770),
         (85, 770), (86, 1060), (105, 1060), (106, 2040)),
        _ANY_T,
        100,
    ),
    "max31855": Amplifier(
        ((-21, 6710), (-20, 2830), (85, 2830), (86, 6710)),
        ((-201, 6710), (-200, 0), (700, 0), (701, 4470)),
        350,
    ),
    # It is not specified outside -20 to 85 °C, and takes the MAX31855's figure there.
    "max6675": Amplifier(
        ((-21, 6710), (-20, 3610), (85, 3610), (86, 6710)),
        ((700, 0), (701, 5200)),
        550,
    ),
    "ds18b20": Amplifier(_ANY_T, ((-11, 2000), (-10, 500), (85, 500), (86, 2000)), 100),
}  # fmt: skip
