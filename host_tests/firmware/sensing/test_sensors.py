import random
import statistics

import pytest

from host_tests.support.chips import SensorBench
from hygro.sim.models.aht20 import Aht20
from hygro.sim.models.ds18b20 import Ds18b20
from instrument.sensing import sample as flags

AMPLIFIERS = ["max31856", "max31855", "max6675"]


@pytest.fixture
def bench(tmp_path):
    return lambda chips=None, **options: SensorBench(tmp_path, chips, **options)


def values(sample):
    return sample.t, sample.rh, sample.probe, sample.pressure, sample.flags


def test_a_sample_holds_the_air_rounded_as_the_log_keeps_it(bench):
    unit = bench()
    unit.rig.world.set_air(t_c=-3.217, rh_pct=64.448, pressure_pa=95_000)
    unit.rig.world.set_probe("surface", t_c=-7.5)
    unit.read()
    sample = unit.read()
    assert (sample.t, sample.rh, sample.probe, sample.flags) == (-3220, 64_450, -7500, 0)
    assert sample.pressure == pytest.approx(95_000, abs=2)
    sensors = unit.sensors
    chips = (sensors.humidity_chip, sensors.probe_chip, sensors.pressure_chip)
    assert chips == ("sht4x", "max31856", "bmp280")
    assert not sensors.take(sample)


def test_the_chips_convert_side_by_side(bench):
    unit = bench()
    for _ in range(8):
        unit.read()
        assert unit.cycle_ms < 220 and unit.wake_ups <= 2


def test_the_first_conversion_runs_while_the_firmware_loads(bench):
    unit = bench()
    unit.rig.clock.advance(250)
    assert unit.read().probe == 21_000
    assert unit.cycle_ms < 30


@pytest.mark.parametrize("port", ["rp2", "esp32"])
@pytest.mark.parametrize("foreign_command", ["nack", "ignore"])
@pytest.mark.parametrize(
    ("chip", "address"),
    [
        ("sht4x", 0x44),
        ("sht4x", 0x45),
        ("sht4x", 0x46),
        ("sht3x", 0x44),
        ("sht3x", 0x45),
        ("sht85", 0x44),
    ],
)
def test_each_sht_is_found_without_being_heated(bench, chip, address, foreign_command, port):
    """Probing for an SHT3x first fires an SHT4x's heater (Sensirion/arduino-sht issue 27)."""
    attributes = {"address": address, "foreign_command": foreign_command, "serial_number": 0xC0FFEE}
    unit = bench({chip: attributes}, port=port)
    assert values(unit.read()) == (21_000, 50_000, None, None, flags.PROBE_ABSENT)
    assert unit.sensors.humidity_chip == chip.replace("sht85", "sht3x")
    assert unit.sensors.serial_number == "00C0FFEE"
    assert unit.rig.chip(chip).heater_ms == 0


@pytest.mark.parametrize("foreign_command", ["nack", "ignore"])
@pytest.mark.parametrize("old", ["sht4x", "sht3x"])
@pytest.mark.parametrize("new", ["sht4x", "sht3x"])
def test_a_sensor_swapped_between_two_readings_is_recognised(bench, old, new, foreign_command):
    unit = bench([old])
    unit.read()
    unit.rig.fit(new, serial_number=7, foreign_command=foreign_command)
    unit.wait(5)
    assert [sample.rh for sample in unit.read_for(3)] == [50_000] * 3
    assert (unit.sensors.humidity_chip, unit.sensors.serial_number) == (new, "00000007")
    assert unit.rig.chip(new).heater_ms == 0


def test_a_swap_during_a_long_sleep_is_known_with_the_first_reading(bench):
    unit = bench()
    unit.read()
    unit.rig.fit("sht4x", serial_number=7)
    unit.rig.fit("bme280", address=0x77)
    unit.wait(7 * 86_400_000)  # longer than ticks can be compared
    assert unit.read().pressure == pytest.approx(101_325, abs=2)
    assert (unit.sensors.serial_number, unit.sensors.pressure_chip) == ("00000007", "bme280")


def test_with_no_chips_every_value_is_missing(bench):
    absent = flags.HUMIDITY_ABSENT | flags.PROBE_ABSENT
    assert values(bench([]).read()) == (None, None, None, None, absent)


@pytest.mark.parametrize("port", ["rp2", "esp32"])
@pytest.mark.parametrize(
    ("chip", "fault", "field", "flag"),
    [(sht, "unplugged", "rh", flags.HUMIDITY_ABSENT) for sht in ("sht4x", "sht3x")]
    + [("aht20", "unplugged", "rh", flags.HUMIDITY_ABSENT)]
    + [("aht20", "bad_crc", "rh", flags.HUMIDITY_CORRUPT)]
    + [("ds18b20", fault, "probe", flags.PROBE_ABSENT) for fault in Ds18b20.faults]
    + [(sht, "bad_crc", "rh", flags.HUMIDITY_CORRUPT) for sht in ("sht4x", "sht3x")]
    + [(bmp, "unplugged", "pressure", flags.PRESSURE_LOST) for bmp in ("bmp280", "bme280")]
    + [(chip, "unplugged", "probe", flags.PROBE_ABSENT) for chip in AMPLIFIERS]
    + [(chip, "dead", "probe", flags.PROBE_ABSENT) for chip in AMPLIFIERS]
    + [(chip, "open", "probe", flags.PROBE_OPEN) for chip in AMPLIFIERS]
    + [("max31855", f"short_to_{to}", "probe", flags.PROBE_SHORTED) for to in ("ground", "supply")]
    + [("max31856", fault, "probe", flags.PROBE_SHORTED) for fault in ("beyond_rails", "floating")]
    + [("max6675", "short_to_supply", "probe", flags.PROBE_RANGE)],
)
def test_a_fault_shows_in_the_next_sample_and_mends_itself(bench, port, chip, fault, field, flag):
    amplifier = chip if chip in AMPLIFIERS else "max31856"
    unit = bench(["sht4x", "bmp280", amplifier, chip], port=port, probe_chip=amplifier)
    healthy = unit.read()
    assert healthy.flags == 0
    unit.rig.fault(chip, fault)
    lost = {"rh", "t"} if field == "rh" else {field}
    for sample in unit.read_for(5):
        assert vars(sample) == vars(healthy) | dict.fromkeys(lost) | {"flags": flag}
    unit.rig.fault(chip, None)
    assert values(unit.read_for(4)[-1]) == values(healthy)


@pytest.mark.parametrize(
    "chip", ["sht4x", "sht3x", "aht20", "bmp280", "bme280", "ds18b20", *AMPLIFIERS]
)
def test_a_chip_plugged_in_later_is_found_within_four_seconds(bench, chip):
    unit = bench([], probe_chip=chip if chip in AMPLIFIERS[1:] else "auto")
    unit.read_for(2)
    unit.rig.fit(chip)
    sample = unit.read_for(4)[-1]
    sensors = unit.sensors
    assert chip in (sensors.humidity_chip, sensors.pressure_chip, sensors.probe_chip)
    assert (sample.t or sample.probe or sample.pressure) in (
        pytest.approx(21_000, abs=250),
        pytest.approx(101_325, abs=2),
    )


def test_one_damaged_answer_costs_no_reading(bench):
    unit = bench()
    unit.read()
    chip = unit.rig.chip("sht4x")
    read = chip.read

    def damage_once(count):
        chip.read = read
        return bytes([read(count)[0] ^ 1]) + bytes(count - 1)

    chip.read = damage_once
    assert unit.read().rh == 50_000
    assert chip.read == read


def test_a_shorted_bus_is_named_and_not_waited_for(bench):
    unit = bench()
    unit.read()
    unit.rig.fault("i2c", "sda_shorted")
    stuck = flags.BUS_STUCK | flags.PRESSURE_LOST
    assert values(unit.read()) == (None, None, 21_000, None, stuck)
    assert unit.cycle_ms < 210


@pytest.mark.parametrize("chip", AMPLIFIERS[1:])
def test_a_read_only_amplifier_is_never_guessed(bench, chip):
    unit = bench([chip])
    assert unit.read().probe is None
    unit.settings["probe_chip"] = chip
    assert unit.read().probe == pytest.approx(21_000, abs=250)
    unit.settings["probe_chip"] = "none"
    assert unit.read().probe is None


@pytest.mark.parametrize("air_c", [26, 0])
@pytest.mark.parametrize(("chip", "setting"), [AMPLIFIERS[1:], AMPLIFIERS[:0:-1]])
def test_an_amplifier_that_is_not_the_one_set_gives_no_reading(bench, chip, setting, air_c):
    unit = bench(["sht4x", chip], probe_chip=setting)
    unit.rig.world.set_air(t_c=air_c)
    unit.rig.world.set_probe("surface", 26)
    samples = unit.read_for(4)[1:]  # the first conversion was made before the air was set
    assert {(sample.probe, sample.flags) for sample in samples} == {(None, flags.PROBE_ABSENT)}
    unit.settings["probe_chip"] = chip
    assert unit.read().probe == pytest.approx(26_000, abs=700)


def test_a_ds18b20_and_an_amplifier_can_replace_each_other(bench):
    unit = bench()
    for chip in ("ds18b20", "max31856", "ds18b20"):
        unit.rig.fit(chip)
        assert unit.read_for(4)[-1].probe == 21_000
        assert unit.sensors.probe_chip == chip and unit.cycle_ms < 850
    unit.settings["probe_chip"] = "none"
    assert unit.read().probe is None


@pytest.mark.parametrize("answer", ["bad_crc", "changing", "nack"])
def test_a_copy_of_an_sht3x_gives_every_reading(bench, answer):
    unit = bench({"sht3x": {"serial_answer": answer}})
    assert [sample.rh for sample in unit.read_for(7)] == [50_000] * 7
    assert (unit.sensors.humidity_chip, unit.sensors.serial_number) == ("sht3x", None)


def test_the_best_humidity_sensor_is_used_as_soon_as_it_is_fitted(bench):
    unit = bench({"bme280": {"rh_error_pct": 3}})
    assert values(unit.read())[:2] == (21_000, 53_000)
    assert unit.sensors.humidity_chip == unit.sensors.pressure_chip == "bme280"
    assert unit.sensors.start_drying(0) == "Needs an SHT4x heater"
    aht20 = unit.rig.fit("aht20", rh_error_pct=2)
    assert unit.read_for(4)[-1].rh == 52_000
    unit.rig.fit("sht4x")
    unit.rig.i2c.chips.append(aht20)
    assert (unit.read_for(4)[-1].rh, unit.sensors.humidity_chip) == (50_000, "sht4x")


@pytest.mark.parametrize("spare", ["aht20", "bme280"])
def test_a_spare_sensor_takes_over_only_after_a_restart(bench, spare):
    unit = bench(["sht4x", "bme280"] if spare == "bme280" else ["sht4x"])
    if spare == "aht20":  # as on the common module that has a BMP280 beside it
        unit.rig.i2c.chips.append(Aht20(unit.rig.world))
        unit.wait(100)
    unit.read()
    unit.rig.fault("sht4x", "unplugged")
    assert {sample.rh for sample in unit.read_for(5)} == {None}
    unit.reset()
    assert (unit.read().rh, unit.sensors.humidity_chip) == (50_000, spare)


@pytest.mark.parametrize("new", ["bmp280", "bme280"])
def test_a_barometers_trim_is_read_again_only_for_a_chip_that_was_swapped(bench, new):
    unit = bench(["sht4x", "bmp280"])
    unit.read()
    trace = unit.rig.trace = []
    unit.read_for(7)
    assert "trim" not in str(trace) and "reset" not in str(trace)
    unit.rig.fit(new)
    unit.wait(10)
    assert unit.read().pressure == pytest.approx(101_325, abs=3) and "trim" in str(trace)
    assert unit.sensors.pressure_chip == new


@pytest.mark.parametrize("chip", ["aht20", "bme280"])
def test_a_kits_sensors_are_quiet_enough_for_a_salt_jar(bench, chip):
    """A step of 0.2 %RH from the mean starts the jar's wait again."""
    unit = bench([chip])
    unit.rig.world.noise = True
    assert statistics.pstdev(sample.rh for sample in unit.read_for(100)) < 200 / 5


def test_a_bme280_that_is_lost_leaves_no_humidity(bench):
    unit = bench(["bme280"])
    unit.read()
    unit.rig.fault("bme280", "unplugged")
    lost = flags.HUMIDITY_ABSENT | flags.PROBE_ABSENT | flags.PRESSURE_LOST
    assert values(unit.read()) == (None, None, None, None, lost)


@pytest.mark.parametrize(("chips", "count"), [(None, 2000), (["aht20", "ds18b20", "bme280"], 700)])
def test_under_random_faults_no_wrong_value_is_ever_given(bench, chips, count):
    chance = random.Random(3)
    unit = bench(chips)
    unit.read()
    advance = unit.rig.clock.advance

    def advance_with_mishaps(ms):
        advance(ms)
        # Between any two transfers, not only between cycles. On one wire each bit is a transfer.
        if chance.random() < (0.0003 if chips and ms < 0.1 else 0.03):
            part = chance.choice([unit.rig.i2c, unit.rig.spi, *unit.rig.chips.values()])
            part.set_fault(chance.choice([*part.faults, *[None] * 12]))

    unit.rig.clock.advance = advance_with_mishaps
    samples = unit.read_for(count)
    for field, true_value in (
        ("t", 21_000),
        ("rh", 50_000),
        ("probe", 21_000),
        ("pressure", 101_325),
    ):
        given = [getattr(sample, field) for sample in samples]
        assert 0.05 < given.count(None) / count < 0.75
        assert max(abs(value - true_value) for value in given if value is not None) <= 2
