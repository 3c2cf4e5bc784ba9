"""Air: the SHT alone."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.measure.inputs import Inputs
    from instrument.measure.result import Result

KEYS = ()
SHOWN = ("rh_pct", "t_c", "dew_point_c")
PAGES = SHOWN + ("wet_bulb_c", "mixing_ratio_g_kg", "vpd_pa")
SETTINGS = ()
USES_RH = True
USES_PROBE = False


def solve(result: "Result", inputs: "Inputs", setup: dict) -> None:
    result.from_sensor(inputs, inputs.pressure)
