"""A wrong set-up must give the wrong picture that it gives on glass."""

import pytest

from hygro.sim.models.rig import Rig

UPRIGHT = b"\x8d\x14\xa1\xc8\xaf"


def show(commands, chip="ssd1306", first_column=0):
    """The lit pixels after drawing one, at column 3 and row 10."""
    rig = Rig([chip])
    rig.i2c.writeto(0x3C, b"\x00" + commands)
    for page in range(8):
        row = bytearray(128)
        row[3] = 4 if page == 1 else 0
        rig.i2c.writeto(0x3C, bytes((0x00, 0xB0 + page, first_column, 0x10)))
        rig.i2c.writevto(0x3C, (b"\x40", row))
    frame = rig.chip(chip).frame()
    return [(x, y) for x in range(128) for y in range(64) if frame[y // 8 * 128 + x] >> y % 8 & 1]


@pytest.mark.parametrize(
    ("commands", "pixels"),
    [
        (UPRIGHT, [(3, 10)]),
        (b"\xa1\xc8\xaf", []),
        (UPRIGHT + b"\xae", []),
        (UPRIGHT + b"\xa0", [(124, 10)]),
        (UPRIGHT + b"\xc0", [(3, 53)]),
        (UPRIGHT + b"\x44", [(3, 6)]),
        (UPRIGHT + b"\xd3\x0c", [(3, 62)]),
        (UPRIGHT + b"\xda\x02", [(3, 20)]),
    ],
    ids=["right", "no pump", "off", "mirror", "flip", "start line", "offset", "32-row pins"],
)
def test_set_up(commands, pixels):
    assert show(commands) == pixels


def test_inverted():
    assert len(show(UPRIGHT + b"\xa7")) == 128 * 64 - 1


def test_sh1106_glass_starts_at_column_2():
    assert show(b"\xa1\xc8\xaf", "sh1106", first_column=2) == [(3, 10)]
    shifted = show(b"\xa1\xc8\xaf", "sh1106")
    assert shifted[0] == (1, 10) and {x for x, _ in shifted[1:]} == {126, 127}


@pytest.mark.parametrize(("mode", "order"), [(0, [1, 2, 3, 4]), (1, [1, 3, 2, 4])])
def test_a_window_fills_across_or_down(mode, order):
    rig = Rig(["ssd1306"])
    for byte in UPRIGHT + bytes((0x20, mode, 0x21, 10, 11, 0x22, 2, 3)):
        rig.i2c.writeto(0x3C, bytes((0x80, byte)))
    rig.i2c.writeto(0x3C, bytes((0x40, 9, 2, 3, 4, 1)))  # the fifth byte is back at the start
    frame = rig.chip("display").frame()
    assert list(frame[266:268] + frame[394:396]) == order


def test_a_replugged_display_is_dark_and_full_of_rubbish():
    rig = Rig(["ssd1306"])
    rig.i2c.writeto(0x3C, b"\x00" + UPRIGHT)
    rig.fault("display", "unplugged")
    rig.fault("display", None)
    assert not any(rig.chip("display").frame())
    rig.i2c.writeto(0x3C, b"\x00" + UPRIGHT)
    assert len(set(rig.chip("display").frame())) > 50
