"""The named formulas, against their sources' own check values, IAPWS and PsychroLib."""

import psychrolib
import pytest
from iapws._iapws import _Sublimation_Pressure
from iapws.iapws97 import _PSat_T

from humidair import AirError
from humidair.formulations import FORMULATIONS, ashrae_dew_point_c, formulation

PA_PER_MMHG = 133.322387
# What each is good for, in percent: a misprinted coefficient lands outside it.
WATER_ERROR_PCT = {"dupre": 0.8, "tetens": 1.2, "sonntag": 0.02, "hyland-wexler": 0.04}
WATER_ERROR_PCT |= {"buck": 0.15, "wexler": 0.1, "magnus": 0.35}
ICE_ERROR_PCT = {"tetens": 1.1, "sonntag": 0.4, "hyland-wexler": 0.04, "buck": 0.1, "magnus": 0.9}


def test_check_values_at_20_degrees():
    dupre_mmhg = formulation("dupre").saturation_pressure_pa(20) / PA_PER_MMHG
    assert dupre_mmhg == pytest.approx(17.460, abs=5e-4)
    assert formulation("wexler").saturation_pressure_pa(20) == pytest.approx(2338.4, abs=0.05)


@pytest.mark.parametrize("formula", FORMULATIONS, ids=lambda formula: formula.name)
def test_each_is_as_close_to_iapws_as_it_should_be(formula):
    for t_c in range(formula.water.highest_c + 1):
        assert formula.saturation_pressure_pa(t_c) == pytest.approx(
            1e6 * _PSat_T(t_c + 273.15), rel=WATER_ERROR_PCT[formula.name] / 100
        )
    for t_c in range(formula.ice.lowest_c if formula.ice else 1, 1):
        assert formula.saturation_pressure_pa(t_c, ice=True) == pytest.approx(
            1e6 * _Sublimation_Pressure(t_c + 273.15), rel=ICE_ERROR_PCT[formula.name] / 100
        )


@pytest.mark.parametrize("t_c", [-100, -40, -1, 1, 25, 100, 200])
def test_hyland_wexler_equals_psychrolibs_metric_form(t_c):
    found = formulation("hyland-wexler").saturation_pressure_pa(t_c, ice=t_c < 0)
    assert found == pytest.approx(psychrolib.GetSatVapPres(t_c), rel=2e-6)


@pytest.mark.parametrize(
    ("t_c", "error_k", "within_k"), [(-40, 0.6, 0.05), (-10, 0, 0.1), (20, 0, 0.1), (90, 0, 0.1)]
)
def test_ashraes_direct_fits_invert_the_curve(t_c, error_k, within_k):
    found_c = ashrae_dew_point_c(psychrolib.GetSatVapPres(t_c), ice=t_c < 0)
    assert found_c - t_c == pytest.approx(error_k, abs=within_k)


@pytest.mark.parametrize("formula", FORMULATIONS, ids=lambda formula: formula.name)
def test_each_refuses_beyond_its_range(formula):
    for t_c in (formula.water.lowest_c - 0.1, formula.water.highest_c + 0.1, float("nan")):
        with pytest.raises(AirError, match=f"{formula.name} holds from"):
            formula.saturation_pressure_pa(t_c)
    with pytest.raises(AirError, match="over ice"):
        formula.saturation_pressure_pa(1, ice=True)


def test_an_unknown_name_lists_the_known():
    with pytest.raises(AirError, match="dupre, tetens, sonntag"):
        formulation("goff")
