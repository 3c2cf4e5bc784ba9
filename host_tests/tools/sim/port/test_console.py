"""The serial line: a computer that stops reading, and the REPL."""

import pytest

OPEN = "import select, sys; room = select.poll(); room.register(sys.stdout, select.POLLOUT)"


@pytest.mark.parametrize(
    ("board", "admits_being_full", "stalled_ms", "kept_bytes"),
    [
        ("pico", True, 1000, 256),
        ("esp32_s3", False, 1000, 256),
        ("esp32_c3", False, 200, 64),
        ("esp32", False, 0, 0),
    ],
)
def test_writing_to_a_host_that_does_not_read(
    device, board, admits_being_full, stalled_ms, kept_bytes
):
    unit = device(board, boot=False, faults={"host": "not_reading"})
    unit.execute(OPEN + "\nfor _ in range(2): sys.stdout.buffer.write(bytes(300))")
    assert unit.evaluate("not room.poll(0)") == admits_being_full
    assert unit.status()["stalled_ms"] == stalled_ms
    assert unit.read_serial() == b""
    unit.fault("host", None)
    assert unit.read_serial() == bytes(kept_bytes)


def test_ctrl_c_reaches_a_repl_with_the_chips_and_ctrl_d_leaves_it(device):
    unit = device()
    unit.wait(1)
    unit.write_serial(
        b"\x03i2c = runner.board.i2c\r\ni2c.scaM\x7fn()\r\n"
        b"import time\rwhile True:\r  time.sleep(1)\r\r1 / 0\r"
    )
    unit.wait(0.1)
    lines = unit.lines()
    assert "[60, 68, 118]" in lines
    assert lines[-5].startswith("KeyboardInterrupt")
    assert lines[-2:] == [
        '  File "<stdin>", line 1, in <module>',
        "ZeroDivisionError: divide by zero",
    ]
    assert not unit.status()["running"]
    unit.write_serial(b"\x04")
    unit.wait(1)
    assert unit.command("read")["reading"]["t_c"] == 21


def test_input_and_help_use_the_serial_line_and_a_reset_forgets_the_users_modules(device):
    unit = device(boot=False, files={"/mine.py": b"print('imported')"})
    unit.write_serial("input('Name? ') * 2\r\nZoëx\x7f\r\nhelp()\rhelp('modules')\r".encode())
    unit.write_serial(b"import time\rhelp(time)\rimport mine\r\x04import mine\r")
    unit.wait(0.5)
    text = unit.read_serial().decode()
    assert "Name? Zoë" in text and text.count("Zo") == 3
    assert "Ctrl-D" in text and "micropython mine os" in text and "sleep_ms -- <function" in text
    assert text.count("imported") == 2
