"""Ports that are missing, busy, forbidden, silent or too many."""

import errno
import os
import socket

import pytest
import serial
from serial.tools.list_ports_common import ListPortInfo

from hygro.errors import UserError
from hygro.link import connection

PICO, CP2102, OTHER = 0x2E8A, 0x10C4, 0x1234


@pytest.fixture
def plug_in(monkeypatch):
    def plug(*vendors):
        ports = [ListPortInfo(f"port{n}", skip_link_detection=True) for n in range(len(vendors))]
        for port, vendor in zip(ports, vendors):
            port.vid = vendor
        monkeypatch.setattr(connection.list_ports, "comports", lambda: ports)

    return plug


@pytest.fixture
def terminal():
    """The name of a real serial device with nothing behind it."""
    if os.name == "nt":
        pytest.skip("no pseudo-terminals")
    ends = os.openpty()
    yield os.ttyname(ends[1])
    for end in ends:
        os.close(end)


def test_the_only_board_is_found_among_other_ports(plug_in):
    plug_in(None, PICO, OTHER)
    assert connection.find_port() == "port1"
    assert connection.find_port("given") == "given"


@pytest.mark.parametrize(
    "vendors, message",
    [((None, OTHER), "no board found.*cable.*port1"), ((PICO, CP2102), "port0.*port1.*--port")],
)
def test_no_board_or_several_says_what_to_do(plug_in, vendors, message):
    plug_in(*vendors)
    with pytest.raises(UserError, match=message):
        connection.find_port()


def test_a_missing_port(hygro, tmp_path):
    assert "there is no port" in hygro("log", "--port", tmp_path / "ttyACM9")[2]


def test_a_simulator_that_is_not_running(hygro):
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        port = f"socket://127.0.0.1:{held.getsockname()[1]}"
        assert "start `hygro sim`" in hygro("watch", "--port", port)[2]


def test_a_busy_port(hygro, terminal):
    with serial.Serial(terminal, exclusive=True):
        assert "is busy; close the program" in hygro("config", "--port", terminal)[2]


def test_a_forbidden_port(hygro, terminal, monkeypatch):
    def forbid(*_):  # permissions would not stop a test that runs as root
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", forbid)
        assert "dialout" in hygro("config", "--port", terminal)[2]


def test_a_silent_port(hygro, terminal, monkeypatch):
    monkeypatch.setattr(connection, "GREETING_TIMEOUT_S", 0)
    status, _, err = hygro("config", "--port", terminal)
    assert status == 2
    assert "does not answer" in err


class ControlLines:
    """A port that records each pair of DTR and RTS that the board sees."""

    def __init__(self, one_by_one):
        vars(self).update(dtr=True, rts=True, seen=[], one_by_one=one_by_one, is_open=False)

    def __setattr__(self, name, value):
        vars(self)[name] = value
        if self.is_open:
            self.seen.append((self.dtr, self.rts))

    def open(self):
        if self.one_by_one:
            self.seen.append((False, self.rts))
        self.is_open = True

    def close(self):
        if self.one_by_one:
            self.seen.append((False, self.rts))
        self.seen.append((False, False))


@pytest.fixture
def lines_seen(monkeypatch):
    def use(platform, vendor, product):
        port = ListPortInfo("COM5", skip_link_detection=True)
        port.vid, port.pid = vendor, product
        line = ControlLines(one_by_one=platform == "win32")
        with monkeypatch.context() as patch:
            patch.setattr(connection.sys, "platform", platform)
            patch.setattr(connection.list_ports, "comports", lambda: [port])
            patch.setattr(connection.serial, "serial_for_url", lambda *_, **__: line)
            patch.setattr(connection.Connection, "greet", lambda _: None)
            with connection.connect("com5"):
                pass
        return line.seen

    return use


@pytest.mark.parametrize("platform", ["win32", "linux"])
@pytest.mark.parametrize("usb", [(CP2102, 0xEA60), (0x1A86, 0x7523), (0x303A, 0x1001)])
def test_an_esp32_is_neither_reset_nor_has_its_boot_pin_pulled(lines_seen, platform, usb):
    assert {dtr == rts for dtr, rts in lines_seen(platform, *usb)} == {True}


@pytest.mark.parametrize("usb", [(PICO, 0x0005), (0x303A, 0x4001)])
def test_micropythons_own_usb_gets_dtr(lines_seen, usb):
    assert (True, True) in lines_seen("win32", *usb)
