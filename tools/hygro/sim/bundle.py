"""Gathers the Python that runs inside the simulator: the firmware and the simulated board."""

import base64
import contextlib
import functools
import gzip
import hashlib
import json
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import mpy_cross

from hygro.build.source import MAIN, PACKAGES, installed_source, package_sources
from hygro.sim import cache, download

JAVASCRIPT = Path(__file__).parent / "js"

_SIMULATOR = ("hygro.sim.models", "hygro.sim.port", "hygro.sim.scenes")
# The parts of `hygro log download` that the bench and the companion page run.
_LOG_READER = ("errors.py", "files/reading_cells.py", "link/entries.py", "link/log_csv.py")
_BROWSER_SCRIPTS = ("simulator.js", "interpreter.js", "direct_calls.js")
_BYTECODE_HEADER = b"M\x06"  # the .mpy version that the WebAssembly build loads


def write_site(directory: Path, extra_packages: Sequence[str] = ()) -> None:
    """Write all that js/interpreter.js needs in a browser, and the firmware's source to edit."""
    directory.mkdir(parents=True, exist_ok=True)
    for name in download.MICROPYTHON.files:
        # Many web servers do not know .mjs as JavaScript, and browsers then refuse it.
        served_name = name.replace(".mjs", ".js")
        shutil.copyfile(download.directory(download.MICROPYTHON) / name, directory / served_name)
    for name in _BROWSER_SCRIPTS:
        shutil.copyfile(JAVASCRIPT / name, directory / name)
    editable = {f"/lib/{name}": text for name, text in _sources(PACKAGES).items()}
    write_pack(directory / "source.pack", {f"/{MAIN}": _main_source(), **editable})
    write_pack(directory / "firmware.pack", encode(files(*extra_packages) | log_reader()))


def write_pack(path: Path, contents: dict[str, str]) -> None:
    """JSON in gzip. Under the name .gz, some servers would have the browser unpack it first."""
    path.write_bytes(gzip.compress(json.dumps(contents).encode(), 6, mtime=0))


def encode(contents: dict[str, bytes]) -> dict[str, str]:
    return {path: base64.b64encode(data).decode() for path, data in contents.items()}


@functools.cache
def files(*extra_packages: str) -> dict[str, bytes]:
    """Contents by path in the interpreter's file system.

    Unlike a board's build, this compiles the source exactly as it is written.
    """
    sources = {"hygro/__init__.py": "", "hygro/sim/__init__.py": "", MAIN: _main_source()}
    return _modules(sources | _sources(PACKAGES + _SIMULATOR + extra_packages))


def package_files(package: str) -> dict[str, bytes]:
    return _modules(_sources([package]))


def log_reader() -> dict[str, bytes]:
    """As `files` gives them. Their packages hold much else, which MicroPython cannot run."""
    package = Path(__file__).parents[1]
    sources = {f"hygro/{name}": (package / name).read_text("utf-8") for name in _LOG_READER}
    return _modules(sources)


def _modules(sources: dict[str, str]) -> dict[str, bytes]:
    modules = (compiled(name, source) for name, source in sources.items())
    return {f"/lib/{name}": data for name, data in modules}


def _main_source() -> str:
    return installed_source().places[MAIN].read_text(encoding="utf-8")


def _sources(packages: Sequence[str]) -> dict[str, str]:
    sources = {}
    for package in packages:
        parents = "".join(f"{name}/" for name in package.split(".")[:-1])
        sources |= {parents + name: text for name, text in package_sources(package).items()}
    return sources


def compiled(name: str, source: str) -> tuple[str, bytes]:
    """The module's name and contents as bytecode, which starts much sooner than source.

    Failing that it stays source, and MicroPython reports any syntax error when it is imported.
    """
    text = source.encode()
    bytecode = _cached_bytecode(name, text)
    if bytecode.startswith(_BYTECODE_HEADER):
        return name.removesuffix(".py") + ".mpy", bytecode
    return name, text


def _cached_bytecode(name: str, text: bytes) -> bytes:
    """One entry a module: the digest of its source, then the code."""
    digest = hashlib.sha256(text).digest()
    entry = cache.directory() / "bytecode" / name.replace("/", ".").removesuffix(".py")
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
