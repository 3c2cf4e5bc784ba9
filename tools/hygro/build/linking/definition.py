"""The unit of linking: one global of a module, or one member of a class."""

import ast
from dataclasses import dataclass, field

from hygro.build.linking.scopes import LOAD


@dataclass(eq=False)
class Definition:
    module: str
    name: str
    node: ast.stmt  # a class has no body here: that is `members`
    owner: "Definition | None" = None
    members: "list[Definition]" = field(default_factory=list)
    on_demand: bool = False

    @property
    def symbol(self) -> str:
        return f"{self.owner.symbol}.{self.name}" if self.owner else f"{self.module}:{self.name}"

    @property
    def can_be_copied(self) -> bool:
        """Whether two parts may each have their own, which no state and no class allows."""
        match self.node:
            case ast.FunctionDef(decorator_list=decorators):
                return not decorators  # the memory of machine code does not come back
            case ast.Assign(value=value):
                is_made = any(isinstance(node, ast.Call) for node in ast.walk(value))
                return self.name.isupper() and not is_made
        return False


class Uses:
    """What a statement mentions, once `scopes` has resolved its names."""

    def __init__(self, statement: ast.AST) -> None:
        self.symbols: list[str] = []
        self.passed: set[str] = set()  # the symbols that are not called on the spot
        self.calls: list[str] = []  # attributes that are called on the spot
        self.values: list[str] = []  # all other attributes
        self.own_stores: set[str] = set()  # attributes that are set on `self`
        self.other_stores: set[str] = set()
        self.foreign: set[str] = set()  # attributes of MicroPython's modules: `time.ticks_ms`
        self.strings: set[str] = set()
        self.keywords: set[str] = set()
        self.loads: set[str] = set()  # names of modules, or patterns that end in *
        called = set()
        for node in ast.walk(statement):
            match node:
                case ast.Name(name) if ":" in name:
                    self.symbols.append(name)
                    if node not in called:
                        self.passed.add(name)
                case ast.Call(function, arguments):
                    called.add(function)
                    if isinstance(function, ast.Name) and function.id == LOAD:
                        self.loads.add(_pattern(arguments[0]))
                case ast.Attribute(receiver, name, context):
                    (self.calls if node in called else self.values).append(name)
                    if _is_built_in(receiver):
                        self.foreign.add(name)
                    if not isinstance(context, ast.Load):
                        is_own = ast.unparse(receiver) == "self/0_0"
                        (self.own_stores if is_own else self.other_stores).add(name)
                case ast.Constant(str(text)):
                    self.strings.add(text)
                case ast.keyword(str(name)):
                    self.keywords.add(name)


def _is_built_in(node: ast.expr) -> bool:
    while isinstance(node, ast.Attribute):
        node = node.value
    return isinstance(node, ast.Name) and node.id.startswith(":")


def _pattern(argument: ast.expr) -> str:
    match argument:
        case ast.Constant(str(name)):
            return name
        case ast.BinOp(ast.Constant(str(prefix)), ast.Add()):
            return prefix + "*"
    raise ValueError(f"load({ast.unparse(argument)}) must begin with a constant string")
