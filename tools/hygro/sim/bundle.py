"""Gathers the Python that runs inside the simulator: the firmware and the simulated board."""

import base64
import contextlib
import functools
import hashlib
import importlib.util
import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import mpy_cross

from hygro.sim import cache, download

JAVASCRIPT = Path(__file__).parent / "js"

_FIRMWARE = ("humidair", "drivers", "boards", "instrument")
_SIMULATOR = ("hygro.sim.models", "hygro.sim.port")
_BROWSER_SCRIPTS = ("simulator.js", "interpreter.js", "direct_calls.js")
_BYTECODE_HEADER = b"M\x06"  # the .mpy version that the WebAssembly build loads


def write_site(directory: Path, extra_packages: Sequence[str] = ()) -> None:
    """Write all that `Simulator.load` needs in a browser."""
    directory.mkdir(parents=True, exist_ok=True)
    for name in download.FILES:
        # Many web servers do not know .mjs as JavaScript, and browsers then refuse it.
        served_name = name.replace(".mjs", ".js")
        shutil.copyfile(download.micropython_directory() / name, directory / served_name)
    for name in _BROWSER_SCRIPTS:
        shutil.copyfile(JAVASCRIPT / name, directory / name)
    (directory / "firmware.json").write_text(json.dumps(encode(files(*extra_packages))))


def encode(contents: dict[str, bytes]) -> dict[str, str]:
    return {path: base64.b64encode(data).decode() for path, data in contents.items()}


@functools.cache
def files(*extra_packages: str) -> dict[str, bytes]:
    """Contents by path in the interpreter's file system."""
    contents = {"/lib/hygro/__init__.py": b"", "/lib/hygro/sim/__init__.py": b""}
    for name, source in _sources(_FIRMWARE + _SIMULATOR + extra_packages):
        bytecode = _compiled(name, source)
        if bytecode.startswith(_BYTECODE_HEADER):
            contents[f"/lib/{name.removesuffix('.py')}.mpy"] = bytecode
        else:  # slower to start, and MicroPython reports any syntax error on import
            contents[f"/lib/{name}"] = source.read_bytes()
    return contents


def _sources(packages: Sequence[str]) -> Iterator[tuple[str, Path]]:
    installed_main = _directory("hygro") / "board_main.py"
    checkout_main = _directory("instrument").parent / "main.py"
    yield "main.py", installed_main if installed_main.exists() else checkout_main
    for package in packages:
        root = _directory(package)
        for path in sorted(root.rglob("*.py")):
            yield f"{package.replace('.', '/')}/{path.relative_to(root).as_posix()}", path


def _directory(package: str) -> Path:
    specification = importlib.util.find_spec(package)
    assert specification and specification.submodule_search_locations, package
    return Path(specification.submodule_search_locations[0])


def _compiled(name: str, source: Path) -> bytes:
    """The file's bytecode, or b"". One cache entry a file: the source's digest, then the code."""
    text = source.read_bytes()
    digest = hashlib.sha256(text).digest()
    entry = cache.directory() / "bytecode" / hashlib.sha256(bytes(source)).hexdigest()[:32]
    with contextlib.suppress(OSError):
        stored = entry.read_bytes()
        if stored.startswith(digest):
            return stored[len(digest) :]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "in.py").write_bytes(text)
        arguments = ("-s", name, "-o", "out.mpy", "in.py")
        if mpy_cross.run(*arguments, cwd=scratch, stderr=subprocess.DEVNULL).wait() != 0:
            return b""
        bytecode = Path(scratch, "out.mpy").read_bytes()
    with contextlib.suppress(OSError):  # without a cache it is only slower
        cache.store(entry, digest + bytecode)
    return bytecode
