"""What the chips said in one measuring cycle, before calibration. The log stores exactly this."""

# Flag bits. Logs hold them, so a bit never changes its meaning.
HUMIDITY_ABSENT = 0x001  # no answer from a humidity sensor
HUMIDITY_CORRUPT = 0x002  # it answered, with a bad CRC
BUS_STUCK = 0x004  # a wire of the I2C bus is held low
HEATED = 0x008  # the SHT is still warm from its own heater
PROBE_ABSENT = 0x010  # no amplifier or DS18B20, a dead one, or not the one that is set
PROBE_OPEN = 0x020
PROBE_SHORTED = 0x040  # from a MAX31856, which detects no short: an input is beyond its rails
PROBE_RANGE = 0x080  # beyond what the chip can convert
PRESSURE_LOST = 0x100  # a barometer was there and has stopped answering
STEADY = 0x200  # set by the instrument, which knows the readings before this one
STEADY_STATE = 0x400  # likewise: the 20-minute rule of ISO 8573-3 is met


class Sample:
    """Integers, or None for what was not measured in this cycle."""

    def __init__(
        self,
        t: int | None = None,
        rh: int | None = None,
        probe: int | None = None,
        pressure: int | None = None,
        flags: int = 0,
    ) -> None:
        self.t = t  # m°C
        self.rh = rh  # thousandths of a percent; not clamped, so -6 to 119 % from an SHT4x
        self.probe = probe  # the thermocouple or DS18B20, m°C
        self.pressure = pressure  # Pa
        self.flags = flags
