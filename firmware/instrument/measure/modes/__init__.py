"""One module a measuring mode. Each has:

KEYS        the keys that it adds to those of the air
SHOWN       the quantity shown large at first, then those shown small
PAGES       the quantities that UP and DOWN page through, unless the user has chosen others
SETTINGS    the settings that it reads from the setup
USES_RH     whether the air's humidity comes from the SHT
USES_PROBE  whether the live thermocouple enters its results
solve(result, inputs, setup)  the physics alone, as it is run again on nudged inputs for the ±

and, if it needs them:

prepare(inputs, setup)        gives the mode's own input and the ± of that, or `own_errors`
review(reading, setup)        adds the mode's flags to a reading that has a state of the air
"""
