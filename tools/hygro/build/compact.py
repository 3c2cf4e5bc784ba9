"""The build for a small heap. docs/architecture.md says what it gives up."""

import ast
import re
from collections.abc import Callable, Mapping
from functools import partial

from hygro.build.merging import Merged, loaded_with
from hygro.build.modules import module_name, parse_modules
from hygro.build.seldom_used import move_out

# Each package's merged module holds what this one imports. The runner must load without it.
_TOPS = {"humidair": "humidair", "instrument": "instrument.app"}


def compacted(texts: Mapping[str, str], store: Callable[[str, str], int]) -> dict[str, str]:
    """`store` takes a path and the text of a function's own module, and gives its offset."""
    program = {module_name(module.path): module for module in parse_modules(texts)}
    trees = {module.path: _KeepAsserts().visit(module.tree) for module in program.values()}
    apart = {"instrument.archive", *loaded_with("instrument.runner", program, set())}
    groups = []
    for package, top in _TOPS.items():
        order = [name for name in loaded_with(top, program, set(apart)) if f"{package}." in name]
        members = [name for name in order if "__init__" not in program[name].path]
        groups.append(merged := Merged(f"{package}._core", members, program))
        trees |= {program[member].path: merged.facade(member) for member in merged.meanings}
        trees[f"{package}/_core.py"] = merged.tree
    for path, tree in trees.items():
        for merged in groups:
            merged.redirect(tree)
        move_out(module_name(path), tree, partial(store, path))
    return {path: _text(tree) for path, tree in trees.items()}


def _text(tree: ast.Module) -> str:
    """The compiler keeps a long string only once if it has met it as a name. This emits no code."""
    text = ast.unparse(ast.fix_missing_locations(tree))
    return ".".join(["0 and _", *re.findall(r"(?a)'([a-z]\w{10,})'", text)]) + "\n" + text


class _KeepAsserts(ast.NodeTransformer):
    """The compiler's option that leaves out line numbers would leave them out too."""

    def visit_Assert(self, node: ast.Assert) -> ast.If:
        error = ast.Call(ast.Name("AssertionError", ast.Load()), [node.msg] if node.msg else [], [])
        return ast.If(ast.UnaryOp(ast.Not(), node.test), [ast.Raise(error)], [])
