"""Writes constants and small functions out inside a viper function.

On a Pico a call costs about a thousand cycles, and the multiplication it might make fifty. This
lets the source keep its small functions without paying for them.
"""

import ast
import copy

from hygro.build.modules import Module

_BLOCKS = ("body", "orelse", "finalbody")
_MAY_SKIP = (ast.BoolOp, ast.IfExp, ast.Lambda, ast.Assert, ast.While)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_EFFECTS = (ast.Call, ast.NamedExpr, ast.Yield, ast.YieldFrom, ast.Await)
_PLAIN_STATEMENTS = (ast.Assign, ast.AugAssign, ast.AnnAssign, ast.If, ast.While, ast.Return)


def written_out(module: Module, function: ast.FunctionDef) -> ast.FunctionDef:
    """A copy that has no docstring, and names no constant and no inline function."""
    function = copy.deepcopy(function)
    if ast.get_docstring(function) is not None:
        function.body = function.body[1:] or [ast.Pass()]
    _Expander(module).expand_blocks(function)
    return function


def _names(statements: list[ast.stmt], context: type[ast.expr_context]) -> set[str]:
    return {
        node.id
        for statement in statements
        for node in ast.walk(statement)
        if isinstance(node, ast.Name) and isinstance(node.ctx, context)
    }


def _callee(module: Module, function: ast.FunctionDef) -> ast.FunctionDef:
    """It only computes, so nothing can tell that it runs a little sooner than its call would."""
    try:
        function = written_out(module, function)
    except RecursionError as error:
        raise module.error(function.lineno, "an inline function cannot call itself") from error
    nodes = [node for statement in function.body for node in ast.walk(statement)]
    own = _names(function.body, ast.Store) | {parameter.arg for parameter in function.args.args}
    returns = [node for node in nodes if isinstance(node, ast.Return)]
    if returns != function.body[-1:] or returns[0].value is None:
        fault = "have one return of a value, at its end"
    elif foreign := _names(function.body, ast.Load) - own:
        fault = f"be given {min(foreign)}"
    elif any(map(_has_effect, nodes)):
        fault = "only compute, with assignments to its own variables, `if` and `while`"
    else:
        return function
    raise module.error(function.lineno, f"inline function {function.name} must {fault}")


def _has_effect(node: ast.AST) -> bool:
    if isinstance(node, ast.Attribute | ast.Subscript):
        return not isinstance(node.ctx, ast.Load)
    if isinstance(node, ast.stmt):
        return not isinstance(node, _PLAIN_STATEMENTS)
    return isinstance(node, (*_EFFECTS, *_COMPREHENSIONS))


class _Expander(ast.NodeTransformer):
    """Replaces each call by its result, and puts the statements that compute it just before."""

    def __init__(self, module: Module) -> None:
        self._module = module
        self._calls = 0
        self._before: list[ast.stmt] = []
        self._had_effect = False  # so far in this statement
        self._prefix = "_"  # that no name in the source begins with
        while self._prefix in module.text:
            self._prefix += "_"

    def expand_blocks(self, node: ast.AST) -> None:
        for field in _BLOCKS:
            if block := getattr(node, field, None):
                setattr(node, field, [new for old in block for new in self._expand(old)])
        for handler in getattr(node, "handlers", ()):
            self.expand_blocks(handler)

    def _expand(self, statement: ast.stmt) -> list[ast.stmt]:
        self._before = before = []
        self._had_effect = False
        calls = self._calls
        # An assignment's value is worked out before its targets.
        for field in sorted(statement._fields, key=lambda field: field == "targets"):
            value = getattr(statement, field, None)
            if isinstance(value, ast.expr):
                setattr(statement, field, self.visit(value))
            elif field in ("targets", "items"):
                setattr(statement, field, [self.visit(part) for part in value or ()])
                self._had_effect = True
        self._check_not_skipped(statement, calls)
        self.expand_blocks(statement)
        return [*before, statement]

    def _check_not_skipped(self, node: ast.AST, calls: int) -> None:
        is_chain = isinstance(node, ast.Compare) and len(node.ops) > 1
        if self._calls > calls and (is_chain or isinstance(node, _MAY_SKIP + _COMPREHENSIONS)):
            raise self._refusal(node, "a call that may be skipped or repeated")

    def _refusal(self, node: ast.AST, what: str) -> Exception:
        cure = "give it a statement of its own"
        return self._module.error(vars(node)["lineno"], f"cannot inline {what}; {cure}")

    def generic_visit(self, node: ast.AST) -> ast.AST:
        calls = self._calls
        super().generic_visit(node)
        self._check_not_skipped(node, calls)
        self._had_effect |= isinstance(node, _EFFECTS)
        return node

    def visit_Name(self, node: ast.Name) -> ast.expr:
        value = self._module.integer(node.id)
        # Parsed, so that a negative number keeps its brackets where it needs them.
        return node if value is None else ast.parse(str(value), mode="eval").body

    def visit_Call(self, node: ast.Call) -> ast.AST:
        found = self._module.function(ast.unparse(node.func))
        if found is None or found[0].marks.get(found[1]) != "inline":
            return self.generic_visit(node)
        callee = _callee(*found)
        arguments = [self.visit(argument) for argument in node.args]
        if self._had_effect:
            raise self._refusal(node, "a call that comes after another")
        parameters = [parameter.arg for parameter in callee.args.args]
        is_starred = any(isinstance(argument, ast.Starred) for argument in arguments)
        if node.keywords or is_starred or len(arguments) != len(parameters):
            reason = f"{callee.name} is inline: give its {len(parameters)} arguments by position"
            raise self._module.error(node.lineno, reason)
        self._calls += 1
        prefix = f"{self._prefix}{self._calls}_"
        changed = _names(callee.body, ast.Store)
        meanings: dict[str, ast.expr] = {name: ast.Name(prefix + name) for name in changed}
        for parameter, argument in zip(parameters, arguments):
            if isinstance(argument, ast.Name | ast.Constant) and parameter not in changed:
                meanings[parameter] = argument
            else:
                meanings[parameter] = ast.Name(prefix + parameter)
                target = ast.Name(prefix + parameter, ast.Store())
                self._before.append(ast.Assign([target], argument, lineno=node.lineno))
        *steps, last = (_Renamer(meanings).visit(statement) for statement in callee.body)
        self._before += steps
        return last.value


class _Renamer(ast.NodeTransformer):
    def __init__(self, meanings: dict[str, ast.expr]) -> None:
        self._meanings = meanings

    def visit_Name(self, node: ast.Name) -> ast.expr:
        meaning = self._meanings[node.id]
        return ast.Name(meaning.id, node.ctx) if isinstance(meaning, ast.Name) else meaning
