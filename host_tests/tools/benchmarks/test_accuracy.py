"""humidair against CoolProp and IAPWS: the accuracy benchmark, with fewer draws."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from humidair import air


@pytest.fixture(scope="module")
def accuracy():
    script = Path(__file__).parents[3] / "tools" / "benchmarks" / "accuracy.py"
    return SimpleNamespace(**runpy.run_path(str(script)))


@pytest.mark.parametrize("index", range(3))
def test_errors_are_within_their_limits(accuracy, index):
    region = accuracy.REGIONS[index]
    errors, counts = accuracy.largest_errors(region, draws=300, seed=1)
    assert min(counts) > 250
    for name, error, limit in zip(errors._fields, errors, region.limits):
        assert error <= limit, name


def test_density_of_hot_saturated_air_at_low_pressure(accuracy):
    errors = accuracy.errors_of(air(60000, t_c=60, rh_pct=100), 1)
    assert errors.density_pct <= accuracy.REGIONS[0].limits.density_pct


@pytest.mark.parametrize(("t_c", "rh"), [(110, 1), (150, 0.6), (175, 0.9), (200, 0.8)])
def test_the_enhancement_factor_beyond_its_published_range(accuracy, t_c, rh):
    errors = accuracy.errors_of(air(2200000, t_c=t_c, rh_pct=100 * rh), rh)
    assert errors.mixing_ratio_pct < 0.15
    assert errors.dew_or_frost_point_k < 0.02


def test_saturation_pressure(accuracy):
    water_pct, ice_pct = accuracy.saturation_errors_pct(points=21)
    assert water_pct <= accuracy.SATURATION_LIMIT_PCT
    assert ice_pct <= 0.25  # between Sonntag's formula and that of IAPWS, at -100 °C
