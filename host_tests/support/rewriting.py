"""Imports a second copy of humidair, from rewritten source."""

import contextlib
import importlib.abc
import importlib.util
import sys
from pathlib import Path

import humidair

FOLDER = Path(humidair.__file__).parent


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, sources, names):
        self._sources = sources
        self._names = names

    def find_spec(self, name, path, target=None):
        if _is_ours(name):
            return importlib.util.spec_from_loader(name, self, is_package=name == "humidair")
        return None

    def exec_module(self, module):
        name = module.__name__.partition(".")[2] or "__init__"
        vars(module).update(self._names)
        exec(compile(self._sources[name], name, "exec"), vars(module))


def _is_ours(name):
    return name.partition(".")[0] == "humidair"


def _unload():
    return {name: sys.modules.pop(name) for name in list(sys.modules) if _is_ours(name)}


@contextlib.contextmanager
def rewritten_humidair(rewrite, **names):
    """`rewrite(module name, source)` gives the new source, which also sees `names` as globals."""
    sources = {
        path.stem: rewrite(path.stem, path.read_text(encoding="utf-8"))
        for path in FOLDER.glob("*.py")
    }
    originals = _unload()
    importer = _Importer(sources, names)
    sys.meta_path.insert(0, importer)
    try:
        yield importlib.import_module("humidair")
    finally:
        sys.meta_path.remove(importer)
        _unload()
        sys.modules.update(originals)
