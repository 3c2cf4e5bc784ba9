import pytest

from drivers.oled import Oled
from hygro.sim.models.rig import Rig

PICTURE = bytearray(index * 7 % 256 for index in range(1024))


@pytest.mark.parametrize(
    ("chip", "setting", "shift"),
    [
        ("ssd1306", "ssd1306", 0),
        ("ssd1315", "ssd1306", 0),
        ("sh1106", "sh1106", 0),
        ("ssd1306", "sh1106", 2),
        ("ssd1315", "sh1106", 2),
        ("sh1106", "ssd1306", -2),
    ],
)
def test_either_setting_lights_each_chip_with_a_picture_that_can_be_read(chip, setting, shift):
    rig = Rig([chip])
    rig.i2c.writeto(0x3C, b"\x00\x20\x01")  # another program left it filling downwards
    oled = Oled(rig.i2c, chip=setting)
    oled.set_up()
    oled.show(PICTURE)
    oled.set_power(True)
    glass = rig.chip(chip).frame()
    for start in range(2, 1024, 128):
        assert glass[start + shift : start + shift + 124] == PICTURE[start : start + 124]
    oled.set_power(False)
    assert not any(rig.chip(chip).frame())
