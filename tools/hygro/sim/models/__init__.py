"""The simulated hardware and the air around it. Runs on both CPython and MicroPython."""
