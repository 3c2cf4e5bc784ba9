"""Humid air."""
