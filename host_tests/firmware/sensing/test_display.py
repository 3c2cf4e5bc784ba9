import random

import pytest

from host_tests.support.chips import RigBoard, default_settings
from hygro.sim.models.rig import Rig
from instrument.ticks import IDLE_MS
from instrument.ui.display import Display

DARK = bytes(1024)


class Bench:
    def __init__(self, chip="ssd1306", setting=None, **attributes):
        self.rig = Rig({chip: attributes})
        self.oled = self.rig.chip(chip)
        self.board = RigBoard(self.rig)
        self.settings = default_settings(display_chip=setting or chip)
        self.display = Display(self.board, self.settings)
        self.display.buffer[:] = random.Random(5).randbytes(1024)

    def wait(self, ms):
        end_ms = self.rig.clock.ms + ms
        while self.rig.clock.ms < end_ms:
            wait_ms = self.display.step(self.board.ticks_ms())
            assert wait_ms > 0
            self.rig.clock.advance(min(wait_ms, end_ms - self.rig.clock.ms))

    def is_current(self):
        return self.oled.frame() == self.display.buffer and self.display.present


@pytest.mark.parametrize("address", [0x3C, 0x3D])
@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
def test_the_glass_follows_any_change(chip, address):
    chance = random.Random(6)
    bench = Bench(chip, address=address)
    for _ in range(200):
        for _ in range(chance.randrange(5)):
            column = chance.choice([0, 127, chance.randrange(128)])
            bench.display.buffer[chance.randrange(8) * 128 + column] = chance.randrange(256)
        bench.display.show()
        assert bench.is_current()


def test_only_what_changed_is_sent():
    bench = Bench()
    bench.display.show()
    before = bench.oled.bytes_received
    for index in (300, 309):
        bench.display.buffer[index] ^= 0xFF
    bench.display.show()
    assert bench.oled.bytes_received - before == (1 + 3) + (1 + 10)  # a position, and ten columns


def test_a_slow_bus_does_not_time_out():
    """A frame in one transfer outlasts rp2's 50 ms (Kitronik's Pico air quality board, issue 4)."""
    bench = Bench()
    bench.rig.i2c.frequency_hz = 50_000
    bench.display.show()
    assert bench.is_current()


def test_an_sh1106_taken_for_an_ssd1306_is_legible_enough_to_change_the_setting():
    """Other drivers give one strip of picture, and noise (rm-hull/luma.oled issue 1)."""
    bench = Bench("sh1106", setting="auto")
    bench.display.show()
    for start in range(0, 1024, 128):
        shown = bench.oled.frame()[start : start + 126]
        assert shown == bench.display.buffer[start + 2 : start + 128]
    bench.settings["display_chip"] = "sh1106"
    bench.display.show()
    assert bench.is_current()


def test_it_can_be_mounted_upside_down():
    bench = Bench()
    bench.board.wiring["DISPLAY_UPSIDE_DOWN"] = True
    bench.display.buffer[:] = b"\x01" + bytes(1023)
    bench.display.show()
    assert bench.oled.frame() == bytes(1023) + b"\x80"


@pytest.mark.parametrize(("part", "fault"), [("display", "unplugged"), ("i2c", "scl_shorted")])
@pytest.mark.parametrize("from_the_start", [True, False])
def test_it_comes_back_by_itself_with_its_contrast(part, fault, from_the_start):
    bench = Bench()
    if not from_the_start:
        bench.display.show()
    bench.rig.fault(part, fault)
    bench.display.set_contrast(33)
    bench.wait(2500)
    assert not bench.display.present
    bench.rig.fault(part, None)
    bench.wait(2500)
    assert bench.is_current() and bench.oled.contrast == 33


def test_a_reset_that_no_transfer_noticed_is_mended_within_a_minute():
    bench = Bench()
    bench.display.show()
    bench.oled.power_up()
    bench.wait(63_000)
    assert bench.is_current()


@pytest.mark.parametrize("chip", ["ssd1306", "sh1106"])
def test_off_it_is_dark_and_silent_and_wakes_with_the_new_picture(chip):
    bench = Bench(chip)
    bench.display.show()
    bench.display.set_power(False)
    before = bench.oled.bytes_received
    bench.display.buffer[:] = b"\x55" * 1024
    bench.display.show()
    assert bench.display.step(bench.board.ticks_ms()) == IDLE_MS
    assert (bench.oled.frame(), bench.oled.bytes_received) == (DARK, before)
    bench.wait(8 * 86_400_000)
    bench.display.set_power(True)
    bench.wait(50)
    assert bench.is_current()


def test_an_old_reading_does_not_stay_lit_because_the_bus_was_stuck():
    bench = Bench()
    bench.display.show()
    bench.rig.fault("i2c", "sda_shorted")
    bench.display.set_power(False)
    bench.rig.fault("i2c", None)
    bench.wait(2500)
    assert bench.oled.frame() == DARK
