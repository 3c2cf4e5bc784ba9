"""The companion page: an instrument's reading, runs and settings in a browser.

It lies in the bench's export, and shares its MicroPython, styles and small scripts.
"""
