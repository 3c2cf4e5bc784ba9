"""Compiles board source to .mpy with MicroPython's own mpy-cross."""

import ast
import re
import tempfile
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from subprocess import PIPE

import mpy_cross

from hygro.build.machine_code import prepare
from hygro.build.modules import Module, module_name, parse_modules
from hygro.build.source import SourceError
from hygro.errors import UserError

# Format 6.3 is what MicroPython has loaded, machine code included, since 1.23.
MPY_VERSION = 6
MPY_SUB_VERSION = 3

_COMPLAINT = re.compile(r'", line (\d+).*\n(.+)\s*$')


def compile_sources(sources: Mapping[str, str], architecture: str | None) -> dict[str, bytes]:
    """Modules as they go under lib/. With no architecture, they are portable bytecode."""
    texts = prepared_texts(sources, architecture)
    paths = (f"lib/{path.removesuffix('.py')}.mpy" for path in texts)
    return dict(zip(paths, compile_texts(texts.items(), architecture)))


def prepared_texts(sources: Mapping[str, str], architecture: str | None) -> dict[str, str]:
    modules = [module for module in parse_modules(sources) if not _only_names_a_folder(module)]
    return {module.path: prepare(module, bool(architecture)) for module in modules}


def compile_texts(
    texts: Iterable[tuple[str, str]], architecture: str | None, without_lines: bool = False
) -> list[bytes]:
    """Each text comes after the path of its source."""
    # Bytecode is the same for every processor, so builds for several share it.
    jobs = [(path, text, architecture if "@micropython." in text else None) for path, text in texts]
    with ThreadPoolExecutor() as pool:
        return list(pool.map(lambda job: _compile(*job, without_lines), jobs))


def _only_names_a_folder(module: Module) -> bool:
    """MicroPython takes any folder for a package, and an empty __init__ only costs time and RAM."""
    has_docstring = ast.get_docstring(module.tree) is not None
    return module.path.endswith("/__init__.py") and len(module.tree.body) == has_docstring


@cache
def _compile(path: str, text: str, architecture: str | None, without_lines: bool) -> bytes:
    options = [f"-march={architecture}"] * bool(architecture) + ["-O3"] * without_lines
    options += ["-s", module_name(path)]  # for tracebacks; that name is in RAM anyway
    with tempfile.TemporaryDirectory() as folder:
        prepared, output = Path(folder, "module.py"), Path(folder, "module.mpy")
        prepared.write_text(text, encoding="utf-8")
        process = mpy_cross.run(*options, "-o", output, prepared, stderr=PIPE, errors="replace")
        complaint = process.communicate()[1]
        if found := _COMPLAINT.search(complaint):
            raise SourceError(path, int(found[1]), f"{found[2].strip()} (for MicroPython)")
        if process.returncode:
            raise UserError(f"{path} does not compile for MicroPython: {complaint.strip()}")
        compiled = output.read_bytes()
    has_machine_code = compiled[2] >> 2
    if compiled[1] != MPY_VERSION or (has_machine_code and compiled[2] & 3 != MPY_SUB_VERSION):
        raise UserError('this mpy-cross is too new for the boards; pip install "mpy-cross<1.30"')
    return compiled
