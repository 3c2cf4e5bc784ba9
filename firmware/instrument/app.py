"""The instrument: its parts, and the step function that gives each its turn."""

from drivers import const
from drivers.buttons import DOWN, REPEAT, UP
from instrument.link.port import Link
from instrument.log.recorder import Recorder
from instrument.measure.alarms import Alarms
from instrument.measure.calibration import Calibration
from instrument.measure.history import History
from instrument.measure.meter import Meter
from instrument.measure.setup import make_setup
from instrument.sensing.battery import Battery
from instrument.sensing.clock import Clock
from instrument.sensing.sensors import Sensors
from instrument.storage.flash import Flash
from instrument.storage.settings import Settings
from instrument.ticks import after, between
from instrument.ui.directory import Directory
from instrument.ui.display import Display
from instrument.ui.figures import large_key
from instrument.ui.navigator import Navigator, Notices
from instrument.ui.screen_saver import ScreenSaver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from boards.board import Board
    from boards.console import Console
    from boards.peripheral import Central
    from instrument.link.radios import Radios
    from instrument.link.session import Session
    from instrument.sensing.sample import Sample

_WATCHED_MS = const(1000)  # between readings while someone is looking or listening
_GUARDING_MS = const(10_000)  # unwatched, with an alarm set or the radio on
_UNWATCHED_MS = const(60_000)  # enough for the trend
_JOIN_MS = const(500)  # a reading waits this long to fall in with the log's
_BUTTON_POLL_MS = const(10)


class Instrument:
    def __init__(self, board: "Board") -> None:
        now_ms = board.ticks_ms()
        self.board = board
        notices = Notices(board.problems)
        self.notify = notices.add
        self.flash = Flash(board.data_path, board.inline_bytes)
        self.settings = Settings(self.flash, self.notify)
        self.calibration = Calibration(self.flash, self.notify)
        self.clock = Clock(board)
        self.display = Display(board, self.settings)
        self.sensors = Sensors(board, self.settings, self.flash)
        self.battery = Battery(board, self.settings)
        self.recorder = Recorder(self.flash, self.clock, self.settings, self.notify)
        self.link = Link(board.serial, self.settings, self._open_session)
        self.radios: "Radios | None" = None  # while one is on
        self.alarms = Alarms(board, self.settings)
        self.history = History()
        self.screen_saver = ScreenSaver(self.display, self.settings, now_ms)
        self._sensor: tuple = (None, None)
        self.meter = Meter(self._make_setup())
        self.reading = self.meter.reading
        self.ui = Navigator(self.display, self.settings, notices)
        self._directory = Directory(
            self.ui,
            board.ticks_ms,
            self.clock,
            self.sensors,
            self.battery,
            self.calibration,
            self.meter,
            self.history,
            self.alarms,
            self.recorder,
            self._self_test,
            lambda: self.radios,
        )
        self._directory.view(self.settings["mode"])
        self.may_sleep = False
        self._beat_ms = self._requested_ms = after(now_ms, -_UNWATCHED_MS)
        self._chores_ms = now_ms
        self._setup_from: tuple = ()
        self._battery_level = 0

    @property
    def sample(self) -> "Sample":
        return self.meter.sample

    @property
    def setup(self) -> dict:
        return self.meter.setup

    @property
    def readings(self) -> int:
        return self.meter.count

    def flush(self) -> None:
        self.recorder.flush()
        self.settings.flush()
        self.clock.flush()

    def step(self) -> int:
        """Do what is due, without waiting. Returns the milliseconds until more is."""
        board, link, sensors = self.board, self.link, self.sensors
        now_ms = board.ticks_ms()
        event = board.buttons.poll(now_ms)
        if event is not None:
            self._press(event, now_ms)
            return 0  # drawing is a step of its own, since each may import much

        if not sensors.busy and self._reading_due_in_ms(now_ms) <= 0:
            late_ms = between(self._beat_ms, now_ms) - _WATCHED_MS
            # Keep to the beat, unless the log or a long sleep has moved it.
            self._beat_ms = after(now_ms, -late_ms) if 0 < late_ms < 100 else now_ms
            self._requested_ms = now_ms
            sensors.request(now_ms)
        wait_ms = sensors.step(now_ms)
        if sensors.take(self.meter.sample):
            self._accept(now_ms)
        wait_ms = min(wait_ms, link.step(now_ms))  # after the reading, to send all of its line
        if self.radios:
            wait_ms = min(wait_ms, self._step_radios(self.radios, now_ms))
        if link.active or (self.radios and self.radios.guard):
            self._follow_setup()
            self._chores_ms = now_ms
        if between(now_ms, self._chores_ms) <= 0:
            self._chores_ms = after(now_ms, self._do_chores(now_ms))

        wait_ms = min(wait_ms, between(now_ms, self._chores_ms))
        if not sensors.busy:
            wait_ms = min(wait_ms, self._reading_due_in_ms(now_ms))
        if board.buttons.busy:
            wait_ms = min(wait_ms, _BUTTON_POLL_MS)
        board.attended = self.screen_saver.on
        self.may_sleep = not (link.active or link.streaming or board.buttons.busy)
        return max(wait_ms - between(now_ms, board.ticks_ms()), 0)

    def _do_chores(self, now_ms: int) -> int:
        """The parts that have work only after a press, a command or a reading, or on a timer."""
        on_usb = self.board.on_usb()
        mains = self.battery.percent is None if on_usb is None else on_usb
        if mains or self.ui.screens[-1].keeps_awake() or not self.settings["display_off_s"]:
            self._wake(now_ms)
        wait_ms = min(
            self.screen_saver.step(now_ms),
            self.clock.step(now_ms),
            self.recorder.step(now_ms),
            self.battery.step(now_ms),
        )
        self._mind_battery()
        wait_ms = min(wait_ms, self.alarms.step(now_ms))
        if self.screen_saver.on:
            wait_ms = min(wait_ms, self.ui.step(now_ms))
        return min(wait_ms, self.display.step(now_ms), self.settings.step(now_ms))

    def _step_radios(self, radios: "Radios", now_ms: int) -> int:
        wait_ms = radios.step(now_ms)
        if radios.guard and radios.guard.has_new_question():
            self._directory.bluetooth_question(radios.guard)
        if radios.is_over():
            self.radios = None
        return wait_ms

    def _press(self, event: int, now_ms: int) -> None:
        self.alarms.silence()
        if self.screen_saver.on:  # the press that wakes the display does nothing else
            self.recorder.gave_up = False
            self.ui.press(event)
            if event & ~REPEAT not in (UP, DOWN):  # which change no setup, and must be quick
                self._follow_setup()
        self._chores_ms = now_ms
        self._wake(now_ms)

    def _wake(self, now_ms: int) -> None:
        if not self.screen_saver.on:
            self.meter.forget_if_old(now_ms)
            self.ui.wake()
        self.screen_saver.wake(now_ms)

    def _watched(self) -> bool:
        listening = self.link.streaming or (self.radios is not None and self.radios.streaming)
        return self.screen_saver.on or self.link.active or listening

    def _reading_due_in_ms(self, now_ms: int) -> int:
        period_ms = _WATCHED_MS
        if not self._watched():
            period_ms = _GUARDING_MS if self.alarms.armed() or self.radios else _UNWATCHED_MS
        own_ms = period_ms - between(self._beat_ms, now_ms)
        log_ms = self.recorder.due_in_ms(now_ms)
        return log_ms if log_ms <= own_ms + _JOIN_MS else own_ms

    def _accept(self, now_ms: int) -> None:
        self._follow_setup()  # this cycle may have found another chip
        self._chores_ms = now_ms
        self.meter.accept(self.meter.sample, now_ms)
        self.recorder.offer(self.meter.sample, self.meter.setup, self._requested_ms)
        self.flash.keep_room()
        self.link.publish()
        if self.radios:
            self.radios.publish()
        self.history.add(self.reading, large_key(self.reading, self.settings), now_ms)
        alarm = self.alarms.check(self.reading)
        if alarm:
            self._wake(now_ms)
            if len(self.ui.screens) > 1:
                self.notify(alarm)
        self.ui.screens[-1].measured(now_ms)
        self.ui.stale = True

    def _make_setup(self) -> dict:
        sensors = self.sensors
        # An unplugged sensor stays the instrument's own until another takes its place.
        if sensors.humidity_chip:
            self._sensor = (sensors.humidity_chip, sensors.serial_number)
        chip, serial = self._sensor
        records, today = self.calibration.records, self.clock.text()
        return make_setup(self.settings, records, chip, serial, sensors.probe_chip, today)

    def _follow_setup(self) -> None:
        """Apply a changed setting, calibration or chip to the reading at once."""
        sensors, settings = self.sensors, self.settings
        revisions = settings.revision + self.calibration.revision
        hour = self.clock.uptime_s(self._requested_ms) // 3600  # a calibration ages
        sensor = sensors.serial_number or sensors.humidity_chip
        sources = (revisions, sensor, sensors.probe_chip, self.clock.origin, hour)
        if sources == self._setup_from:
            return
        self._setup_from = sources
        self.ui.stale = True
        mode, serial, records = self.setup["mode"], self.setup["serial"], self.calibration.records
        self.meter.configure(self._make_setup())
        if records and self.setup["serial"] != serial and self.setup["serial"] not in records:
            self.notify("This sensor has no calibration.")
        if mode != settings["mode"]:
            self.history.reset()
            self._directory.view(settings["mode"])
        self.alarms.drop_unset()
        if not self.radios and (settings["bluetooth"] != "off" or settings["mqtt"] != "off"):
            from instrument.link.radios import Radios

            parts = self.clock, self.meter, self.battery, self.recorder, self._open_session
            self.radios = Radios(self.board, settings, *parts)

    def _mind_battery(self) -> None:
        level = 2 if self.battery.critical else 1 if self.battery.low else 0
        if level > self._battery_level:
            self.notify("Battery empty. The log is saved." if level == 2 else "Battery low.")
        if level == 2 or level > self._battery_level:
            self.recorder.flush()  # from here on, each reading is saved as it comes
            self.settings.flush()
        self._battery_level = level

    def _self_test(self) -> list[tuple[str, str, str]]:
        from instrument.sensing.selftest import check

        parts = self.board, self.flash, self.settings, self.sensors, self.battery
        return check(*parts, self.display.present, self.sample.flags if self.readings else None)

    def _open_session(self, carrier: "Console | Central") -> "Session":
        from instrument.link.session import Session

        parts = self.board.ticks_ms, self.settings, self.sensors
        return Session(carrier, *parts, lambda: self.reading.json(self.clock.text()), self._answer)

    def _answer(self, session: "Session", line: bytes | None) -> None:
        from instrument.link import commands

        table = commands.table(
            session,
            self.board,
            self.flash,
            self.settings,
            self.clock,
            self.sensors,
            self.battery,
            self.calibration,
            self.meter,
            self.recorder,
            self._self_test,
            self.radios,
        )
        commands.answer(session, line, table)
