"""Humid air."""

from .errors import AirError

__all__ = ["AirError"]
