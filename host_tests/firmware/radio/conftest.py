from urllib.parse import quote

import pytest
import trustme

from host_tests.support.broker import PASSWORD, USER, Broker

MARCH_FIRST = 1772357400  # 2026-03-01 09:30


@pytest.fixture(scope="session")
def authority():
    return trustme.CA()


@pytest.fixture
def broker(tmp_path, authority):
    with Broker(tmp_path, authority.issue_cert("localhost")) as started:
        yield started


@pytest.fixture
def publisher(device, broker):
    """Makes an instrument with MQTT just turned on. Keywords are its network settings."""

    def make(board="pico_w", options=None, **network):
        unit = device(board, **{"clock": MARCH_FIRST, "battery_mv": 3900} | (options or {}))
        unit.set_wifi("Büro 2", "wifi sécret")
        usual = {"wifi_ssid": "Büro 2", "wifi_password": "wifi sécret", "mqtt_host": "127.0.0.1"}
        usual |= {"mqtt_port": broker.port, "mqtt_user": USER, "mqtt_password": PASSWORD}
        unit.set_usb(True)
        lines = [f"network set {key} {quote(str(text))}" for key, text in (usual | network).items()]
        for line in [*lines, "set display_off_s 10", "set battery lipo", "set mqtt on"]:
            assert unit.command(line)["ok"], line
        unit.set_usb(False)  # in the dark it reads less often, which makes the tests quicker
        return unit

    return make
