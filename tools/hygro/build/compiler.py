"""Compiles board source to .mpy with MicroPython's own mpy-cross."""

import importlib.util
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import mpy_cross

from hygro.build.machine_code import prepare
from hygro.errors import UserError

# Format 6.3 is what MicroPython has loaded, machine code included, since 1.23.
MPY_VERSION = 6
MPY_SUB_VERSION = 3


def package_sources(package: str) -> dict[str, str]:
    """Every module of an installed package, by its path from the package's parent."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise UserError(f"the package {package} is missing; install Hygro again")
    folder = Path(spec.origin).parent
    return {
        path.relative_to(folder.parent).as_posix(): path.read_text(encoding="utf-8")
        for path in sorted(folder.rglob("*.py"))
    }


def compile_sources(sources: dict[str, str], architecture: str | None) -> dict[str, bytes]:
    """The modules as they go under lib/. With no architecture, all of it is portable bytecode."""
    with ThreadPoolExecutor() as pool:
        compiled = pool.map(lambda name: _compile(name, sources[name], architecture), sources)
        names = (f"lib/{name.removesuffix('.py')}.mpy" for name in sources)
        return dict(zip(names, compiled))


@cache
def _compile(name: str, source: str, architecture: str | None) -> bytes:
    options = [f"-march={architecture}"] if architecture else []
    with tempfile.TemporaryDirectory() as folder:
        prepared, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        prepared.write_text(prepare(source, native=bool(architecture)), encoding="utf-8")
        process = mpy_cross.run(
            *options, "-s", name, "-o", output, prepared, stderr=subprocess.PIPE, text=True
        )
        _, complaint = process.communicate()
        if process.returncode:
            raise UserError(f"{name} does not compile for MicroPython: {complaint.strip()}")
        compiled = output.read_bytes()
    has_machine_code = compiled[2] >> 2
    if compiled[1] != MPY_VERSION or (has_machine_code and compiled[2] & 3 != MPY_SUB_VERSION):
        raise UserError('this mpy-cross is too new for the boards; pip install "mpy-cross<1.30"')
    return compiled
