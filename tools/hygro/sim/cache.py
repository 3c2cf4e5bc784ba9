"""The user's cache, where the simulator keeps MicroPython and compiled modules."""

import os
import tempfile
from pathlib import Path

import platformdirs


def directory() -> Path:
    return platformdirs.user_cache_path("hygro", appauthor=False)


def store(path: Path, data: bytes) -> None:
    """Write a file so that another process sees all of it or none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
        partial.write(data)
    os.replace(partial.name, path)
