import pytest

import boards
from host_tests.support.chips import TICKS_PERIOD
from instrument.sensing.battery import KINDS, Battery
from instrument.storage.settings_table import declaration
from instrument.ticks import IDLE_MS


class Gauge:
    def __init__(self, kind, board="pico"):
        self.wiring = boards.declaration(board)
        self.battery = Battery(self, {"battery": kind})
        self.ticks = TICKS_PERIOD - 100_000

    def battery_mv(self):
        return self.mv

    def at(self, mv):
        self.mv = mv
        self.ticks = (self.ticks + self.battery.step(self.ticks)) % TICKS_PERIOD
        return self.battery


def test_the_settings_offer_exactly_the_kinds_it_knows():
    assert set(declaration("battery")[3]) == {"auto", "none", *KINDS}


@pytest.mark.parametrize(
    ("kind", "full_mv", "empty_mv"),
    [
        ("lipo", 4200, 3100),
        ("aa2", 3200, 2050),
        ("aa3", 4700, 3000),
        ("nimh2", 2800, 2100),
        ("nimh3", 4200, 3150),
    ],
)
def test_a_draining_battery_warns_and_then_is_critical_before_it_is_empty(kind, full_mv, empty_mv):
    gauge = Gauge(kind)
    history = []
    for mv in range(full_mv, empty_mv - 1, -10):
        battery = gauge.at(mv)
        history.append((battery.percent, battery.low, battery.critical))
    percents = [percent for percent, _, _ in history]
    assert percents[0] == 100
    assert Gauge(kind).at(empty_mv).percent == 0
    assert percents == sorted(percents, reverse=True)
    stages = [(low, critical) for _, low, critical in history]
    assert list(dict.fromkeys(stages)) == [(False, False), (True, False), (True, True)]
    assert stages[-6] == (True, True)  # with 50 mV to spare


@pytest.mark.parametrize(("mv", "percent"), [(3300, 10), (3420, 20), (3530, 30), (3720, 50)])
def test_an_18650_is_not_called_empty_while_it_has_charge(mv, percent):
    """Meshtastic's open-circuit voltages for lithium-ion cells. The gauge errs low, for pouches."""
    battery = Gauge("lipo").at(mv)
    assert percent - 10 < battery.percent <= percent and not battery.critical


def test_the_warning_outlasts_a_rested_batterys_recovery_but_not_a_new_one():
    gauge = Gauge("aa3")
    assert not gauge.at(3480).low
    assert gauge.at(3350).low
    assert gauge.at(3480).low
    assert not gauge.at(4500).low


def test_noise_does_not_move_the_gauge():
    gauge = Gauge("lipo")
    assert len({gauge.at(mv).percent for mv in (3780, 3790, 3770, 3792, 3768)}) == 1


def test_it_is_empty_where_the_board_would_stop():
    assert Gauge("aa3", "pico").at(3450).percent > 10
    battery = Gauge("aa3", "esp32").at(3450)
    assert (battery.percent, battery.critical) == (0, True)
    assert Gauge("aa2", "esp32").at(3200).critical


def test_usb_power_ends_the_warning():
    gauge = Gauge("lipo")
    assert gauge.at(3150).critical
    battery = gauge.at(None)
    assert (battery.percent, battery.low, battery.critical) == (None, False, False)


@pytest.mark.parametrize(("kind", "board"), [("none", "pico"), ("auto", "esp32")])
def test_without_a_battery_it_never_wakes_the_board(kind, board):
    gauge = Gauge(kind, board)
    assert gauge.battery.step(0) == IDLE_MS
    assert gauge.battery.percent is None
