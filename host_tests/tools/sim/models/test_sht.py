"""The SHT models against their datasheets, where outside drivers do not reach."""

import statistics

import pytest
from pytest import approx

from hygro.sim.models.rig import Rig
from hygro.sim.models.sht import crc8

ADDRESS = 0x44


def powered(chip="sht4x", attributes=None, **options):
    rig = Rig({chip: attributes or {}}, **options)
    rig.clock.advance(2)
    return rig


def measure(rig):
    rig.i2c.writeto(ADDRESS, b"\xfd")
    rig.clock.advance(9)
    data = rig.i2c.readfrom(ADDRESS, 6)
    t_count, rh_count = int.from_bytes(data[:2]), int.from_bytes(data[3:5])
    return -45 + 175 * t_count / 65535, -6 + 125 * rh_count / 65535


def test_the_published_crc():
    assert crc8(0xBE, 0xEF) == 0x92


@pytest.mark.parametrize(
    ("chip", "command", "longest_ms", "rh_pct"),
    [("sht4x", b"\xfd", 8.3, 44), ("sht3x", b"\x24\x00", 15, 40)],
)
def test_a_result_comes_once_and_not_early(chip, command, longest_ms, rh_pct):
    rig = powered(chip)
    rig.world.set_air(25, rh_pct)
    rig.i2c.writeto(ADDRESS, command)
    rig.clock.advance(longest_ms - 0.2)
    with pytest.raises(OSError):
        rig.i2c.readfrom(ADDRESS, 6)
    rig.clock.advance(0.2)
    assert rig.i2c.readfrom(ADDRESS, 6).hex() == "666693666693"
    with pytest.raises(OSError):
        rig.i2c.readfrom(ADDRESS, 6)


def test_an_sht3x_command_fires_an_sht4x_heater():
    rig = powered(attributes={"foreign_command": "ignore"})
    rig.i2c.writeto(ADDRESS, b"\x24\x00")
    rig.clock.advance(120)
    assert measure(rig)[0] > 22
    assert rig.chip("sht4x").heater_ms == approx(100)


def test_a_foreign_command_fails_on_the_write_or_on_the_read():
    with pytest.raises(OSError):
        powered("sht3x").i2c.writeto(ADDRESS, b"\x89")
    rig = powered("sht3x", {"foreign_command": "ignore"})
    rig.i2c.writeto(ADDRESS, b"\x89")
    rig.clock.advance(10)
    with pytest.raises(OSError):
        rig.i2c.readfrom(ADDRESS, 6)


def test_the_heater_lingers_and_then_is_gone():
    rig = powered()
    rig.i2c.writeto(ADDRESS, b"\x39")
    rig.clock.advance(11_000)
    t_c, rh_pct = measure(rig)
    assert t_c > 21.5 and rh_pct < 48.5
    rig.clock.advance(120_000)
    assert measure(rig) == approx((21, 50), abs=0.005)


def test_a_reset_cuts_a_pulse_short():
    rig = powered()
    rig.i2c.writeto(ADDRESS, b"\x39")
    rig.clock.advance(300)
    rig.i2c.writeto(0, b"\x06")
    rig.clock.advance(5000)
    assert rig.chip("sht4x").heater_ms == approx(300, abs=1)


def test_sensor_error():
    rig = powered(attributes={"t_error_k": 0.2, "rh_gain": 1.04, "rh_error_pct": -1})
    assert measure(rig) == approx((21.2, 51), abs=0.002)


def test_noise_has_the_datasheet_size_and_follows_the_seed():
    def readings(seed):
        rig = powered(noise=True, seed=seed)
        return [measure(rig)[1] for _ in range(400)]

    assert readings(1) == readings(1) != readings(2)
    assert 3 * statistics.stdev(readings(1)) == approx(0.08, rel=0.15)


def test_lag_covers_63_percent_in_the_datasheet_time():
    rig = powered(lag=True)
    measure(rig)
    rig.world.set_air(rh_pct=80)
    rig.clock.advance(4000 - 9)
    assert measure(rig)[1] == approx(50 + 0.632 * 30, abs=0.02)
