import random

import pytest

from host_tests.support.chips import SensorBench
from instrument.sensing.sample import HEATED, HUMIDITY_ABSENT


@pytest.fixture
def unit(tmp_path):
    bench = SensorBench(tmp_path)
    bench.read()
    return bench


def start(unit):
    return unit.sensors.start_drying(unit.board.ticks_ms())


def assert_none_is_warm(samples):
    """The hot measurement can pass for an ordinary one (adafruit/Adafruit_SHT4X issue 3)."""
    for sample in samples:
        if sample.flags & HEATED:
            assert (sample.t, sample.rh) == (None, None)
        else:
            assert sample.t == pytest.approx(21_000, abs=50)
            assert sample.rh == pytest.approx(50_000, abs=150)


def test_drying_pulses_then_cools_in_the_time_it_announces(unit):
    assert start(unit) is None
    announced_s = unit.sensors.drying_left_s
    samples = unit.read_for(announced_s + 5)
    assert_none_is_warm(samples)
    assert sum(sample.flags == HEATED for sample in samples) == pytest.approx(announced_s, abs=1)
    assert unit.rig.chip("sht4x").heater_ms == pytest.approx(5000)
    assert (samples[-1].flags, unit.sensors.drying_left_s) == (0, 0)
    assert all(sample.probe and sample.pressure for sample in samples)


def test_it_dries_while_no_readings_are_asked_for(unit):
    start(unit)
    unit.wait(120_000)
    assert unit.rig.chip("sht4x").heater_ms == pytest.approx(5000)
    assert unit.read().flags == 0


@pytest.mark.parametrize("after_ms", [1, 500, 1100, 5000, 48_500, 80_000])
@pytest.mark.parametrize("interruption", ["reset", "stop"])
def test_an_interrupted_drying_still_waits_to_cool(unit, interruption, after_ms):
    start(unit)
    unit.wait(after_ms)
    heated_ms = unit.rig.chip("sht4x").heater_ms
    unit.reset() if interruption == "reset" else unit.sensors.stop_drying()
    samples = unit.read_for(65)
    assert_none_is_warm(samples)
    assert (samples[0].flags, samples[-1].flags) == (HEATED, 0)
    assert unit.rig.chip("sht4x").heater_ms <= heated_ms + 1000
    unit.reset()
    assert unit.read().flags == 0


def test_no_order_of_starts_stops_and_resets_exceeds_the_duty(unit):
    chance = random.Random(4)
    actions = [lambda: start(unit)] * 30 + [lambda: unit.sensors.stop_drying(), unit.reset]
    samples, heated_ms = [], []
    for _ in range(3000):
        if chance.random() < 0.3:
            chance.choice(actions)()
        samples.append(unit.read())
        heated_ms.append(unit.rig.chip("sht4x").heater_ms)
    assert_none_is_warm(samples)
    assert heated_ms[-1] > 30_000
    assert max(late - early for early, late in zip(heated_ms, heated_ms[60:])) <= 6000


def test_a_pulse_waits_for_a_measurement_in_progress(unit):
    unit.sensors.request(unit.board.ticks_ms())
    start(unit)
    unit.wait(120_000)
    assert unit.rig.chip("sht4x").heater_ms == pytest.approx(5000)


def test_unplugging_ends_the_pulses_and_shows(unit):
    start(unit)
    unit.read_for(3)
    unit.rig.fault("sht4x", "unplugged")
    assert unit.read().flags == HEATED | HUMIDITY_ABSENT
    unit.read_for(12)
    unit.rig.fault("sht4x", None)
    assert unit.read_for(65)[-1].flags == 0
    assert unit.rig.chip("sht4x").heater_ms == pytest.approx(1000)


def test_a_chip_near_its_limit_gets_no_more_pulses(unit):
    start(unit)
    unit.rig.world.set_air(t_c=90, rh_pct=5)
    unit.wait(120_000)
    assert unit.rig.chip("sht4x").heater_ms == pytest.approx(1000)


@pytest.mark.parametrize(
    ("prepare", "reason"),
    [
        (lambda unit: unit.rig.world.set_air(t_c=66), "65 °C"),
        (lambda unit: unit.rig.fit("sht3x"), "SHT4x"),
        (lambda unit: unit.rig.fault("sht4x", "unplugged"), "No humidity sensor"),
    ],
)
def test_refusals(unit, prepare, reason):
    prepare(unit)
    unit.read_for(2)
    refusal = start(unit)
    assert reason in refusal and len(refusal) <= 24
    assert not unit.read().flags & HEATED
    assert unit.rig.chip("humidity").heater_ms == 0


def test_it_does_not_heat_if_a_reset_would_forget_it(unit, monkeypatch):
    def full(name, data):
        raise OSError(28)

    monkeypatch.setattr(unit.flash, "write", full)
    assert start(unit) == "Flash is full"
    unit.read_for(2)
    assert unit.rig.chip("sht4x").heater_ms == 0


def test_an_sht3x_found_heating_is_left_to_cool(tmp_path):
    unit = SensorBench(tmp_path, ["sht3x", "max31856"])
    unit.rig.i2c.writeto(0x44, b"\x30\x6d")
    unit.rig.clock.advance(100_000)
    samples = unit.read_for(65)
    assert_none_is_warm(samples)
    assert (samples[0].flags, samples[-1].flags) == (HEATED, 0)
