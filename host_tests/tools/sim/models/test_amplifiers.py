"""The thermocouple amplifiers against their datasheets' vectors and timing."""

import pytest
from pytest import approx
from thermocouple_its90 import TypeK

from hygro.sim.models.amplifier import type_k_mv
from hygro.sim.models.rig import Rig


def transfer(rig, sent):
    received = bytearray(len(sent))
    rig.spi.cs(0)
    rig.spi.write_readinto(sent, received)
    rig.spi.cs(1)
    return bytes(received)


def max31856(t_c=25.0, **attributes):
    rig = Rig({"max31856": attributes})
    rig.spi.init(phase=1)
    rig.world.set_probe("surface", t_c)
    return rig


def one_shot(rig, cr0=0x50, wait_ms=171):
    """The thermocouple's three bytes and the status."""
    transfer(rig, bytes((0x80, cr0)))
    rig.clock.advance(wait_ms)
    return transfer(rig, b"\x0c\0\0\0\0")[1:].hex()


def test_type_k_voltage_is_nist_s():
    for t_c in range(-260, 1372, 17):
        assert type_k_mv(t_c) == approx(TypeK.emf(t_c), abs=1e-6)


@pytest.mark.parametrize(
    ("t_c", "code"), [(1000, "3e8000"), (100.9375, "064f00"), (-0.0625, "ffff00"), (-1, "fff000")]
)
def test_max31856_vectors(t_c, code):
    assert one_shot(max31856(t_c)) == code + "00"


def test_max31856_reads_zero_until_its_first_conversion_ends():
    assert one_shot(max31856(), wait_ms=169) == "00000000"


def test_max31856_sees_an_open_probe_only_when_asked_to_look():
    rig = max31856()
    rig.fault("probe", "open")
    assert one_shot(rig, cr0=0x40).endswith("00")
    assert int(one_shot(rig), 16) & 1


@pytest.mark.parametrize("fault", ["beyond_rails", "floating"])
def test_max31856_beyond_its_rails_keeps_a_stale_result_and_misses_the_open_probe(fault):
    rig = max31856()
    one_shot(rig)
    rig.world.set_probe("surface", 80)
    rig.fault("probe", fault)
    assert one_shot(rig) == "01900002"


@pytest.mark.parametrize("fault", ["short_to_ground", "short_to_supply"])
def test_max31856_has_no_test_for_a_short(fault):
    rig = max31856()
    rig.fault("probe", fault)
    assert one_shot(rig).endswith("00")


def test_max31856_errors_of_the_cold_junction_and_of_the_wrong_wire():
    assert one_shot(max31856(cold_junction_error_k=0.5)) == "01980000"
    assert int(one_shot(max31856(121, wire="J"))[:6], 16) / 4096 == approx(149, abs=1)


def test_the_wrong_spi_mode_garbles_a_max31856():
    rig = max31856()
    assert transfer(rig, b"\x01\0")[1] == 0x03
    rig.spi.init(phase=0)
    assert transfer(rig, b"\x01\0")[1] != 0x03


def test_max31855_is_not_linearised():
    rig = Rig(["max31855"])
    rig.world.set_air(t_c=25)
    rig.world.set_probe("surface", -40)
    assert transfer(rig, bytes(4)) == bytes(4)
    rig.clock.advance(200)
    data = transfer(rig, bytes(4))
    linear_c = 25 + (TypeK.emf(-40) - TypeK.emf(25)) / 0.041276
    assert int.from_bytes(data[:2], signed=True) / 16 == approx(linear_c, abs=0.125)
    assert data[2:].hex() == "1900"


def test_max6675_repeats_itself_when_read_too_often():
    rig = Rig(["max6675"])
    rig.world.set_air(t_c=25)

    def read_after(ms):
        rig.clock.advance(ms)
        return int.from_bytes(transfer(rig, bytes(2))) & ~1

    assert read_after(220) == 0x0320
    rig.world.set_air(t_c=50)
    assert {read_after(200) for _ in range(10)} == {0x0320}
    assert read_after(220) == 0x0640
    rig.fault("probe", "open")
    assert not read_after(5000) & 4  # converted before the wire broke
    assert read_after(220) & 4


@pytest.mark.parametrize("chip", ["max31856", "max31855", "max6675"])
def test_what_a_missing_or_dead_amplifier_reads_as(chip):
    rig = Rig([chip])
    rig.fault(chip, "dead")
    assert transfer(rig, bytes(4)) == bytes(4)
    rig.fault(chip, "unplugged")
    assert transfer(rig, bytes(4)) == b"\xff" * 4
    rig.spi.miso_pulled_up = False
    assert len(set(transfer(rig, bytes(16)))) > 4
