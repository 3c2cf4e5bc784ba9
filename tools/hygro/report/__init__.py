"""Printable pages about a run: the report, and the declaration of ISO 8573-3."""
