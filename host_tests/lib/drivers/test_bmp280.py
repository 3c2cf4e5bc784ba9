import random
import struct

import pytest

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
    waits = BMP280(rig.i2c).measure()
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
