import random
import struct

import pytest

from drivers.bme280 import BME280, humidity
from drivers.bmp280 import BMP280, compensate
from host_tests.support.chips import finish
from hygro.sim.models.rig import Rig

EXAMPLE_TRIM = (27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000)


class Registers:
    """The datasheet's worked example, as a chip."""

    def __init__(self, results="655AC07EED00", trim=EXAMPLE_TRIM, chip_id=0x58):
        self.memory = bytearray(256)
        self.memory[0x88:0xA0] = struct.pack("<HhhHhhhhhhhh", *trim)
        self.memory[0xD0] = chip_id
        self.memory[0xF7:0xFD] = bytes.fromhex(results)

    def writeto_mem(self, address, register, data):
        self.memory[register] = data[0]

    def readfrom_mem(self, address, register, count):
        return bytes(self.memory[register : register + count])

    def readfrom_mem_into(self, address, register, buffer):
        buffer[:] = self.readfrom_mem(address, register, len(buffer))


def in_floating_point(trim, t_count, pressure_count):
    t1, t2, t3, p1, p2, p3, p4, p5, p6, p7, p8, p9 = trim
    rise = t_count / 16 - t1
    u = (rise * t2 / 2**10 + rise**2 * t3 / 2**26) / 2 - 64000
    offset = p4 * 2**16 + p5 * u / 2 + p6 * u**2 / 2**17
    sensitivity = p1 * (1 + (p2 * u + p3 * u**2 / 2**19) / 2**34)
    linear = 6250 * (2**20 - pressure_count - offset / 4096) / sensitivity
    return linear + (p9 * linear**2 / 2**31 + p8 * linear / 2**15 + p7) / 16


def test_the_datasheets_example():
    barometer = BMP280(Registers())
    finish(barometer.measure())
    assert barometer.pressure == 100_653  # printed there as 100653.27


def test_integers_agree_with_the_floating_point_formulas():
    chance = random.Random(1)
    for _ in range(2000):
        trim = [round(word * chance.uniform(0.9, 1.1)) for word in EXAMPLE_TRIM]
        counts = chance.randrange(320_000, 700_000), chance.randrange(300_000, 800_000)
        assert compensate(trim, *counts) == pytest.approx(in_floating_point(trim, *counts), abs=0.6)


@pytest.mark.parametrize("chip", ["bmp280", "bme280"])
@pytest.mark.parametrize(("t_c", "pressure_pa"), [(-40, 30_000), (21, 101_325), (85, 110_000)])
def test_a_chip_is_read_over_its_range(chip, t_c, pressure_pa):
    rig = Rig([chip])
    rig.clock.advance(3)
    rig.world.set_air(t_c=t_c, rh_pct=10, pressure_pa=pressure_pa)
    barometer = BMP280(rig.i2c, rig.chip(chip).address)
    finish(barometer.measure(), rig)
    assert barometer.name == chip
    assert barometer.pressure == pytest.approx(pressure_pa, abs=3)


def test_a_chip_that_loses_power_in_mid_measurement_gives_no_pressure():
    rig = Rig({"bmp280": {"address": 0x76}})
    rig.clock.advance(3)
    barometer = BMP280(rig.i2c)
    finish(barometer.measure(), rig)
    waits = barometer.measure()
    wait_ms = next(waits)
    rig.power_cycle()
    rig.clock.advance(wait_ms)
    with pytest.raises(OSError):
        finish(waits, rig)


def test_the_reset_value_is_a_real_pressure_on_a_mountain():
    barometer = BMP280(Registers("800000800000"))
    finish(barometer.measure())
    expected_pa = in_floating_point(EXAMPLE_TRIM, 0x80000, 0x80000)
    assert barometer.pressure == pytest.approx(expected_pa, abs=0.6)


@pytest.mark.parametrize(
    "chip",
    [
        Registers("000000" * 2),
        Registers("FFFFFF" * 2),
        Registers(trim=[0] * 12),
        Registers(chip_id=0x61),
    ],
    ids=["zeros", "ones", "no trim", "a BME680"],
)
def test_nonsense_gives_no_pressure(chip):
    with pytest.raises(OSError):
        finish(BMP280(chip).measure())


@pytest.mark.parametrize("chip", ["bmp280", "bme280"])
@pytest.mark.parametrize(("needs_reset", "powered_ms"), [(False, 0), (True, 1000)])
def test_a_trim_that_is_not_whole_is_not_used(chip, needs_reset, powered_ms):
    """Owners read a believable 700 hPa that way (esphome/issues 3383)."""
    rig = Rig({chip: {"needs_reset": needs_reset}})
    rig.clock.advance(powered_ms)
    barometer = BMP280(rig.i2c)
    finish(barometer.measure(), rig)
    assert barometer.pressure == pytest.approx(101_325, abs=3)


def test_a_copy_of_the_trim_that_never_ends_gives_no_pressure():
    chip = Registers()
    chip.memory[0xF3] = 0x01
    with pytest.raises(OSError, match="trim"):
        finish(BMP280(chip).measure())


def test_a_trim_that_is_damaged_on_the_wire_is_not_kept():
    class Glitching(Registers):
        glitches = 1

        def readfrom_mem(self, address, register, count):
            data = bytearray(super().readfrom_mem(address, register, count))
            if register == 0x88 and self.glitches:
                self.glitches = 0
                data[7] ^= 0x08  # worth 5 % of the pressure
            return data

    barometer = BMP280(Glitching())
    with pytest.raises(OSError, match="damaged"):
        finish(barometer.measure())
    finish(barometer.measure())
    assert barometer.pressure == 100_653


def test_humidity_agrees_with_the_floating_point_formula():
    chance = random.Random(2)
    for _ in range(2000):
        trim = [round(word * chance.uniform(0.7, 1.3)) for word in (75, 362, 0, 313, 50, 30)]
        trim[2], trim[4] = chance.randrange(20), chance.choice([0, 50, -50])
        h1, h2, h3, h4, h5, h6 = trim
        fine, count = chance.randrange(-40 * 5120, 85 * 5120), chance.randrange(20_000, 40_000)
        v = fine - 76_800
        g = 1 + h3 * v / 2**26
        y = (count - 64 * h4 - h5 * v / 2**14) * h2 / 2**16 * g * (1 + h6 * v * g / 2**26)
        expected = 1000 * y * (1 - h1 * y / 2**19)
        assert humidity(trim, fine, count) == pytest.approx(expected, abs=1.5)


@pytest.mark.parametrize(("t_c", "rh_pct"), [(-39, 3), (0, 100), (25, 65), (84, 12.5)])
def test_a_bme280_reads_the_air_even_after_a_power_cut(t_c, rh_pct):
    rig = Rig(["bme280"])
    sensor = BME280(rig.i2c)
    finish(sensor.measure(), rig)
    rig.power_cycle()
    rig.clock.advance(3)
    rig.world.set_air(t_c, rh_pct)
    finish(sensor.measure(), rig)
    assert (sensor.t, sensor.rh) == pytest.approx((t_c * 1000, rh_pct * 1000), abs=6)


def test_a_bmp280_sold_as_a_bme280_gives_no_humidity():
    with pytest.raises(OSError, match="no humidity"):
        finish(BME280(Registers()).measure())
