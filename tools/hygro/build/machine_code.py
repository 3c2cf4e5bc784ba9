"""Rewrite board source for MicroPython's compiler, so that the source itself stays plain Python.

Every module loses its docstrings, annotations and `if TYPE_CHECKING:` blocks. Its private integers
(`_UPPER = 1 << 4`) become `const`, and integers imported from a module called `constants` are
written in place; neither then costs RAM or a look-up.

A line `# compile: native` or `# compile: viper` directly above a `def` selects that emitter.
In a viper function:

- parameters and locals annotated `int` are machine words, which wrap silently;
- those annotated `bytes` or `bytearray` become `ptr8`, and `array` (of "i") becomes `ptr32`:
  they can be indexed, without a bounds check, and nothing else;
- a function called by its bare name must return an `int`, unless it is a built-in.
"""

import ast
import builtins
import importlib
import re

_MARK = re.compile(r"\s*# compile: (.*?)\s*$")
_EMITTERS = ("native", "viper")
_PRIVATE_CONSTANT = re.compile(r"_[A-Z][A-Z0-9_]*$")
_VIPER_TYPES = {"int": "int", "bytes": "ptr8", "bytearray": "ptr8", "array": "ptr32"}
_ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.Constant, ast.Name, ast.Load, ast.operator, ast.unaryop)


def prepare(source: str, native: bool) -> str:
    """The module as mpy-cross should see it. Without `native` it stays portable bytecode."""
    module = ast.parse(source)
    emitters = _marked_functions(source, module)
    module = _Constants(module).visit(module)
    module = _Stripper(emitters if native else {}).visit(module)
    return _unparse_on_source_lines(module)


def _marked_functions(source: str, module: ast.Module) -> dict[ast.FunctionDef, str]:
    functions = {
        min(line.lineno for line in (node, *node.decorator_list)): node
        for node in ast.walk(module)
        if isinstance(node, ast.FunctionDef)
    }
    marked = {}
    for number, line in enumerate(source.splitlines(), start=1):
        if mark := _MARK.match(line):
            if mark[1] not in _EMITTERS or number + 1 not in functions:
                raise ValueError(
                    f"line {number}: '# compile:' takes native or viper, directly above a def"
                )
            marked[functions[number + 1]] = mark[1]
    return marked


def _call(name: str, argument: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), [argument], [])


def _viper_type(annotation: ast.expr | None) -> str | None:
    """`array` may be quoted or subscripted, as type checkers like it."""
    name = ast.unparse(annotation).strip("'").partition("[")[0] if annotation else ""
    return _VIPER_TYPES.get(name)


class _Constants(ast.NodeTransformer):
    """Works out the integers that are known before the module runs."""

    def __init__(self, module: ast.Module) -> None:
        self._top_level = set(module.body)
        self._known: dict[str, int] = {}
        self._imported: dict[str, int] = {}
        stored = [
            node.id
            for node in ast.walk(module)
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)
        ]
        self._variables = {name for name in stored if stored.count(name) > 1}
        self._exported = {
            item.value
            for node in module.body
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"
            for item in ast.walk(node.value)
            if isinstance(item, ast.Constant)
        }

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt | list[ast.stmt]:
        if node.level or not (node.module or "").endswith(".constants"):
            return node
        values = vars(importlib.import_module(node.module or ""))
        if any(type(values[alias.name]) is not int for alias in node.names):
            return node
        found = {alias.asname or alias.name: values[alias.name] for alias in node.names}
        self._imported |= found
        self._known |= found
        return [
            ast.copy_location(ast.parse(f"{name} = {value}").body[0], node)
            for name, value in found.items()
            if name in self._exported
        ]

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if isinstance(node.ctx, ast.Load) and node.id in self._imported:
            # Parsed, so that a negative number keeps its brackets where it needs them.
            return ast.parse(str(self._imported[node.id]), mode="eval").body
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        name = ast.unparse(node.targets[0])
        if node in self._top_level and len(node.targets) == 1 and name not in self._variables:
            value = self._integer(node.value)
            if value is not None and name.isupper() and name.isidentifier():
                self._known[name] = value
                literal = ast.Constant(value)
                node.value = _call("const", literal) if _PRIVATE_CONSTANT.match(name) else literal
        return self.generic_visit(node)

    def _integer(self, expression: ast.expr) -> int | None:
        for node in ast.walk(expression):
            unknown = isinstance(node, ast.Name) and node.id not in self._known
            if unknown or not isinstance(node, _ARITHMETIC):
                return None
        value = eval(ast.unparse(expression), {"__builtins__": {}}, self._known)
        return value if type(value) is int else None


class _Stripper(ast.NodeTransformer):
    """Removes what only people and type checkers read, and adds what the emitters need."""

    def __init__(self, emitters: dict[ast.FunctionDef, str]) -> None:
        self._emitters = emitters
        self._in_viper = False

    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if getattr(node, "body", None) == [] and not isinstance(node, ast.Module):
            vars(node)["body"] = [ast.Pass()]
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        if isinstance(node.value, ast.Constant):
            return None
        self.generic_visit(node.value)  # not `visit`: a result that is dropped needs no cast
        return node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        return node.orelse if ast.unparse(node.test) == "TYPE_CHECKING" else node

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        unused = ast.unparse(node.targets[0]) in ("TYPE_CHECKING", "__all__")
        return None if unused else self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        if node.value is None:
            return None
        value = self.visit(node.value)
        if self._in_viper and isinstance(node.target, ast.Name):
            cast = _viper_type(node.annotation)
            value = _call(cast, value) if cast else value
        return ast.copy_location(ast.Assign([node.target], value), node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if (
            self._in_viper
            and isinstance(node.func, ast.Name)
            and node.func.id not in vars(builtins)
        ):
            return _call("int", node)
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        emitter = self._emitters.get(node)
        outer, self._in_viper = self._in_viper, emitter == "viper"
        for argument in ast.walk(node.args):
            if isinstance(argument, ast.arg):
                argument.annotation = self._annotation(argument.annotation)
        node.returns = (
            self._annotation(node.returns) if _viper_type(node.returns) == "int" else None
        )
        self.generic_visit(node)
        self._in_viper = outer
        if emitter:
            node.decorator_list.append(ast.parse(f"micropython.{emitter}", mode="eval").body)
        return node

    def _annotation(self, annotation: ast.expr | None) -> ast.expr | None:
        name = _viper_type(annotation) if self._in_viper else None
        return ast.Name(name, ast.Load()) if name else None


def _unparse_on_source_lines(module: ast.Module) -> str:
    """Pad with blank lines, so that a traceback from the board points into the real source."""
    text = ast.unparse(ast.fix_missing_locations(module))
    wanted = {
        new.lineno - len(getattr(new, "decorator_list", ())): old.lineno
        - len(getattr(old, "decorator_list", ()))
        for old, new in zip(_statements(module), _statements(ast.parse(text)), strict=True)
    }
    padded: list[str] = []
    for number, line in enumerate(text.splitlines(), start=1):
        if line:
            padded += [""] * (wanted.get(number, 0) - 1 - len(padded))
            padded.append(line)
    return "\n".join(padded) + "\n"


def _statements(module: ast.Module) -> list[ast.stmt]:
    return [node for node in ast.walk(module) if isinstance(node, ast.stmt)]
