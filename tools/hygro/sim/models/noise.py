"""Seeded noise that is the same on CPython and MicroPython."""

import math


class Noise:
    """Wichmann and Hill's generator (1982), whose state fits small integers."""

    def __init__(self, seed: int = 0) -> None:
        self._a = 1 + seed * 7919 % 30268
        self._b = 1 + (seed * 104729 + 12345) % 30306
        self._c = 1 + (seed // 30268 + 6789) % 30322

    def uniform(self) -> float:
        self._a = self._a * 171 % 30269
        self._b = self._b * 172 % 30307
        self._c = self._c * 170 % 30323
        return (self._a / 30269 + self._b / 30307 + self._c / 30323) % 1.0

    def normal(self, sigma: float) -> float:
        radius = math.sqrt(-2 * math.log(1 - self.uniform()))
        return sigma * radius * math.cos(2 * math.pi * self.uniform())
