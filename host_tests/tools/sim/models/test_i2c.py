"""The I2C bus, and the register chips on it."""

import pytest
from pytest import approx

from hygro.sim.models.rig import Rig


def errno_of(function, *arguments):
    with pytest.raises(OSError) as raised:
        function(*arguments)
    return raised.value.args[0]


def test_a_whole_frame_at_100_khz_outlasts_the_timeout_on_rp2_only():
    frame = b"\x40" + bytes(1024)
    rp2, esp32 = Rig(port="rp2"), Rig(port="esp32")
    rp2.i2c.frequency_hz = esp32.i2c.frequency_hz = 100_000
    assert errno_of(rp2.i2c.writeto, 0x3C, frame) == 110
    esp32.i2c.writeto(0x3C, frame)
    assert esp32.clock.ms == approx(92.3, abs=0.1)


@pytest.mark.parametrize(("kind", "freed"), [("stuck", True), ("sda_shorted", False)])
def test_nine_pulses_free_a_stuck_bus_but_not_a_short(kind, freed):
    rig = Rig()
    rig.fault("i2c", kind)
    assert errno_of(rig.i2c.readfrom, 0x76, 1) == 110
    assert len(rig.i2c.scan()) == 112  # a low SDA looks like an answer from everyone
    for _ in range(9):
        rig.i2c.pulse_clock()
    assert rig.i2c.sda_level() == freed
    assert (rig.i2c.scan() == [0x3C, 0x44, 0x76]) == freed


def test_bmp280_gives_the_datasheet_s_worked_example_once_it_has_converted():
    rig = Rig(["bmp280"])
    rig.world.set_air(t_c=128422.3 / 5120, pressure_pa=100653.27)
    rig.clock.advance(2)
    rig.i2c.writeto_mem(0x76, 0xF4, b"\xb5")  # sixteen samples of each, once
    rig.clock.advance(75)
    assert rig.i2c.readfrom_mem(0x76, 0xF3, 10).hex() == "08b50000800000800000"
    rig.clock.advance(1)
    assert rig.i2c.readfrom_mem(0x76, 0xF3, 10).hex() == "00b40000655ac07eed00"


def test_ds3231_in_twelve_hour_mode_passes_into_a_new_century():
    rig = Rig(["ds3231"])
    rig.i2c.writeto_mem(0x68, 0, bytes.fromhex("59597107311299"))
    rig.clock.advance(1000)
    assert rig.i2c.readfrom_mem(0x68, 0, 7).hex() == "00005201018100"


def test_the_trace_says_what_the_bytes_mean():
    rig = Rig()
    rig.world.set_air(25, 44)
    rig.clock.advance(2)
    rig.trace = []
    rig.i2c.writeto(0x44, b"\xfd")
    errno_of(rig.i2c.readfrom, 0x44, 6)
    rig.clock.advance(9)
    rig.i2c.readfrom(0x44, 6)
    assert [(entry["data"], entry["meaning"]) for entry in rig.trace] == [
        ("FD", "measure, high repeatability"),
        ("", "NACK: not ready"),
        ("66 66 93 66 66 93", "25.00 °C, 44.00 %RH, CRC good"),
    ]


@pytest.mark.parametrize(
    ("slip", "hint"),
    [
        (lambda rig: rig.fit("dht22"), "sht4x"),
        (lambda rig: rig.fit("sht4x", rh_eror_pct=1), "no setting"),
        (lambda rig: rig.adjust("probe", wire="Q"), "wire"),
        (lambda rig: rig.adjust("probe", role="clock"), "no setting"),
        (lambda rig: rig.fault("sht4x", "open"), "bad_crc"),
        (lambda rig: rig.fault("ds3231", "unplugged"), "not fitted"),
    ],
)
def test_slips_are_refused(slip, hint):
    with pytest.raises(ValueError, match=hint):
        slip(Rig())
