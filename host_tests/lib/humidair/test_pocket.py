"""The pocket-calculator program, against its own formulas solved by SciPy, and PsychroLib."""

import math
from itertools import pairwise

import psychrolib
import pytest
from scipy.optimize import brentq

from humidair import AirError, pocket


def dupre_mmhg(t_c):
    """The program's curve in the form that the textbook gives it."""
    return math.exp(46.7844 - 6435.73 / (t_c + 273.15) - 3.86834 * math.log(t_c + 273.15))


def test_its_check_value():
    assert pocket.saturation_pressure_mmhg(20) == pytest.approx(17.389, abs=5e-4)


@pytest.mark.parametrize(("t_c", "rh_pct"), [(25, 65), (-10, 80), (150, 5), (20, 100), (0, 100)])
def test_its_bisections_end_within_half_a_bracket_of_the_roots(t_c, rh_pct):
    vapour = rh_pct / 100 * dupre_mmhg(t_c)

    def psychrometer(tw):
        latent = 0.622 * (2501.8 - 2.378 * tw)
        return dupre_mmhg(tw) - 1.006 * (760 - dupre_mmhg(tw)) * (t_c - tw) / latent - vapour

    answer = pocket.entry_a(760, t_c, rh_pct)
    dew_point_c = brentq(lambda t: dupre_mmhg(t) - vapour, -50, 200)
    assert answer.dew_point_c == pytest.approx(dew_point_c, abs=0.025)
    assert answer.wet_bulb_c == pytest.approx(brentq(psychrometer, -50, t_c + 1), abs=0.025)


def test_each_step_halves_the_bracket():
    steps = pocket.entry_a(760, 25, 65).dew_point_steps
    assert len(steps) == math.ceil(math.log2(250 / 0.05))
    assert [step.middle_c for step in steps[:4]] == [75, 12.5, 43.75, 28.125]
    for before, after in pairwise(steps):
        assert after.high_c - after.low_c == (before.high_c - before.low_c) / 2


@pytest.mark.parametrize(
    "answer",
    [pocket.entry_a(760, 25, 65), pocket.entry_b(760, 25, 20.22), pocket.entry_c(760, 25, 15.32)],
    ids="ABC",
)
def test_the_three_entries_describe_the_same_air(answer):
    """Its curve is 1 % low here. The slips in its listing were factors of 1000."""
    x, wet_bulb_c, dew_point_c, _, enthalpy, volume, _ = psychrolib.CalcPsychrometricsFromRelHum(
        25, 0.65, 101325
    )
    assert answer.rh_pct == pytest.approx(65, abs=0.2)
    assert answer.wet_bulb_c == pytest.approx(wet_bulb_c, abs=0.05)
    assert answer.dew_point_c == pytest.approx(dew_point_c, abs=0.06)
    assert answer.mixing_ratio_g_kg == pytest.approx(1e3 * x, rel=0.012)
    assert answer.enthalpy_kj_kg == pytest.approx(enthalpy / 1e3, rel=0.007)
    assert answer.density_kg_m3 == pytest.approx((1 + x) / volume, rel=0.001)


def test_dry_air_has_a_wet_bulb_and_no_dew_point():
    answer = pocket.entry_a(760, 25, 0)
    assert answer.dew_point_c is None
    assert answer.wet_bulb_c == pytest.approx(8.3, abs=0.1)  # PsychroLib: 8.27


@pytest.mark.parametrize(
    ("entry", "t_c", "value", "cause"),
    [
        (pocket.entry_a, -51, 50, "from -50 to 200"),
        (pocket.entry_a, 101, 100, "boils"),
        (pocket.entry_b, 20, 21, "above the dry bulb"),
        (pocket.entry_b, 20, 0, "below that of dry air"),
        (pocket.entry_b, 150, 120, "boils"),
        (pocket.entry_c, 20, 18, "%RH"),
    ],
)
def test_impossible_air_is_refused(entry, t_c, value, cause):
    with pytest.raises(AirError, match=cause):
        entry(760, t_c, value)
