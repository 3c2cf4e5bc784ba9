"""Puts the firmware on a board, and examines one, through MicroPython's REPL."""
