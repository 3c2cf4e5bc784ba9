"""Works out the integers of a module that are known before it runs."""

import ast
import importlib
import re

_PRIVATE_CONSTANT = re.compile(r"_[A-Z][A-Z0-9_]*$")
_ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.Constant, ast.Name, ast.Load, ast.operator, ast.unaryop)


def fold_constants(module: ast.Module) -> None:
    """Write private and imported constants in place, so that none costs RAM or a look-up."""
    _Folder(module).visit(module)


class _Folder(ast.NodeTransformer):
    def __init__(self, module: ast.Module) -> None:
        self._top_level = set(module.body)
        self._known: dict[str, int] = {}
        self._in_place: set[str] = set()
        stored = [
            node.id
            for node in ast.walk(module)
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)
        ]
        stored += [node.arg for node in ast.walk(module) if isinstance(node, ast.arg)]
        self._variables = {name for name in stored if stored.count(name) > 1}
        self._exported = {
            item.value
            for node in module.body
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"
            for item in ast.walk(node.value)
            if isinstance(item, ast.Constant)
        }

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt | list[ast.stmt]:
        if node.level or not node.module or not node.module.endswith(".constants"):
            return node
        values = vars(importlib.import_module(node.module))
        found = {alias.asname or alias.name: values[alias.name] for alias in node.names}
        if any(type(value) is not int for value in found.values()):
            return node
        self._known |= found
        self._in_place |= set(found)
        return [
            ast.copy_location(ast.parse(f"{name} = {value}").body[0], node)
            for name, value in found.items()
            if name in self._exported
        ]

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if isinstance(node.ctx, ast.Load) and node.id in self._in_place:
            # Parsed, so that a negative number keeps its brackets where it needs them.
            return ast.parse(str(self._known[node.id]), mode="eval").body
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        name = ast.unparse(node.targets[0])
        if node in self._top_level and len(node.targets) == 1 and name not in self._variables:
            value = self._integer(node.value)
            if value is not None and name.isupper() and name.isidentifier():
                self._known[name] = value
                node.value = ast.Constant(value)
                if _PRIVATE_CONSTANT.match(name):
                    # `const` serves the uses above this line, and leaves no global behind.
                    self._in_place.add(name)
                    node.value = ast.Call(ast.Name("const", ast.Load()), [node.value], [])
        return self.generic_visit(node)

    def _integer(self, expression: ast.expr) -> int | None:
        for node in ast.walk(expression):
            unknown = isinstance(node, ast.Name) and node.id not in self._known
            if unknown or not isinstance(node, _ARITHMETIC):
                return None
        value = eval(ast.unparse(expression), {"__builtins__": {}}, self._known)
        return value if type(value) is int else None
