"""Turns WebAssembly MicroPython into a board: `machine`, time, flash and serial port."""
