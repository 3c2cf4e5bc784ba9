"""The live reading: one view a mode."""
