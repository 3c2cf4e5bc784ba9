"""Keeps a connection to the broker, and sends it the live readings and the logged ones."""

import errno
from binascii import crc32

from drivers import const
from instrument.link.mqtt import Failure
from instrument.link.mqtt.backlog import Backlog
from instrument.link.mqtt.client import KEEP_ALIVE_S
from instrument.measure.reading import Reading
from instrument.sensing.clock import time_text
from instrument.ticks import IDLE_MS, after, between

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterator

    from boards.board import Board
    from boards.station import Station
    from instrument.link.mqtt.client import Client
    from instrument.log.recorder import Recorder
    from instrument.measure.meter import Meter
    from instrument.sensing.battery import Battery
    from instrument.sensing.clock import Clock

_FIRST_PAUSE_MS = const(2000)
_LONGEST_PAUSE_MS = const(300_000)
_SOUND_S = const(60)  # a connection that lasted this long starts the pauses afresh
_LOOK_MS = const(1000)
_LOG_S = const(60)  # as often as the recorder commits
_SAVE_S = const(600)
# Announcing and replaying can wait, so in a small heap they give way to the menus.
_ROOM_TO_BEGIN_BYTES = const(11_000)
_ROOM_TO_GO_ON_BYTES = const(4000)
_STARVED_S = const(600)  # longer than a visit to a menu
_CLOCK_S = const(86_400)
_CLOCK_RETRY_S = const(3600)


class Publisher:
    def __init__(
        self,
        board: "Board",
        clock: "Clock",
        meter: "Meter",
        battery: "Battery",
        recorder: "Recorder",
        may_block: "Callable[[int], bool]",
    ) -> None:
        from instrument.link.mqtt import network_settings

        self._may_block = may_block
        self._board = board
        self._clock = clock
        self._meter = meter
        self._battery = battery
        self._flash = recorder.flash
        self._notify = recorder.notify  # of the first failure only, which is likely one of set-up
        self._network = network = network_settings.load(self._flash)
        self._radio = board.open_radio()
        self._identity = "hygro" + self._radio.unique_id.hex()
        self._topic = network["mqtt_topic"] + "/" + self._radio.unique_id.hex()
        self._backlog = Backlog(recorder)
        self._live: str | None = None  # the newest reading that is due and not sent
        self._live_due_s = self._clock_due_s = self._save_due_s = 0  # in the clock's uptime
        self._connected_s: int | None = None
        self._pause_ms = _FIRST_PAUSE_MS
        self._due_ms = board.ticks_ms()
        self._station: "Station | None" = None
        self._work: "Iterator[int] | None" = None
        if network["wifi_ssid"] and network["mqtt_host"]:
            self._state = "starting"
            self._work = self._connect_and_serve()
        else:
            self._state = "Set wifi_ssid and mqtt_host over USB."
            self._notify(self._state)

    def status(self) -> dict:
        station = self._station
        address = station.address() if station and station.is_joined() else None
        return {"state": self._state, "address": address, "topic": self._topic}

    def publish(self) -> None:
        # Readings are whole seconds apart, give or take a little.
        if self._connected_s is not None and self._now_s() + 1 >= self._live_due_s:
            interval_s = self._network["mqtt_interval_s"]
            self._live_due_s = max(self._live_due_s, self._now_s() - 1) + interval_s
            percent = "null" if self._battery.percent is None else self._battery.percent
            line = self._meter.reading.json(self._clock.text())
            self._live = '%s,"battery_pct":%s}' % (line[:-1], percent)

    def step(self, now_ms: int) -> int:
        self._backlog.follow_recorder()
        if self._work is None:
            return IDLE_MS
        wait_ms = between(now_ms, self._due_ms)
        if wait_ms <= 0:
            # Starting the chip and a TLS handshake each take seconds on end.
            shaking_hands = self._connected_s is None and self._network["mqtt_tls"] == "on"
            if self._station is None or shaking_hands:
                if not self._may_block(now_ms):
                    return IDLE_MS
                self._board.feed_watchdog()
            try:
                wait_ms = next(self._work)
            except (Failure, OSError, MemoryError) as error:
                wait_ms = self._back_off(error)
            self._due_ms = after(now_ms, wait_ms)
        return wait_ms

    def stop(self) -> None:
        """It hangs up without a goodbye, so that the broker publishes the will."""
        self._backlog.save()
        if self._station:
            self._radio.stop(self._station)

    def _now_s(self) -> int:
        return self._clock.uptime_s(self._board.ticks_ms())

    def _back_off(self, error: Exception) -> int:
        if self._station:
            self._station.close()
        self._state = _explain(error)
        if self._notify:
            self._notify("MQTT: " + self._state)
        if self._connected_s is not None and self._now_s() - self._connected_s >= _SOUND_S:
            self._pause_ms = _FIRST_PAUSE_MS
        self._notify = self._connected_s = self._live = None
        self._work = self._connect_and_serve()
        pause_ms, self._pause_ms = self._pause_ms, min(2 * self._pause_ms, _LONGEST_PAUSE_MS)
        # Up to a quarter less, so that a building's instruments do not all come back at once.
        return pause_ms - pause_ms * (crc32(self._identity.encode()) & 255) // 1024

    def _connect(self, station: "Station") -> "Generator[int, None, Client]":
        from instrument.link.mqtt import connecting

        network, clock = self._network, self._clock
        yield from connecting.join(station, network)
        if self._now_s() >= self._clock_due_s or clock.now() is None:
            yield from self._set_clock(station)
        will = (self._topic + "/status", "offline")
        client = yield from connecting.log_in(
            station, network, self._flash, clock, self._identity, will
        )
        yield from client.publish(will[0], "online", True)
        return client

    def _connect_and_serve(self) -> "Iterator[int]":
        try:
            station = self._station = self._station or self._radio.start_wifi()
        except OSError:
            raise Failure("The radio did not start.")
        client = yield from self._connect(station)
        self._state, self._notify = "connected", None
        self._connected_s = self._live_due_s = self._now_s()
        announced, log_due_s, ping_due_s = None, self._now_s(), 0
        while station.is_joined():
            if announced != self._meter.reading.keys and self._radio.has_room(_ROOM_TO_BEGIN_BYTES):
                announced = self._meter.reading.keys
                yield from self._announce(client, announced)
            yield from self._send_live(client)
            if self._now_s() >= log_due_s and self._radio.has_room(_ROOM_TO_BEGIN_BYTES):
                self._state, log_due_s = "connected", self._now_s() + _LOG_S
                yield from self._send_logged(client)
            elif self._now_s() >= log_due_s + _STARVED_S:
                self._state = "Too little memory to send the log."
            if self._now_s() >= ping_due_s:
                ping_due_s = self._now_s() + KEEP_ALIVE_S // 2
                yield from client.ping()
            if self._now_s() >= self._clock_due_s:
                yield from self._set_clock(station)
            yield _LOOK_MS
            client.check()
        raise Failure("Wi-Fi was lost.")

    def _set_clock(self, station: "Station") -> "Iterator[int]":
        server, offset, done = self._network["time_server"], self._network["utc_offset"], True
        if server and offset:
            from instrument.link.mqtt import network_time

            done = yield from network_time.set_clock(station, server, offset, self._clock)
        self._clock_due_s = self._now_s() + (_CLOCK_S if done else _CLOCK_RETRY_S)

    def _announce(self, client: "Client", keys: tuple[str, ...]) -> "Iterator[int]":
        from instrument.link.mqtt import discovery

        mode_keys = self._meter.reading.mode.KEYS
        for key in keys + ("battery_pct",):
            topic, config = discovery.message(
                key, mode_keys, self._identity, self._topic, self._network
            )
            yield from client.publish(topic, config, True)

    def _send_live(self, client: "Client") -> "Iterator[int]":
        line, self._live = self._live, None
        if line:
            yield from client.publish(self._topic + "/reading", line)

    def _send_logged(self, client: "Client") -> "Iterator[int]":
        backlog = self._backlog
        while logged := backlog.next_readings():
            reading = Reading()
            for place, (time, elapsed_s, sample, setup) in logged:
                yield 0
                if not self._radio.has_room(_ROOM_TO_GO_ON_BYTES):
                    return
                reading.update(sample, setup)
                line = reading.json(time_text(time))
                line = '{"run":%d,"elapsed_s":%d,%s' % (place[0], elapsed_s, line[1:])
                yield from client.publish(self._topic + "/log", line)
                if not backlog.advance(place):
                    break
                yield from self._send_live(client)
        if self._now_s() >= self._save_due_s:
            self._save_due_s = self._now_s() + _SAVE_S
            backlog.save()


def _explain(error: Exception) -> str:
    if isinstance(error, MemoryError) or errno.ENOMEM in error.args:
        return "Too little memory."
    return "The broker cannot be reached." if isinstance(error, OSError) else error.args[0]
