"""Scales, limits and physical constants. The build writes them in place where they are used.

Temperatures are in m°C, relative humidity in thousandths of a percent, and pressure in Pa.
What spans decades is held as a *log*: its base-2 logarithm times 2**24. What lies between 0 and 1,
such as the vapour's part of the pressure, is held as a *share*: times 2**29.
"""

LOG_TWO = 1 << 24
LOG_TEN = 55732705
WHOLE = 1 << 29  # a share of 1
LOG_WHOLE = 29 * LOG_TWO
SATURATED = 100000  # 100 %RH
LOG_SATURATED = 5 * LOG_TEN

# The range.
COLDEST_AIR = -60000
COLDEST_POINT = -100000  # dew and frost points
HOTTEST = 200000
LOWEST_PRESSURE = 30000
HIGHEST_PRESSURE = 2200000
LOG_WETTEST = -11696607  # of the vapour's share at 1001 g/kg: 1000, and room for rounding
LOG_TRACE = -30 * LOG_TWO  # under a nanopascal of vapour counts as none
LOG_NO_VAPOUR = -38 * LOG_TWO  # stands for the logarithm of zero
LOG_NO_RH = -52 * LOG_TWO  # likewise for a fraction: less than a trace of any pressure in range
HIGHEST_SENSOR_RH = 105000
LOG_ROUNDING = LOG_TWO // 7000  # 0.01 %: what rounding a temperature to 1 mK can do to a pressure

# The row of `tables.TABLES` at which each table starts.
POWERS = 0
LOGS = POWERS + 66
SATURATION = LOGS + 66
ALPHA = SATURATION + 2 * 77 + 2 * 28
BETA = ALPHA + 77 + 28
ROTHFUSZ = BETA + 77 + 28
VIRIAL_DRY = ROTHFUSZ + 9
VIRIAL_LINEAR = VIRIAL_DRY + 34
VIRIAL_SQUARE = VIRIAL_LINEAR + 34
DEPARTURE = VIRIAL_SQUARE + 34
# The two saturation curves, as offsets into those tables in mK. Each begins at TABLE_START.
WATER = 0
ICE = 77 * 4096
TABLE_START = -25 * 4096
NO_EVAPORATION = -1000000  # in place of a dry bulb, asks for a dew or frost point

# Flags of a state.
CLIPPED = 1
ICE_BULB = 2
CONDENSED = 4
DEW_POINT_BELOW_RANGE = 8
ILL_CONDITIONED = 16

# Water and air, as in the ASHRAE Handbook of Fundamentals, chapter 1.
ZERO_CELSIUS = 273150  # mK
TRIPLE_POINT = 10
STANDARD_PRESSURE = 101325
MOLAR_MASS_RATIO = 621945  # of water to dry air, in millionths
LOG_MOLAR_MASS_RATIO = -11494760
GAS_CONSTANT = 287042  # of dry air, mJ/(kg K)
LOG_GAS_CONSTANT = 136987949  # in J/(kg K)
LOG_VAPOUR_DENSITY = 18715421  # 2.16674 g K/(m³ Pa)
AIR_HEAT_CAPACITY = 1006  # J/(kg K)
VAPOUR_HEAT_CAPACITY = 1860
WATER_HEAT_CAPACITY = 4186
ICE_HEAT_CAPACITY = 2100
EVAPORATION_HEAT = 2501000  # J/kg at 0 °C
MELTING_HEAT = 333400

# The same as shares. Written out: older MicroPython keeps a quotient of big integers on the heap.
EPSILON = 333904179  # ε, the molar mass ratio
LIGHTNESS = 259797418  # 1 - ε, times 1.28 to turn 0.01 Pa into 1/128 Pa
AIR_CAPACITY = 434196060  # of as many molecules as make a kg of water, in 2000 J/K
VAPOUR_CAPACITY = 499289948
PER_GAS_CONSTANT = 445927774  # 128e9/R, to suit the shifts in `fill._density`

HEAT_INDEX_PER_F = 5000  # the scale in which a m°C is a whole number, 9
