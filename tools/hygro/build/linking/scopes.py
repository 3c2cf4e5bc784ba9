"""Rewrites every name in a definition, so that it means the same in whatever module it ends up.

A global becomes `module:name`, or its value if that is a small constant. A local variable
becomes `name/depth_index`. What is left as it was is built in.
"""

import ast
from collections.abc import Iterator
from typing import Protocol

LOAD = "instrument.modules:load"

_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
# An expression, or the name of one of the program's modules.
Meaning = ast.expr | str


class Modules(Protocol):
    def meaning(self, module: str, name: str) -> Meaning | None: ...

    def is_own(self, module: str) -> bool: ...

    def is_resident(self, module: str) -> bool: ...


def loading(module: str) -> ast.expr:
    return ast.Call(ast.Name(LOAD, ast.Load()), [ast.Constant(module)], [])


class Resolver(ast.NodeTransformer):
    def __init__(self, modules: Modules, module: str) -> None:
        self._modules = modules
        self._module = module
        self._scopes: list[dict[str, Meaning]] = []

    def visit_Name(self, node: ast.Name) -> ast.expr:
        meaning = self._meaning(node.id)
        if isinstance(meaning, str):
            raise ValueError(f"{self._place(node)}: use the module {node.id} as {node.id}.name")
        if isinstance(meaning, ast.Name):
            return ast.Name(meaning.id, node.ctx)
        return meaning or node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        module = self._module_named(node.value)
        if module is None:
            return self.generic_visit(node)
        meaning = self._modules.meaning(module, node.attr)
        if not isinstance(meaning, ast.expr) or not isinstance(node.ctx, ast.Load):
            raise ValueError(f"{self._place(node)}: cannot link {ast.unparse(node)}")
        return meaning

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if self._scopes:
            node.name = self._local(node.name)
        node.decorator_list = [self.visit(item) for item in node.decorator_list]
        self._enter(node.args, node.body)
        block = ast.Module(node.body, [])
        self.generic_visit(block)
        node.body = block.body
        self._scopes.pop()
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self._enter(node.args, [])
        node.body = self.visit(node.body)
        self._scopes.pop()
        return node

    def _visit_comprehension(self, node: _Comprehension) -> ast.AST:
        first = node.generators[0]
        source, first.iter = self.visit(first.iter), ast.Constant(None)  # it is evaluated outside
        self._open([name for loop in node.generators for name in _bound(loop.target)])
        self.generic_visit(node)
        self._scopes.pop()
        first.iter = source
        return node

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = _visit_comprehension

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        node.name = node.name and self._local(node.name)
        return self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        """One inside a function. It loads its module, unless that is resident."""
        statements: list[ast.stmt] = []
        for alias in node.names:
            name, module = alias.asname or alias.name, node.module or ""
            is_module = self._modules.is_own(f"{module}.{alias.name}")
            source = f"{module}.{alias.name}" if is_module else module
            if not self._modules.is_own(source):
                raise ValueError(f"{self._place(node)}: import {module} at the top of the file")
            if self._modules.is_resident(source):
                self._scopes[-1][name] = self._modules.meaning(module, alias.name) or source
                continue
            value = loading(source)
            if not is_module:
                value = ast.Attribute(value, alias.name, ast.Load())
            target = ast.Name(self._local(name), ast.Store())
            statements.append(ast.copy_location(ast.Assign([target], value), node))
        return statements or [ast.copy_location(ast.Pass(), node)]

    def _module_named(self, node: ast.expr) -> str | None:
        match node:
            case ast.Name(name) if isinstance(module := self._meaning(name), str):
                return module
            case ast.Call(ast.Name("on_demand"), [ast.Constant(name)]):  # humidair's own `load`
                return f"humidair.{name}"
        return None

    def _refuse(self, node: ast.stmt) -> ast.AST:
        raise ValueError(f"{self._place(node)}: cannot link this {type(node).__name__} statement")

    visit_Global = visit_Nonlocal = visit_Import = visit_ClassDef = _refuse

    def _enter(self, arguments: ast.arguments, body: list[ast.stmt]) -> None:
        arguments.defaults = [self.visit(value) for value in arguments.defaults]
        arguments.kw_defaults = [value and self.visit(value) for value in arguments.kw_defaults]
        listed = (*arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs)
        parameters = [item for item in (*listed, arguments.vararg, arguments.kwarg) if item]
        self._open([item.arg for item in parameters] + [n for item in body for n in _bound(item)])
        for parameter in parameters:
            parameter.arg = self._local(parameter.arg)

    def _open(self, names: list[str]) -> None:
        depth = len(self._scopes)
        numbered = enumerate(dict.fromkeys(names))
        self._scopes.append({name: ast.Name(f"{name}/{depth}_{n}") for n, name in numbered})

    def _local(self, name: str) -> str:
        return ast.unparse(self.visit_Name(ast.Name(name, ast.Store())))

    def _meaning(self, name: str) -> Meaning | None:
        for scope in reversed(self._scopes):
            if name in scope:
                return scope[name]
        if name == "__name__":
            return ast.Constant(self._module)
        return self._modules.meaning(self._module, name)

    def _place(self, node: ast.stmt | ast.expr) -> str:
        return f"{self._module}, line {node.lineno}"


def _bound(node: ast.AST) -> Iterator[str]:
    """The names that a statement binds in the function that it is in."""
    match node:
        case ast.Name(name, ast.Store() | ast.Del()) | ast.ExceptHandler(name=str(name)):
            yield name
        case ast.FunctionDef(name):
            yield name
        case ast.alias(name, other_name):
            yield other_name or name
    if not isinstance(node, ast.FunctionDef | ast.Lambda | _Comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _bound(child)
