"""Shortens the names in compiled modules that nothing outside can refer to.

MicroPython keeps every name it has met in RAM, even after its module is dropped, and searches
them all whenever a string is made. So private names become `_0`, `_1` and so on, shared by all
modules, and parameters that are never passed by keyword lose theirs. Only the table of names at
the head of a .mpy file changes; a traceback still has the right module and line.
"""

import ast
import itertools
import re
import symtable
from collections.abc import Mapping
from functools import cache

_PRIVATE = re.compile(r"_[A-Za-z]\w*")
_NAMELESS = "_"
_LIBRARIES = ("humidair/", "drivers/")  # people call these with keywords of their own
_HEADER_BYTES = 4


def shorten_names(sources: Mapping[str, str], compiled: Mapping[str, bytes]) -> dict[str, bytes]:
    """Both have the same keys, and together make up the whole program."""
    modules = {name: _uses(name, source) for name, source in sources.items()}
    fixed = set().union(*(uses.fixed for uses in modules.values()))
    tables = {name: _NameTable(compiled[name]) for name in modules}
    private = {
        name: set(filter(_PRIVATE.fullmatch, table.names)) - fixed for name, table in tables.items()
    }
    short = _assign([_with_base_classes(name, modules, private) for name in modules])
    return {
        name: tables[name].renamed(
            dict.fromkeys(uses.parameters - uses.others - fixed, _NAMELESS) | short
        )
        for name, uses in modules.items()
    }


class _Uses:
    """What one module does with names."""

    def __init__(self, path: str, source: str) -> None:
        self.parameters: set[str] = set()
        self.others = _outside_functions(symtable.symtable(source, path, "exec"))
        self.fixed: set[str] = set()  # names by which one module may reach into another
        self.classes: set[str] = set()
        self.bases: set[str] = set()
        self._is_library = path.startswith(_LIBRARIES)
        self._visit(ast.parse(source), in_class=False)

    def _visit(self, node: ast.AST, in_class: bool) -> None:
        match node:
            case ast.FunctionDef() | ast.Lambda():
                name = getattr(node, "name", "_lambda")
                public = self._is_library and not _PRIVATE.fullmatch(name)
                own = (item.arg for item in node.args.posonlyargs + node.args.args)
                (self.others if public else self.parameters).update(own)
                self.others.update([name], (item.arg for item in node.args.kwonlyargs))
            case ast.ClassDef():
                self.others.add(node.name)
                self.classes.add(node.name)
                self.bases.update(ast.unparse(base).split(".")[-1] for base in node.bases)
                in_class = True
            case ast.Attribute():
                is_own = in_class and ast.unparse(node.value) == "self"
                (self.others if is_own else self.fixed).add(node.attr)
            case ast.alias():
                self.fixed.update(node.name.split("."))
                if node.asname:
                    self.bases.add(node.name)  # in case a class derives from it by its alias
            case ast.ImportFrom(module=str(name)) | ast.keyword(arg=str(name)):
                self.fixed.update(name.split("."))
            case ast.Constant(value=str(text)):
                self.fixed.add(text)
        for child in ast.iter_child_nodes(node):
            self._visit(child, in_class)


_uses = cache(_Uses)


def _outside_functions(scope: symtable.SymbolTable) -> set[str]:
    """The names that are looked up while the code runs, which local variables are not."""
    is_function = isinstance(scope, symtable.Function)
    names = {item.get_name() for item in scope.get_symbols() if item.is_global() or not is_function}
    return names.union(*map(_outside_functions, scope.get_children()))


def _with_base_classes(
    name: str, modules: Mapping[str, _Uses], private: Mapping[str, set[str]]
) -> set[str]:
    """The private names that may meet in one object or module."""
    family = [name]
    for member in family:
        family += [
            other
            for other, uses in modules.items()
            if uses.classes & modules[member].bases and other not in family
        ]
    return set().union(*(private[member] for member in family))


def _assign(groups: list[set[str]]) -> dict[str, str]:
    """One short name for each name, different from the others in each of its groups."""
    short: dict[str, str] = {}
    for name in sorted(set().union(*groups)):
        taken = {short.get(other) for group in groups if name in group for other in group}
        short[name] = next(f"_{n}" for n in itertools.count() if f"_{n}" not in taken)
    return short


class _NameTable:
    """The format is in MicroPython's docs/reference/mpyfiles.rst."""

    def __init__(self, mpy: bytes) -> None:
        self._mpy = mpy
        self._spans: list[tuple[str, int, int]] = []
        count, offset = self._number(_HEADER_BYTES)
        _, offset = self._number(offset)  # of constants
        for _ in range(count):
            start = offset
            size, offset = self._number(offset)
            if not size & 1:  # an odd one is the number of a built-in name
                name = mpy[offset : offset + size // 2].decode()
                offset += size // 2 + 1
                self._spans.append((name, start, offset))
        self.names = [name for name, _, _ in self._spans]

    def renamed(self, new_names: Mapping[str, str]) -> bytes:
        mpy = bytearray(self._mpy)
        for name, start, end in reversed(self._spans):
            if name in new_names:
                new = new_names[name].encode()
                mpy[start:end] = bytes([2 * len(new)]) + new + b"\0"
        return bytes(mpy)

    def _number(self, offset: int) -> tuple[int, int]:
        """Seven bits a byte, high bits first. Returns the offset after it too."""
        value = 0
        while True:
            byte = self._mpy[offset]
            value, offset = value << 7 | byte & 0x7F, offset + 1
            if byte < 0x80:
                return value, offset
