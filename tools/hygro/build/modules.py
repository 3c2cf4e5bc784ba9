"""Parses the source, and says what a module's names stand for where that cannot change."""

import ast
import io
import re
import tokenize
import warnings
from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from hygro.build.source import SourceError

_MARK = re.compile(r"# compile: (.*?)\s*$")
_MARKS = ("native", "viper", "inline")
_ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.Constant, ast.Name, ast.Load, ast.operator, ast.unaryop)


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def parse_modules(sources: Mapping[str, str]) -> "list[Module]":
    program: dict[str, Module] = {}
    modules = [Module(path, text, program) for path, text in sources.items()]
    program.update((module_name(module.path), module) for module in modules)
    return modules


class Module:
    def __init__(self, path: str, text: str, program: "Mapping[str, Module]") -> None:
        self.path, self.text = path, text
        self._program = program
        if "\0" in text:
            raise self.error(text.count("\n", 0, text.index("\0")) + 1, "there is a null byte")
        try:
            with warnings.catch_warnings(action="ignore"):
                self.tree = ast.parse(text)
        except SyntaxError as error:
            raise self.error(error.lineno or 1, f"SyntaxError: {error.msg}") from error
        self.marks = self._read_marks() if "# compile: " in text else {}

    def error(self, line: int, reason: str) -> SourceError:
        return SourceError(self.path, line, reason)

    def function(self, name: str) -> "tuple[Module, ast.FunctionDef] | None":
        """The function that a global always is, and the module that defines it."""
        module, node = self._definition(name)
        plain = node if isinstance(node, ast.FunctionDef) and not node.decorator_list else None
        return (module, plain) if plain else None

    def integer(self, name: str) -> int | None:
        """The value of a constant: a global in capitals that is given an integer once."""
        module, node = self._definition(name)
        if not name.isupper() or not isinstance(node, ast.Assign | ast.AnnAssign) or not node.value:
            return None
        expression = within_const(node.value) or node.value
        parts = list(ast.walk(expression))
        if not all(isinstance(part, _ARITHMETIC) for part in parts):
            return None
        try:
            known = {p.id: module.integer(p.id) for p in parts if isinstance(p, ast.Name)}
            value = eval(ast.unparse(expression), {"__builtins__": {}}, known)
        except (ArithmeticError, TypeError, ValueError, RecursionError):
            return None
        return value if type(value) is int else None

    def _definition(self, name: str) -> "tuple[Module, ast.stmt | None]":
        node = self._bound_once.get(name)
        if node is None or any(other._sets_attribute(name) for other in self._program.values()):
            return self, None
        if isinstance(node, ast.ImportFrom):
            origin = self._program.get("" if node.level else node.module or "")
            theirs = next(a.name for a in node.names if (a.asname or a.name) == name)
            return origin._definition(theirs) if origin and origin is not self else (self, None)
        return self, node

    def _sets_attribute(self, name: str) -> bool:
        return f".{name}" in self.text and name in self._attributes_set

    @cached_property
    def _attributes_set(self) -> set[str]:
        """On what it has imported, as in `constants.HOTTEST = 0`."""
        nodes = list(ast.walk(self.tree))
        imported = {name_bound(node) for node in nodes if isinstance(node, ast.alias)}
        return {
            node.attr
            for node in nodes
            if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load)
            if ast.unparse(node).partition(".")[0] in imported
        }

    @cached_property
    def _bound_once(self) -> dict[str, ast.stmt]:
        """Globals that nothing else in the module binds, in any scope, with their statements."""
        bindings = Counter(map(name_bound, ast.walk(self.tree)))
        found = {}
        for node in self.tree.body:
            match node:
                case ast.Assign(targets=binders) | ast.ImportFrom(names=binders):
                    found |= dict.fromkeys(map(name_bound, binders), node)
                case ast.AnnAssign(target=binder) | (ast.FunctionDef() as binder):
                    found[name_bound(binder)] = node
        if bindings["*"]:
            return {}
        return {name: node for name, node in found.items() if name and bindings[name] == 1}

    def _read_marks(self) -> dict[ast.FunctionDef, str]:
        """The word of the `# compile:` comment above each function that has one."""
        functions = {
            first_line(node): node
            for node in ast.walk(self.tree)
            if isinstance(node, ast.FunctionDef)
        }
        marks = {}
        for token in tokenize.generate_tokens(io.StringIO(self.text).readline):
            mark = _MARK.match(token.string)
            if mark:
                line, word = token.start[0], mark[1]
                if word not in _MARKS or line + 1 not in functions:
                    place = "'# compile:' goes directly above a def, with one of"
                    raise self.error(line, f"{place}: {', '.join(_MARKS)}")
                marks[functions[line + 1]] = word
        return marks


def first_line(function: ast.FunctionDef) -> int:
    return min(part.lineno for part in (function, *function.decorator_list))


def within_const(node: ast.expr) -> ast.expr | None:
    match node:
        case ast.Call(ast.Name("const"), [value]):
            return value
    return None


def name_bound(node: ast.AST) -> str | None:
    match node:
        case ast.Name(ctx=ast.Store() | ast.Del()):
            return node.id
        case ast.arg():
            return node.arg
        case ast.alias():
            return node.asname or node.name.partition(".")[0]
    return getattr(node, "name", None)  # of a function, a class or an exception
