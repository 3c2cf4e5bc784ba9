"""The radio's modules keep the limits of the real ports, which is what makes them a test."""

import socket

import pytest

from hygro.sim.device import FirmwareError

UART = """
import bluetooth
uuid = lambda number: bluetooth.UUID("6e40000%d-b5a3-f393-e0a9-e50e24dcca9e" % number)
ble = bluetooth.BLE()
ble.active(True)
((rx, tx),) = ble.gatts_register_services([(uuid(1), [(uuid(2), 8), (uuid(3), 16)])])
ble.gap_advertise(500_000, b"abc")
"""
JOIN = """
import network, socket, time
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect("home", "secret")
time.sleep(3)
"""


def test_a_plain_pico_has_no_radio(device):
    unit = device("pico", boot=False)
    for name in ("bluetooth", "network", "socket", "ssl"):
        with pytest.raises(FirmwareError, match="ImportError"):
            unit.execute(f"import {name}")


def test_bluetooth_cuts_what_is_too_long_and_an_esp32_refuses_what_is_too_fast(device):
    unit = device("esp32", boot=False)
    unit.execute(UART)
    unit.wait(1.2)
    assert unit.advertisements() == [b"abc"] * 3
    phone = unit.connect_bluetooth(mtu=40)
    phone.write(bytes(30))
    assert unit.evaluate("len(ble.gatts_read(rx))") == 20
    unit.execute(r"ble.gatts_notify(64, tx, 50 * b'x'); ble.gatts_notify(64, tx, b'\r\n')")
    unit.wait(1)
    assert phone.lines() == ["x" * 37]
    assert len(unit.advertisements()) == 3
    with pytest.raises(FirmwareError, match="ENOMEM"):
        unit.execute("for _ in range(20): ble.gatts_notify(64, tx, b'x')")


def test_light_sleep_and_the_gauges_pins_break_a_pico_ws_link(device):
    unit = device("pico_w", boot=False)
    unit.execute(JOIN + "import machine")
    assert unit.radio_status()["wifi"]
    unit.execute("machine.ADC(machine.Pin(29)); machine.lightsleep(10); wlan.active(False)")
    status = unit.radio_status()
    assert status["upsets"] == ["its pins were taken", "light sleep"]
    assert status["powered"] and not status["wifi"]
    unit.execute("wlan.deinit()")
    assert not unit.radio_status()["powered"]


def test_a_socket_reaches_a_port_of_the_loopback(device):
    unit = device("pico_w", boot=False)
    with socket.create_server(("127.0.0.1", 0)) as server:
        unit.execute(JOIN + "stream = socket.socket(); stream.setblocking(False)")
        with pytest.raises(FirmwareError, match="EINPROGRESS"):
            unit.execute(f"stream.connect({server.getsockname()})")
        assert unit.evaluate("stream.write(b'early')") is None
        unit.wait(2)
        assert unit.evaluate("stream.write(b'ping')") == 4
        unit.wait(0.01)
        with server.accept()[0] as peer:
            assert peer.recv(10) == b"ping"
            peer.sendall(b"pong")
        unit.wait(2)
        assert unit.evaluate("[stream.read(9).decode(), stream.read(9) == b'']") == ["pong", True]
