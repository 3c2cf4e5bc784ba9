"""Publishing to mosquitto on the loopback."""

import json
import signal
import time
from datetime import datetime
from itertools import groupby, pairwise
from pathlib import Path

import jinja2
import pytest

from host_tests.support.broker import eventually
from host_tests.support.logging_unit import entries, start_log
from host_tests.support.user import User

FROZEN = Path(__file__).parents[2] / "frozen"
TOPIC = "hygro/e6614104035e2a21"
PRETEND_HEAP = """
import boards.radio
class heap:
    collect = lambda: None
    mem_free = lambda: %d
boards.radio.gc = heap
"""


def state(unit):
    return unit.evaluate("instrument.radios.status('mqtt')['state']")


def stop_log_and_deliver(unit):
    assert unit.command("log stop")["ok"]
    unit.wait(65)


def logged(unit, folder):
    found = entries(unit, folder)
    return [time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(one.time)) for one in found]


@pytest.mark.parametrize("board", ["pico_w", "esp32"])
def test_readings_discovery_and_the_will(publisher, broker, board):
    name = 'Gewächshaus "Süd" 🌱'
    unit = publisher(board, mqtt_name=name, mqtt_topic="häuser/一", mqtt_interval_s=20)
    unit.wait(70)
    status = unit.command("radio")["mqtt"]
    topic = status["topic"]
    assert status["state"] == "connected" and topic.startswith("häuser/一/e66141")
    readings = broker.objects(topic + "/reading")
    assert set(readings[0]) == set(unit.command("read")["reading"]) | {"battery_pct"}
    assert (readings[0]["t_c"], readings[0]["rh_pct"]) == (21, 50)
    times = [datetime.fromisoformat(reading["time"]) for reading in readings]
    assert len(times) >= 3 and (times[-1] - times[-2]).seconds == pytest.approx(20, abs=1)

    retained = broker.retained()
    assert retained.pop(topic + "/status") == "online"
    configs = {path.split("/")[3]: json.loads(text) for path, text in retained.items()}
    assert set(configs) == set(readings[0]) - {"time", "flags"}
    for key, config in configs.items():
        shown = jinja2.Template(config["value_template"]).render(value_json=readings[0])
        assert shown == str(readings[0][key]) and config["device"]["name"] == name
        assert config["state_topic"] == topic + "/reading"
    kinds = {(one.get("device_class"), one["unit_of_measurement"]) for one in configs.values()}
    assert {kind for kind in kinds if kind[0]} == {
        ("temperature", "°C"), ("humidity", "%"), ("pressure", "Pa"), ("battery", "%")
    }  # fmt: skip

    unit.command("set mode surface")
    unit.wait(5)
    assert broker.objects("/dew_margin_k/config")[0]["enabled_by_default"]
    assert unit.radio_status()["upsets"] == []
    # A Pico W's gauge is on the radio's pins.
    assert (readings[-1]["battery_pct"] is None) == (board == "pico_w")
    unit.close()
    eventually(lambda: broker.retained()[topic + "/status"] == "offline")


def test_each_mistake_of_set_up_is_named_and_no_password_shows(publisher, broker):
    mistakes = {"wifi_ssid": "Büro 3", "wifi_password": "wrong sécret", "mqtt_password": "wrong"}
    unit = publisher(options={"crashes": "restart"}, **mistakes)
    unit.set_usb(True)
    said = []

    def then(line, seconds):
        said.append(unit.command(line))
        unit.wait(seconds)
        said.append(unit.command("radio"))
        return state(unit)

    unit.fault("radio", "no_memory")
    assert then("radio", 2) == "Too little memory."
    unit.fault("radio", None)
    assert then("radio", 26) == "No Wi-Fi of that name."
    assert (
        then("network set wifi_ssid B%C3%BCro%202", 24) == "Wi-Fi did not join. Check its password."
    )
    refused = "The broker refused the user or password."
    assert then("network set wifi_password wifi%20s%C3%A9cret", 6) == refused
    User(unit).sees("MQTT:")
    assert (
        then("network set mqtt_host nowhere.localhost", 6) == "No address was found for the broker."
    )
    assert then("network set mqtt_host", 1) == "Set wifi_ssid and mqtt_host over USB."
    assert not unit.radio_status()["powered"]
    assert broker.texts("") == []

    bad = ["network set wifi_password s%C3%A9cret", "network set mqtt_password s%C3cret"]
    bad += ["network set secret", "network set mqtt_password my secret", "set wifi_password secret"]
    for line in bad:
        said.append(unit.command(line))
        assert not said[-1]["ok"]
    # A fault with the passwords in hand, so that there is a crash record to search.
    unit.execute("import boards.station; boards.station.Station.join = None")
    said.append(unit.command("network set mqtt_host localhost"))
    unit.wait(2)
    said += [unit.command(line) for line in ("network", "get", "info", "calibration", "crash")]
    assert "in join" in str(said[-1])
    assert "cret" not in str(said) and "wrong" not in str(said)
    holders = {name for name, data in unit.files().items() if b"cret" in data}
    assert holders == {"/data/network.a", "/data/network.b"}
    assert not any(b"wrong s" in data for data in unit.files().values())
    unit.command("network reset")
    assert not any("network" in name for name in unit.files())


def test_a_killed_broker_a_lost_network_and_a_power_cut_lose_no_logged_reading(
    publisher, broker, tmp_path
):
    unit = publisher(options={"chips": ["sht4x", "ssd1306", "ds3231"]})
    start_log(unit, 10)
    unit.wait(100)
    broker.kill()
    tries_before = unit.evaluate("engine.hardware.radio.sockets_made")
    unit.set_air(t_c=30)
    unit.wait(120)
    unit.set_air(t_c=12)
    unit.wait(120)
    assert state(unit) == "The broker cannot be reached."
    assert 5 <= unit.evaluate("engine.hardware.radio.sockets_made") - tries_before <= 7
    unit.execute("instrument.flush()")
    unit.power_cut()
    broker.start()
    unit.wait(30)
    assert state(unit) == "connected"
    unit.fault("radio", "out_of_range")
    unit.wait(70)
    unit.fault("radio", None)
    stop_log_and_deliver(unit)

    times = logged(unit, tmp_path / "log")
    delivered = {(one["run"], one["elapsed_s"]): one for one in broker.objects(TOPIC + "/log")}
    assert len(times) > 40 and [one["time"] for one in delivered.values()] == times
    assert [t_c for t_c, _ in groupby(one["t_c"] for one in delivered.values())] == [21, 30, 12]


def test_a_slow_broker_delays_no_logged_reading(publisher, broker, tmp_path, monkeypatch):
    unit = publisher(mqtt_host="localhost")
    unit.fault("radio", "no_dns")
    start_log(unit, 1)
    unit.wait(12)
    unit.fault("radio", None)
    unit.wait(15)
    assert state(unit) == "connected"
    broker.process.send_signal(signal.SIGSTOP)
    with monkeypatch.context() as patch:
        patch.setattr("hygro.sim.device._PATIENCE_S", 0)
        unit.wait(55)
    broker.process.send_signal(signal.SIGCONT)
    assert state(unit) == "The broker does not answer."
    unit.set_wifi("Büro 2", "wifi sécret", latency_ms=300)
    stop_log_and_deliver(unit)
    unit.wait(30)
    times = logged(unit, tmp_path / "log")
    gaps = {datetime.fromisoformat(b) - datetime.fromisoformat(a) for a, b in pairwise(times[3:])}
    assert {gap.seconds for gap in gaps} == {1}
    assert sorted({one["time"] for one in broker.objects("/log")}) == times


def test_the_log_waits_while_the_heap_is_short_and_says_so_and_loses_nothing(
    publisher, broker, tmp_path
):
    unit = publisher()
    unit.wait(10)
    start_log(unit, 20)
    unit.execute(PRETEND_HEAP % 20_000)  # as in a menu
    unit.wait(300)
    assert state(unit) == "connected"
    unit.wait(400)
    assert state(unit) == "Too little memory to send the log."
    assert broker.texts("/log") == [] and len(broker.texts("/reading")) >= 11

    unit.set_wifi("Büro 2", "wifi sécret", latency_ms=300)
    unit.execute(PRETEND_HEAP % 28_000)
    unit.wait(4)
    unit.execute(PRETEND_HEAP % 13_000)  # a deep menu is opened in the middle of the replay
    unit.wait(70)
    assert 0 < len(broker.texts("/log")) < 15 and state(unit) == "connected"

    unit.execute(PRETEND_HEAP % 28_000)
    stop_log_and_deliver(unit)
    unit.wait(30)
    assert [one["time"] for one in broker.objects("/log")] == logged(unit, tmp_path / "log")


def test_older_runs_are_not_sent_and_a_run_that_reuses_a_number_is(publisher, broker):
    log = {f"data/log/{path.name}": path.read_bytes() for path in FROZEN.glob("log_v1/000*")}
    unit = publisher(options={"files": log})
    unit.wait(10)
    assert state(unit) == "connected" and broker.texts("/log") == []
    unit.command("log erase all")
    start_log(unit, 5)
    unit.wait(13)
    stop_log_and_deliver(unit)
    sent = [(one["run"], one["elapsed_s"]) for one in broker.objects("/log")]
    assert sent == [(1, 0), (1, 5), (1, 10)]
    unit.command("set mqtt off")
    unit.wait(1)
    assert not any("published" in name for name in unit.files())
    assert not unit.radio_status()["powered"]


def test_the_files_of_version_1_open(publisher, broker, device):
    files = {f"data/{path.name}": path.read_bytes() for path in FROZEN.glob("network_v1/*")}
    shown = device("pico_w", files=files).command("network")["network"]
    assert (shown["wifi_ssid"], shown["mqtt_port"], shown["mqtt_password"]) == ("Büro", 1884, True)

    files = {f"data/log/{path.name}": path.read_bytes() for path in FROZEN.glob("log_v1/000*")}
    files["data/published.a"] = (FROZEN / "published_v1" / "published.a").read_bytes()
    publisher(options={"files": files}).wait(15)
    sent = [(one["run"], one["elapsed_s"]) for one in broker.objects("/log")]
    assert sent == [(1, 180), (1, 240), (2, 0)]


@pytest.mark.soak
def test_twenty_instruments_lose_no_logged_reading_over_an_outage(publisher, broker, tmp_path):
    units = [publisher(options={"seed": seed, "noise": True}) for seed in range(20)]

    def wait(minutes):
        for _ in range(minutes):
            for unit in units:
                unit.wait(60)

    for unit in units:
        start_log(unit, 30)
    wait(2)
    broker.kill()
    wait(10)
    broker.start()
    wait(5)
    for number, unit in enumerate(units):
        stop_log_and_deliver(unit)
        times = logged(unit, tmp_path / str(number))
        topic = unit.command("radio")["mqtt"]["topic"]
        assert len(times) >= 34
        assert sorted({one["time"] for one in broker.objects(topic + "/log")}) == times
    assert len({topic for topic, _ in broker.heard if topic.endswith("/log")}) == 20
