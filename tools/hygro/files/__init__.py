"""Reads air from the files that people have, and writes it as CSV."""
