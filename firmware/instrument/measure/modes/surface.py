"""Surface: how near a wall, pipe or steel is to getting wet (ISO 8502-4)."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("dew_margin_k", "surface_rh_pct")
SHOWN = ("dew_margin_k", "probe_c", "surface_rh_pct")
SETTINGS = ("margin_k",)
USES_RH = True
USES_PROBE = True


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    result.from_sensor(inputs, inputs.pressure)
    inputs.need_probe()
    state = result.state
    surface_rh = state.rh_at(inputs.probe)
    result.extras["surface_rh_pct"] = min(surface_rh, 100_000)
    result.limited = result.limited or surface_rh > 100_000
    # Frost forms before dew would.
    wet_at = state.dew_point if state.frost_point is None else state.frost_point
    if wet_at is not None:
        result.extras["dew_margin_k"] = inputs.probe - wet_at


def review(reading: "Reading", setup: dict) -> None:
    if reading.inputs.probe is None:
        return
    # In air too dry to measure, only the least margin that the sensor allows can pass a surface.
    result = reading.upper_limit() if "near_dry" in reading.flags else reading.result
    margin = result.extras.get("dew_margin_k")
    passed = margin is not None and margin >= round(setup["margin_k"] * 1000)
    reading.flags.append("go" if passed else "no_go")
