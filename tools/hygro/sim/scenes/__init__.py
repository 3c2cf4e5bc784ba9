"""Things that happen around the instrument: a breath, a drying wick, a cold window, and so on.

Plain Python for CPython and MicroPython. A `stage.Stage` plays the scenes on a simulated world.
"""
