"""The page's Python half, which runs in two MicroPythons.

The worker's holds the instrument: `actions` and `board`. The page's own holds `desk`, the chart and
the calculator, so that these work whatever a student's program or changed firmware does.
"""
