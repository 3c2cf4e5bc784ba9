"""MicroPython's radio modules, with the ports' limits. The firmware imports them by bare name."""
