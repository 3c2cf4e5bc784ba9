"""The line protocol on the USB serial port. docs/formats.md describes it."""
