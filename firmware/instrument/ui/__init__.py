"""The part of the interface that is always in RAM: drawing, formats and the live reading."""
