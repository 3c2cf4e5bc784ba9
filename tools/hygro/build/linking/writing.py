"""The source of each part, and where each of its lines came from."""

import ast
import copy
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from hygro.build.linking.definition import Definition
from hygro.build.linking.naming import global_key
from hygro.build.linking.placing import DEFERRED, FETCH, Part, Placing
from hygro.build.linking.scopes import loading
from hygro.build.linking.strings import Strings

FUNCTION = "function"  # what an on-demand function is called in its part
_GENERATED = ("<linker>", 0)
# As globals, they are found without searching the whole of that table and then the built-ins'.
_HOT_BUILT_INS = ("abs", "getattr", "hasattr", "len", "max", "min", "setattr")
_QUICK_NAMES = 127  # bytecode refers to a module's first names in one byte


class Source(NamedTuple):
    text: str
    origins: list[tuple[str, int]]  # the module and line of each line
    strings: Strings


class Writer:
    def __init__(self, placing: Placing, names: Mapping[str, str], core_module: str) -> None:
        self._placing = placing
        self._usage = placing.usage
        self._names = names
        self._core_module = core_module

    def core(self, exports: Mapping[str, str], interned: Iterable[str]) -> Source:
        core = self._placing.core
        body = self._body(core)
        body += [ast.parse(f"{name} = {self._names[exports[name]]}").body[0] for name in exports]
        strings = Strings(interned=True)
        body = [strings.visit(statement) for statement in body]
        for text in interned:
            strings.visit(ast.Constant(text))
        built_ins = [ast.parse(f"{name} = {name}").body[0] for name in _HOT_BUILT_INS]
        return _source([_preamble(body, strings), *built_ins, *body], strings)

    def part(self, part: Part) -> Source:
        renamer = self._renamer(part)
        body: list[ast.stmt] = []
        if part.imported:
            names = ", ".join(sorted(self._names[item.symbol] for item in part.imported))
            body += ast.parse(f"from {self._core_module} import {names}").body
        body += self._body(part)
        if part.function:
            body.append(renamer.definition(part.function, FUNCTION))
        strings = Strings(interned=False)
        return _source([strings.visit(statement) for statement in body], strings)

    def _body(self, part: Part) -> list[ast.stmt]:
        renamer = self._renamer(part)
        body: list[ast.stmt] = []
        classes = {}
        for item in self._usage.in_order(part.held):
            is_member = self._placing.is_member(item)
            key = item.name if is_member else global_key(item, part)
            name = self._names.get(key, key)
            if item.on_demand:
                node = ast.Assign([ast.Name(name)], renamer.with_number(DEFERRED, item))
            else:
                node = renamer.definition(item, name)
            (classes[item.owner].body if is_member else body).append(node)
            if isinstance(node, ast.ClassDef):
                classes[item] = node
        for node in classes.values():
            node.body = node.body or [ast.Pass()]
        return body

    def _renamer(self, part: Part) -> "_Renamer":
        return _Renamer(self._placing, self._names, part)


class _Renamer(ast.NodeTransformer):
    def __init__(self, placing: Placing, names: Mapping[str, str], part: Part) -> None:
        self._placing = placing
        self._names = names
        self._part = part

    def definition(self, definition: Definition, name: str) -> ast.stmt:
        node = self.visit(copy.deepcopy(definition.node))
        match node:
            case ast.FunctionDef() | ast.ClassDef():
                node.name = name
            case ast.Assign():
                node.targets = [ast.Name(name)]
            case ast.Import([alias]) | ast.ImportFrom(names=[alias]):
                alias.asname = name
        for inner in ast.walk(node):
            if isinstance(inner, ast.stmt) and hasattr(inner, "lineno"):
                vars(inner)["origin"] = definition.module, inner.lineno
        return node

    def with_number(self, loader: str, function: Definition) -> ast.expr:
        number = [part.function for part in self._placing.parts].index(function)
        return ast.Call(ast.Name(self._names[loader]), [ast.Constant(number)], [])

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if isinstance(node.func, ast.Attribute):
            method = self._placing.usage.detachable.get(node.func.attr)
            if method and not self._placing.is_member(method):
                node.args.insert(0, node.func.value)
                self.generic_visit(node)
                node.func = self._global(method)
                return node
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        return ast.Attribute(self.visit(node.value), self._names.get(node.attr, node.attr))

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if ":" not in node.id:
            return ast.Name(self._local(node.id))
        return self._global(self._placing.usage.program.definitions[node.id])

    def _global(self, definition: Definition) -> ast.expr:
        if self._placing.is_called_directly(definition):
            return self.with_number(FETCH, definition)
        if self._placing.is_elsewhere(definition, self._part):
            return self.visit(ast.Attribute(loading(definition.module), definition.name))
        key = global_key(definition, self._part)
        return ast.Name(self._names.get(key, key))

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(self._local(node.arg), node.annotation)

    def _visit_named(self, node: ast.FunctionDef | ast.ExceptHandler) -> ast.AST:
        if node.name:
            node.name = self._local(node.name)
        return self.generic_visit(node)

    visit_FunctionDef = visit_ExceptHandler = _visit_named

    def _local(self, name: str) -> str:
        """A parameter's name is stored, so all functions share a few."""
        written, _, place = name.partition("/")
        return f"v{place}" if place and written not in self._placing.usage.keywords else written


def _preamble(body: list[ast.stmt], strings: Strings) -> ast.stmt:
    """A line that never runs. It has the commonest names, as the compiler numbers them in order."""
    counts: Counter[str] = Counter()
    for node in ast.walk(ast.Module(body, [])):
        match node:
            case ast.Name(name) if not re.fullmatch(r"v\d+_\d+", name):
                counts[name] += 1
            case ast.Attribute(attr=name) | ast.arg(name) | ast.FunctionDef(name):
                counts[name] += 1
    chain = ".".join(name for name, _ in counts.most_common(_QUICK_NAMES))
    texts = ", ".join(map(repr, strings.stand_ins()))
    return ast.parse(f"if not __name__: __name__.{chain}([{texts}])").body[0]


def _source(body: list[ast.stmt], strings: Strings) -> Source:
    module = ast.fix_missing_locations(ast.Module(body, []))
    text = "".join(line + "\n" for line in ast.unparse(module).splitlines() if line)
    origins: list[tuple[str, int]] = [_GENERATED] * text.count("\n")
    for old, new in zip(_statements(module), _statements(ast.parse(text)), strict=True):
        origins[new.lineno - 1] = vars(old).get("origin", _GENERATED)
    return Source(text, origins, strings)


def _statements(module: ast.Module) -> list[ast.stmt]:
    return [node for node in ast.walk(module) if isinstance(node, ast.stmt)]
