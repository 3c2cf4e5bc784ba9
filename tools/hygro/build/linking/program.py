"""A program's modules as definitions. Each is read and resolved when it is first asked for."""

import ast
from collections.abc import Iterable, Mapping

from hygro.build.linking.definition import Definition, Uses
from hygro.build.linking.scopes import Meaning, Resolver
from hygro.build.machine_code import prepare_tree
from hygro.build.marks import marked_functions

BUILT_IN = ""  # the module of the definitions that import MicroPython's own

_LONGEST_FOLDED = 40  # a longer string might be stored twice


class Program:
    def __init__(self, sources: Mapping[str, str], resident: Iterable[str], native: bool) -> None:
        """`sources` is by module name. What the `resident` ones import is resident too."""
        self.sources = sources
        self.definitions: dict[str, Definition] = {}  # by symbol; after what their modules import
        self._native = native
        self._imports: dict[str, dict[str, tuple[str, str]]] = {}
        self._uses: dict[Definition, Uses] = {}
        for module in resident:
            self.read(module)
        self._resident = {BUILT_IN, *self._imports}

    def is_own(self, module: str) -> bool:
        return module in self.sources

    def is_resident(self, module: str) -> bool:
        return module in self._resident

    def read(self, module: str) -> None:
        if module in self._imports:
            return
        self._imports[module] = {}
        source = self.sources[module]
        marks = marked_functions(source, ast.parse(source))
        on_demand = {node.lineno for node, words in marks.items() if words == ["on", "demand"]}
        for statement in prepare_tree(source, self._native).body:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                self._note_import(module, statement)
            else:
                for definition in _definitions(module, statement, on_demand):
                    self.definitions[definition.symbol] = definition

    def meaning(self, module: str, name: str) -> Meaning | None:
        self.read(module)
        if definition := self.definitions.get(f"{module}:{name}"):
            return self._constant(definition) or ast.Name(definition.symbol, ast.Load())
        if name in self._imports[module]:
            source, original = self._imports[module][name]
            if source == BUILT_IN:
                return ast.Name(f":{original}", ast.Load())
            return self.meaning(source, original) if original else source
        return f"{module}.{name}" if self.is_own(f"{module}.{name}") else None

    def uses(self, definition: Definition) -> Uses:
        if definition not in self._uses:
            resolver, node = Resolver(self, definition.module), definition.node
            if isinstance(node, ast.ClassDef):
                node.bases = [resolver.visit(base) for base in node.bases]
            elif isinstance(node, ast.Assign):
                node.value = resolver.visit(node.value)
                if definition.name.isupper():
                    node.value = self._worked_out(node.value)
            elif isinstance(node, ast.FunctionDef):
                if definition.on_demand and definition.owner:
                    _spell_out_super(node, definition.owner.name)
                resolver.visit(node)
            self._uses[definition] = Uses(node)
        return self._uses[definition]

    def _constant(self, definition: Definition) -> ast.expr | None:
        if not isinstance(definition.node, ast.Assign):
            return None
        self.uses(definition)
        value = _literal(definition.node.value)
        is_small = isinstance(value, int | str | bytes) and len(repr(value)) <= _LONGEST_FOLDED
        return _expression(value) if is_small else None

    def _worked_out(self, expression: ast.expr) -> ast.expr:
        """A constant made from others, so that they need not be in RAM for its sake."""
        known = {}
        for symbol in Uses(expression).symbols:
            definition = self.definitions[symbol]
            if not isinstance(definition.node, ast.Assign):
                return expression
            self.uses(definition)
            known[symbol] = _literal(definition.node.value)
        if None in known.values():
            return expression
        code = compile(ast.fix_missing_locations(ast.Expression(expression)), "", "eval")
        try:
            value = eval(code, known | {"__builtins__": {"tuple": tuple}})
        except NameError:  # it needs something that only the board has
            return expression
        return _expression(value) if _is_exact(value) else expression

    def _note_import(self, module: str, statement: ast.Import | ast.ImportFrom) -> None:
        package = statement.module if isinstance(statement, ast.ImportFrom) else None
        for alias in statement.names:
            whole = f"{package}.{alias.name}" if package else alias.name
            if self.is_own(whole):
                origin = whole, ""
            elif package and self.is_own(package):
                origin = package, alias.name
            else:
                origin = BUILT_IN, whole
                names = [ast.alias(alias.name)]
                node = ast.ImportFrom(package, names, 0) if package else ast.Import(names)
                self.definitions.setdefault(f":{whole}", Definition(BUILT_IN, whole, node))
            self._imports[module][alias.asname or alias.name] = origin
            if origin[0] != BUILT_IN:
                self.read(origin[0])


def _definitions(module: str, statement: ast.stmt, on_demand: set[int]) -> list[Definition]:
    match statement:
        case ast.FunctionDef(name):
            return [Definition(module, name, statement, on_demand=statement.lineno in on_demand)]
        case ast.ClassDef(name):
            owner = Definition(module, name, statement)
            for inner in statement.body:
                owner.members += _definitions(module, inner, on_demand)
            for member in owner.members:
                member.owner = owner
            statement.body = []
            return [owner]
        case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [value])):
            statement.value = value
            return [Definition(module, name, statement)]
        case ast.Assign([ast.Name(name)]):
            return [Definition(module, name, statement)]
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            singles = (ast.Assign([target], value) for target, value in zip(targets, values))
            return [
                definition
                for single in singles
                for definition in _definitions(module, ast.copy_location(single, statement), set())
            ]
        case ast.Pass():
            return []
    raise ValueError(f"{module}, line {statement.lineno}: only a definition can be linked here")


def _literal(expression: ast.expr) -> object:
    try:
        return ast.literal_eval(expression)
    except ValueError:
        return None


def _is_exact(value: object) -> bool:
    """The board's floats have fewer digits, so it works those out itself."""
    if isinstance(value, tuple):
        return all(map(_is_exact, value))
    return isinstance(value, int | str | bytes)


def _expression(value: object) -> ast.expr:
    # Parsed, so that a negative number keeps its brackets where it needs them.
    return ast.parse(repr(value), mode="eval").body


def _spell_out_super(method: ast.FunctionDef, owner: str) -> None:
    """Outside its class, `super()` must be told which that is."""
    for node in ast.walk(method):
        if isinstance(node, ast.Call) and ast.unparse(node) == "super()":
            node.args = [ast.Name(owner, ast.Load()), ast.Name("self", ast.Load())]
