"""Leaves seldom used functions on the flash, where a stub of the same name fetches and calls them.

seldom_used.txt names them; tools/generate/seldom_used.py writes it. A function that it does not
name stays where it is, so the list may lag behind the source.
"""

import ast
from collections.abc import Callable, Iterator
from pathlib import Path

from hygro.build.modules import within_const
from hygro.build.scopes import Replacer, bound_in, may_notice

LIST = Path(__file__).with_suffix(".txt")
_ROWS = [line.split() for line in LIST.read_text(encoding="utf-8").splitlines()[1:]]
_LISTED = {(row[0], name) for row in _ROWS for name in row[1:]}


def functions_of(node: ast.stmt) -> Iterator[tuple[str, ast.FunctionDef]]:
    """That a module's statement defines, as `name` or `Class.name`."""
    prefix, body = (f"{node.name}.", node.body) if isinstance(node, ast.ClassDef) else ("", [node])
    return ((prefix + f.name, f) for f in body if isinstance(f, ast.FunctionDef))


def move_out(module: str, tree: ast.Module, store: Callable[[str], int]) -> None:
    """`store` takes the text of a module that holds one function, and gives its offset."""
    meanings = {name: f"__owner__[{name!r}]" for name in bound_in(tree)}
    for node in tree.body:  # the compiler keeps no global for these
        if isinstance(node, ast.Assign) and (value := within_const(node.value)):
            value = Replacer(meanings).visit(ast.parse(ast.unparse(value)))
            meanings[ast.unparse(node.targets[0])] = f"({ast.unparse(value)})"
    for node in [] if may_notice(tree) else tree.body:
        for name, function in functions_of(node):
            defaults = filter(None, [*function.args.defaults, *function.args.kw_defaults])
            is_free = not function.decorator_list and all(type(d) is ast.Constant for d in defaults)
            if is_free and (getattr(node, "origin", module), name) in _LISTED:
                offset = store(_alone(name, function, meanings))
                stub = ast.parse(f"def _(*a, **k): return __fetch__({offset}, globals())(*a, **k)")
                vars(function).update(vars(stub.body[0]), name=function.name)
    if "__fetch__" in ast.unparse(tree):
        tree.body[:0] = ast.parse("from instrument.archive import fetch as __fetch__").body


def _alone(name: str, function: ast.FunctionDef, meanings: dict[str, str]) -> str:
    for call in ast.walk(function):
        if isinstance(call, ast.Call) and ast.unparse(call) == "super()":
            call.args = [ast.Name(name.split(".")[0]), ast.Name(function.args.args[0].arg)]
    text = ast.unparse(Replacer(meanings).visit(function))
    # Under its own name it might hide a built-in that it uses.
    return f"{text}\n__function__ = {function.name}\ndel {function.name}"
