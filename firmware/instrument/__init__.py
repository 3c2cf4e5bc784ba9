"""The hygrometer: measuring, screens, settings, log and serial link."""

VERSION = "0.1.0"
