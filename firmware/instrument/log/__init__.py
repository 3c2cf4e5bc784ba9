"""Logged runs and spot readings. docs/formats.md describes what is stored."""
