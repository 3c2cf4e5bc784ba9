"""The broadcast, as Home Assistant's own parser reads it, and the guarded link."""

import base64
import json
import math
import zlib

import psychrolib
import pytest
from bthome_ble import BTHomeBluetoothDeviceData
from habluetooth import BluetoothServiceInfoBleak

from host_tests.support.user import User
from instrument.link.commands import USAGE
from instrument.link.guard import Guard

BTHOME = "0000fcd2-0000-1000-8000-00805f9b34fb"
ADDRESS = "28:CD:C1:5E:2A:21"


def fields(packet):
    found = {}
    while packet:
        found[packet[1]], packet = packet[2 : packet[0] + 1], packet[packet[0] + 1 :]
    return found


def heard(unit):
    found = fields(unit.advertisements()[-1])
    assert found[0x01] == b"\x06" and found[0x16][:2] == b"\xd2\xfc"
    data = {BTHOME: found[0x16][2:]}
    info = BluetoothServiceInfoBleak("", ADDRESS, -60, {}, data, [BTHOME], "", None, None, 0, 0, 0)
    values = BTHomeBluetoothDeviceData().update(info).entity_values
    return {key.key: value.native_value for key, value in values.items()}


def turned_on(unit, how):
    assert unit.command(f"set bluetooth {how}")["ok"]
    unit.wait(3)
    return unit


def test_the_broadcast_has_the_calibrated_values_and_leaves_out_what_is_missing(device):
    unit = device("esp32", air={"t_c": -5, "rh_pct": 60, "pressure_pa": 95000}, battery_mv=3980)
    unit.set_usb(True)
    unit.wait(2)
    point = {"measured": 75_000, "true": 77_000, "source": "NaCl", "uncertainty": 300, "t": 0}
    records = {unit.command("info")["serial"]: {"rh": {"points": [point], "date": None}}}
    assert unit.command("calibration restore " + json.dumps(records)).get("error") is None
    unit.command("set battery lipo")
    turned_on(unit, "broadcast").set_usb(False)
    unit.wait(8)
    values = heard(unit)
    assert values["temperature"] == pytest.approx(-5, abs=0.011)
    assert values["humidity"] == pytest.approx(62, abs=0.011)
    assert values["pressure"] == pytest.approx(950, abs=0.03)
    magnus = math.log(0.62) + 17.625 * -5 / (243.04 - 5)  # over water, which PsychroLib is not
    assert values["dew_point"] == pytest.approx(243.04 * magnus / (17.625 - magnus), abs=0.05)
    assert values["battery"] == pytest.approx(72, abs=3)  # of what an ESP32 can use
    with pytest.raises(ValueError, match="not taking"):
        unit.connect_bluetooth()

    unit.fault("pressure", "unplugged")
    unit.wait(12)
    assert {"humidity", "pressure"} & set(heard(unit)) == {"humidity"}  # not the assumed one
    unit.fault("humidity", "unplugged")
    unit.wait(12)
    assert set(heard(unit)) == {"packet_id", "battery", "signal_strength"}


@pytest.mark.parametrize("board", ["pico2_w", "esp32_c3"])
def test_it_goes_on_in_the_dark_and_stops_when_told(device, board):
    unit = device(board, air={"t_c": 25, "rh_pct": 65})
    for line in ("set battery lipo", "set display_off_s 10"):
        unit.command(line)
    unit.set_battery(3830)
    unit.wait(7)
    charge_pct = unit.evaluate("instrument.battery.percent")
    assert 30 < charge_pct < 70
    turned_on(unit, "broadcast")
    unit.wait(40)
    unit.set_air(t_c=30)
    unit.wait(11)
    assert not unit.status()["display_on"] and unit.radio_status()["upsets"] == []
    assert heard(unit)["dew_point"] == pytest.approx(
        psychrolib.GetTDewPointFromRelHum(30, unit.truth()["rh_pct"] / 100), abs=0.03
    )
    # A Pico W's gauge is on the radio's pins.
    assert ("battery" in heard(unit)) == (board != "pico2_w")

    unit.command("set bluetooth off")
    unit.wait(1)
    unit.advertisements(clear=True)
    asleep_ms = unit.status()["asleep_ms"]
    unit.wait(70)
    assert unit.advertisements() == [] and not unit.radio_status()["powered"]
    assert unit.status()["asleep_ms"] - asleep_ms > 50_000
    assert unit.evaluate("instrument.battery.percent") == pytest.approx(charge_pct, abs=1)


def test_off_it_costs_nothing_and_a_board_that_cannot_says_so(device):
    unit = device("pico_w")
    unit.wait(2)
    assert unit.command("radio")["bluetooth"] == {"state": "off", "address": None}
    unit.execute("import sys")
    words = ("radio", "bluetooth", "mqtt", "network", "socket", "guard", "bthome")
    loaded = [name for name in unit.evaluate("list(sys.modules)") if not name.startswith("hygro")]
    assert [name for name in loaded if any(word in name for word in words)] == []
    assert not unit.radio_status()["powered"]

    unit.fault("radio", "no_memory")
    user = User(turned_on(unit, "link"))
    assert unit.command("radio")["bluetooth"]["state"] == "Too little memory for Bluetooth."
    assert not unit.radio_status()["powered"] and user.reading()["t_c"] is not None

    unit.fault("radio", None)
    turned_on(unit, "broadcast").execute(
        "def exhausted(*parts): raise MemoryError\n"
        "sys.modules['instrument.link.bthome'].advertisement = exhausted"
    )
    unit.wait(2)
    assert unit.command("radio")["bluetooth"]["state"] == "Too little memory for Bluetooth."
    assert not unit.radio_status()["powered"]  # or it would repeat an old reading

    user = User(device("pico"))
    assert "no radio" in user.unit.command("set mqtt on")["error"]
    user.menu("Settings", "Radio", "Bluetooth", "link")
    user.unit.wait(2)
    user.sees("no radio")


@pytest.mark.parametrize("board, mtu", [("pico_w", 23), ("esp32", 23), ("esp32", 247)])
def test_the_link_carries_the_protocol_whole(device, board, mtu):
    unit = device(board)
    for line in ("set log_interval_s 1", "log start", "set stream on"):
        unit.command(line)
    assert fields(turned_on(unit, "link").radio_status()["scan_response"]) == {
        0x09: b"Hygro 2A21",
        0x07: bytes.fromhex("6e400001b5a3f393e0a9e50e24dcca9e")[::-1],
    }
    unit.command("log stop")
    phone = unit.connect_bluetooth(mtu)
    assert phone.command("7 get") == unit.command("get") | {"id": 7}
    piece = phone.command("log read 1 1 0")
    stored = unit.files()["/data/log/0001-0001.hyg"]
    assert (base64.b64decode(piece["data"]), piece["crc"]) == (stored, zlib.crc32(stored))
    assert "longer than" in phone.command("get " + "x" * 1100)["error"]
    unit.wait(2)
    assert phone.lines() == []  # the setting `stream` is USB's
    phone.command("stream on")
    unit.wait(4)
    assert [json.loads(line)["t_c"] for line in phone.lines()][:3] == [21] * 3
    assert unit.radio_status()["upsets"] == []


def test_a_change_needs_a_press_which_lasts_for_that_connection(device):
    user = User(turned_on(device("pico_w"), "link"))
    unit = user.unit
    phone = unit.connect_bluetooth()
    unit.wait(1.5)
    user.sees("Bluetooth connected")
    user.menu("Settings", "Radio", "Bluetooth state")  # presses, but nobody has asked
    user.sees("Connected", ADDRESS)
    assert phone.command("set contrast 3")["locked"]
    user.press("ok")  # too soon to have been meant for the question
    assert phone.command("set contrast 3")["locked"] and user.setting("contrast") == 6
    unit.wait(1)
    user.sees("OK: allow")
    user.press("ok")
    user.sees("Unlocked")
    assert phone.command("set contrast 3")["ok"] and user.setting("contrast") == 3
    names = [f"{number} Gewächshaus" for number in range(99)]
    assert phone.command("places set " + json.dumps(names), timeout_s=10)["places"] == names
    assert "USB only" in phone.command("network set mqtt_password secret")["error"]
    assert "USB only" in phone.command("network")["error"]

    phone.write(b"set contrast")  # half a line, which must not reach the next connection either
    phone.disconnect()
    unit.wait(0.3)
    phone = unit.connect_bluetooth()
    assert phone.command("places")["places"] == names
    for line in ('places set ["a"]', "3 log spot 1", "log erase all"):
        assert phone.command(line)["locked"]
    unit.wait(1.5)
    phone.disconnect()
    unit.wait(0.3)
    phone = unit.connect_bluetooth()
    user.press("ok")  # the question was the last connection's
    assert phone.command("log erase all")["locked"]
    user.press("back")
    assert not unit.radio_status()["central"]


def test_the_question_wakes_the_display_and_lapses_and_ctrl_c_ends_the_broadcast(device):
    unit = device("pico_w")
    unit.command("set display_off_s 10")
    user = User(turned_on(unit, "link"))
    unit.set_battery(3900)
    unit.wait(20)
    phone = unit.connect_bluetooth()
    assert phone.command("read")["ok"] and not unit.status()["display_on"]
    assert phone.command("log start")["locked"]
    unit.wait(25)
    user.sees("OK: allow")
    unit.wait(6)
    assert "OK: allow" not in user.look()
    unit.write_serial(b"\x03")
    unit.wait(1)
    assert not unit.radio_status()["powered"]


def test_only_what_is_declared_harmless_passes_the_guard():
    harmless = ["help", "info", "read", "stream on", "get mode", "time", "log", "log list 3"]
    harmless += ["log read 1 1 0", "calibration", "crash", "radio", "places", "sample"]
    changing = ["set mode air", "time 2026-03-01T12:00:00", "log start", "log stop", "log spot"]
    changing += ["log spot 2", "log erase all", "calibration reset", "calibration restore {}"]
    changing += ["crash clear", "selftest", "places set x", "reference", "tomorrows_command"]
    guard = Guard(int, print)
    assert [line for line in harmless if guard.refusal(line.split())] == []
    assert [line for line in changing if not guard.refusal(line.split())] == []
    tried = {line.split()[0] for line in harmless + changing} | {"network"}
    new = {usage.split()[0] for usage in USAGE} - tried
    assert all(guard.refusal([name, "anything"]) for name in new)
