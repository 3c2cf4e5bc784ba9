"""Every intermediate fits MicroPython's small integer, and means the same in machine code.

Beyond 31 bits bytecode allocates and viper wraps, both silently. So the integer modules are run
with a check around each operator and each look-up in the tables.
"""

import ast
import contextlib
import itertools
import sys

import pytest

from host_tests.support import airs
from host_tests.support.rewriting import rewritten_humidair
from humidair import constants
from humidair.tables import TABLES

INTEGER_MODULES = (
    "altitude derived fill fixed heat_index real_gas saturation state vapour wick".split()
)
MAKES_TEXT_OR_FLOATS = {"decimal", "value"}


def within(lowest, expression, beyond):
    check = f"_ if {lowest} <= (_ := {ast.unparse(expression)}) < {beyond} else overflow(_)"
    return ast.parse(check, mode="eval").body


def overflow(value):
    raise OverflowError(value)


class Checker(ast.NodeTransformer):
    """Also notes the statements that calculate, so that a test can see that all of them ran."""

    def __init__(self):
        self.unreached = set()

    def __call__(self, module_name, source):
        module = ast.parse(source)
        self.module_name = module_name
        if module_name in INTEGER_MODULES:
            for node in ast.walk(module):
                if isinstance(node, ast.FunctionDef) and node.name not in MAKES_TEXT_OR_FLOATS:
                    node.returns = None
                    for argument in node.args.args:
                        argument.annotation = None
                    self.generic_visit(node)
        return ast.unparse(ast.fix_missing_locations(module))

    def visit(self, node):
        operations = (part for part in ast.walk(node) if isinstance(part, ast.operator))
        if isinstance(node, ast.Assign | ast.AugAssign | ast.Return) and any(operations):
            place = f"{self.module_name}.py:{node.lineno}"
            self.unreached.add(place)
            return [*ast.parse(f"unreached.discard({place!r})").body, super().visit(node)]
        return super().visit(node)

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.LShift | ast.RShift):
            node.right = within(0, node.right, 32)
        return within(-(2**30), node, 2**30)

    def visit_AugAssign(self, node):
        return ast.Assign([node.target], self.visit(ast.BinOp(node.target, node.op, node.value)))

    def visit_AnnAssign(self, node):
        return ast.Assign([node.target], self.visit(node.value))

    def visit_Subscript(self, node):
        node.slice = within(0, self.visit(node.slice), len(TABLES))
        return node


@contextlib.contextmanager
def checked_humidair():
    checker = Checker()
    with rewritten_humidair(checker, overflow=overflow, unreached=checker.unreached) as humidair:
        yield humidair, checker.unreached


def strain_the_wick(humidair):
    """Wet bulbs far from any real air, which must still reach their refusal without overflow."""
    state = humidair.State()
    wet_bulbs = (-100000, -60001, -1, 0, 500, 68000, 99000, 200000)
    for t, wet_bulb, p in itertools.product(airs.TEMPERATURES, wet_bulbs, airs.PRESSURES):
        calls = [(state.from_wet_bulb, ())]
        calls += [(state.from_psychrometer, (a, ice)) for a in (0, 1, 10**7) for ice in (0, 1)]
        for method, more in calls:
            with contextlib.suppress(humidair.AirError):
                method(t, wet_bulb, p, *more)
                state.flag_names()


@pytest.mark.parametrize("count", [400, pytest.param(15000, marks=pytest.mark.soak)])
def test_no_operation_overflows(count, capsys):
    muggy_and_parched = [(28000, 95000, 101325), (35000, 5000, 101325), (65000, 100000, 101325)]
    inputs = airs.inputs(count, seed=5) + muggy_and_parched + [(20000, 105000, 101325)]
    with checked_humidair() as (humidair, unreached):
        airs.exercised_on_cpython(inputs, capsys)
        strain_the_wick(humidair)
    assert unreached == set()


def test_the_check_can_fail():
    with checked_humidair(), pytest.raises(OverflowError):
        sys.modules["humidair.fixed"].exp2(30 * constants.LOG_TWO)
