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

_prepare = cache(prepare)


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


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def compile_sources(sources: dict[str, str], architecture: str | None) -> dict[str, bytes]:
    """Modules as they go under lib/. With no architecture, they are portable bytecode."""
    prepared = {path: _prepare(source, bool(architecture)) for path, source in sources.items()}
    # MicroPython takes any folder for a package, and an empty __init__ only costs time and RAM.
    paths = [
        path for path in prepared if prepared[path].strip() or not path.endswith("/__init__.py")
    ]
    compiled = compile_texts([(module_name(path), prepared[path]) for path in paths], architecture)
    return {f"lib/{path.removesuffix('.py')}.mpy": mpy for path, mpy in zip(paths, compiled)}


def compile_texts(named: list[tuple[str, str]], architecture: str | None) -> list[bytes]:
    """Prepared modules, each after what tracebacks are to call it."""
    names, texts = zip(*named)
    # Bytecode is the same for every processor, so builds for several share it.
    targets = [architecture if "@micropython." in text else None for text in texts]
    with ThreadPoolExecutor() as pool:
        return list(pool.map(_compile, names, texts, targets))


@cache
def _compile(name: str, source: str, architecture: str | None) -> bytes:
    options = [f"-march={architecture}"] if architecture else []
    with tempfile.TemporaryDirectory() as folder:
        prepared, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        prepared.write_text(source, encoding="utf-8")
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
