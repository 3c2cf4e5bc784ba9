import calendar
import time

import pytest

from drivers import civil
from drivers.ds3231 import DS3231
from hygro.sim.models.rig import Rig


class Registers:
    def __init__(self, time_registers):
        self.data = bytes.fromhex(time_registers).ljust(16, b"\0")

    def readfrom_mem(self, address, register, count):
        return self.data[register : register + count]


def test_every_day_to_2099_agrees_with_the_standard_library():
    for day in range(47_482):
        unix_s = day * 86_400 + day * 7919 % 86_400
        expected = time.gmtime(unix_s)
        assert civil.civil_from_unix(unix_s) == expected[:6]
        assert civil.unix_from_civil(*expected[:6]) == unix_s
        assert civil.weekday(unix_s) == expected.tm_wday


@pytest.mark.parametrize(
    ("hours", "hour"), [("23", 23), ("00", 0), ("52", 0), ("41", 1), ("72", 12), ("71", 23)]
)
def test_both_ways_of_counting_hours(hours, hour):
    chip = Registers(f"5834{hours}04290228")
    assert DS3231(chip).read() == calendar.timegm((2028, 2, 29, hour, 34, 58))


@pytest.mark.parametrize("registers", ["00" * 16, "FF" * 15, "00000001300225", "61000001010125"])
def test_what_is_not_a_date_is_not_a_time(registers):
    assert DS3231(Registers(registers)).read() is None


def test_it_is_believed_only_between_being_set_and_stopping():
    rig = Rig(["ds3231"])
    clock = DS3231(rig.i2c)
    assert clock.read() is None
    new_years_eve = calendar.timegm((2030, 12, 31, 23, 59, 30))
    clock.write(new_years_eve)
    rig.clock.advance(45_000)
    assert clock.read() == rig.chip("ds3231").time() == new_years_eve + 45
    rig.fault("ds3231", "stopped")
    assert clock.read() is None


def test_a_year_it_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="2000 to 2099"):
        DS3231(Rig(["ds3231"]).i2c).write(0)


def test_an_absent_chip_raises():
    with pytest.raises(OSError):
        DS3231(Rig([]).i2c).read()
