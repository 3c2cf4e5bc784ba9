"""Rewrite board source for MicroPython's compiler, so that the source itself stays plain Python.

Every module loses its docstrings, annotations and `if TYPE_CHECKING:` blocks. Its private integers
(`_UPPER = 1 << 4`), and those it imports from a module called `constants`, are written in place.

A line `# compile: native` or `# compile: viper` directly above a `def` selects that emitter.
In a viper function:

- parameters and locals annotated `int` are machine words, which wrap silently;
- those annotated `bytes` or `bytearray` become `ptr8`, and `array` (of "i") becomes `ptr32`:
  they can be indexed, without a bounds check, and nothing else;
- a function called by its bare name must return an `int`, unless it is a built-in;
- a function marked `# compile: inline` is written out in place of the call. It must have one
  `return`, at its end, and use only its parameters, constants and other inline functions. It
  exists nowhere else on the board, unless it is marked `# compile: inline bytecode`.
"""

import ast
import builtins

from hygro.build.folding import fold_constants
from hygro.build.inlining import inline_calls
from hygro.build.marks import marked_functions

_EMITTERS = ("native", "viper")
_VIPER_TYPES = {"int": "int", "bytes": "ptr8", "bytearray": "ptr8", "array": "ptr32"}


def prepare(source: str, native: bool) -> str:
    """The module as mpy-cross should see it. Without `native` it stays portable bytecode."""
    return _unparse_on_source_lines(prepare_tree(source, native))


def prepare_tree(source: str, native: bool) -> ast.Module:
    module = ast.parse(source)
    marks = marked_functions(source, module)
    if not native:
        marks = {}
    fold_constants(module)
    inline_calls(module, marks)
    return _Stripper(marks).visit(module)


def _call(name: str, argument: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), [argument], [])


def _viper_type(annotation: ast.expr | None) -> str | None:
    """`array` may be quoted or subscripted, as type checkers like it."""
    name = ast.unparse(annotation).strip("'").partition("[")[0] if annotation else ""
    return _VIPER_TYPES.get(name)


class _Stripper(ast.NodeTransformer):
    """Removes what only people and type checkers read, and adds what the emitters need."""

    def __init__(self, marks: dict[ast.FunctionDef, list[str]]) -> None:
        self._marks = marks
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
        if unused:
            return None
        if self._in_viper and ast.unparse(node.value) == "None":
            # Viper holds a bare None as the machine word 0, and would store it as the integer.
            node.value = ast.parse("(None,)[0]", mode="eval").body
        return self.generic_visit(node)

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
        emitter = next((word for word in self._marks.get(node, ()) if word in _EMITTERS), None)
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
