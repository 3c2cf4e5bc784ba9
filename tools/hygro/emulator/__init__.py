"""An emulated Raspberry Pi Pico (rp2040py) running a stock MicroPython UF2."""
