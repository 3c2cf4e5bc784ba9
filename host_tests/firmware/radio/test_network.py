"""TLS, network time, name look-up, and setting all that up with `hygro config`."""

import base64
import io
import json
import socket
import ssl
import struct
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import dns.message
import dns.rrset
import pytest
import trustme

from host_tests.support.broker import PASSWORD, USER
from host_tests.support.command import hygro, refusal
from host_tests.support.logging_unit import entries, start_log
from instrument.link.mqtt import asking, network_settings, network_time

FROZEN = Path(__file__).parents[2] / "frozen"
NTP_EPOCH = datetime(1900, 1, 1, tzinfo=UTC)


def state(unit):
    return unit.command("radio")["mqtt"]["state"]


def trust(unit, authority):
    data = ssl.PEM_cert_to_DER_cert(authority.cert_pem.bytes().decode())
    for words in ("begin", "add " + base64.b64encode(data).decode(), "end"):
        assert unit.command("network ca " + words)["ok"]


def ntp_reply(query, when, first=0x24, stratum=2):
    stamp = struct.pack(">II", int((when - NTP_EPOCH).total_seconds()) % 2**32, 0)
    return bytes([first, stratum]) + bytes(22) + query[40:48] + stamp + stamp


@contextmanager
def time_server(when):
    def serve():
        while (received := server.recvfrom(100))[0]:
            server.sendto(ntp_reply(received[0], when), received[1])

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield f"localhost:{server.getsockname()[1]}"
        finally:
            server.sendto(b"", server.getsockname())
            thread.join()


def test_tls_trusts_only_the_named_broker_of_the_given_authority(publisher, broker, authority):
    unit = publisher(options={"clock": None}, mqtt_tls="on", mqtt_port=broker.tls_port)
    unit.set_usb(True)

    def then(line):
        assert unit.command(line)["ok"]
        unit.wait(9)
        return state(unit)

    assert then("radio") == "TLS needs the broker's CA certificate."
    trust(unit, authority)
    assert then("radio") == "TLS needs the clock to be set."
    unit.command("time " + time.strftime("%Y-%m-%dT%H:%M:%S"))
    assert then("radio").startswith("The broker is not trusted.")  # it is not named 127.0.0.1
    trust(unit, trustme.CA())
    assert then("network set mqtt_host localhost").startswith("The broker is not trusted.")
    assert broker.texts("") == []
    trust(unit, authority)
    assert not unit.command("network ca end")["ok"]  # half an upload replaces nothing
    assert then("radio") == "connected" and broker.texts("/status") == ["online"]
    assert unit.evaluate("len(engine.hardware.radio.sockets)") == 2  # and none was left open


def test_a_handshake_keeps_clear_of_the_logged_readings(publisher, broker, authority, tmp_path):
    secure = {"mqtt_tls": "on", "mqtt_host": "localhost", "mqtt_port": broker.tls_port}
    unit = publisher(options={"clock": int(time.time())}, **secure)
    trust(unit, authority)
    start_log(unit, 5)
    for _ in range(5):  # each begins at another moment between two readings
        unit.command("network set mqtt_name again")
        unit.wait(16)
    assert broker.texts("/status").count("online") == 5
    unit.command("log stop")
    assert [one.elapsed_s for one in entries(unit, tmp_path / "log")] == list(range(0, 85, 5))


def test_network_time_sets_the_clock_only_with_an_offset(publisher):
    with time_server(datetime(2027, 1, 1, 2, 0, tzinfo=UTC)) as address:
        unit = publisher(options={"clock": None}, time_server=address)
        unit.wait(6)
        assert state(unit) == "connected" and unit.command("time")["time"] is None
        unit.command("network set utc_offset -03:30")
        unit.wait(6)
        assert unit.command("time")["time"].startswith("2026-12-31T22:30:0")


def test_only_a_sound_answer_to_the_question_is_the_time():
    query, when = (
        network_time.time_query(),
        datetime(2040, 5, 6, tzinfo=UTC),
    )  # after the count wraps
    assert len(query) == 48 and query[0] == 0b00_100_011
    assert network_time.time_in(ntp_reply(query, when), query) == when.timestamp()
    unsound = [ntp_reply(network_time.time_query(), when), ntp_reply(query, when)[:47], query]
    unsound += [ntp_reply(query, when, first=0xE4), ntp_reply(query, when, stratum=0)]
    assert [network_time.time_in(reply, query) for reply in unsound] == [None] * 5


def test_names_are_asked_and_read_as_dnspython_has_them():
    query = asking.name_query("broker.example")
    answer = dns.message.make_response(dns.message.from_wire(query))
    assert str(answer.question[0]) == "broker.example. IN A"
    assert asking.address_in(answer.to_wire(), query) is None
    answer.answer.append(dns.rrset.from_text("broker.example.", 9, "IN", "CNAME", "b.example."))
    answer.answer.append(dns.rrset.from_text("b.example.", 9, "IN", "A", "127.0.0.9"))
    reply = answer.to_wire()
    assert asking.address_in(reply, query) == "127.0.0.9"
    assert {asking.address_in(reply[:size], query) for size in range(len(reply))} == {None}
    assert asking.address_in(bytes([reply[0] ^ 1]) + reply[1:], query) is None


@pytest.mark.parametrize(
    "key, texts",
    [
        ("wifi_ssid", ["ü" * 17, "a\nb"]),
        ("mqtt_host", ["mqtt://localhost", "localhost:1883", "127.0.0", "127.0.0.256", "a..b"]),
        ("mqtt_port", ["0", "65536", "1e3", "-1", "²"]),
        ("mqtt_topic", ["a/#", "+", "$SYS", "a//b", "a/"]),
        ("mqtt_interval_s", ["9", "nan"]),
        ("time_server", ["localhost:", "localhost:x", ":123"]),
        ("utc_offset", ["1", "01:00", "+15:00", "+01:60", "CET"]),
    ],
)
def test_bad_values_are_refused(key, texts):
    assert [network_settings.TABLE[key][1](text) for text in texts] == [None] * len(texts)


def test_hygro_config_sets_it_all_up(device, broker, authority, tmp_path, monkeypatch):
    monkeypatch.setattr("serial.urlhandler.protocol_socket.time", type("", (), {"sleep": float}))
    monkeypatch.setattr("hygro.link.connection._PIECE_PAUSE_S", 0)
    monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD + "\r\n"))
    files = {f"data/{path.name}": path.read_bytes() for path in FROZEN.glob("*/calibration.?")}
    unit = device("pico_w", clock=int(time.time()), files=files)  # with something to back up
    config = f"config --port {unit.serve(speed=8)} "
    pem = tmp_path / "ca.pem"
    pem.write_bytes(b"\xef\xbb\xbf" + authority.cert_pem.bytes().replace(b"\n", b"\r\n"))
    values = {"wifi_ssid": "my  café", "mqtt_host": "localhost", "mqtt_port": broker.tls_port}
    values |= {"mqtt_user": USER, "mqtt_password": "-", "mqtt_ca": pem, "utc_offset": "-03:30"}
    said = [hygro(config + "set", key, value).out for key, value in values.items()]
    assert said[0] == "wifi_ssid my  café\n" and said[4] == "mqtt_password stored\n"
    assert hygro(config + "set mqtt on").err.startswith("connected (address")
    assert hygro(config + "get mqtt_tls").out == "on\n"
    hygro(config + "backup", tmp_path / "backup.json")
    assert "100%" not in hygro(config + "radio").out + (tmp_path / "backup.json").read_text()
    assert "mqtt_port must be a number" in refusal(config + "set mqtt_port http")
    assert "wifi_ssid" in refusal(config + "set ssid home")
    for data in (b"", b"words", authority.private_key_pem.bytes(), 2 * authority.cert_pem.bytes()):
        pem.write_bytes(data)
        assert "certificate" in refusal(config + "set mqtt_ca", pem)
    shown = json.loads(hygro(config + "radio --forget --json").out)["network"]
    assert not (shown["wifi_ssid"] or shown["mqtt_password"] or shown["mqtt_ca"])
