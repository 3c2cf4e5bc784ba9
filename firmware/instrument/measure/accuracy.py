"""How far each input may be from the truth: 95 % half-widths, in the inputs' own units."""

from drivers import const
from instrument.measure import calibrated
from instrument.measure.tolerances import along, combined, of_amplifier, of_wire, sensor_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs

_RH_BY_COLD_OR_HEAT = ((-40, 1200), (0, 0), (60, 0), (130, 2100))  # an allowance of our own
_BAROMETER_PA = const(140)  # 1 hPa, and as much again for a year's drift
_ENTERED_PRESSURE_PA = const(1000)  # a day's change of weather
_ALTITUDE_PRESSURE_PA = const(2500)  # any weather


def of_input(name: str, inputs: "Inputs", setup: dict) -> int:
    if name == "probe":
        return of_probe(inputs, setup, inputs.probe)
    return of_t(inputs, setup) if name == "t" else of_rh(inputs, setup)


def of_rh(inputs: "Inputs", setup: dict) -> int:
    sensor, t, rh = sensor_of(setup), inputs.t, inputs.rh
    spread = max(along(sensor.rh, rh), along(sensor.rh_by_t, t))
    if "rh" in setup["calibration"]:
        spread = calibrated.of_rh(inputs, setup, spread)
    return spread + along(_RH_BY_COLD_OR_HEAT, t)


def of_t(inputs: "Inputs", setup: dict) -> int:
    spread = along(sensor_of(setup).t, inputs.t)
    if "t" in setup["calibration"]:
        return calibrated.of_t(inputs, setup, spread)
    return spread


def of_probe(inputs: "Inputs", setup: dict, probe: int) -> int:
    """Of a probe reading. Without the SHT's share, if the probe was matched to it."""
    # The SHT stands in for the cold junction, as both are in the handheld.
    cold_junction = 20_000 if inputs.t is None else inputs.t
    if "probe" in setup["calibration"]:
        return calibrated.of_probe(setup, cold_junction, probe)
    wire = of_wire(setup, probe - cold_junction)
    return combined(of_amplifier(setup, cold_junction, probe), wire)


def of_pressure(inputs: "Inputs", setup: dict) -> int:
    if inputs.pressure_measured:
        return _BAROMETER_PA
    return _ALTITUDE_PRESSURE_PA if setup["assume"] == "altitude" else _ENTERED_PRESSURE_PA
