"""The simulator as a serial port, through pyserial and mpremote."""

import json
import subprocess
import sys

import pytest
import serial

from hygro.errors import UserError
from hygro.sim.device import FirmwareError


def reading_from(port):
    port.write(b"read\n")
    return json.loads(port.readline())["reading"]


def test_one_client_at_a_time_on_loopback(device):
    unit = device()
    url = unit.serve(speed=20)
    assert url.startswith("socket://127.0.0.1:")
    with serial.serial_for_url(url, timeout=20) as port:
        assert reading_from(port)["t_c"] == 21
        with serial.serial_for_url(url, timeout=20) as late, pytest.raises(serial.SerialException):
            late.read()
    unit.set_air(t_c=30)
    unit.wait(2)
    with serial.serial_for_url(url, timeout=20) as port:
        assert reading_from(port)["t_c"] == pytest.approx(30, abs=0.01)

    with pytest.raises(UserError, match="choose another"):
        device(boot=False).serve(port=int(url.rpartition(":")[2]))


def test_mpremote_copies_a_file_off(device, tmp_path):
    contents = bytes(range(256)) * 5
    url = device(files={"/data/example": contents}).serve()
    command = [sys.executable, "-m", "mpremote", "connect", url, "cp", ":/data/example", "copy"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=60, capture_output=True)
    assert (tmp_path / "copy").read_bytes() == contents


def test_a_crash_while_serving_hangs_up_and_is_raised_on_closing(device):
    unit = device()
    unit.wait(1)
    with serial.serial_for_url(unit.serve(speed=20), timeout=20) as port:
        reading_from(port)
        unit.execute("instrument.step = lambda: 1 // 0")
        with pytest.raises(serial.SerialException):
            port.read(1000)
    with pytest.raises(FirmwareError, match="ZeroDivisionError"):
        unit.close()
