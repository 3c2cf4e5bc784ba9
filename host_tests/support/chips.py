"""Aids for running the drivers and the sensing code on CPython."""

import boards
from hygro.sim.models.rig import Rig
from instrument.sensing.sample import Sample
from instrument.sensing.sensors import Sensors
from instrument.storage.flash import Flash
from instrument.storage.settings_table import defaults

TICKS_PERIOD = 1 << 30


def finish(waits, rig=None):
    """Run a driver's generator to its end. Returns the milliseconds it asked for."""
    total_ms = 0
    for wait_ms in waits:
        total_ms += wait_ms
        if rig:
            rig.clock.advance(wait_ms)
    return total_ms


def default_settings(**changes):
    return defaults() | changes


class CannedI2C:
    """Answers every read with the same bytes, but an SHT3x's status with that of a chip at rest."""

    def __init__(self, answer):
        self.answer = bytes.fromhex(answer)

    def writeto(self, address, data):
        pass

    def readfrom_into(self, address, buffer):
        buffer[:] = bytes.fromhex("000081") if len(buffer) == 3 else self.answer


class CannedSpi:
    """A bus and its chip select, which answer every read with the same bytes."""

    def __init__(self, answer):
        self.answer = bytes.fromhex(answer)

    def init(self, polarity, phase):
        pass

    def value(self, level):
        pass

    def write(self, data):
        pass

    def readinto(self, buffer):
        buffer[:] = self.answer


class RigBoard:
    """As much of a Board as the sensing code uses, over the chip models."""

    def __init__(self, rig, name="pico"):
        self.rig = rig
        self.wiring = boards.declaration(name)
        self.i2c, self.spi, self.chip_select = rig.i2c, rig.spi, rig.spi.cs

    def ticks_ms(self):
        # Close to the wrap, so that every test of some length crosses it.
        return (int(self.rig.clock.ms) - 2500) % TICKS_PERIOD

    def i2c_ready(self):
        return not self.rig.i2c.fault

    def open_one_wire(self):
        return self.rig.one_wire if self.rig.one_wire.reset() else None


class SensorBench:
    """Sensors on a rig, asked for a sample once a second as the instrument does."""

    def __init__(self, folder, chips=None, port="rp2", **settings):
        self.rig = Rig(chips, port)
        self.rig.clock.advance(300)  # the board's own start
        self.board = RigBoard(self.rig)
        self.settings = default_settings(**settings)
        self.flash = Flash(str(folder))
        self.reset()

    def reset(self):
        """Restart the firmware. The chips keep their power."""
        self.sensors = Sensors(self.board, self.settings, self.flash)

    def read(self):
        """One cycle, and the rest of its second."""
        start_ms = self.rig.clock.ms
        sample = Sample()
        self.sensors.request(self.board.ticks_ms())
        self.wake_ups = 0
        while True:
            wait_ms = self.sensors.step(self.board.ticks_ms())
            if self.sensors.take(sample):
                break
            self.rig.clock.advance(wait_ms)
            self.wake_ups += 1
            assert self.wake_ups < 50
        self.cycle_ms = self.rig.clock.ms - start_ms
        self.wait(1000 - self.cycle_ms)
        return sample

    def read_for(self, seconds):
        return [self.read() for _ in range(seconds)]

    def wait(self, ms):
        end_ms = self.rig.clock.ms + ms
        while self.rig.clock.ms < end_ms:
            wait_ms = self.sensors.step(self.board.ticks_ms())
            self.rig.clock.advance(max(1, min(wait_ms, end_ms - self.rig.clock.ms)))
