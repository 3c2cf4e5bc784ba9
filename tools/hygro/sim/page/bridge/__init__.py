"""The page's Python half. It runs in MicroPython, beside the firmware."""
