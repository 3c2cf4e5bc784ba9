import random

import pytest

from drivers.buttons import BACK, DOWN, OK, REPEAT, UP, Buttons
from host_tests.support.chips import TICKS_PERIOD


class Pin:
    level = 1

    def value(self):
        return self.level


class Keypad:
    """Buttons that are polled only when the instrument would poll them."""

    def __init__(self, down_at_start=()):
        self.pins = [Pin() for _ in range(4)]
        for key in down_at_start:
            self.pins[key].level = 0
        self.buttons = Buttons(self.pins)
        self.ms = 0
        self.events = []

    def set(self, key, down):
        self.pins[key].level = int(not down)
        if down:
            self.buttons.notice(self.pins[key])

    def run(self, ms):
        for _ in range(ms):
            if self.buttons.changed() or (self.buttons.busy and self.ms % 10 == 0):
                event = self.buttons.poll((self.ms - 200) % TICKS_PERIOD)
                if event is not None:
                    self.events.append((self.ms, event))
            self.ms += 1

    def keys(self):
        return [event for _, event in self.events]


def test_a_press_is_sent_at_once_and_then_repeats():
    keypad = Keypad()
    keypad.set(DOWN, True)
    keypad.run(650)
    keypad.set(DOWN, False)
    keypad.run(500)
    assert keypad.events == [(0, DOWN)] + [(ms, DOWN | REPEAT) for ms in (400, 500, 600)]
    assert not keypad.buttons.busy


def test_bouncing_presses_each_count_once():
    chance = random.Random(2)
    keypad = Keypad()
    keys = [chance.randrange(4) for _ in range(300)]
    for key in keys:
        for down in (True, False):
            for _ in range(chance.randrange(4)):
                for level in (down, not down):
                    keypad.set(key, level)
                    keypad.run(chance.randint(1, 2))
            keypad.set(key, down)
            keypad.run(chance.randint(35, 120))
    assert keypad.keys() == keys


def test_a_press_that_ends_while_the_board_is_busy_is_kept():
    keypad = Keypad()
    keypad.set(OK, True)
    keypad.set(OK, False)
    keypad.run(1000)
    assert keypad.keys() == [OK]
    assert not keypad.buttons.busy


def test_two_at_once_are_both_sent():
    keypad = Keypad()
    keypad.set(UP, True)
    keypad.set(BACK, True)
    keypad.run(100)
    assert keypad.keys() == [UP, BACK]


def test_repeats_missed_while_busy_are_not_made_up():
    keypad = Keypad()
    keypad.set(UP, True)
    keypad.run(50)
    keypad.ms += 2000
    keypad.run(40)
    assert keypad.keys() == [UP, UP | REPEAT]


@pytest.mark.parametrize("from_the_start", [True, False])
def test_a_stuck_button_falls_silent_and_the_others_work(from_the_start):
    keypad = Keypad([UP] if from_the_start else [])
    keypad.set(UP, True)
    keypad.run(100 if from_the_start else 60_100)
    assert keypad.buttons.stuck(UP)
    assert not keypad.buttons.busy and not keypad.buttons.changed()
    keypad.events.clear()
    for key, down in ((OK, True), (OK, False), (UP, False), (UP, True)):
        keypad.set(key, down)
        keypad.run(100)
    assert keypad.keys() == [OK, UP]
    assert not keypad.buttons.stuck(UP)
