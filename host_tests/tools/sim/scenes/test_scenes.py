"""The scenes against PsychroLib, published tables and hand calculations."""

from types import SimpleNamespace

import psychrolib
import pytest

from hygro.sim.models.rig import Rig
from hygro.sim.scenes.controls import Action, Choice, Slider
from hygro.sim.scenes.stage import ROOM_CONTROLS, SCENES, Stage, play

ROOM_PA = 101300


class Bench:
    def __init__(self, **values):
        self.rig = Rig(chips=[])
        self.stage = Stage(self.rig.world)
        self.set(**values)

    def set(self, **values):
        for key, value in values.items():
            self.stage.set(key, value)

    def after(self, seconds):
        self.rig.clock.advance(seconds * 1000)
        return self.rig.world.truth()

    def fact(self, label):
        return dict(self.stage.scene.facts())[label]


def test_a_breath_warms_and_wets_the_air_then_clears():
    bench = Bench(breathe=None)
    peak = bench.after(3)
    assert 26 < peak["t_c"] < 34
    assert 75 < peak["rh_pct"] <= 100
    later = bench.after(40)
    assert (later["t_c"], later["rh_pct"]) == pytest.approx((22, 45), abs=0.02)


def test_breath_in_cold_air_is_fog_not_supersaturation():
    assert Bench(t_c=-10, rh_pct=80, breathe=None).after(3)["rh_pct"] == 100


@pytest.mark.parametrize(
    ("t_c", "rh_pct", "pressure_hpa"), [(22, 45, 1013), (10, 80, 1013), (60, 90, 600)]
)
def test_a_fanned_wick_settles_at_the_wet_bulb(t_c, rh_pct, pressure_hpa):
    bench = Bench(t_c=t_c, rh_pct=rh_pct, pressure_hpa=pressure_hpa, probe="wick")
    expected_c = psychrolib.GetTWetBulbFromRelHum(t_c, rh_pct / 100, pressure_hpa * 100)
    assert bench.after(2)["probe_c"] > expected_c + 0.1  # it takes its time
    assert bench.after(150)["probe_c"] == pytest.approx(expected_c, abs=0.1)


@pytest.mark.parametrize(
    ("airflow", "least", "most"), [("fan", 0.99, 1.01), ("draught", 1.13, 1.2)]
)
def test_a_wick_has_the_published_psychrometer_coefficient(airflow, least, most):
    """In hot, dry air, where a real wick stays measurably above the thermodynamic wet bulb."""
    bench = Bench(t_c=40, rh_pct=15, pressure_hpa=800, scene="wick", airflow=airflow)
    wick_c = bench.after(240)["probe_c"]
    deficit_pa = psychrolib.GetSatVapPres(wick_c) - 0.15 * psychrolib.GetSatVapPres(40)
    assert least < deficit_pa / (80000 * (40 - wick_c)) / 6.65e-4 < most


def test_a_frozen_wick_is_an_ice_bulb():
    bench = Bench(t_c=-8, rh_pct=50, scene="wick")
    ice_bulb_c = psychrolib.GetTWetBulbFromRelHum(-8, 0.5 * 1.081, ROOM_PA)  # its RH is over ice
    assert bench.after(300)["probe_c"] == pytest.approx(ice_bulb_c, abs=0.1)
    assert bench.fact("It is") == "frozen"


def test_a_wick_dries_and_can_be_wetted_again():
    bench = Bench(scene="wick")
    wet_c = bench.after(15 * 60)["probe_c"]
    assert bench.fact("It is") == "wet"
    assert bench.after(45 * 60)["probe_c"] == pytest.approx(22, abs=0.2)
    assert bench.fact("It is") == "dry"
    bench.set(wet=None)
    assert bench.after(120)["probe_c"] == pytest.approx(wet_c, abs=0.01)


def test_a_reservoir_keeps_the_wick_wet():
    assert Bench(scene="wick", reservoir=True).after(3600)["probe_c"] < 15


def mist_and_clear(rate_k_s):
    bench = Bench(scene="mirror", rate_k_s=rate_k_s)
    seen_c = []
    for drive, wanted in (("cool", "misted"), ("warm", "clear")):
        bench.set(drive=drive)
        for _ in range(20_000):
            probe_c = bench.after(0.1)["probe_c"]
            if bench.fact("It is") == wanted:
                seen_c.append(probe_c)
                break
    return seen_c


def test_mist_appears_below_and_clears_above_the_dew_point():
    dew_c = psychrolib.GetTDewPointFromRelHum(22, 0.45)
    (fast_mist, fast_clear), (slow_mist, slow_clear) = mist_and_clear(0.4), mist_and_clear(0.04)
    assert fast_mist < slow_mist < dew_c < slow_clear < fast_clear
    assert (slow_mist + slow_clear) / 2 == pytest.approx(dew_c, abs=0.05)


def test_the_cooler_cannot_mist_very_dry_air():
    bench = Bench(rh_pct=1, scene="mirror", drive="cool")
    assert bench.after(600)["probe_c"] == -23
    assert bench.fact("It is") == "clear"


@pytest.mark.parametrize(
    ("glazing", "glass_c", "state"),
    [("single", -2.13, "frosted"), ("double", 10.35, "misted"), ("triple", 18.67, "clear")],
)
def test_a_window_follows_its_u_value(glazing, glass_c, state):
    """22 °C and 55 % have a dew point of 12.5 °C. The glass is at 22 - U × 0.13 × 32."""
    bench = Bench(rh_pct=55, scene="window", outside_c=-10, glazing=glazing)
    assert bench.after(600)["probe_c"] == pytest.approx(glass_c, abs=0.01)
    assert bench.fact("It is") == state


def test_glass_takes_minutes_to_cool_and_mist_goes_when_the_air_dries():
    bench = Bench(scene="window", outside_c=-30)
    assert bench.after(10)["probe_c"] > 13.5
    assert bench.after(3600)["probe_c"] == pytest.approx(3.07, abs=0.1)
    assert bench.fact("It is") == "misted"
    bench.set(rh_pct=10)
    bench.after(1800)
    assert bench.fact("It is") == "clear"


@pytest.mark.parametrize(
    ("salt", "greenspan_pct"),
    [
        ("LiCl", 11.30),
        ("MgCl2", 32.78),
        ("K2CO3", 43.16),
        ("Mg(NO3)2", 52.89),
        ("NaCl", 75.29),
        ("KCl", 84.34),
        ("K2SO4", 97.30),
    ],
)
def test_a_jar_settles_at_its_salts_humidity(salt, greenspan_pct):
    bench = Bench(t_c=25, rh_pct=60, scene="salt", salt=salt)
    assert bench.after(5)["rh_pct"] == pytest.approx(60, abs=1.5)
    assert bench.after(1800)["rh_pct"] == pytest.approx(greenspan_pct, abs=0.02)
    assert bench.fact("It is") == "settled"


def test_a_dryer_sets_the_pressure_dew_point():
    bench = Bench(scene="line")
    assert bench.after(0)["rh_pct"] == pytest.approx(100)  # what a compressor delivers
    in_line = bench.after(2400)
    assert in_line["dew_point_c"] == pytest.approx(3, abs=0.01)
    assert (in_line["line_pressure_pa"], in_line["pressure_pa"]) == (801300, ROOM_PA)
    bench.set(sampling="reduced")
    assert bench.after(0)["frost_point_c"] == pytest.approx(-20.53, abs=0.02)
    bench.set(sampling="line", dryer="desiccant")
    assert bench.after(60)["frost_point_c"] > -20
    assert bench.after(2400)["frost_point_c"] == pytest.approx(-40, abs=0.01)


def test_a_dryer_never_adds_water():
    truth = Bench(rh_pct=2, scene="line", line_bar=1).after(2400)
    expected_pa = 0.02 * psychrolib.GetSatVapPres(22) * 201300 / ROOM_PA
    assert truth["vapour_pressure_pa"] == pytest.approx(expected_pa, rel=0.01)


def test_the_thermocouple_takes_the_bench_to_its_scene_and_back_to_the_air():
    bench = Bench(probe="mirror", drive="cool")
    assert bench.stage.values["scene"] == "mirror"
    assert bench.after(10)["probe_c"] == pytest.approx(20)
    bench.set(probe="air")
    assert (bench.after(1)["probe_c"], bench.stage.values["scene"]) == (22, "mirror")
    bench.set(probe="ice")
    assert bench.after(1)["probe_c"] == 0


def test_how_often_the_world_is_looked_at_does_not_matter():
    seldom, often = Bench(scene="wick"), Bench(scene="wick")
    for _ in range(300):
        often.after(0.05)
    assert seldom.after(15)["probe_c"] == pytest.approx(often.after(0)["probe_c"], abs=0.01)


def extremes(control):
    if isinstance(control, Slider):
        return [control.lowest, control.highest]
    if isinstance(control, Choice):
        return [value for value, _ in control.options]
    return [None] if isinstance(control, Action) else [True, False]


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.name)
def test_every_corner_of_the_controls_is_possible_air(scene):
    temperatures, humidities, pressures = map(extremes, ROOM_CONTROLS)
    rooms = [(t, rh, p) for t in temperatures for rh in humidities for p in pressures]
    for t_c, rh_pct, pressure_hpa in rooms:
        bench = Bench(scene=scene.name, t_c=t_c, rh_pct=rh_pct, pressure_hpa=pressure_hpa)
        for control in scene.controls:
            for value in extremes(control):
                bench.stage.set(control.key, value)
                truth = bench.after(10)
                assert 0 < truth["rh_pct"] <= 100
                assert -70 < truth["probe_c"] < 70
                assert bench.stage.scene.facts()
                assert all(0 <= one <= 1 for one in bench.stage.scene.look().values())


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("t_c", 500, "from -20 to 60"),
        ("t_c", "warm", "from -20 to 60"),
        ("salt", "sugar", "one of LiCl"),
        ("reservoir", "yes", "true or false"),
        ("wet", None, "no wet button"),
        ("wind", 3, "No control"),
    ],
)
def test_a_wrong_control_is_refused_and_changes_nothing(key, value, message):
    stage = Bench().stage
    before = dict(stage.values)
    with pytest.raises(ValueError, match=message):
        stage.set(key, value)
    assert stage.values == before


def test_play_keeps_one_stage_from_call_to_call():
    bench = SimpleNamespace(rig=Rig(chips=[]))
    play(bench, "t_c", 30)
    play(bench, "scene", "window")
    assert bench.rig.world.truth()["probe_c"] == pytest.approx(30 - 2.8 * 0.13 * 30)
