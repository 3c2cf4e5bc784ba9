"""Turns the source into the files that go on a board."""
