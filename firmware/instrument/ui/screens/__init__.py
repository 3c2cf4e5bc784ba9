"""One module a screen, with `show(ui, ...)`. Only the one on top is in RAM."""
