import pytest

from drivers.ds18b20 import DS18B20
from drivers.thermocouple import OUT_OF_RANGE
from host_tests.support.chips import finish
from hygro.sim.models.one_wire import crc8
from hygro.sim.models.rig import Rig


def probe_at(t_c, **attributes):
    rig = Rig({"ds18b20": attributes})
    rig.world.set_probe("surface", t_c)
    return rig, DS18B20(rig.one_wire)


def test_the_crc_of_application_note_27():
    assert crc8(bytes.fromhex("021CB801000000")) == 0xA2


@pytest.mark.parametrize(
    ("t_c", "word"),
    [(125, "07D0"), (85, "0550"), (25.0625, "0191"), (0, "0000"), (-0.5, "FFF8"), (-55, "FC90")],
)
def test_the_datasheets_temperatures(t_c, word):
    rig, probe = probe_at(t_c)
    rig.trace = []
    assert finish(probe.measure(), rig) == 750
    assert probe.t == pytest.approx(t_c * 1000, abs=0.5)
    assert rig.trace[-1]["data"].startswith(f"{word[2:]} {word[:2]}")


@pytest.mark.parametrize("copy", [False, True])
def test_the_power_up_value_is_never_a_reading(copy):
    rig, probe = probe_at(24, copy=copy)
    finish(probe.measure(), rig)
    waits = probe.measure()
    rig.clock.advance(next(waits))
    rig.power_cycle()
    with pytest.raises(OSError):
        finish(waits, rig)
    assert probe.t is None
    finish(probe.measure(), rig)
    assert probe.t == 24_000


def test_a_first_conversion_that_has_not_ended_is_not_85_degrees():
    _, probe = probe_at(24)
    with pytest.raises(OSError):
        finish(probe.measure())


def test_a_copy_warmed_through_85_degrees_is_believed():
    rig, probe = probe_at(84, copy=True)
    finish(probe.measure(), rig)
    rig.world.set_probe("surface", 85)
    finish(probe.measure(), rig)
    assert probe.t == 85_000


@pytest.mark.parametrize("t_c", [-60, 126, 400])
def test_beyond_its_range_there_is_no_temperature(t_c):
    rig, probe = probe_at(t_c)
    finish(probe.measure(), rig)
    assert (probe.t, probe.fault) == (None, OUT_OF_RANGE)


@pytest.mark.parametrize("fault", ["unplugged", "bad_crc", "short_to_ground"])
@pytest.mark.parametrize("measured_before", [False, True])
def test_a_fault_gives_no_temperature(fault, measured_before):
    rig, probe = probe_at(24)
    if measured_before:
        finish(probe.measure(), rig)
    rig.fault("probe", fault)
    with pytest.raises(OSError):
        finish(probe.measure(), rig)


def test_a_ds18s20_which_counts_in_other_steps_is_refused():
    rig, probe = probe_at(24, family=0x10)
    with pytest.raises(OSError, match="not a DS18B20"):
        finish(probe.measure(), rig)
