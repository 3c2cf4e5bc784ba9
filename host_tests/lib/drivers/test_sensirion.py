from fractions import Fraction

import pytest

from drivers.sensirion import ChecksumError, crc, scale
from drivers.sht3x import SHT3x
from drivers.sht4x import SHT4x
from host_tests.support.chips import CannedI2C, finish
from hygro.sim.models.rig import Rig


@pytest.mark.parametrize(
    ("word", "expected"),
    [("BEEF", 0x92), ("0000", 0x81), ("FFFF", 0xAC), ("6666", 0x93), ("8000", 0xA2)],
)
def test_crc(word, expected):
    assert crc(bytearray.fromhex(word), 0) == expected


@pytest.mark.parametrize(
    ("driver", "frame", "t", "rh"),
    [
        (SHT4x, "666693 666693", 25_000, 44_000),
        (SHT3x, "666693 666693", 25_000, 40_000),
        (SHT4x, "000081 000081", -45_000, -6_000),
        (SHT4x, "FFFFAC FFFFAC", 130_000, 119_000),
        (SHT3x, "FFFFAC FFFFAC", 130_000, 100_000),
    ],
)
def test_frames_decode_by_the_datasheets_formulas(driver, frame, t, rh):
    sensor = driver(CannedI2C(frame))
    finish(sensor.measure())
    assert (sensor.t, sensor.rh) == (t, rh)


@pytest.mark.parametrize("span", [100_000, 125_000, 175_000])
def test_scaling_is_exact(span):
    for count in [*range(0, 65535, 97), 65535]:
        assert scale(count, span) == int(Fraction(span * count, 65535))


@pytest.mark.parametrize("driver", [SHT4x, SHT3x])
def test_every_flipped_bit_is_caught(driver):
    for bit in range(48):
        with pytest.raises(ChecksumError):
            finish(driver(CannedI2C(f"{0x666693666693 ^ 1 << bit:012x}")).measure())


@pytest.mark.parametrize("frame", ["00" * 6, "FF" * 6])
def test_a_line_held_low_or_high_is_not_a_reading(frame):
    with pytest.raises(ChecksumError):
        finish(SHT4x(CannedI2C(frame)).measure())


@pytest.mark.parametrize(("chip", "driver"), [("sht4x", SHT4x), ("sht3x", SHT3x), ("sht85", SHT3x)])
def test_a_chip_is_identified_and_read(chip, driver):
    rig = Rig({chip: {"serial_number": 0x00AB12CD}})
    rig.clock.advance(2)
    rig.world.set_air(t_c=-12.3, rh_pct=78.9)
    sensor = driver(rig.i2c)
    finish(sensor.identify(), rig)
    finish(sensor.measure(), rig)
    assert sensor.serial_number == "00AB12CD"
    assert (sensor.t, sensor.rh) == pytest.approx((-12_300, 78_900), abs=3)


def test_an_sht3x_left_measuring_and_heating_is_stopped():
    rig = Rig(["sht3x"])
    rig.clock.advance(2)
    rig.i2c.writeto(0x44, b"\x30\x6d")
    rig.i2c.writeto(0x44, b"\x21\x30")
    sensor = SHT3x(rig.i2c)
    finish(sensor.identify(), rig)
    finish(sensor.measure(), rig)
    assert sensor.was_heated
    heated_ms = rig.chip("sht3x").heater_ms
    finish(sensor.measure(), rig)
    assert not sensor.was_heated
    assert rig.chip("sht3x").heater_ms == heated_ms


@pytest.mark.parametrize(
    "copy",
    [{"serial_answer": answer} for answer in ("bad_crc", "changing", "nack")]
    + [{"serial_number": number} for number in (0, 0xFFFFFFFF)],
)
def test_a_copy_of_an_sht3x_works_and_has_no_serial_number(copy):
    """They answer that command with junk, or not at all (esphome/esphome 14224)."""
    rig = Rig(["sht3x"])
    rig.clock.advance(2)
    sensor = SHT3x(rig.i2c)
    finish(sensor.identify(), rig)  # the real one that it replaces
    rig.adjust("sht3x", **copy)
    finish(sensor.identify(), rig)
    finish(sensor.measure(), rig)
    assert (sensor.serial_number, sensor.rh) == (None, pytest.approx(50_000, abs=2))


def test_one_damaged_answer_does_not_cost_an_sht3x_its_serial_number():
    rig = Rig({"sht3x": {"serial_number": 7, "serial_answer": "bad_crc"}})
    rig.clock.advance(2)
    sensor = SHT3x(rig.i2c)
    waits = sensor.identify()
    for _ in range(4):  # stop, status, the damaged answer, and the next question
        rig.clock.advance(next(waits))
    rig.adjust("sht3x", serial_answer="number")
    finish(waits, rig)
    assert sensor.serial_number == "00000007"
