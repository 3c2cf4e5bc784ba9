"""Quick checks on the emulated chip. Set HYGRO_UF2 to MicroPython for RPI_PICO to run them."""

import os
from pathlib import Path

import pytest

if not os.environ.get("HYGRO_UF2"):
    pytest.skip("HYGRO_UF2 does not name a MicroPython UF2", allow_module_level=True)

from hygro.emulator.pico import Pico, ScriptError  # noqa: E402
from hygro.emulator.wiring import Wiring  # noqa: E402

OPEN_BUS = "from machine import I2C, Pin\nbus = I2C(0, sda=Pin(4), scl=Pin(5))"


@pytest.fixture
def pico():
    return Pico(Path(os.environ["HYGRO_UF2"]), {"lib/given.py": b"answer = 42"})


def test_files_pass_both_ways_and_outlive_a_reset(pico):
    pico.execute("import given\nwith open('made', 'w') as file: file.write(str(given.answer))")
    pico.reset()
    assert pico.execute("print(open('made').read(), 'given' in globals())") == "42 False\n"
    assert pico.files()["made"] == b"42"


def test_sleep_takes_time_but_not_the_processor(pico):
    pico.execute("import time")
    time_ms, busy_ms = pico.time_ms, pico.busy_ms
    pico.execute("time.sleep(30)")
    assert pico.time_ms - time_ms == pytest.approx(30_000, abs=10)
    assert pico.busy_ms - busy_ms < 10


def test_a_transfer_takes_its_time_on_the_bus_and_an_absent_chip_gives_eio(pico):
    wiring = Wiring(pico, ["ssd1306"])
    pico.execute(OPEN_BUS + "\nbus.writeto(0x3C, b'\\x40' + bytes(1024))")
    assert wiring.bus_ms == pytest.approx(1026 * 9 / 400)
    with pytest.raises(ScriptError, match="EIO"):
        pico.execute("bus.writeto(0x44, b'\\xfd')")
