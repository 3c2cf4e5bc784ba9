"""Mirror: the dew point is the mean of where the mist appeared and where it cleared."""

from drivers import const
from instrument.measure import accuracy
from instrument.measure.inputs import Unavailable
from instrument.measure.tolerances import combined

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("sensor_rh_pct",)
SHOWN = ("dew_point_c", "probe_c", "rh_pct")
PAGES = SHOWN + ("t_c", "sensor_rh_pct")
SETTINGS = ("mirror_deposit",)
USES_RH = False
USES_PROBE = False

_BY_EYE = const(200)  # m°C: the best that ISO 8573-3 credits the method with


def prepare(inputs: "Inputs", setup: dict) -> None:
    """The extra input is the mean of the marks, which the setup holds in calibrated m°C."""
    marks = setup.get("marks", ())
    if len(marks) == 2 and inputs.t is not None:
        mean = inputs.extra = (marks[0] + marks[1]) // 2
        inputs.extra_uncertainty = combined(
            accuracy.of_probe(inputs, setup, mean),
            accuracy.of_t(inputs, setup) if inputs.matched else 0,
            (marks[1] - marks[0]) // 2,  # the truth lies somewhere between the two
            _BY_EYE,
        )


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    inputs.need_humidity()
    result.extras["sensor_rh_pct"] = inputs.rh
    marks = len(setup.get("marks", ()))
    if marks < 2:
        inputs.need_probe()
        raise Unavailable("unmarked", "Mist has not cleared" if marks else "No mist marked yet")
    if inputs.extra < 0 and setup["mirror_deposit"] == "frost":
        result.state.from_frost_point(inputs.t, inputs.extra, inputs.pressure)
    else:
        result.state.from_dew_point(inputs.t, inputs.extra, inputs.pressure)
    result.has_state = True


def review(reading: "Reading", setup: dict) -> None:
    # A slip of the thumb, or air that has changed since, leaves marks that no ± covers.
    inputs = reading.inputs
    allowed = round((reading.uncertainty("rh_pct") or 0) * 1000) + reading.input_spread("rh")
    if abs(reading.result.state.rh - inputs.rh) > allowed:
        reading.flags.append("mirror_disagrees")
