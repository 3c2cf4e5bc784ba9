"""Writes small functions out inside their viper callers.

On a Pico a call costs about a thousand cycles, and the multiplication it might make fifty. This
lets the source keep its small functions without paying for them.
"""

import ast
import copy
import importlib.util
import itertools
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hygro.build.folding import fold_constants
from hygro.build.marks import marked_functions

Marks = dict[ast.FunctionDef, list[str]]
_BLOCKS = ("body", "orelse")
_CONDITIONAL = (ast.BoolOp, ast.IfExp, ast.Lambda, ast.comprehension)


class _Callee(NamedTuple):
    function: ast.FunctionDef  # with its own calls already expanded
    is_kept: bool  # as bytecode, for callers that are not viper


def inline_calls(module: ast.Module, marks: Marks) -> None:
    """Expand, in each viper function, the calls to functions that are marked `inline`."""
    if not marks:
        return
    callees = _callees(module, marks)
    for function, words in marks.items():
        if "viper" in words:
            _Expander(callees).expand_blocks(function)
    _drop(module, {name for name, callee in callees.items() if not callee.is_kept})


def _drop(module: ast.Module, names: set[str]) -> None:
    """Remove the definitions and the imports of functions that now live in their callers."""
    for node in list(module.body):
        if isinstance(node, ast.ImportFrom):
            node.names = [name for name in node.names if (name.asname or name.name) not in names]
            if not node.names:
                module.body.remove(node)
        elif isinstance(node, ast.FunctionDef) and node.name in names:
            module.body.remove(node)
    if used := names & _names(module.body, ast.Load):
        raise ValueError(f"{min(used)} is used outside viper: mark it `inline bytecode`")


def _callees(module: ast.Module, marks: Marks) -> dict[str, _Callee]:
    """The inline functions in reach of a module."""
    callees = {}
    for node in module.body:
        if isinstance(node, ast.ImportFrom) and node.module and not node.level:
            theirs = _callees_of(node.module)
            callees |= {a.asname or a.name: theirs[a.name] for a in node.names if a.name in theirs}
        elif isinstance(node, ast.FunctionDef) and "inline" in marks.get(node, ()):
            function = copy.deepcopy(node)
            _Expander(callees).expand_blocks(function)
            _check_self_contained(function)
            callees[node.name] = _Callee(function, "bytecode" in marks[node])
    return callees


def _callees_of(module_name: str) -> dict[str, _Callee]:
    try:
        spec = importlib.util.find_spec(module_name)
    except ImportError:  # one of MicroPython's own
        return {}
    if spec is None or not spec.origin or not spec.origin.endswith(".py"):
        return {}
    return _callees_in(Path(spec.origin).read_text(encoding="utf-8"))


@cache
def _callees_in(source: str) -> dict[str, _Callee]:
    module = ast.parse(source)
    marks = marked_functions(source, module)
    if not any("inline" in words for words in marks.values()):
        return {}
    fold_constants(module)
    return _callees(module, marks)


def _names(statements: list[ast.stmt], context: type[ast.expr_context]) -> set[str]:
    return {
        node.id
        for statement in statements
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and isinstance(node.ctx, context)
    }


def _check_self_contained(function: ast.FunctionDef) -> None:
    returns = [node for node in ast.walk(function) if isinstance(node, ast.Return)]
    if returns != function.body[-1:]:
        raise ValueError(f"inline function {function.name} must have one return, at its end")
    own = _names(function.body, ast.Store) | {parameter.arg for parameter in function.args.args}
    if foreign := _names(function.body, ast.Load) - own:
        raise ValueError(f"inline function {function.name} must be given {min(foreign)}")


class _Expander(ast.NodeTransformer):
    """Replaces each call by a variable, and puts the statements that compute it just before."""

    def __init__(self, callees: dict[str, _Callee]) -> None:
        self._callees = callees
        self._numbers: Iterator[int] = itertools.count(1)
        self._before: list[ast.stmt] = []

    def expand_blocks(self, node: ast.stmt) -> None:
        for field in _BLOCKS:
            if block := getattr(node, field, None):
                setattr(node, field, [new for old in block for new in self._expand(old)])

    def _expand(self, statement: ast.stmt) -> list[ast.stmt]:
        self._before = before = []
        for field, value in ast.iter_fields(statement):
            if isinstance(value, ast.expr):
                setattr(statement, field, self.visit(value))
        if before and isinstance(statement, ast.While):
            raise ValueError(f"line {statement.lineno}: cannot inline into a loop's condition")
        for node in (node for new in before for node in ast.walk(new)):
            ast.copy_location(node, statement)
        self.expand_blocks(statement)
        return [*before, statement]

    def generic_visit(self, node: ast.AST) -> ast.AST:
        count = len(self._before)
        super().generic_visit(node)
        if isinstance(node, _CONDITIONAL) and len(self._before) > count:
            raise ValueError(f"cannot inline a call that may be skipped: {ast.unparse(node)}")
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if ast.unparse(node.func) not in self._callees:
            return node
        callee = self._callees[ast.unparse(node.func)].function
        prefix = f"{callee.name}{next(self._numbers)}_"
        body = copy.deepcopy(callee.body)
        changed = _names(body, ast.Store)
        meanings: dict[str, ast.expr] = {name: ast.Name(prefix + name) for name in changed}
        for parameter, argument in zip(callee.args.args, node.args, strict=True):
            if isinstance(argument, ast.Name | ast.Constant) and parameter.arg not in changed:
                meanings[parameter.arg] = argument
            else:
                meanings[parameter.arg] = ast.Name(prefix + parameter.arg)
                target = ast.Name(prefix + parameter.arg, ast.Store())
                self._before.append(ast.Assign([target], argument, lineno=node.lineno))
        *steps, last = (_Renamer(meanings).visit(statement) for statement in body)
        self._before += steps
        return last.value


class _Renamer(ast.NodeTransformer):
    def __init__(self, meanings: dict[str, ast.expr]) -> None:
        self._meanings = meanings

    def visit_Name(self, node: ast.Name) -> ast.expr:
        meaning = self._meanings[node.id]
        return ast.Name(meaning.id, node.ctx) if isinstance(meaning, ast.Name) else meaning
