import pytest

from drivers.aht20 import AHT20
from drivers.sensirion import ChecksumError
from host_tests.support.chips import CannedI2C, finish
from hygro.sim.models.rig import Rig
from hygro.sim.models.sht import crc8


def with_crc(frame):
    return frame + f"{crc8(*bytes.fromhex(frame)):02x}"


@pytest.mark.parametrize(
    ("frame", "t", "rh"),
    [("1C 80000 60000", 25_000, 50_000), ("18 00000 0CCCD", -40_000, 0)]
    + [("1C FFFFF FFFFF", 150_000, 100_000), ("1C 6B851 5C28F", 22_000, 42_000)],
)
def test_frames_decode_by_the_datasheets_formulas(frame, t, rh):
    sensor = AHT20(CannedI2C(with_crc(frame.replace(" ", ""))))
    finish(sensor.measure())
    assert (sensor.t, sensor.rh) == pytest.approx((t, rh), abs=1)


def test_every_flipped_bit_is_caught():
    good = int(with_crc("1C8000060000"), 16)
    for bit in range(56):
        with pytest.raises(ChecksumError):
            finish(AHT20(CannedI2C(f"{good ^ 1 << bit:014x}")).measure())


@pytest.mark.parametrize("frame", ["9C8000060000", "148000060000", "1C0000000000"])
def test_a_chip_that_is_busy_uncalibrated_or_just_restarted_gives_no_reading(frame):
    with pytest.raises(OSError, match="no measurement"):
        finish(AHT20(CannedI2C(with_crc(frame))).measure())


@pytest.mark.parametrize("starts_calibrated", [True, False])
def test_it_follows_the_air(starts_calibrated):
    rig = Rig({"aht20": {"starts_calibrated": starts_calibrated}})
    rig.clock.advance(100)
    sensor = AHT20(rig.i2c)
    for t_c, rh_pct in (-12.3, 78.9), (60, 5):
        rig.world.set_air(t_c, rh_pct)
        finish(sensor.measure(), rig)
        assert (sensor.t, sensor.rh) == pytest.approx((t_c * 1000, rh_pct * 1000), abs=1)
