import pytest

from benchmarks.log_rig import MARCH_2026, Rig, new_flash
from hygro.sim.models.rig import Rig as Chips
from instrument.log import runs


class ChipTime:
    """The DS3231's own milliseconds, which the board's crystal counts `error_ppm` too fast."""

    def __init__(self, error_ppm):
        self.rig = None
        self.rate = 1 / (1 + error_ppm / 1e6)

    @property
    def ms(self):
        return self.rig.ms * self.rate if self.rig else 0.0

    def advance(self, ms):
        pass


def with_chip(unix_s=MARCH_2026, error_ppm=0, board_s=None):
    time = ChipTime(error_ppm)
    chips = Chips(chips=["ds3231"], clock=time)
    if unix_s:
        chips.chip("ds3231").set_time(unix_s)
    time.rig = Rig(new_flash(), interval_s=3600, unix_s=board_s, i2c=chips.i2c)
    return time.rig, chips


def pass_minutes(rig, minutes):
    for _ in range(minutes):
        rig.ms += 60_000
        rig.clock.step(rig.ticks_ms())


def test_a_time_that_nothing_knows_is_none():
    for rig in (Rig(new_flash(), unix_s=None), with_chip(unix_s=None)[0]):
        pass_minutes(rig, 10)
        assert (rig.clock.now(), rig.clock.text(), rig.clock.source) == (None, None, None)


def test_the_ds3231_is_believed_before_the_board():
    rig, _ = with_chip(board_s=MARCH_2026 + 999)
    assert (rig.clock.text(), rig.clock.source) == ("2026-03-01T00:00:00", "DS3231")


def test_setting_reaches_the_chip_and_the_board():
    rig, chips = with_chip(unix_s=None)
    rig.clock.set(MARCH_2026 + 45_296)
    assert rig.clock.text() == "2026-03-01T12:34:56"
    assert chips.chip("ds3231").time() == rig.read_clock() == MARCH_2026 + 45_296


@pytest.mark.parametrize("unix_s", [0, 1_609_459_200, 4_102_444_800])
def test_a_year_that_cannot_be_right_is_refused(unix_s):
    rig = Rig(new_flash())
    with pytest.raises(ValueError, match="2024 to 2099"):
        rig.clock.set(unix_s)
    assert rig.clock.now() == MARCH_2026


@pytest.mark.parametrize("error_ppm", [-500, 500])
def test_the_log_keeps_to_the_ds3231_when_the_crystal_is_off(error_ppm):
    rig, chips = with_chip(error_ppm=error_ppm)
    rig.start().log(25)  # the crystal alone would be 43 s out by now
    assert abs(chips.chip("ds3231").time() - (MARCH_2026 + 1 + 86_400)) <= 1
    times = [row[0] for row in runs.Run(rig.flash, 1).readings()]
    assert times == [MARCH_2026 + 1 + 3600 * hour for hour in range(25)]


def test_time_goes_on_without_the_chip_and_follows_it_when_it_is_back():
    rig, chips = with_chip()
    chips.fault("ds3231", "unplugged")
    pass_minutes(rig, 10)
    assert (rig.clock.now(), rig.clock.source) == (MARCH_2026 + 600, "board")
    chips.fault("ds3231", None)
    chips.chip("ds3231").set_time(MARCH_2026 + 7200)
    pass_minutes(rig, 5)
    assert (rig.clock.now(), rig.clock.source) == (MARCH_2026 + 7500, "DS3231")


def test_a_board_clock_that_stopped_in_sleep_is_corrected_and_not_followed():
    rig = Rig(new_flash())
    rig.set_clock(MARCH_2026 - 50)
    pass_minutes(rig, 5)
    assert rig.clock.now() == rig.read_clock() == MARCH_2026 + 300
