"""The machine code of the Pico 2 and the ESP32-C3, run by QEMU.

HYGRO_QEMU_ARM and HYGRO_QEMU_RISCV name the firmware.elf of MicroPython's qemu port, for its
boards MPS2_AN385 and VIRT_RV32. Each test is skipped without its image.
"""

import os
import re
import shutil
import subprocess
from contextlib import ExitStack

import pytest
from mpremote.transport_serial import SerialTransport

import boards
from host_tests.support import airs
from hygro.build.compiler import compile_sources
from hygro.build.source import package_sources

MACHINES = {
    "pico2": ("HYGRO_QEMU_ARM", "qemu-system-arm -machine mps2-an385"),
    "esp32_c3": ("HYGRO_QEMU_RISCV", "qemu-system-riscv32 -machine virt -bios none"),
}
NO_NETWORK_OR_WINDOW = "-nic none -nographic -monitor null -semihosting -serial pty"
# The drivers' machine code, and their long integers.
DRIVERS = """
from drivers import bme280, bmp280, oled, sensirion

class Bus:
    def writevto(self, address, parts):
        print(list(bytes(parts[1])))

data = bytearray(n * n % 251 for n in range(1024))
print([sensirion.crc(data, start) for start in range(200)])
changed = bytearray(data)
changed[130] = changed[140] = changed[1023] = 255
oled.Oled(Bus()).show(changed, data)
trim = (27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000)
for count in range(320000, 700000, 9999):
    fine = bmp280.fine_temperature(trim, count)
    rh = bme280.humidity((75, 362, 0, 313, 50, 30), fine, count // 20)
    print(fine, bmp280.compensate(trim, count, 1000000 - count), rh)
"""


@pytest.fixture(params=MACHINES)
def run(request, tmp_path):
    """Runs a script, with the libraries as they are compiled for that board."""
    variable, command = MACHINES[request.param]
    if variable not in os.environ:
        pytest.skip(f"set {variable} to an image of MicroPython's qemu port")
    arguments = f"{command} {NO_NETWORK_OR_WINDOW} -kernel".split() + [os.environ[variable]]
    assert shutil.which(arguments[0]), f"install {arguments[0]}"
    sources = package_sources("humidair") | package_sources("drivers")
    files = compile_sources(sources, boards.declaration(request.param)["MARCH"])
    assert any(code[2] >> 2 for code in files.values()), "no file holds machine code"
    for path, code in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(code)

    with ExitStack() as stack:
        pipe = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "text": True}
        qemu = stack.enter_context(subprocess.Popen(arguments, **pipe))
        stack.callback(qemu.kill)
        terminal = re.search(r"/dev/\S+", qemu.stdout.readline())
        assert terminal, f"QEMU could not start {os.environ[variable]}"
        board = SerialTransport(terminal[0])
        stack.callback(board.serial.close)
        board.enter_raw_repl(soft_reset=False)
        board.mount_local(str(tmp_path / "lib"))
        yield lambda script: board.exec(script).decode().splitlines()


def test_the_digits_are_those_of_cpython(run, capsys):
    inputs = airs.inputs(300, seed=6)
    printed = run(airs.EXERCISE)
    for start in range(0, len(inputs), 100):  # the whole list would not fit in its RAM
        printed += run(f"exercise({inputs[start : start + 100]})")
    assert printed == airs.exercised_on_cpython(inputs, capsys)

    exec(DRIVERS, {})
    assert run(DRIVERS) == capsys.readouterr().out.splitlines()
