"""`machine` and `time` behave as MicroPython's rp2 and esp32 ports do."""

import pytest

import boards
from hygro.sim.device import Device, FirmwareError

NOON_2026 = 1_772_366_400
HELPERS = """
import errno, machine, time
from machine import Pin

def outcome(code):
    try:
        return eval(code)
    except OSError as error:
        return error.errno
    except (ValueError, ImportError, AttributeError) as error:
        return str(error)
"""


@pytest.fixture
def bare(device):
    """A board without the firmware."""

    def make(board="pico", **options):
        unit = device(board, boot=False, **options)
        unit.execute(HELPERS)
        return unit

    return make


def outcomes(unit: Device, *expressions):
    return unit.batch(("evaluate", f"outcome({code!r})") for code in expressions)


def open_i2c(unit, board):
    pins = boards.declaration(board)
    unit.execute(f"i2c = machine.I2C(0, scl=Pin({pins['SCL']}), sda=Pin({pins['SDA']}))")


@pytest.mark.parametrize(
    ("board", "absent", "timeout", "epoch", "unset_year", "keeps_clock"),
    [("pico", 5, 110, 1970, 2021, False), ("esp32_c3", 19, 116, 2000, 2000, True)],
)
def test_errors_epoch_and_clock(bare, board, absent, timeout, epoch, unset_year, keeps_clock):
    unit = bare(board, clock=NOON_2026)
    open_i2c(unit, board)
    assert outcomes(unit, "i2c.readfrom(0x50, 1)", "i2c.writeto(0x50, b'')") == [absent, 19]
    unit.fault("i2c", "scl_shorted")
    assert outcomes(unit, "i2c.readfrom(0x44, 1)", "getattr(errno, 'ETIMEDOUT')") == [
        timeout,
        timeout,
    ]

    assert unit.evaluate("time.gmtime(0)[0]") == epoch
    assert unit.evaluate("time.time()") == NOON_2026 - (946_684_800 if epoch == 2000 else 0)
    assert unit.evaluate("machine.RTC().datetime()[:5]") == [2026, 3, 1, 6, 12]
    unit.execute("machine.reset()")
    assert unit.evaluate("time.gmtime()[0]") == (2026 if keeps_clock else unset_year)
    assert unit.evaluate("machine.reset_cause() == machine.WDT_RESET") == (board == "pico")
    unit.power_cut()
    assert unit.evaluate("time.gmtime()[0]") == unset_year
    assert unit.evaluate("machine.reset_cause() == machine.PWRON_RESET")


@pytest.mark.parametrize(
    ("board", "refusals"),
    [
        (
            "pico2",
            {
                "Pin(30)": "invalid pin",
                "machine.I2C(1, scl=Pin(5), sda=Pin(4))": "bad SCL pin",
                "machine.SPI(0, sck=Pin(10), mosi=Pin(19), miso=Pin(16))": "bad SCK pin",
                "machine.ADC(Pin(22))": "Pin doesn't have ADC capabilities",
                "machine.WDT(timeout=8389)": "timeout exceeds 8388",
                "machine.lightsleep(72 * 60_000)": "sleep too long",
                "__import__('datetime')": "no module named 'datetime'",
                "__import__('os').path": "module 'os' has no attribute 'path'",
            },
        ),
        (
            "esp32",
            {
                "Pin(6)": "invalid pin",
                "Pin(34, Pin.OUT)": "pin can only be input",
                "Pin(34, Pin.IN, Pin.PULL_UP).value()": 0,
                "machine.ADC(Pin(21))": "invalid pin",
                "machine.SPI(0, sck=18, mosi=23, miso=19)": "SPI(0) doesn't exist",
            },
        ),
        ("esp32_s3", {"Pin(23)": "invalid pin", "Pin(48, Pin.OUT, value=1)()": 1}),
        ("esp32_c3", {"machine.I2C(1, scl=10, sda=2)": "I2C(1) doesn't exist"}),
    ],
)
def test_limits(bare, board, refusals):
    assert outcomes(bare(board), *refusals) == list(refusals.values())


def test_ticks_wrap(bare):
    unit = bare(ticks_ms=2**30 - 500)
    unit.execute("before = time.ticks_ms(); time.sleep(2); after = time.ticks_ms()")
    assert unit.evaluate("after, time.ticks_diff(after, before)") == [1500, 2000]


def test_chips_answer_only_on_their_own_pins(bare):
    unit = bare()
    assert unit.evaluate("machine.I2C(0, scl=Pin(9), sda=Pin(8)).scan()") == []
    open_i2c(unit, "pico")
    assert unit.evaluate("i2c.scan()") == [0x3C, 0x44, 0x76]
    assert unit.evaluate("Pin(5, Pin.OPEN_DRAIN) and i2c.scan()") == []
    open_i2c(unit, "pico")
    assert unit.evaluate("i2c.scan()") == [0x3C, 0x44, 0x76]


def test_a_pico_w_reads_its_supply_only_with_pin_25_high(bare):
    unit = bare("pico_w", battery_mv=3850)
    volts = "3 * 3.3 * machine.ADC(Pin(29)).read_u16() / 65535"
    assert unit.evaluate(volts) < 0.2
    unit.execute("Pin(25, Pin.OUT, value=1)")
    assert unit.evaluate(volts) == pytest.approx(3.6, abs=0.005)


def test_a_watchdog_outlives_a_soft_reset_and_is_reported(bare):
    unit = bare()
    unit.execute("dog = machine.WDT(timeout=2000)\nfor _ in range(9): time.sleep(1); dog.feed()")
    unit.execute("machine.soft_reset()")
    unit.wait(1.9)
    with pytest.raises(FirmwareError, match="watchdog"):
        unit.wait(0.2)
    assert unit.evaluate("machine.reset_cause() == machine.WDT_RESET")


@pytest.mark.parametrize(
    ("board", "state", "clock_runs"), [("pico", "hung", False), ("pico2", "repl", True)]
)
def test_light_sleep_stops_an_rp2040_s_clock_and_an_rp2350_s_watchdog(
    bare, board, state, clock_runs
):
    unit = bare(board, crashes="restart", clock=NOON_2026)
    unit.execute("machine.lightsleep(60_000)")
    assert unit.evaluate("time.time()") == NOON_2026 + 60 * clock_runs
    unit.execute("machine.WDT(timeout=1000); machine.lightsleep(5000)")
    assert unit.status()["state"] == state


@pytest.mark.parametrize("hold", [True, False])
def test_an_esp32_s3_lets_chip_select_go_in_light_sleep_unless_it_is_held(bare, hold):
    unit = bare("esp32_s3", chips=["max6675"], air={"t_c": 25})
    unit.execute(
        "cs = Pin(10, Pin.OUT, value=1); spi = machine.SPI(1, sck=12, mosi=11, miso=13)\n"
        "cs(0); cs(1); rig.world.set_air(t_c=50); time.sleep_ms(250); cs(0); cs(1)\n"
        f"cs.init(hold={hold}); machine.lightsleep(100); machine.lightsleep(150)\n"
        "cs.init(hold=False); cs(0)"
    )
    assert unit.evaluate("int.from_bytes(spi.read(2), 'big') >> 5") == (50 if hold else 25)
