"""Logged runs and spot readings. docs/formats.md describes what is stored.

Appending to a large file costs littlefs a block erase. So the batch being filled lives in a file
of its own, OPEN, which is small enough to rewrite cheaply. When full it is sealed: copied to the
end of the run's last segment. A run is in progress exactly while OPEN exists.
"""

OPEN = "log/open.hyg"

# Refusals.
FULL = "The log is full. Delete a run."
FAULTY = "The flash is full or faulty."
