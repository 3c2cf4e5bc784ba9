import pytest
from thermocouple_its90 import TypeK

from drivers import type_k
from drivers.max6675 import MAX6675
from drivers.max31855 import MAX31855
from drivers.max31856 import MAX31856
from drivers.thermocouple import BEYOND_RAILS, OPEN, OUT_OF_RANGE, SHORTED
from host_tests.support.chips import CannedSpi, finish
from hygro.sim.models.rig import Rig


def measured(driver, answer):
    bus = CannedSpi(answer)
    amplifier = driver(bus, bus)
    finish(amplifier.measure())
    return amplifier


def max31856_registers(temperature, status="00"):
    return "1103" + "FF7FC07FFF800000" + "1900" + temperature + status


@pytest.mark.parametrize(
    ("registers", "t_c"),
    [
        ("640000", 1600),
        ("3E8000", 1000),
        ("064F00", 100.9375),
        ("019000", 25),
        ("000100", 0.0625),
        ("000000", 0),
        ("FFFF00", -0.0625),
        ("FFFC00", -0.25),
        ("FFF000", -1),
        ("F06000", -250),
    ],
)
def test_max31856_datasheet_temperatures(registers, t_c):
    assert measured(MAX31856, max31856_registers(registers)).t == pytest.approx(t_c * 1000, abs=0.5)


@pytest.mark.parametrize(
    ("status", "fault"),
    [("01", OPEN), ("41", OPEN), ("02", BEYOND_RAILS), ("40", OUT_OF_RANGE), ("80", OUT_OF_RANGE)],
)
def test_max31856_status_hides_the_temperature(status, fault):
    amplifier = measured(MAX31856, max31856_registers("019000", status))
    assert (amplifier.t, amplifier.fault) == (None, fault)


@pytest.mark.parametrize("mains_hz", [50, 60])
@pytest.mark.parametrize("wire", "JKTE")
def test_max31856_is_told_the_type_and_given_time(wire, mains_hz):
    rig = Rig({"max31856": {"wire": wire}})
    rig.world.set_probe("surface", t_c=80)
    amplifier = MAX31856(rig.spi, rig.spi.cs, wire, mains_hz)
    finish(amplifier.measure(), rig)
    assert amplifier.t == pytest.approx(80_000, abs=8)


def test_max31856_that_loses_power_in_mid_conversion_does_not_read_zero():
    rig = Rig(["max31856"])
    waits = MAX31856(rig.spi, rig.spi.cs).measure()
    rig.clock.advance(next(waits))
    rig.power_cycle()
    with pytest.raises(OSError):
        finish(waits, rig)


@pytest.mark.parametrize("probe_type", ["", "k", "JK", "X"])
def test_max31856_refuses_an_unknown_type(probe_type):
    with pytest.raises(ValueError, match="BEJKNRST"):
        MAX31856(CannedSpi(""), CannedSpi(""), probe_type)


@pytest.mark.parametrize(
    ("word", "t_c"),
    [
        ("6400", 1600),
        ("3E80", 1000),
        ("064C", 100.75),
        ("0190", 25),
        ("0000", 0),
        ("FFFC", -0.25),
        ("FFF0", -1),
        ("F060", -250),
    ],
)
def test_max31855_datasheet_temperatures(word, t_c):
    assert measured(MAX31855, word + "1900").uncorrected_t == t_c * 1000


@pytest.mark.parametrize(
    ("word", "t_c"),
    [
        ("7F00", 127),
        ("6490", 100.5625),
        ("1900", 25),
        ("FFF0", -0.0625),
        ("FF00", -1),
        ("EC00", -20),
        ("C900", -55),
    ],
)
def test_max31855_cold_junction_is_signed(word, t_c):
    """Read as unsigned, it jumps to 254 °C in a frost (enjoyneering/MAX31855 issue 10)."""
    assert measured(MAX31855, "0190" + word).cold_junction_t == pytest.approx(t_c * 1000, abs=0.5)


@pytest.mark.parametrize("cold_c", [-40, -5, 25, 85])
def test_max31855_is_corrected_to_its_90(cold_c):
    for quarters in range(-400, 4800, 37):
        frame = f"{quarters << 2 & 0xFFFF:04x}{cold_c << 8 & 0xFFFF:04x}"
        emf_mv = 0.041276 * (quarters / 4 - cold_c) + TypeK.emf(cold_c)
        assert measured(MAX31855, frame).t / 1000 == pytest.approx(
            TypeK.temperature(emf_mv), abs=0.08
        )


def test_type_k_table_against_the_reference_function():
    for tenths in range(-1990, 13700, 7):
        t_c = tenths / 10
        tolerance_k = 0.04 if t_c >= -50 else 0.15
        emf_nv = round(TypeK.emf(t_c) * 1e6)
        assert type_k.temperature_at(emf_nv) / 1000 == pytest.approx(t_c, abs=tolerance_k)
    for t_c in range(-128, 128):
        assert type_k.emf_at(t_c * 1000) / 1e6 == pytest.approx(TypeK.emf(t_c), abs=0.002)


@pytest.mark.parametrize(
    ("frame", "fault"),
    [
        ("7FFD1901", OPEN),
        ("7FFD1902", SHORTED),
        ("7FFD1904", SHORTED),
        ("64001900", OUT_OF_RANGE),
        ("F0601900", OUT_OF_RANGE),
    ],
)
def test_max31855_faults(frame, fault):
    amplifier = measured(MAX31855, frame)
    assert (amplifier.t, amplifier.fault) == (None, fault)


@pytest.mark.parametrize(
    ("word", "t", "fault"),
    [
        ("0320", 25_000, None),
        ("0321", 25_000, None),  # the last bit floats
        ("7FF0", 1_023_500, None),
        ("7FF8", None, OUT_OF_RANGE),
        ("7FFC", None, OPEN),
    ],
)
def test_max6675_words(word, t, fault):
    amplifier = measured(MAX6675, word)
    assert (amplifier.t, amplifier.fault) == (t, fault)


def test_max6675_follows_the_probe_however_often_it_is_asked():
    """Polled within its conversion, it repeats one value (adafruit/MAX6675-library issue 17)."""
    rig = Rig(["max6675"])
    amplifier = MAX6675(rig.spi, rig.spi.cs)
    for t_c in (30, 60, 45, 20):
        rig.world.set_probe("surface", t_c=t_c)
        finish(amplifier.measure(), rig)
        assert amplifier.t / 1000 == pytest.approx(t_c, abs=0.5)


def test_max6675_cooled_through_zero_is_out_of_range():
    rig = Rig(["max6675"])
    amplifier = MAX6675(rig.spi, rig.spi.cs)
    for t_c in (2, -5, -10):
        rig.world.set_probe("surface", t_c=t_c)
        finish(amplifier.measure(), rig)
    assert (amplifier.t, amplifier.fault) == (None, OUT_OF_RANGE)


@pytest.mark.parametrize("byte", ["00", "FF"])
@pytest.mark.parametrize(("driver", "length"), [(MAX31856, 16), (MAX31855, 4), (MAX6675, 2)])
def test_a_line_held_low_or_high_is_not_a_temperature(driver, length, byte):
    """A dead chip reads a steady 0 °C with no fault (enjoyneering/MAX31855 issue 6)."""
    with pytest.raises(OSError):
        measured(driver, byte * length)


def believed(driver, chip, air_c, probe_c, **attributes):
    """The °C that the instrument would take from this driver on this chip."""
    rig = Rig({chip: attributes})
    rig.world.set_air(t_c=air_c)
    rig.world.set_probe("surface", t_c=probe_c)
    amplifier = driver(rig.spi, rig.spi.cs)
    rig.clock.advance(250)
    try:
        finish(amplifier.measure(), rig)
    except OSError:
        return None
    return amplifier.t / 1000 if amplifier.t is not None and amplifier.fits(air_c * 1000) else None


# At 0 °C a MAX31855's frame ends in zeros, and with the probe at 16 times the air it repeats.
AIRS_AND_PROBES = [(air, probe) for air in (-20, 0, 2, 26, 60) for probe in (5, 26, 32, 416, 960)]


@pytest.mark.parametrize("after_frame", ["zeros", "ones", "repeat"])
def test_a_max31855_is_never_read_as_a_max6675(after_frame):
    for case in AIRS_AND_PROBES:
        assert believed(MAX6675, "max31855", *case, after_frame=after_frame) is None
        assert believed(MAX31855, "max31855", *case) == pytest.approx(case[1], abs=0.3)


@pytest.mark.parametrize("last_bit", [0, 1])
@pytest.mark.parametrize("after_frame", ["zeros", "ones", "repeat"])
def test_a_max6675_is_read_only_as_itself_whatever_follows_its_frame(after_frame, last_bit):
    # With a floating bit that reads low, its frame is just that of a MAX31855 in air near 0 °C.
    cases = AIRS_AND_PROBES if last_bit else [(26, 5), (26, 26), (26, 32), (-20, 416)]
    chip = {"after_frame": after_frame, "last_bit": last_bit}
    for air_c, probe_c in cases:
        assert believed(MAX31855, "max6675", air_c, probe_c, **chip) is None
        linear_c = air_c + (TypeK.emf(probe_c) - TypeK.emf(air_c)) / 0.041
        read_c = believed(MAX6675, "max6675", air_c, probe_c, **chip)
        assert read_c == pytest.approx(linear_c, abs=0.13)


@pytest.mark.parametrize("chip", ["max31855", "max6675"])
def test_a_max31856_and_the_others_are_not_taken_for_each_other(chip):
    driver = MAX31855 if chip == "max31855" else MAX6675
    assert believed(driver, "max31856", 26, 26) is None
    assert believed(MAX31856, chip, 26, 26) is None
