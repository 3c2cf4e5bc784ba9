"""Which definitions a program can reach. An attribute is known by its name alone."""

import ast
from collections import Counter
from collections.abc import Iterable
from fnmatch import filter as matching

from hygro.build.linking.built_in import BUILT_IN_ATTRIBUTES
from hygro.build.linking.definition import Definition
from hygro.build.linking.program import Program


class Usage:
    def __init__(self, program: Program, entries: list[str], public: Iterable[str]) -> None:
        """Code outside the program uses the symbols in `entries` and the `public` attributes."""
        self.program = program
        self.used: set[Definition] = set()
        self.loaded: set[str] = set()  # modules that are given to `load`
        self.keywords: set[str] = set()
        self.passed = set(entries)  # symbols whose callers are not all in sight
        self._named = {*BUILT_IN_ATTRIBUTES, *public}  # may be reached other than by `.name`
        self._called: set[str] = set()
        self._not_called: set[str] = set()
        self._offered: set[Definition] = set()
        waiting = [program.definitions[symbol] for symbol in entries]
        while waiting:
            while waiting:
                waiting += self._take(waiting.pop())
            self._offered |= self._exposed()
            waiting = self.in_order(self._offered - self.used)
        self.detachable = self._find_detachable()

    def must_keep_name(self, attribute: str) -> bool:
        return attribute in self._named or attribute.startswith("__")

    def is_offered(self, definition: Definition) -> bool:
        """Whether code in another module may ask a module that is not resident for this."""
        return definition in self._offered

    def is_detachable(self, definition: Definition) -> bool:
        return self.detachable.get(definition.name) is definition

    def in_order(self, definitions: Iterable[Definition]) -> list[Definition]:
        """As in the source, so that each comes after those that it needs to be made."""
        wanted = set(definitions)
        return [
            item
            for outer in self.program.definitions.values()
            for item in (outer, *outer.members)
            if item in wanted
        ]

    def _take(self, definition: Definition) -> list[Definition]:
        if definition in self.used:
            return []
        self.used.add(definition)
        program, uses = self.program, self.program.uses(definition)
        self._named |= uses.strings | uses.foreign
        self._called.update(uses.calls)
        self._not_called.update(uses.values)
        self.keywords |= uses.keywords
        self.passed |= uses.passed
        for pattern in uses.loads:
            modules = [m for m in matching(program.sources, pattern) if not program.is_resident(m)]
            if not modules:
                raise ValueError(f"{definition.symbol} loads {pattern}: missing, or resident")
            self.loaded.update(modules)
        needed = [program.definitions[symbol] for symbol in uses.symbols]
        self._offered.update(item for item in needed if item.module != definition.module)
        return needed

    def _exposed(self) -> set[Definition]:
        """The members of used classes and of loaded modules whose names are mentioned."""
        for module in sorted(self.loaded):
            self.program.read(module)
        candidates = [member for owner in self.used for member in owner.members]
        candidates += [d for d in self.program.definitions.values() if d.module in self.loaded]
        attributes = self._called | self._not_called
        return {d for d in candidates if d.name in attributes or self.must_keep_name(d.name)}

    def _find_detachable(self) -> dict[str, Definition]:
        """Methods that work as functions too: every `.name` is a call, and can mean no other."""
        holders = Counter(d.name for d in self.used if d.owner or d.module in self.loaded)
        return {
            method.name: method
            for method in self.used
            if method.owner
            and isinstance(method.node, ast.FunctionDef)
            and method.can_be_copied
            and self.program.is_resident(method.module)
            and holders[method.name] == 1
            and method.name not in self._not_called
            and not self.must_keep_name(method.name)
            and "super()" not in ast.unparse(method.node)
        }
