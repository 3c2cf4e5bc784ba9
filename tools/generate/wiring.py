"""Draw each board's wiring, and write the build guide's pin table, from the board files."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import boards

DOCS = Path(__file__).resolve().parents[2] / "docs"
GUIDE = DOCS / "build-guide.md"
TABLE_START = "<!-- Written by tools/generate/wiring.py: -->\n"
TABLE_END = "<!-- End of what it writes. -->\n"

# The two rows of a Pico's header, from pin 1.
PICO_HEADER: Sequence[str] = (
    "GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15 "
    "GP16 GP17 GND GP18 GP19 GP20 GP21 GND GP22 RUN GP26 GP27 AGND GP28 VREF 3V3 EN GND VSYS VBUS"
).split()

SIGNALS = {
    "SDA": "I2C modules: SDA",
    "SCL": "I2C modules: SCL",
    "SCK": "Amplifier: SCK",
    "MOSI": "Amplifier: SDI",
    "MISO": "Amplifier: SDO",
    "CS": "Amplifier: CS; or DS18B20: DQ",
    "UP": "UP button",
    "DOWN": "DOWN button",
    "OK": "OK button",
    "BACK": "BACK button",
    "LED": "LED",
    "BUZZER": "Buzzer",
    "SUPPLY_ADC": "Battery divider",
}
I2C_MODULES = (
    ("Humidity sensor", "SHT4x, SHT3x, AHT20", False),
    ("Display", "SSD1306/15, SH1106", False),
    ("Barometer", "BMP280, BME280", True),
    ("Clock", "DS3231", True),
)
INK, GREY, PAPER = "#1f2328", "#59636e", "#f3f5f7"
RED, BLUE, AMBER, PURPLE, GREEN = "#cf222e", "#0969da", "#b07400", "#8250df", "#1a7f37"
WIDTH = 900
EDGE = 190  # of the board, where its pins are
ROW = 28


def pin_label(wiring: dict[str, Any], signal: str) -> str | None:
    """What is printed on the board. None if the signal has no pin, or none on the header."""
    if signal not in wiring:
        return signal
    if wiring[signal] is None:
        return None
    if wiring["PORT"] != "rp2":
        return f"GPIO{wiring[signal]}"
    label = f"GP{wiring[signal]}"
    return label if label in PICO_HEADER else None


def header_number(wiring: dict[str, Any], label: str) -> int | None:
    """ESP32 boards have no common layout. Of a Pico's grounds, it is the one beside VSYS."""
    if wiring["PORT"] != "rp2":
        return None
    return len(PICO_HEADER) - PICO_HEADER[::-1].index(label)


class Sheet:
    """An SVG drawing of one board, made from the top down."""

    def __init__(self, wiring: dict[str, Any]) -> None:
        self.wiring = wiring
        self.shapes: list[str] = []

    def text(self, x: int, y: int, words: str, anchor: str = "start", style: str = "") -> None:
        kind = f' class="{style}"' if style else ""
        self.shapes.append(
            f'<text x="{x}" y="{y + 4}" text-anchor="{anchor}"{kind}>{escape(words)}</text>'
        )

    def line(self, path: str, colour: str = INK) -> None:
        self.shapes.append(f'<path d="{path}" stroke="{colour}"/>')

    def dot(self, x: int, y: int, colour: str = INK) -> None:
        self.shapes.append(f'<circle cx="{x}" cy="{y}" r="4" fill="{colour}"/>')

    def box(self, x: int, y: int, width: int, height: int, optional: bool = False) -> None:
        dashes = ' stroke-dasharray="6 4"' if optional else ""
        self.shapes.append(
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="4" class="part"{dashes}/>'
        )

    def pin(self, signal: str, y: int, end_x: int, colour: str = INK) -> None:
        """A pin of the board, with its wire."""
        label = pin_label(self.wiring, signal) or ""
        self.text(EDGE - 12, y, label, "end", "name")
        if number := header_number(self.wiring, label):
            self.text(40, y, f"pin {number}", style="note")
        self.line(f"M{EDGE} {y}H{end_x}", colour)
        self.dot(EDGE, y, colour)

    def ground(self, x: int, y: int) -> None:
        """Continues a wire from x to the ground symbol, and leaves room for a caption."""
        self.line(f"M{x} {y}H640m0 -9v18m5 -15v12m5 -9v6")

    def resistor(self, x: int, y: int, value: str) -> None:
        self.box(x, y - 10, 60, 20)
        self.text(x + 30, y, value, "middle", "note")

    def switch(self, x: int, y: int) -> None:
        self.line(f"M{x} {y}l34 -12")
        self.dot(x, y)
        self.dot(x + 36, y)

    def svg(self, height: int) -> str:
        title = escape(self.wiring["TITLE"])
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" '
            f'width="{WIDTH}" height="{height}">\n<title>Wiring of the {title}</title>\n'
            f"<style>text{{font:13px sans-serif;fill:{INK}}}.name{{font-weight:bold}}"
            f".note{{font-size:11px;fill:{GREY}}}path{{fill:none;stroke-width:2}}"
            f".part{{fill:{PAPER};stroke:{GREY};stroke-width:1.5}}</style>\n"
            f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>\n'
            f'<rect x="20" y="20" width="{EDGE - 20}" height="{height - 70}" rx="8" '
            f'fill="#e3f2e6" stroke="{GREEN}" stroke-width="1.5"/>\n'
            + "\n".join(self.shapes)
            + "\n</svg>\n"
        )


def draw_buses(sheet: Sheet) -> int:
    """The wires to the modules. Like the other parts of the drawing, returns the first free y."""
    rails = (("3V3", RED), ("GND", INK), ("SDA", BLUE), ("SCL", AMBER))
    amplifier_y = 250
    for place, (signal, colour) in enumerate(rails):
        y = 130 + place * ROW
        drops = [262 + module * 152 + place * 32 for module in range(len(I2C_MODULES))]
        printed = "VCC" if signal == "3V3" else signal
        for x in drops:
            sheet.text(x, 88, printed, "middle", "note")
            sheet.line(f"M{x} 100V{y}", colour)
            sheet.dot(x, y, colour)
        powers_amplifier = place < 2
        end_x = 872 - place * 24 if powers_amplifier else drops[-1]
        sheet.pin(signal, y, end_x, colour)
        if powers_amplifier:
            sheet.line(f"M{end_x} {y - 1}V{amplifier_y + 72 - place * ROW}H720", colour)
            sheet.text(712, amplifier_y + 72 - place * ROW, printed, "end", "note")
    for place, (signal, printed) in enumerate(
        (("SCK", "SCK"), ("MOSI", "SDI"), ("MISO", "SDO"), ("CS", "CS"))
    ):
        y = amplifier_y + 16 + place * ROW
        sheet.pin(signal, y, 420, PURPLE)
        sheet.text(428, y, printed, style="note")
    sheet.text(570, amplifier_y + 36, "Thermocouple amplifier", "middle", "name")
    sheet.text(570, amplifier_y + 58, "MAX31856, or without SDI", "middle", "note")
    sheet.text(570, amplifier_y + 74, "a MAX31855 or MAX6675", "middle", "note")
    return draw_ds18b20(sheet, amplifier_y + 16 + 3 * ROW)


def draw_ds18b20(sheet: Sheet, cs_y: int) -> int:
    """It takes the amplifier's place on the CS wire, and the same supply."""
    y = cs_y + 44
    sheet.dot(262, cs_y, PURPLE)
    sheet.line(f"M262 {cs_y}V{y}H420", PURPLE)
    sheet.text(428, y, "DQ", style="note")
    for place, (printed, colour) in enumerate((("GND", INK), ("VDD", RED))):
        x, from_y, to_y = 848 + place * 24, cs_y - 56 + place * ROW, y + place * ROW
        sheet.line(f"M{x} {from_y}V{to_y}H720", colour)
        sheet.dot(x, from_y, colour)
        sheet.text(712, to_y, printed, "end", "note")
    sheet.dot(262, y, PURPLE)
    sheet.line(f"M262 {y}v62H300", PURPLE)
    sheet.resistor(300, y + 62, "4.7 kΩ")
    sheet.line(f"M360 {y + 62}H872V{y + ROW}", RED)
    sheet.dot(872, y + ROW, RED)
    sheet.text(570, y + 4, "Or a DS18B20", "middle", "name")
    sheet.text(570, y + 24, "in place of the amplifier", "middle", "note")
    return y + 104


def draw_modules(sheet: Sheet) -> None:
    """Before the wires and their labels, which lie on top."""
    for index, (title, chips, optional) in enumerate(I2C_MODULES):
        x = 240 + index * 152
        sheet.box(x, 20, 140, 80, optional)
        sheet.text(x + 70, 40, title, "middle", "name")
        sheet.text(x + 70, 60, chips, "middle", "note")
    sheet.box(420, 250, 300, 116, optional=True)
    sheet.box(420, 378, 300, 60, optional=True)


def draw_controls(sheet: Sheet, y: int) -> int:
    for key in ("UP", "DOWN", "OK", "BACK"):
        sheet.pin(key, y, 420, GREEN)
        sheet.switch(420, y)
        sheet.ground(456, y)
        sheet.text(668, y, SIGNALS[key])
        y += ROW
    if pin_label(sheet.wiring, "LED"):
        y += 10
        sheet.pin("LED", y, 300, GREEN)
        sheet.line(f"M360 {y}H428m0 -9v18l18 -9zm18 0v18m2 -20l6 -6m0 9l6 -6")
        sheet.resistor(300, y, "330 Ω")
        sheet.ground(446, y)
        sheet.text(668, y, "LED (optional)")
        y += ROW
    if pin_label(sheet.wiring, "BUZZER"):
        y += 10
        sheet.pin("BUZZER", y, 398, GREEN)
        sheet.ground(478, y)
        sheet.box(398, y - 12, 80, 24, optional=True)
        sheet.text(438, y, "+  buzzer  −", "middle", "note")
        sheet.text(668, y, "Active buzzer, on when high (optional)")
        y += ROW
    return y + 24


def draw_battery(sheet: Sheet, y: int) -> int:
    needs_divider = pin_label(sheet.wiring, "SUPPLY_ADC")
    sheet.pin("5V" if needs_divider else "VSYS", y, 320, RED)
    sheet.line(f"M320 {y - 9}v18m0 -9l18 -9v18zm18 0H420", RED)
    sheet.text(329, y + 21, "Schottky, band to the board", "middle", "note")
    sheet.switch(420, y)
    sheet.line(f"M456 {y}H540m0 -14v28", RED)
    sheet.line(f"M548 {y - 7}v14")
    sheet.text(530, y - 14, "+", "middle")
    sheet.ground(548, y)
    sheet.text(668, y, "Battery and switch (optional)")
    if not needs_divider:
        return y + 44
    tap_y = y + 90
    sheet.line(f"M230 {y}v50H300M360 {y + 50}H400V{tap_y + 34}H464m0 -10v20m8 0v-20", INK)
    sheet.resistor(300, y + 50, f"{100 * (sheet.wiring['SUPPLY_DIVIDER'] - 1)} kΩ")
    sheet.dot(230, y, RED)
    sheet.pin("SUPPLY_ADC", tap_y, 440)
    sheet.dot(400, tap_y)
    sheet.ground(500, tap_y)
    sheet.resistor(440, tap_y, "100 kΩ")
    sheet.ground(472, tap_y + 34)
    sheet.text(468, tap_y + 55, "100 nF", "middle", "note")
    sheet.text(668, tap_y + 17, "Divider, with the battery")
    return tap_y + 72


def diagram(name: str) -> str:
    sheet = Sheet(boards.declaration(name))
    sheet.text(EDGE // 2 + 10, 48, sheet.wiring["TITLE"], "middle", "name")
    draw_modules(sheet)
    y = draw_battery(sheet, draw_controls(sheet, draw_buses(sheet)))
    legend = "Wires join only at dots. Dashed parts are optional. Three shrinking bars mean GND."
    sheet.text(20, y + 26, legend, style="note")
    return sheet.svg(y + 50)


def pin_table() -> str:
    def cell(wiring: dict[str, Any], signal: str) -> str:
        label = pin_label(wiring, signal)
        if label is None:
            return "none" if wiring[signal] is None else "built in"
        number = header_number(wiring, label)
        return f"{label} ({number})" if number else label

    wirings = [boards.declaration(name) for name in boards.NAMES]
    links = [f"[`{name}`](pictures/wiring-{name}.svg)" for name in boards.NAMES]
    rows = [["Goes to", "Name", *links], ["---"] * (len(links) + 2)]
    for signal, purpose in SIGNALS.items():
        rows.append([purpose, f"`{signal}`", *(cell(wiring, signal) for wiring in wirings)])
    return "".join("| " + " | ".join(row) + " |\n" for row in rows)


def outputs() -> dict[Path, str]:
    before, rest = GUIDE.read_text(encoding="utf-8").split(TABLE_START)
    after = rest.split(TABLE_END)[1]
    files = {DOCS / "pictures" / f"wiring-{name}.svg": diagram(name) for name in boards.NAMES}
    return files | {GUIDE: f"{before}{TABLE_START}\n{pin_table()}\n{TABLE_END}{after}"}


if __name__ == "__main__":
    for path, text in outputs().items():
        path.write_text(text, encoding="utf-8")
