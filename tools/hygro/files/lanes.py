"""Runs the integer functions of `humidair` on whole arrays, by following their own source.

Each element of the arrays is a lane, and takes the path that it would take alone: both sides of
an `if` are run, each for the lanes that chose it. So there is no second copy of the mathematics,
and the digits are the board's. What is not understood here, such as `raise`, ends in `LeftOut`.
"""

import ast
import inspect
import operator
import textwrap
from collections import ChainMap
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

import numpy as np

from humidair import State

Mask = np.ndarray  # which lanes
NONE = np.iinfo(np.int64).min  # how a lane of integers holds None
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.LShift: operator.lshift,
    ast.RShift: operator.rshift,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.USub: operator.neg,
    ast.Invert: operator.invert,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, items: item in items,
    ast.Is: lambda one, other: _is(one, other),
    ast.IsNot: lambda one, other: _is(one, other) ^ True,
}
_ELEMENTWISE: dict[Any, Callable[..., Any]] = {abs: np.abs, min: np.minimum, max: np.maximum}


class LeftOut(Exception):
    """These lanes have to be run one at a time."""

    def __init__(self, lanes: Mask) -> None:
        self.lanes = lanes


def call(function: Any, arguments: list[Any], lanes: Mask) -> Any:
    """Any argument may be an array, or a `State` whose fields are arrays."""
    if inspect.ismethod(function):
        function, arguments = function.__func__, [function.__self__, *arguments]
    if not any(isinstance(argument, np.ndarray | State) for argument in arguments):
        return function(*arguments)
    if function in _ELEMENTWISE and len(arguments) <= 2:
        return _ELEMENTWISE[function](*arguments)
    if not inspect.isfunction(function):
        raise LeftOut(lanes)
    body, signature = _source(function)
    bound = signature.bind(*arguments)
    bound.apply_defaults()
    frame = _Frame(ChainMap(bound.arguments, function.__globals__, function.__builtins__), lanes)
    with np.errstate(all="ignore"):  # the lanes that are not running hold nonsense
        frame.run(body, lanes)
    return frame.result


@cache
def _source(function: Any) -> tuple[list[ast.stmt], inspect.Signature]:
    definition: Any = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    return definition.body, inspect.signature(function)


class _Frame:
    """One call of a function."""

    def __init__(self, names: ChainMap[str, Any], lanes: Mask) -> None:
        self._names, self._all = names, lanes
        self.result: Any = None
        self._broken = np.zeros_like(lanes)  # the lanes that have left the innermost loop

    def run(self, statements: list[ast.stmt], lanes: Mask | None) -> Mask | None:
        """Returns the lanes that reach the end, or None if none does."""
        for statement in statements:
            if lanes is not None:
                lanes = self._step(statement, lanes)
        return lanes

    def _step(self, statement: ast.stmt, lanes: Mask) -> Mask | None:
        match statement:
            case ast.Assign(targets, value):
                found = self._value(value, lanes)
                for target in targets:
                    self._assign(target, found, lanes)
            case ast.AnnAssign(target, value=ast.expr() as value):
                self._assign(target, self._value(value, lanes), lanes)
            case ast.AugAssign(target, op, value):
                self._assign(target, self._value(ast.BinOp(target, op, value), lanes), lanes)
            case ast.Expr(value):
                self._value(value, lanes)
            case ast.Import() | ast.ImportFrom():
                exec(ast.unparse(statement), {}, self._names)
            case ast.If(test, body, otherwise):
                yes, no = _split(self._value(test, lanes), lanes)
                after_yes, after_no = self.run(body, yes), self.run(otherwise, no)
                return lanes if after_yes is yes and after_no is no else _union(after_yes, after_no)
            case ast.While(orelse=[]) | ast.For(orelse=[]):
                return self._loop(statement, lanes)
            case ast.Break():
                self._broken = self._broken | lanes
                return None
            case ast.Return(value):
                found = value and self._value(value, lanes)
                self.result = found if lanes is self._all else _where(lanes, found, self.result)
                return None
            case _:
                raise LeftOut(lanes)
        return lanes

    def _loop(self, loop: ast.While | ast.For, lanes: Mask) -> Mask | None:
        outer, self._broken = self._broken, np.zeros_like(lanes)
        running: Mask | None = lanes
        ended = None
        if isinstance(loop, ast.For):
            for item in self._value(loop.iter, lanes):
                if running is None:
                    break
                self._assign(loop.target, item, running)
                running = self.run(loop.body, running)
        while isinstance(loop, ast.While) and running is not None:
            running, stopped = _split(self._value(loop.test, running), running)
            ended, running = _union(ended, stopped), self.run(loop.body, running)
        broken, self._broken = self._broken, outer
        return _union(_union(ended, running), broken if broken.any() else None)

    def _assign(self, target: ast.expr, value: Any, lanes: Mask) -> None:
        match target:
            case ast.Name(name):
                is_whole = lanes is self._all or name not in self._names.maps[0]
                self._names[name] = value if is_whole else _where(lanes, value, self._names[name])
            case ast.Attribute(owner, name):
                state = self._value(owner, lanes)
                setattr(state, name, _where(lanes, value, getattr(state, name)))
            case ast.Tuple(targets):
                for part, item in zip(targets, value):
                    self._assign(part, item, lanes)
            case _:
                raise LeftOut(lanes)

    def _value(self, node: ast.expr, lanes: Mask) -> Any:
        match node:
            case ast.Name(name):
                return self._names[name]
            case ast.Constant(value):
                return value
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._value(left, lanes), self._value(right, lanes))
            case ast.UnaryOp(ast.Not(), operand):
                return _truth(self._value(operand, lanes)) ^ True
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._value(operand, lanes))
            case ast.Compare(left, ops, others) if all(type(op) in _OPERATORS for op in ops):
                values = [self._value(part, lanes) for part in (left, *others)]
                tests = zip(ops, values, values[1:])
                return reduce(operator.and_, (_OPERATORS[type(op)](a, b) for op, a, b in tests))
            case ast.BoolOp(op, [first, *rest]):
                second = ast.BoolOp(op, rest) if len(rest) > 1 else rest[0]
                sides = (second, first) if isinstance(op, ast.And) else (first, second)
                return self._value(ast.IfExp(first, *sides), lanes)
            case ast.IfExp(test, body, otherwise):
                yes, no = _split(self._value(test, lanes), lanes)
                if yes is None or no is None:
                    return self._value(otherwise if yes is None else body, lanes)
                return _where(yes, self._value(body, yes), self._value(otherwise, no))
            case ast.Tuple(items):
                return tuple(self._value(item, lanes) for item in items)
            case ast.Attribute(owner, name):
                return getattr(self._value(owner, lanes), name)
            case ast.Subscript(table, index):
                table, index = self._value(table, lanes), self._value(index, lanes)
                if isinstance(index, np.ndarray):
                    return np.asarray(table, np.int64).take(index, mode="clip")
                return table[index]
            case ast.Call(function, arguments, keywords=[]):
                values = [self._value(argument, lanes) for argument in arguments]
                return call(self._value(function, lanes), values, lanes)
        raise LeftOut(lanes)


def _is(one: Any, other: Any) -> Any:
    return one == NONE if isinstance(one, np.ndarray) and other is None else one is other


def _truth(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        return bool(value)
    return value if value.dtype == bool else (value != 0) & (value != NONE)


def _split(condition: Any, lanes: Mask) -> tuple[Mask | None, Mask | None]:
    """The lanes in which it holds, and the others."""
    if not isinstance(condition, np.ndarray):
        return (lanes, None) if condition else (None, lanes)
    yes = lanes & _truth(condition)
    if not yes.any():
        return None, lanes
    no = lanes ^ yes
    return (yes, no) if no.any() else (lanes, None)


def _union(one: Mask | None, other: Mask | None) -> Mask | None:
    return other if one is None else one if other is None else one | other


def _where(lanes: Mask, value: Any, other: Any) -> Any:
    if isinstance(value, tuple):
        others = other or [None] * len(value)
        return tuple(_where(lanes, *pair) for pair in zip(value, others))
    return np.where(lanes, NONE if value is None else value, NONE if other is None else other)
