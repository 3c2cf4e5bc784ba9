"""One chip a file. A driver is given its bus, knows no pins, and never waits.

A method that needs the chip's time is a generator of the milliseconds to let pass:

    sensor = SHT4x(i2c)
    for wait_ms in sensor.measure():
        time.sleep_ms(wait_ms)
    print(sensor.t, sensor.rh)

Results are integers: m°C, thousandths of a percent, and Pa. A chip that fails raises OSError.
"""


def const(value: int) -> int:
    """MicroPython's compiler writes such a value in place, and keeps no name that begins with _.

    `micropython.const` would do, but the drivers and most of the firmware run on a computer too.
    """
    return value
