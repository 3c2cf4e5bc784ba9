"""Tells a module's globals from its other names, and replaces them."""

import ast
from collections.abc import Iterator, Mapping

from hygro.build.modules import name_bound

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_SCOPES = (*_FUNCTIONS, ast.ClassDef, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
# Code that uses one of these would notice that its globals have been replaced.
_INQUISITIVE = {"globals", "locals", "dir", "eval", "exec", "__name__", "__file__", "__getattr__"}


def bound_in(scope: ast.AST) -> Iterator[str]:
    for child in ast.iter_child_nodes(scope):
        if name := name_bound(child):
            yield name
        if not isinstance(child, _SCOPES):
            yield from bound_in(child)


def may_notice(tree: ast.AST) -> bool:
    return any(
        isinstance(node, ast.Global | ast.NamedExpr)
        or getattr(node, "id", name_bound(node)) in _INQUISITIVE | {"*"}
        for node in ast.walk(tree)
    )


class Replacer(ast.NodeTransformer):
    """`meanings` gives an expression for a global's name, or for `name.attribute`."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._meanings = meanings
        self._locals: set[str] = set()  # of the functions around a node
        self._hidden: set[str] = set()  # those, and the names of a class directly around it

    def visit(self, node: ast.AST) -> ast.AST:
        match node:
            case ast.Name(name) | ast.Attribute(ast.Name(name)) if name not in self._hidden:
                if meaning := self._meanings.get(ast.unparse(node)):
                    new = ast.parse(meaning, mode="eval").body
                    return ast.Name(meaning, node.ctx) if isinstance(new, ast.Name) else new
        if not isinstance(node, _SCOPES):
            return self.generic_visit(node)
        outer = self._locals, self._hidden
        # These parts are worked out before the new scope begins.
        for owner in (node, getattr(node, "args", None)):
            for field in ("decorator_list", "bases", "defaults", "kw_defaults"):
                parts = getattr(owner, field, [])
                parts[:] = [part and self.visit(part) for part in parts]
        for first in getattr(node, "generators", [])[:1]:
            first.iter = self.visit(first.iter)
        self._hidden = self._locals | set(bound_in(node))
        self._locals = self._locals if isinstance(node, ast.ClassDef) else self._hidden
        self.generic_visit(node)
        self._locals, self._hidden = outer
        return node
