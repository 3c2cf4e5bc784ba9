"""Merges the modules that are always loaded together, each of which costs RAM by being one.

Their globals keep their names in the merged module, but for a suffix where two clash, and their
integer constants are written in place. Each is still there to import, with every name that it had.
"""

import ast
import builtins
import copy
from typing import Any

from hygro.build.modules import Module, name_bound
from hygro.build.scopes import Replacer, bound_in, may_notice

_PLAIN = (ast.FunctionDef, ast.ClassDef, ast.Assign, ast.AnnAssign, ast.ImportFrom, ast.Import)
_SUFFIX = "_2nd"


def loaded_with(name: str, program: dict[str, Module], seen: set[str]) -> list[str]:
    """A module, after those that it imports at its top."""
    if name in seen or name not in program:
        return []
    seen.add(name)
    wanted = []
    for node in program[name].tree.body:
        if isinstance(node, ast.ImportFrom):
            wanted += [node.module or "", *(f"{node.module}.{alias.name}" for alias in node.names)]
    return [found for each in wanted for found in loaded_with(each, program, seen)] + [name]


class Merged:
    def __init__(self, name: str, members: list[str], program: dict[str, Module]) -> None:
        self.name, self.tree = name, ast.Module([], [])
        self.meanings: dict[str, dict[str, str]] = {}  # of each member's globals
        self._program = program
        self._taken = dict.fromkeys(dir(builtins), "")  # a name, and what it stands for
        for member in members:
            if _is_plain(program[member].tree) and _SUFFIX not in program[member].text:
                self._add(member)

    def facade(self, member: str) -> ast.Module:
        names = (name for name in self.meanings[member] if "." not in name)
        return ast.parse("\n".join(self._binding(member, name, name) for name in names))

    def redirect(self, tree: ast.AST) -> None:
        """Imports from a member go straight to the merged module."""
        for block in ast.walk(tree):
            body = getattr(block, "body", None)
            if isinstance(body, list):
                body[:] = [new for node in body for new in self._redirected(node)]

    def _redirected(self, node: ast.stmt) -> list[ast.stmt]:
        if isinstance(node, ast.ImportFrom) and not node.level and (member := node.module):
            if all(alias.name in self.meanings.get(member, ()) for alias in node.names):
                lines = (self._binding(member, a.name, a.asname or a.name) for a in node.names)
                return ast.parse("\n".join(lines)).body
        return [node]

    def _binding(self, member: str, name: str, alias: str) -> str:
        meaning = self.meanings[member][name]
        if meaning in self._taken and meaning != "False":
            return f"from {self.name} import {meaning} as {alias}"
        return f"{alias} = {meaning}"

    def _add(self, member: str) -> None:
        module, meanings, kept = self._program[member], {"TYPE_CHECKING": "False"}, []
        for node in module.tree.body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    kept += self._import(node, alias, module, meanings)
                continue
            names = list(bound_in(ast.Module([node], [])))
            constants = {name: module.integer(name) for name in names}
            if names and None not in constants.values():
                meanings |= {name: f"({value})" for name, value in constants.items()}
            elif names != ["TYPE_CHECKING"]:
                meanings |= {name: self._claim(name, f"{member}.{name}") for name in names}
                kept.append(node)
        self.meanings[member] = meanings
        for node in copy.deepcopy(kept):  # other modules still ask about the original
            self.tree.body += _named(Replacer(meanings).visit(node), member, meanings)

    def _import(
        self, node: ast.stmt, alias: ast.alias, module: Module, meanings: dict[str, str]
    ) -> list[ast.stmt]:
        """Notes what an imported name stands for, and gives the import if it is still needed."""
        origin, name = getattr(node, "module", None), name_bound(alias) or ""
        path = f"{origin}.{alias.name}" if origin else alias.name
        theirs = self.meanings.get(origin or "", {}).get(alias.name)
        if (value := module.integer(name)) is not None:
            meanings[name] = f"({value})"
        elif theirs:
            meanings[name] = theirs if theirs == name else self._unhidden(theirs, module)
        elif path in self.meanings:
            used = {f"{name}.{key}": value for key, value in self.meanings[path].items()}
            meanings |= {k: self._unhidden(v, module) for k, v in used.items() if k in module.text}
            meanings[name] = f"__import__({path!r}, None, None, ('',))"
        else:
            meanings[name] = self._claim(name, path)
            alias = ast.alias(alias.name, meanings[name]) if meanings[name] != name else alias
            return [ast.ImportFrom(origin, [alias], 0) if origin else ast.Import([alias])]
        return []

    def _unhidden(self, meaning: str, module: Module) -> str:
        """Another name for it, if one of the module's own variables or functions would hide it."""
        if meaning not in map(name_bound, ast.walk(module.tree)):
            return meaning
        alias = self._claim(meaning, "alias of " + meaning)
        self.tree.body += ast.parse(f"{alias} = {meaning}").body
        return alias

    def _claim(self, name: str, thing: str) -> str:
        while self._taken.setdefault(name, thing) != thing:
            name += _SUFFIX
        return name


def _is_plain(tree: ast.Module) -> bool:
    """Each of its globals is given one meaning, once."""
    names = list(bound_in(tree))
    is_simple = all(isinstance(n, _PLAIN) and not getattr(n, "level", 0) for n in tree.body[1:])
    return is_simple and len(set(names)) == len(names) and not may_notice(tree)


def _named(node: Any, member: str, meanings: dict[str, str]) -> list[ast.stmt]:
    """A function or class whose name is taken is made aside, so that it knows itself by it."""
    if not isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node]
    vars(node)["origin"] = member
    if (name := meanings[node.name]) == node.name:
        return [node]
    aside: Any = ast.parse(f"def {name}(): return {node.name}\n{name} = {name}()").body
    aside[0].body.insert(0, node)
    return aside
