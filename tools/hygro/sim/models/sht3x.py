"""Sensirion SHT30, SHT31, SHT35 and SHT85, after the SHT3x datasheet, version 4."""

from hygro.sim.models.sht import Sht

# Repeatability, longest conversion in ms, and noise relative to the first.
_HIGH, _MEDIUM, _LOW = ("high", 15.0, 1.0), ("medium", 6.0, 1.5), ("low", 4.0, 2.5)
_SINGLE_SHOTS = {
    0x2400: _HIGH,
    0x240B: _MEDIUM,
    0x2416: _LOW,
    0x2C06: _HIGH,
    0x2C0D: _MEDIUM,
    0x2C10: _LOW,
}
# By the command's first byte: the period in ms, and the second bytes that go with it.
_PERIODIC = {
    0x20: (2000, b"\x32\x24\x2f"),
    0x21: (1000, b"\x30\x26\x2d"),
    0x22: (500, b"\x36\x20\x2b"),
    0x23: (250, b"\x34\x22\x29"),
    0x27: (100, b"\x37\x21\x2a"),
    0x2B: (250, b"\x32"),
}
_MEANINGS = {
    0xE000: "fetch the latest measurement",
    0x3093: "stop measuring periodically",
    0x30A2: "reset",
    0x306D: "heater on",
    0x3066: "heater off",
    0xF32D: "ask for the status",
    0x3041: "clear the status",
    0x3682: "ask for the serial number",
    0x3780: "ask for the serial number",
}
_ALERT, _HEATER_ON, _RESET_SEEN, _REJECTED = 0x8000, 0x2000, 0x0010, 0x0002
_HEATER_WATTS = 0.012


class Sht3x(Sht):
    name = "sht3x"
    settings = dict(Sht.settings)
    settings["serial_answer"] = ("number", "bad_crc", "changing", "nack")
    serial_answer = "number"  # the others are copies': the command is not in the datasheet

    def power_up(self) -> None:
        super().power_up()
        self._status = _ALERT | _RESET_SEEN
        self._stretches = False
        self._period_ms = 0
        self._next_result_ms = 0.0

    def select(self, reading: bool) -> bool:
        if reading and self._stretches and self._busy():
            self._ready_ms, waited_ms = 0.0, self._ready_ms - self.clock.ms
            self.clock.advance(waited_ms)  # it holds SCL low until it is done
        return self._start_reading() if reading else not self._busy()

    def write(self, data: bytes) -> bool:
        if not data:
            self._meaning = "is anyone there?"
            return True
        command = data[0] << 8 | data[1] if len(data) == 2 else 0
        self._stretches = command >> 8 == 0x2C or command == 0x3780
        self._answer(0, "")
        if command in _MEANINGS:
            self._meaning = _MEANINGS[command]
            self._obey(command)
        elif command in _SINGLE_SHOTS and not self._period_ms:
            repeatability, busy_ms, noise_factor = _SINGLE_SHOTS[command]
            self._meaning = f"measure, {repeatability} repeatability"
            self._measure(busy_ms, noise_factor)
        elif command >> 8 in _PERIODIC and data[1:] in _PERIODIC[data[0]][1]:
            self._period_ms = _PERIODIC[data[0]][0]
            self._next_result_ms = self.clock.ms + _HIGH[1]
            self._meaning = f"measure every {self._period_ms} ms"
        else:
            self._status |= _REJECTED
            return self._refuse()
        self._status &= ~_REJECTED
        return True

    def _start_reading(self) -> bool:
        ready = super()._start_reading()
        if ready and self._words_are == "serial number" and self.serial_answer == "bad_crc":
            self._outgoing = b"\xff" * 6
        return ready

    def _obey(self, command: int) -> None:
        now_ms = self.clock.ms
        if command == 0xE000:
            if self._period_ms and now_ms >= self._next_result_ms:
                late_ms = (now_ms - self._next_result_ms) % self._period_ms
                self._next_result_ms = now_ms - late_ms + self._period_ms
                self._measure(0)
        elif command == 0x3093:
            self._period_ms = 0
        elif command == 0x30A2:
            if not self._period_ms:
                self.power_up()
        elif command == 0x306D:
            self._status |= _HEATER_ON
            self._heater.switch(now_ms, _HEATER_WATTS)
        elif command == 0x3066:
            self._status &= ~_HEATER_ON
            self._heater.switch(now_ms, 0.0)
        elif command == 0xF32D:
            self._answer(0, "status", self._status)
        elif command == 0x3041:
            self._status &= _HEATER_ON
        elif self.serial_answer == "changing":
            self._answer(0.5, "serial number", 0x1234, int(now_ms) & 0xFFFF)
        elif self.serial_answer != "nack":
            self._answer_serial_number()


class Sht85(Sht3x):
    name = "sht85"
