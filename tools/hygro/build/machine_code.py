"""Prepares a module for MicroPython's compiler, which gets it as written but for two things.

An `if TYPE_CHECKING:` block straight after `TYPE_CHECKING = False` cannot run, and is left out.

A line `# compile: native` or `# compile: viper` directly above a `def` selects that emitter, so
that the source itself stays plain Python. Viper is a narrower language. In such a function:

- arguments are given by position;
- parameters and locals annotated `int` are machine words, which wrap silently. So is the result
  of a function that is called by its bare name and annotated `-> int`;
- those annotated `bytes` or `bytearray` become `ptr8`, and `array` (of "i") becomes `ptr32`:
  they can be indexed, without a bounds check, and nothing else;
- a constant (a global in capitals that the source gives an integer once) is written in place, and
  so is a function marked `# compile: inline`. That must only compute, from its parameters,
  constants and other inline functions, and have one `return`, at its end. Both stay in their
  modules for all other code, but replacing one at the REPL does not reach the machine code.
"""

import ast
import itertools
import re

from hygro.build.inlining import written_out
from hygro.build.modules import Module, first_line

_VIPER_TYPES = {"int": "int", "bytes": "ptr8", "bytearray": "ptr8", "array": "ptr32"}
_NEIGHBOURS = re.compile(r"^( +)\S.*(?<!:)\n(?:\1\S.*(?<!:)\n)+", re.MULTILINE)
_SHORT_BLOCK = re.compile(r"^( +)(\S.*:)\n\1    (\S.*(?<!:)\n)(?!\1 )", re.MULTILINE)


def prepare(module: Module, native: bool) -> str:
    """Without `native` it stays portable bytecode. Lines keep their numbers, for tracebacks."""
    lines = module.text.split("\n")
    for before, block in itertools.pairwise(module.tree.body):
        match before, block:
            case (
                ast.Assign([ast.Name("TYPE_CHECKING")], ast.Constant(False)),
                ast.If(ast.Name("TYPE_CHECKING"), orelse=[]),
            ):
                _replace(lines, block.lineno, block, [])
    marks = module.marks if native else {}
    # From the bottom up, as a function may grow.
    for function in sorted(marks, key=first_line, reverse=True):
        indent = lines[function.lineno - 1][: function.col_offset]
        if marks[function] == "viper":
            rewritten = _Viper(module).rewrite(written_out(module, function))
            text = _compact(rewritten, indent)
            _replace(lines, first_line(function) - 1, function, text)
        elif marks[function] == "native":
            decorators = lines[first_line(function) - 1 : function.lineno - 1]
            decorators.append(f"{indent}@micropython.native")
            lines[first_line(function) - 2 : function.lineno - 1] = decorators
    return "\n".join(lines) + "\n"


def _replace(lines: list[str], start: int, node: ast.stmt, new: list[str]) -> None:
    """From line `start` to the end of `node`, and the empty lines after it."""
    end = node.end_lineno or start
    while end < len(lines) and not lines[end]:
        end += 1
    lines[start - 1 : end] = new + [""] * (end - start + 1 - len(new))


def _compact(function: ast.FunctionDef, indent: str) -> list[str]:
    """Simple statements share lines, so that what was written out moves nothing below it."""
    text = ast.unparse(ast.fix_missing_locations(function)).replace("\n\n", "\n") + "\n"
    text = _NEIGHBOURS.sub(lambda run: run[0].replace("\n" + run[1], "; "), text)
    return [indent + line for line in _SHORT_BLOCK.sub(r"\1\2 \3", text).split("\n")[:-1]]


def _call(name: str, argument: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), [argument], [])


def _viper_type(annotation: ast.expr | None) -> str | None:
    """`array` may be quoted or subscripted, as type checkers like it."""
    name = ast.unparse(annotation).strip("'").partition("[")[0] if annotation else ""
    return _VIPER_TYPES.get(name)


class _Viper(ast.NodeTransformer):
    """Turns annotations into the types and casts that the emitter needs."""

    def __init__(self, module: Module) -> None:
        self._module = module

    def rewrite(self, function: ast.FunctionDef) -> ast.FunctionDef:
        for parameter in ast.walk(function.args):
            if isinstance(parameter, ast.arg):
                name = _viper_type(parameter.annotation)
                parameter.annotation = ast.Name(name, ast.Load()) if name else None
        is_integer = _viper_type(function.returns) == "int"
        function.returns = ast.Name("int", ast.Load()) if is_integer else None
        self.generic_visit(function)
        function.decorator_list.append(ast.parse("micropython.viper", mode="eval").body)
        return function

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        raise self._module.error(node.lineno, "a viper function cannot hold another function")

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        if ast.unparse(node.value) == "None":
            # Viper holds a bare None as the machine word 0, and would store it as the integer.
            node.value = ast.parse("(None,)[0]", mode="eval").body
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is None:
            return ast.Pass()
        cast = _viper_type(node.annotation) if isinstance(node.target, ast.Name) else None
        value = _call(cast, node.value) if cast else node.value
        return self.visit(ast.Assign([node.target], value, lineno=node.lineno))

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        found = self._module.function(ast.unparse(node.func))
        return _call("int", node) if found and _viper_type(found[1].returns) == "int" else node
