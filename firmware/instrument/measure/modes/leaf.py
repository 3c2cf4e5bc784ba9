"""Leaf: the vapour pressure deficit between a leaf and the air, which drives its transpiration."""

from drivers import const
from humidair.constants import ICE, WATER
from humidair.fixed import exp2
from humidair.saturation import log_saturation
from instrument.measure.inputs import Unavailable
from instrument.measure.verdict import MARGIN_WIDENING, PASS, UNDECIDED, guard_band

TYPE_CHECKING = False
if TYPE_CHECKING:
    from humidair import State
    from instrument.measure.inputs import Inputs
    from instrument.measure.reading import Reading
    from instrument.measure.result import Result

KEYS = ("leaf_vpd_pa", "leaf_c")
SHOWN = ("leaf_vpd_pa", "leaf_c", "rh_pct")
PAGES = SHOWN + ("t_c", "dew_point_c", "vpd_pa")
SETTINGS = ("leaf_offset_k",)
USES_RH = True
USES_PROBE = True

_OFFSET_UNCERTAINTY = const(
    2000
)  # mK, an allowance of our own: light and draught move a leaf this much
_COLDEST, _HOTTEST = -30_000, 65_000


def prepare(inputs: "Inputs", setup: dict) -> None:
    """The extra input is the leaf's offset from the air, if no probe is there to measure it."""
    if inputs.probe is None:
        inputs.extra = round(setup["leaf_offset_k"] * 1000)
        inputs.extra_uncertainty = _OFFSET_UNCERTAINTY


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    result.from_sensor(inputs, inputs.pressure)
    try:
        inputs.need_probe()
        leaf = inputs.probe
    except Unavailable as fault:
        if fault.args[0] not in ("no_probe", "probe_open"):  # one that is there, but faulty
            raise
        leaf = inputs.t + inputs.extra
    if not _COLDEST <= leaf <= _HOTTEST:
        raise Unavailable("out_of_range", "Too hot or cold for a leaf")
    result.extras["leaf_c"] = leaf
    result.extras["leaf_vpd_pa"] = _deficit_pa(result.state, leaf, WATER)


def review(reading: "Reading", setup: dict) -> None:
    leaf, spread_pa = reading.result.extras.get("leaf_c"), reading.uncertainty("leaf_vpd_pa")
    if leaf is None or spread_pa is None:
        return
    if reading.inputs.probe is None:
        reading.flags.append("leaf_assumed")
    spread_pa = reading.spreads["leaf_vpd_pa"] = spread_pa * MARGIN_WIDENING
    # Frost forms before dew would.
    deficit_pa = _deficit_pa(reading.result.state, leaf, ICE if leaf < 0 else WATER)
    is_dry = guard_band(deficit_pa, round(spread_pa), 0)
    if is_dry != PASS:
        reading.flags.append("leaf_dew")
    if is_dry == UNDECIDED:
        reading.flags.append("marginal")


def _deficit_pa(state: "State", leaf: int, curve: int) -> int:
    saturated_pa = exp2(log_saturation(leaf, state.pressure, state.log_pressure, curve))
    return saturated_pa - (state.vapour_pressure + 50) // 100
