"""Every size that differs between sellers or printers, in millimetres.

A size marked "assumed" is from no drawing. The others are from the maker's drawing or board file.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Display:
    """An OLED module, seen from the front with its four pins at the top."""

    width: float
    height: float
    pixels_width: float
    pixels_height: float
    pixels_below_top: float
    glass_height: float  # assumed; the glass is centred on the board and as wide
    glass_thickness: float = 1.7  # assumed
    board_thickness: float = 1.2  # assumed
    pins_length: float = 8.5  # assumed; behind the board


DISPLAYS = {
    "0.96": Display(27.3, 27.8, 21.74, 10.86, 6.3, 19.3),  # pixels_below_top is assumed
    "1.3": Display(35.4, 33.5, 29.42, 14.7, 7.35, 23.0),
}


@dataclass(frozen=True)
class Sizes:
    # The printer.
    clearance: float = 0.3  # on each side of a part that drops in or slides
    pilot_diameter: float = 1.7  # a 2 mm screw cuts its thread in this
    window_margin: float = 1.5  # around the pixels

    pico_thickness: float = 1.0  # assumed
    usb_plug_width: float = 11.0  # assumed; the moulding of the cable's plug
    usb_plug_height: float = 7.5  # assumed

    # Two AA cells side by side: Keystone 2462.
    holder_length: float = 59.51
    holder_width: float = 32.92
    holder_height: float = 17.0  # assumed: the holder is 16, and the cells may stand proud

    # Adafruit's MAX31856.
    amplifier_width: float = 24.13
    amplifier_length: float = 21.59
    amplifier_holes_apart: float = 19.05
    amplifier_holes_from_edge: float = 2.41
    terminal_height: float = 8.5  # assumed
    probe_wire_diameter: float = 1.5  # assumed

    # Adafruit's SHT40, SHT41 or SHT45.
    sensor_length: float = 25.4
    sensor_width: float = 17.78
    sensor_holes_along: float = 20.32
    sensor_holes_across: float = 12.7
    lead_wire_diameter: float = 1.0  # assumed; each of the four

    # A square tactile switch. All assumed.
    button_width: float = 12.0
    button_height: float = 4.3  # to the top of its plunger

    # A snap-in rocker, sold as KCD11. All assumed.
    switch_width: float = 8.5
    switch_height: float = 13.5
    switch_depth: float = 17.0  # with its tags
