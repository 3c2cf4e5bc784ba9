"""Surface: how near a wall, pipe or steel is to getting wet (ISO 8502-4)."""

from instrument.measure.verdict import MARGIN_WIDENING, surface_flags

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("dew_margin_k", "surface_rh_pct")
SHOWN = ("dew_margin_k", "probe_c", "surface_rh_pct")
PAGES = SHOWN + ("rh_pct", "t_c", "dew_point_c")
SETTINGS = ("margin_k", "highest_rh_pct")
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
    margin_k, spread_k = reading.value("dew_margin_k"), reading.uncertainty("dew_margin_k")
    if spread_k is None:
        # In air too dry to measure, only the least margin that the sensors allow can pass.
        margin_k = reading.upper_limit().value("dew_margin_k")
    else:
        spread_k = reading.spreads["dew_margin_k"] = spread_k * MARGIN_WIDENING
        _keep_spread_when_wet(reading, spread_k)
    if margin_k is None:
        reading.flags += ["no_go", "marginal"]
        return
    highest_pct = setup.get("highest_rh_pct")  # older logs have none
    rh_spread = 0 if highest_pct is None else reading.input_spread("rh")
    reading.flags += surface_flags(
        margin_k,
        spread_k,
        setup["margin_k"],
        reading.inputs.rh / 1000,
        rh_spread / 1000,
        highest_pct,
    )


def _keep_spread_when_wet(reading: "Reading", spread_k: float) -> None:
    """No nudge moves a surface's RH that is held at 100 %: take its ± from where it gets there."""
    state = reading.result.state
    if reading.result.extras["surface_rh_pct"] == 100_000 and state.dew_point is not None:
        drier = state.rh_at(state.dew_point + round(spread_k * 1000))
        reading.spreads["surface_rh_pct"] = 100 - drier / 1000
