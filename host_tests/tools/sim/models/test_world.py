"""The world's own physics against CoolProp, and its calendar against Python's."""

import time

import pytest
from CoolProp.HumidAirProp import HAPropsSI
from pytest import approx

from hygro.sim.models.clock import Clock, from_unix, to_unix
from hygro.sim.models.world import World


def coolprop_c(output, t_c, rh_pct, pressure_pa):
    return HAPropsSI(output, "T", t_c + 273.15, "R", rh_pct / 100, "P", pressure_pa) - 273.15


def world_of(*air):
    world = World(Clock())
    world.set_air(*air)
    return world


@pytest.mark.parametrize("air", [(25, 65, 101325), (60, 20, 70000), (20, 50, 801325)])
def test_dew_point(air):
    assert world_of(*air).dew_point_c() == approx(coolprop_c("D", *air), abs=0.02)


def test_frost_point_lies_above_the_dew_point():
    world = world_of(20, 5, 101325)
    assert world.frost_point_c() == approx(coolprop_c("D", 20, 5, 101325), abs=0.02)
    assert world.dew_point_c() < world.frost_point_c() - 1
    assert world_of(25, 65).frost_point_c() is world_of(25, 0).dew_point_c() is None


def test_an_aspirated_wick_is_near_the_wet_bulb_and_warms_as_it_dries():
    world = world_of(25, 65, 101325)
    world.set_probe("wick")
    wet_c = world.probe_t_c()
    assert wet_c == approx(coolprop_c("B", 25, 65, 101325), abs=0.1)
    world.set_probe("wick", coefficient=8e-4)
    assert world.probe_t_c() > wet_c + 0.2
    world.set_probe("wick", dryness=1)
    assert world.probe_t_c() == approx(25)


def test_a_mirror_mists_at_the_dew_point():
    world, dew_c = world_of(25, 65), coolprop_c("D", 25, 65, 101325)
    for offset_k, misted in ((0.05, False), (-0.05, True)):
        world.set_probe("mirror", dew_c + offset_k)
        assert world.misted() == misted


def test_a_warmed_sensor_and_one_in_expanded_air_meet_the_same_water():
    ratio = HAPropsSI("W", "T", 293.15, "R", 0.9, "P", 101325)
    warm_pct = 100 * HAPropsSI("R", "T", 303.15, "W", ratio, "P", 101325)
    assert world_of(20, 90).sensor_rh_pct(30) == approx(warm_pct, abs=0.02)

    world = world_of(20, 90)
    world.set_sensor(line_pressure_pa=801325, in_line=False)
    ratio = HAPropsSI("W", "T", 293.15, "R", 0.9, "P", 801325)
    expanded_pct = 100 * HAPropsSI("R", "T", 293.15, "W", ratio, "P", 101325)
    assert world.sensor_rh_pct(20) == approx(expanded_pct, abs=0.02)


def test_a_scene_follows_the_clock():
    world = world_of()
    world.scene = lambda world, now_ms: world.set_air(t_c=now_ms / 1000)
    world.clock.advance(7000)
    assert world.truth()["t_c"] == 7


def test_impossible_air_changes_nothing():
    world = world_of(25, 65)
    with pytest.raises(ValueError, match="dew_point_c"):
        world.set_air(t_c=10, dew_point_c=11)
    assert (world.t_c, world.rh_pct) == (25, 65)


def test_calendar():
    for unix_s in range(0, 4_300_000_000, 1_728_031):
        assert from_unix(unix_s) == time.gmtime(unix_s)[:8]
        assert to_unix(*time.gmtime(unix_s)[:6]) == unix_s
