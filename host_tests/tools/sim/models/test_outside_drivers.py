"""Drivers that others wrote for the real chips must work on the models."""

import sys
import time
from types import SimpleNamespace

import adafruit_ahtx0
import adafruit_bmp280
import adafruit_ds3231
import adafruit_max31855
import adafruit_max31856
import adafruit_sht4x
import adafruit_sht31d
import adafruit_ssd1306
import pytest
from adafruit_bme280 import basic as adafruit_bme280
from luma.oled import device as luma
from PIL import Image
from pytest import approx
from sensirion_i2c_driver import I2cConnection
from sensirion_i2c_driver.errors import I2cChecksumError
from sensirion_i2c_sht.sht3x import Sht3xI2cDevice, Sht3xRepeatability
from sensirion_i2c_sht.sht4x import Sht4xI2cDevice, Sht4xRepeatability

from hygro.sim.models.rig import Rig

AIRS = [(25.0, 65.0), (-39.5, 3.0), (0.0, 100.0), (110.0, 12.5)]
LIT = {(0, 0), (127, 0), (5, 9), (64, 33), (100, 63)}


class CircuitPythonBus:
    def __init__(self, bus):
        self.bus = bus

    def try_lock(self):
        return True

    def unlock(self):
        pass


class CircuitPythonI2C(CircuitPythonBus):
    def writeto(self, address, buffer, start=0, end=None):
        self.bus.writeto(address, buffer[start:end])

    def readfrom_into(self, address, buffer, start=0, end=None):
        self.bus.readfrom_into(address, memoryview(buffer)[start:end])

    def writeto_then_readfrom(self, address, out, into, *, out_start, out_end, in_start, in_end):
        self.writeto(address, out, out_start, out_end)
        self.readfrom_into(address, into, in_start, in_end)


class CircuitPythonSpi(CircuitPythonBus):
    """Serves as the chip select too."""

    value = property(fset=lambda self, level: self.bus.cs(level))

    def switch_to_output(self, value):
        self.value = value

    def configure(self, baudrate, polarity, phase):
        self.bus.init(baudrate, polarity, phase)

    def write(self, buffer, start=0, end=None):
        self.bus.write(buffer[start:end])

    def readinto(self, buffer, start=0, end=None):
        self.bus.readinto(memoryview(buffer)[start:end])


class SensirionTransceiver:
    API_VERSION = 1
    channel_count = None

    def __init__(self, rig):
        self.rig = rig

    def transceive(self, slave_address, tx_data, rx_length, read_delay, timeout):
        if tx_data is not None:
            self.rig.i2c.writeto(slave_address, tx_data)
        time.sleep(read_delay)
        return 0, None, self.rig.i2c.readfrom(slave_address, rx_length) if rx_length else b""


@pytest.fixture
def rig_with(monkeypatch):
    """A powered rig whose clock is moved by the drivers' own sleeps."""

    def make(chip, **attributes):
        rig = Rig({chip: attributes})
        rig.clock.advance(250)

        def sleep(seconds):
            rig.clock.advance(seconds * 1000)

        for module in (time, adafruit_max31856, adafruit_bmp280, adafruit_bme280):
            monkeypatch.setattr(module, "sleep", sleep)
        return rig

    return make


def lit_pixels(frame):
    return {(x, y) for x in range(128) for y in range(64) if frame[y // 8 * 128 + x] >> y % 8 & 1}


@pytest.mark.parametrize(
    ("chip", "driver", "repeatabilities"),
    [("sht4x", Sht4xI2cDevice, Sht4xRepeatability), ("sht85", Sht3xI2cDevice, Sht3xRepeatability)],
)
def test_sensirion_reads_its_chips(rig_with, chip, driver, repeatabilities):
    rig = rig_with(chip, serial_number=0xDEADBEEF)
    sensor = driver(I2cConnection(SensirionTransceiver(rig)))
    sensor.soft_reset()
    assert sensor.read_serial_number() == 0xDEADBEEF
    for t_c, rh_pct in AIRS:
        rig.world.set_air(t_c, rh_pct)
        for repeatability in repeatabilities:
            temperature, humidity = sensor.single_shot_measurement(repeatability)
            assert temperature.degrees_celsius == approx(t_c, abs=0.0014)
            assert humidity.percent_rh == approx(rh_pct, abs=0.001)
    rig.fault(chip, "bad_crc")
    with pytest.raises(I2cChecksumError):
        sensor.single_shot_measurement()


def test_sensirion_works_the_heaters(rig_with):
    sht4x = Sht4xI2cDevice(I2cConnection(SensirionTransceiver(rig_with("sht4x"))))
    temperature, humidity = sht4x.activate_heater()
    assert temperature.degrees_celsius > 40 and humidity.percent_rh < 20

    sht3x = Sht3xI2cDevice(I2cConnection(SensirionTransceiver(rig_with("sht3x"))))
    assert sht3x.read_status_register().system_reset_detected
    sht3x.clear_status_register()
    sht3x.heater_on()
    status = sht3x.read_status_register()
    assert status.heater_status and not status.system_reset_detected
    time.sleep(60)
    assert 23 < sht3x.single_shot_measurement()[0].degrees_celsius < 27


def test_adafruit_sht4x(rig_with):
    rig = rig_with("sht4x", serial_number=77)
    sensor = adafruit_sht4x.SHT4x(CircuitPythonI2C(rig.i2c))
    assert sensor.serial_number == 77
    for air in AIRS:
        rig.world.set_air(*air)
        assert sensor.measurements == approx(air, abs=0.0014)


@pytest.mark.parametrize(
    "settings", [{}, {"clock_stretching": True}, {"mode": adafruit_sht31d.MODE_PERIODIC}]
)
def test_adafruit_sht31(rig_with, settings):
    rig = rig_with("sht3x")
    rig.world.set_air(31.5, 42)
    sensor = adafruit_sht31d.SHT31D(CircuitPythonI2C(rig.i2c))
    for name, value in settings.items():
        setattr(sensor, name, value)
    time.sleep(1)
    t_c = sensor.temperature
    assert (t_c[0] if isinstance(t_c, list) else t_c) == approx(31.5, abs=0.0014)


@pytest.mark.parametrize("starts_calibrated", [True, False])
def test_adafruit_aht20(rig_with, starts_calibrated):
    rig = rig_with("aht20", starts_calibrated=starts_calibrated)
    sensor = adafruit_ahtx0.AHTx0(CircuitPythonI2C(rig.i2c))
    for air in AIRS[:3]:
        rig.world.set_air(*air)
        assert (sensor.temperature, sensor.relative_humidity) == approx(air, abs=0.0002)


def test_adafruit_ds18b20(rig_with, monkeypatch):
    rig = rig_with("ds18b20")
    wire = rig.one_wire
    pin = SimpleNamespace(
        reset=lambda: not wire.reset(), read_bit=wire.readbit, write_bit=wire.writebit
    )
    monkeypatch.setitem(sys.modules, "onewireio", SimpleNamespace(OneWire=lambda _: pin))
    from adafruit_ds18x20 import DS18X20
    from adafruit_onewire.bus import OneWireBus

    bus = OneWireBus(None)
    (address,) = bus.scan()
    assert address.family_code == 0x28 and bus.crc8(address.rom) == 0
    sensor = DS18X20(bus, address)
    assert sensor.read_temperature() == 85 and sensor.resolution == 12
    for t_c in (-55, -10.125, 25.0625, 125):
        rig.world.set_probe("surface", t_c)
        started_ms = rig.clock.ms
        assert sensor.temperature == t_c
        assert rig.clock.ms - started_ms == approx(765, abs=15)
    sensor.resolution = 9
    rig.world.set_probe("surface", 20.4)
    assert sensor.temperature == 20.5


def test_adafruit_max31856(rig_with):
    rig = rig_with("max31856")
    spi = CircuitPythonSpi(rig.spi)
    sensor = adafruit_max31856.MAX31856(spi, spi)
    for t_c in (-180.0, -0.25, 36.6, 1200.0):
        rig.world.set_probe("surface", t_c)
        assert sensor.temperature == approx(t_c, abs=1 / 256)
    assert sensor.reference_temperature == 21
    assert not any(sensor.fault.values())
    sensor.temperature_thresholds = (0, 100)
    sensor.temperature  # noqa: B018 - reading it makes a conversion
    assert [name for name, bad in sensor.fault.items() if bad] == ["tc_high"]
    rig.fault("probe", "open")
    sensor.temperature  # noqa: B018
    assert sensor.fault["open_tc"]


def test_adafruit_max31855(rig_with):
    rig = rig_with("max31855")
    spi = CircuitPythonSpi(rig.spi)
    sensor = adafruit_max31855.MAX31855(spi, spi)
    rig.world.set_air(t_c=-12.5)
    for t_c in (-100.0, 0.0, 200.0, 900.0):
        rig.world.set_probe("surface", t_c)
        time.sleep(0.1)
        assert sensor.temperature_NIST == approx(t_c, abs=0.25)
    assert sensor.reference_temperature == -12.5
    for kind, words in (
        ("open", "not connected"),
        ("short_to_ground", "ground"),
        ("short_to_supply", "power"),
    ):
        rig.fault("probe", kind)
        time.sleep(0.1)
        with pytest.raises(RuntimeError, match=words):
            sensor.temperature  # noqa: B018


@pytest.mark.parametrize(
    ("chip", "driver"),
    [
        ("bmp280", adafruit_bmp280.Adafruit_BMP280_I2C),
        ("bme280", adafruit_bme280.Adafruit_BME280_I2C),
    ],
)
def test_adafruit_barometers(rig_with, chip, driver):
    rig = rig_with(chip, address=0x77)
    sensor = driver(CircuitPythonI2C(rig.i2c))
    for t_c, rh_pct, pressure_pa in ((25, 65, 101325), (-35, 10, 31000), (80, 90, 109000)):
        rig.world.set_air(t_c, rh_pct, pressure_pa)
        assert sensor.temperature == approx(t_c, abs=0.005)
        assert sensor.pressure * 100 == approx(pressure_pa, abs=0.2)
        if chip == "bme280":
            assert sensor.relative_humidity == approx(rh_pct, abs=0.01)


def test_adafruit_ds3231(rig_with):
    rig = rig_with("ds3231")
    clock = adafruit_ds3231.DS3231(CircuitPythonI2C(rig.i2c))
    assert clock.lost_power and clock.datetime[:3] == (2000, 1, 1)
    clock.datetime = time.struct_time((2028, 2, 28, 23, 59, 30, 0, -1, -1))
    time.sleep(45)
    rig.power_cycle()
    assert clock.datetime[:7] == (2028, 2, 29, 0, 0, 15, 1)
    assert not clock.lost_power and clock.temperature == 21
    rig.fault("ds3231", "stopped")
    assert clock.lost_power


def test_adafruit_ssd1306(rig_with):
    rig = rig_with("ssd1306")
    display = adafruit_ssd1306.SSD1306_I2C(128, 64, CircuitPythonI2C(rig.i2c))
    for x, y in LIT:
        display.pixel(x, y, 1)
    display.show()
    assert lit_pixels(rig.chip("display").frame()) == LIT
    display.poweroff()
    assert not any(rig.chip("display").frame())


@pytest.mark.filterwarnings("ignore::DeprecationWarning:luma")
@pytest.mark.parametrize("chip", ["ssd1306", "ssd1315", "sh1106"])
@pytest.mark.parametrize("driver", ["ssd1306", "sh1106"])
def test_luma_draws_right_only_on_the_chip_it_was_told_of(rig_with, chip, driver):
    rig = rig_with(chip)

    class Serial:
        def command(self, *codes):
            rig.i2c.writeto(0x3C, bytes((0x00, *codes)))

        def data(self, columns):
            rig.i2c.writeto(0x3C, bytes((0x40, *columns)))

        def cleanup(self):
            pass

    image = Image.new("1", (128, 64))
    for pixel in LIT:
        image.putpixel(pixel, 1)
    getattr(luma, driver)(Serial()).display(image)
    assert (lit_pixels(rig.chip("display").frame()) == LIT) == (chip[:3] == driver[:3])
