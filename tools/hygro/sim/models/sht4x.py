"""Sensirion SHT40, SHT41 and SHT45, after the datasheet, version 6.1."""

from hygro.sim.models.sht import Sht

# Repeatability, longest conversion in ms, and noise relative to the first.
_MEASUREMENTS = {0xFD: ("high", 8.3, 1.0), 0xF6: ("medium", 4.5, 1.8), 0xE0: ("low", 1.6, 2.8)}
# Milliwatts and milliseconds.
_PULSES = {
    0x39: (200, 1000),
    0x32: (200, 100),
    0x2F: (110, 1000),
    0x24: (110, 100),
    0x1E: (20, 1000),
    0x15: (20, 100),
}
_SERIAL_NUMBER = 0x89
_RESET = 0x94


class Sht4x(Sht):
    name = "sht4x"
    _rh_scale = (-6, 125)
    _rh_response_s = 4.0
    _noise = (0.04 / 3, 0.08 / 3)

    def select(self, reading: bool) -> bool:
        return self._start_reading() if reading else True

    def write(self, data: bytes) -> bool:
        if not data:
            self._meaning = "is anyone there?"
            return True
        # It acts on the first byte, whatever follows: an SHT3x's "24 00" fires the heater.
        command = data[0]
        if command == _RESET:
            self._meaning = "reset"
            self.power_up()
        elif self._busy():
            self._meaning = "busy"
            return False
        elif command in _MEASUREMENTS:
            repeatability, busy_ms, noise_factor = _MEASUREMENTS[command]
            self._meaning = f"measure, {repeatability} repeatability"
            self._measure(busy_ms, noise_factor)
        elif command in _PULSES:
            milliwatts, pulse_ms = _PULSES[command]
            self._meaning = f"heat at {milliwatts} mW for {pulse_ms} ms, then measure"
            self._heater.switch(self.clock.ms, milliwatts / 1000, pulse_ms)
            self._measure(8.3, heated_ms=pulse_ms)
        elif command == _SERIAL_NUMBER:
            self._meaning = "ask for the serial number"
            self._answer_serial_number()
        else:
            self._answer(0, "")
            return self._refuse()
        return len(data) == 1 or self.foreign_command == "ignore"
