"""The real clock and recorder on real littlefs, fed with made-up samples on a virtual clock."""

import errno
import math
import random
from collections.abc import Callable
from typing import Any

from benchmarks.flash_chip import Chip, Vfs
from hygro.sim.port.processors import FIRMWARE_BLOCKS
from instrument.log.recorder import Recorder
from instrument.log.segments import room_bytes
from instrument.sensing.clock import Clock
from instrument.sensing.sample import STEADY, Sample

_FIRMWARE_FOLDERS = 5
MARCH_2026 = 1_772_323_200


def _record(*sources: str, **more: str) -> dict[str, Any]:
    points = [
        {"source": source, "measured": true + 630, "true": true, "uncertainty": 497, "t": 21_350}
        for source, true in zip(sources, (52_780, 75_290))
    ]
    return {"date": "2026-03-01T09:30:00", "points": points, **more}


# As long as a setup gets, with every kind of calibration in force.
SETUP = {
    "mode": "air",
    "sensor": "sht40",
    "serial": "1234ABCD",
    "probe": "max31856 K",
    "calibration": {
        "rh": _record("Mg(NO3)2", "reference"),
        "t": _record("reference"),
        "probe": _record("ice", probe="max31856 K"),
    },
    "barometer": "on",
    "assume": "altitude",
    "pressure_pa": 101325,
}


def weather(seed: int = 0) -> Callable[[int], Sample]:
    """Outdoor air by the second: a daily swing, passing fronts, and noise on every chip."""
    noise = random.Random(seed).gauss

    def sample(second: int) -> Sample:
        day, front = math.sin(second * math.tau / 86_400), math.sin(second * math.tau / 400_000)
        t_c = 12 + 7 * day + 5 * front
        return Sample(
            round(100 * (t_c + noise(0, 0.1))) * 10,
            round(100 * (65 - 25 * day + noise(0, 0.5))) * 10,
            round(100 * (t_c - 3 + noise(0, 0.25))) * 10,
            round(100_500 + 1500 * front + noise(0, 6)),
            STEADY if second // 600 % 2 else 0,
        )

    return sample


def scatter(seed: int = 0) -> Callable[[int], Sample]:
    """Worse than any weather: each value anywhere in a span of 40 K, 40 %RH or 40 hPa."""
    pick = random.Random(seed).randrange
    return lambda _: Sample(
        10 * pick(4000), 30_000 + 10 * pick(4000), 10 * pick(4000), 98_000 + pick(4000)
    )


def new_flash(
    board: str = "pico", room_blocks: int | None = None, firmware: dict[str, bytes] | None = None
) -> Vfs:
    """With firmware on it, and other files too if the log is to have only `room_blocks`.

    Without the real `firmware`, a little more than its blocks and folders are taken.
    """
    vfs = Vfs(Chip(board), blank=True)
    if firmware is None:
        for folder in range(_FIRMWARE_FOLDERS):
            vfs.mkdir(f"/{folder}")
        vfs.occupy("/firmware", FIRMWARE_BLOCKS - 2 * _FIRMWARE_FOLDERS)
    for name, content in (firmware or {}).items():
        vfs.install("/" + name, content)
    vfs.mkdir("/data")
    vfs.mkdir("/data/log")
    if room_blocks is not None:
        vfs.occupy("/other", room_bytes(vfs.flash()) // vfs.chip.block_bytes - room_blocks)
    return vfs


class _NoChips:
    def readfrom_mem(self, *_: object) -> bytes:
        raise OSError(errno.EIO, "no answer")

    writeto_mem = readfrom_mem


class Rig:
    """One power-up of an instrument that only logs. It is its own board."""

    def __init__(
        self,
        vfs: Vfs,
        interval_s: int = 60,
        when_full: str = "stop",
        unix_s: int | None = MARCH_2026,
        ticks_ms: int = 0,
        i2c: Any = None,
    ) -> None:
        self.ms = 0  # since power-up; unlike the ticks, it never wraps
        self.i2c = i2c or _NoChips()
        self.setup: dict[str, Any] = SETUP
        self.air = weather()
        self.notices: list[str] = []
        self.settings = {"log_interval_s": interval_s, "log_when_full": when_full}
        self._unix_s = unix_s
        self._first_ticks = ticks_ms
        self.flash = vfs.flash()
        board: Any = self
        self.clock = Clock(board)
        self.recorder = Recorder(self.flash, self.clock, self.settings, self.notices.append)

    def ticks_ms(self) -> int:
        return (self._first_ticks + self.ms) % (1 << 30)

    def i2c_ready(self) -> bool:
        return True

    def read_clock(self) -> int | None:
        return None if self._unix_s is None else self._unix_s + self.ms // 1000

    def set_clock(self, unix_s: int) -> None:
        self._unix_s = unix_s - self.ms // 1000

    def start(self) -> "Rig":
        refusal = self.recorder.start(self.ticks_ms())
        if refusal:
            raise ValueError(refusal)
        return self

    def log(self, count: int, late_ms: int = 0) -> list[Sample]:
        """Offer samples when they are wanted, until `count` are logged or the run stops."""
        logged = []
        while len(logged) < count and self.recorder.running:
            self.wait_until_due()
            self.ms += late_ms
            sample = self.air(self.ms // 1000)
            self.recorder.offer(sample, self.setup, self.ticks_ms())
            if self.recorder.running:
                logged.append(sample)
        return logged

    def wait_until_due(self) -> None:
        while True:
            now_ms = self.ticks_ms()
            wait_ms = min(self.clock.step(now_ms), self.recorder.step(now_ms))
            due_ms = self.recorder.due_in_ms(now_ms)
            if not due_ms or not self.recorder.running:
                return
            self.ms += min(wait_ms, due_ms)
