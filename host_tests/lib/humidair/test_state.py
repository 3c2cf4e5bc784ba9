"""What must hold of every state, and what is refused."""

import math

import pytest

import humidair
from host_tests.support import airs
from host_tests.support import humid_air_model as model
from host_tests.support.airs import state_of
from humidair import AirError, State, saturation
from humidair.quantities import AIR_KEYS

SEA_LEVEL = 101325


@pytest.fixture(scope="module", params=[1500, pytest.param(50000, marks=pytest.mark.soak)])
def states(request):
    return airs.states(request.param, seed=2)


def test_temperatures_are_in_order(states):
    for state in states:
        assert bool(state.flags & humidair.ICE_BULB) == (state.wet_bulb < 0)
        assert state.wet_bulb <= max(state.t, state.frost_point or state.t)
        if state.dew_point is not None:
            assert state.dew_point <= state.t
            assert state.dew_point <= state.wet_bulb or (state.dew_point, state.wet_bulb) == (0, -1)
            assert (state.frost_point is None) == (state.dew_point > 10)
        if state.dew_point is not None and state.frost_point is not None:
            assert state.dew_point <= state.frost_point <= 10


def test_a_wet_bulb_stays_below_the_boiling_point(states):
    for state in states:
        assert model.pure_pressure(state.wet_bulb / 1000) < state.pressure


def test_saturated_air_has_one_temperature(states):
    for state in states:
        if state.rh == 100000:
            assert state.dew_point == state.t
            assert state.wet_bulb == state.t or state.t < 0
            assert state.value("vpd_pa") == 0


def test_dew_and_frost_points_lead_back_to_the_same_air(states):
    other = State()
    for state in states:
        same_rh = pytest.approx(state.rh, rel=1.3e-4, abs=1)  # what half a mK does at -100 °C
        if state.dew_point is not None and state.mixing_ratio < 1e9:
            other.from_dew_point(state.t, state.dew_point, state.pressure)
            assert (other.dew_point, other.rh) == (state.dew_point, same_rh)
        if state.frost_point is not None:
            other.from_frost_point(state.t, state.frost_point, state.pressure)
            assert (other.frost_point, other.rh) == (state.frost_point, same_rh)


def test_a_wet_bulb_leads_back_to_the_same_air(states):
    other = State()
    for state in states:
        if state.mixing_ratio < 1e9:
            other.from_wet_bulb(state.t, state.wet_bulb, state.pressure)
            assert other.wet_bulb == state.wet_bulb
            # 1 mK of wet bulb is worth 0.4 mg/kg, and more in moist air.
            allowed = 500 + 2e-4 * (state.mixing_ratio + 420 * (state.t - state.wet_bulb))
            assert other.mixing_ratio == pytest.approx(state.mixing_ratio, abs=allowed)


def test_moving_air_keeps_its_water(states):
    other = State()
    for state in states:
        other.from_moved(state, 200000, 30000)
        assert other.value("ppmv") == pytest.approx(state.value("ppmv"), rel=1e-5)
        assert (other.dew_point, other.frost_point) == (
            state.dew_point_at(30000),
            state.frost_point_at(30000),
        )
        assert state.rh_at(state.t) == state.rh


def test_cooling_or_compressing_too_far_condenses():
    state, other = state_of(30000, 30000, SEA_LEVEL), State()
    other.from_moved(state, 20000, SEA_LEVEL)
    assert (other.rh, other.flags) == (pytest.approx(54480, abs=5), 0)
    other.from_moved(state, state.dew_point, SEA_LEVEL)
    assert other.flags == 0
    other.from_moved(state, 5000, SEA_LEVEL)
    assert (other.rh, other.flag_names()) == (100000, ["condensed"])
    assert state.mixing_ratio - other.mixing_ratio == pytest.approx(2.53e6, abs=5e3)
    state.from_moved(state, 30000, 801325)
    assert (state.dew_point, state.flag_names()) == (30000, ["condensed"])


def test_rh_at_a_surface_goes_beyond_saturation():
    state = state_of(20000, 60000, SEA_LEVEL)
    expected = 60000 * model.saturation(20, SEA_LEVEL) / model.saturation(5, SEA_LEVEL)
    assert state.rh_at(5000) == pytest.approx(expected, abs=3)
    assert state.rh_at(-100000) == 1000000


def test_dry_air_has_no_dew_point_and_nothing_else_missing():
    state = state_of(20000, 0, SEA_LEVEL)
    missing = [key for key in AIR_KEYS if state.value(key) is None]
    assert missing == ["rh_ice_pct", "dew_point_c", "frost_point_c"]
    assert (state.value("ppmv"), state.enthalpy, state.flags) == (0, 20120, 0)
    assert state.wet_bulb / 1000 == pytest.approx(model.wet_bulb(20, 0, SEA_LEVEL), abs=1e-3)
    assert state.dew_point_at(2200000) is None


def test_a_dew_point_below_the_range_is_flagged_not_refused():
    state = state_of(-45000, 1, SEA_LEVEL)
    assert (state.dew_point, state.frost_point) == (None, None)
    assert state.flag_names() == ["ice_bulb", "dew_point_below_range"]
    state.from_frost_point(20000, -100000, 801325)
    assert (state.dew_point, state.frost_point) == (None, -100000)
    expected = model.saturation(-100, 801325, ice=True)
    assert state.value("vapour_pressure_pa") == pytest.approx(expected, rel=2e-4)


def test_of_two_wet_bulbs_the_liquid_one_is_taken_unless_the_other_is_given():
    state = state_of(5000, 35000, SEA_LEVEL)
    assert (state.wet_bulb, state.flags) == (pytest.approx(200, abs=50), 0)
    state.from_wet_bulb(5000, -170, SEA_LEVEL)
    assert (state.wet_bulb, state.flag_names()) == (-170, ["ice_bulb"])
    assert state.rh == pytest.approx(35000, abs=200)


def test_an_ice_bulb_may_lie_above_the_dry_bulb():
    assert state_of(-10000, 100000, SEA_LEVEL).wet_bulb > -10000


def test_a_little_over_saturation_is_clipped():
    state = state_of(20000, 105000, SEA_LEVEL)
    assert (state.rh, state.dew_point, state.flag_names()) == (100000, 20000, ["clipped"])
    state.from_psychrometer(20000, 20300, SEA_LEVEL)
    assert (state.rh, state.flag_names()) == (100000, ["clipped"])
    state.from_psychrometer(20000, 20000, SEA_LEVEL)
    assert (state.rh, state.flags) == (100000, 0)


def test_an_unfilled_state_has_no_values():
    assert {State().value(key) for key in AIR_KEYS} == {None}
    assert {State().text(key) for key in AIR_KEYS} == {None}
    with pytest.raises(AirError):
        State().rh_at(20000)


def test_an_unknown_key_is_an_error():
    with pytest.raises(KeyError):
        state_of(20000, 0, SEA_LEVEL).value("probe_c")


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        ("from_rh", (-60001, 50000, SEA_LEVEL), "temperature"),
        ("from_rh", (200001, 0, SEA_LEVEL), "temperature"),
        ("from_rh", (2**32 + 20000, 50000, SEA_LEVEL), "temperature"),
        ("from_rh", (math.nan, 50000, SEA_LEVEL), "temperature"),
        ("from_rh", (20000, 50000, 29999), "pressure"),
        ("from_rh", (20000, 50000, 2200001), "pressure"),
        ("from_rh", (20000, -1, SEA_LEVEL), "relative humidity"),
        ("from_rh", (20000, 105001, SEA_LEVEL), "relative humidity"),
        ("from_rh", (101000, 100000, SEA_LEVEL), "boils"),
        ("from_rh", (95000, 95000, SEA_LEVEL), "1000 g/kg"),
        ("from_dew_point", (20000, 20001, SEA_LEVEL), "up to the dry bulb"),
        ("from_dew_point", (20000, -100001, SEA_LEVEL), "from -100"),
        ("from_dew_point", (150000, 120000, SEA_LEVEL), "boils"),
        ("from_frost_point", (20000, 11, SEA_LEVEL), "0.01"),
        ("from_frost_point", (-20000, -10000, SEA_LEVEL), "saturated"),
        ("from_wet_bulb", (20000, 20001, SEA_LEVEL), "above that of saturated"),
        ("from_wet_bulb", (-10000, -9000, SEA_LEVEL), "above that of saturated"),
        ("from_wet_bulb", (20000, 5000, SEA_LEVEL), "dry air"),
        ("from_wet_bulb", (20000, -(10**12), SEA_LEVEL), "dry air"),
        ("from_wet_bulb", (150000, 101000, SEA_LEVEL), "boiling"),
        ("from_wet_bulb", (200000, 10**12, 2200000), "boiling"),
        ("from_psychrometer", (20000, 21000, SEA_LEVEL), "above that of saturated"),
        ("from_psychrometer", (40000, 5000, SEA_LEVEL), "dry air"),
        ("from_psychrometer", (20000, 15000, SEA_LEVEL, -1), "coefficient"),
        ("from_psychrometer", (5000, 3000, SEA_LEVEL, 0, True), "frozen"),
        ("rh_at", (200001,), "surface"),
        ("dew_point_at", (0,), "pressure"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(method, arguments, cause):
    state = state_of(25000, 65000, SEA_LEVEL)
    before = dict(vars(state))
    with pytest.raises(AirError, match=cause) as refusal:
        getattr(state, method)(*arguments)
    assert 0 < len(refusal.value.reason) <= 20
    assert vars(state) == before


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1e30, 9200])
def test_the_float_functions_refuse_what_is_out_of_range(bad):
    with pytest.raises(AirError, match="altitude"):
        humidair.pressure_at_altitude(bad)
    with pytest.raises(AirError, match="-100 to 200"):
        humidair.saturation_pressure_pa(bad)
    with pytest.raises(AirError, match="pressure"):
        humidair.saturation_pressure_pa(20, pressure_pa=bad)
    with pytest.raises(AirError, match="ice"):
        humidair.saturation_pressure_pa(abs(bad), ice=True)


def test_the_solver_ends_well_before_its_last_step(states, monkeypatch):
    monkeypatch.setattr(saturation, "_MOST_STEPS", 16)
    for state in states:
        assert vars(state_of(state.t, state.rh, state.pressure)) == vars(state)
