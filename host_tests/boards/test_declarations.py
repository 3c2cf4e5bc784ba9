from types import SimpleNamespace

import pytest

import boards
from boards.changes import PIN_NAMES, apply
from instrument.storage.settings_table import declaration

# From each processor's datasheet: the pins that an application must leave alone, those that are
# read at reset, and those on the ADC that the radio does not take.
RP2 = ({23, 24, 25, 29, *range(30, 64)}, set(), {26, 27, 28, 29})
PINS = {
    "RP2040": RP2,
    "RP2350": RP2,
    "ESP32": (
        {1, 3, *range(6, 12), 16, 17, 20, 24, *range(28, 32), *range(34, 64)},
        {0, 2, 5, 12, 15},
        {*range(32, 40)},
    ),
    "ESP32-S3": ({19, 20, *range(22, 38), 43, 44, *range(49, 64)}, {0, 3, 45, 46}, {*range(1, 11)}),
    "ESP32-C3": ({*range(11, 64)}, {2, 8, 9}, {*range(5)}),
}
ON_A_PICO = {"LED": 25, "USB_SENSE": 24, "SUPPLY_ADC": 29, "SUPPLY_ENABLE": 25}


def changed(board, **changes):
    wiring = boards.declaration(board)
    apply(wiring, SimpleNamespace(**changes))
    return wiring


@pytest.mark.parametrize("name", boards.NAMES)
def test_pins_are_safe(name):
    wiring = boards.declaration(name)
    taken, strapping, adc = PINS[wiring["PROCESSOR"]]
    assert not set(wiring["FREE_PINS"]) & (taken | strapping)
    assert {*wiring["ADC_PINS"], wiring["SUPPLY_ADC"]} <= adc
    for signal in set(PIN_NAMES) - {"SUPPLY_ADC"}:
        pin = wiring[signal]
        if pin in strapping:
            # Pulled up at rest, and only where there are too few other pins.
            assert name == "esp32_c3" and signal in ("SDA", "CS", "DOWN")
        elif pin is not None and not (wiring["PORT"] == "rp2" and pin == ON_A_PICO.get(signal)):
            assert pin in wiring["FREE_PINS"]


@pytest.mark.parametrize("name", boards.NAMES)
def test_a_declaration_is_complete_and_passes_the_checks_on_a_users_file(name):
    wiring = boards.declaration(name)
    assert wiring.keys() == boards.declaration("pico").keys()
    assert changed(name, **{signal: wiring[signal] for signal in PIN_NAMES}) == wiring


@pytest.mark.parametrize(
    ("name", "flash_kib", "files_kib"), [("pico_w", 2048, 848), ("pico2_w", 4096, 2560)]
)
def test_a_pico_with_a_radio_leaves_it_alone_and_has_less_flash(name, flash_kib, files_kib):
    wiring = boards.declaration(name)
    assert (wiring["FLASH_OFFSET"], wiring["FLASH_BLOCKS"]) == (
        (flash_kib - files_kib) * 1024,
        files_kib // 4,
    )
    assert wiring["SUPPLY_ENABLE"] == 25
    assert wiring["USB_SENSE"] is None and wiring["LED"] in wiring["FREE_PINS"]


def test_an_unknown_board_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="pico_w"):
        boards.declaration("board")


def test_moved_buses_get_the_controller_that_serves_their_pins():
    wiring = changed("pico", SDA=26, SCL=27, SCK=14, MOSI=15, MISO=8, BUZZER=None)
    assert (wiring["I2C_ID"], wiring["SPI_ID"], wiring["BUZZER"]) == (1, 1, None)


@pytest.mark.parametrize("key", ["display_chip", "probe_chip", "battery"])
def test_the_file_can_choose_whatever_the_settings_can(key):
    for choice in set(declaration(key).choices) - {"auto"}:
        assert changed("pico", **{key.upper(): choice})[key.upper()] == choice


@pytest.mark.parametrize(
    ("board", "changes", "message"),
    [
        ("pico", {"SDA": 5, "SCL": 4}, "SDA cannot be on pin 5"),
        ("pico", {"SDA": 6}, "SDA and SCL are on different buses"),
        ("pico", {"MISO": 8}, "SCK and MISO are on different buses"),
        ("pico", {"OK": 10}, "UP and OK are both on pin 10"),
        ("pico", {"OK": 23}, "OK cannot be on pin 23"),
        ("pico", {"OK": "GP3"}, "OK cannot be on pin 'GP3'"),
        ("pico", {"OK": True}, "OK cannot be on pin True"),
        ("pico", {"OK": None}, "OK cannot be on pin None"),
        ("pico", {"sda": 8}, "sda is not a name it can set"),
        ("pico", {"MARCH": "armv7m"}, "MARCH is not a name it can set"),
        ("pico", {"I2C_HZ": 400}, "I2C_HZ must be 50000 to 400000"),
        ("pico", {"I2C_HZ": 1e5}, "I2C_HZ must be a whole number"),
        ("pico", {"DISPLAY_CHIP": "st7735"}, "DISPLAY_CHIP cannot be 'st7735'"),
        ("pico_w", {"LED": 25}, "LED cannot be on pin 25"),
        ("esp32", {"UP": 34}, "UP cannot be on pin 34"),
        ("esp32", {"MISO": 12}, "MISO cannot be on pin 12"),
        ("esp32", {"SUPPLY_ADC": 14}, "SUPPLY_ADC cannot be on pin 14"),
        ("esp32_c3", {"MOSI": 8, "CS": 7}, "MOSI cannot be on pin 8"),
    ],
)
def test_a_wrong_change_is_named_and_nothing_is_applied(board, changes, message):
    wiring = boards.declaration(board)
    with pytest.raises(ValueError, match=message):
        apply(wiring, SimpleNamespace(DIODE_DROP_MV=0, **changes))
    assert wiring == boards.declaration(board)
