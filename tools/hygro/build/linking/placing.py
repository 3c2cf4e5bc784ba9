"""Which part holds each definition.

The core has what the entries reach without loading anything. Each module that is not resident is
a part, and so is each function marked `# compile: on demand`, which is loaded for every call. A
function or a constant that its own module can do without is copied into the parts that need it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hygro.build.linking.definition import Definition
from hygro.build.linking.scopes import LOAD
from hygro.build.linking.usage import Usage

FETCH = "instrument.modules:fetch"
DEFERRED = "instrument.modules:deferred"


@dataclass(eq=False)
class Part:
    module: str | None = None  # one that is not resident
    function: Definition | None = None  # one that is loaded on demand
    held: set[Definition] = field(default_factory=set)
    imported: set[Definition] = field(default_factory=set)  # from the core


class Placing:
    def __init__(self, usage: Usage, entries: Iterable[str]) -> None:
        self.usage = usage
        self._program = program = usage.program
        used = usage.in_order(usage.used)
        outer = [item for item in used if not item.owner]
        unique = [d for d in outer if program.is_resident(d.module) and not d.can_be_copied]
        self.core = Part()
        self._gather(self.core, unique + [program.definitions[symbol] for symbol in entries])
        modules = {item.module for item in outer if not program.is_resident(item.module)}
        self.parts = [Part(module) for module in sorted(modules | usage.loaded)]
        for part in self.parts:
            own = [item for item in outer if item.module == part.module]
            self._gather(part, [d for d in own if usage.is_offered(d) or not d.can_be_copied])
        self._in_modules = {d for part in self.parts for d in part.held if d.module == part.module}
        for function in used:
            if function.on_demand:
                self.parts.append(part := Part(function=function))
                self._gather(part, self._needs(function))

    def is_member(self, definition: Definition) -> bool:
        """Whether it stays in its class, as a method does unless it leaves the core."""
        detachable = self.usage.is_detachable(definition)
        return bool(definition.owner) and (definition in self.core.held or not detachable)

    def is_called_directly(self, definition: Definition) -> bool:
        """An on-demand function needs no stand-in if the linker sees each of its callers."""
        if definition.owner:
            return definition.on_demand and self.usage.is_detachable(definition)
        is_resident = self._program.is_resident(definition.module)
        is_offered = not is_resident and self.usage.is_offered(definition)
        return (
            definition.on_demand and not is_offered and definition.symbol not in self.usage.passed
        )

    def is_elsewhere(self, definition: Definition, part: Part) -> bool:
        """Whether it is in another module's part, which is loaded only when the code gets there."""
        if definition.module == part.module or self._program.is_resident(definition.module):
            return False
        is_own = part.function is not None and part.function.module == definition.module
        return not is_own or definition in self._in_modules

    def _gather(self, part: Part, waiting: list[Definition]) -> None:
        while waiting:
            definition = waiting.pop()
            if definition in part.held:
                continue
            if self.is_called_directly(definition):
                waiting.append(self._program.definitions[FETCH])
            elif part is not self.core and definition in self.core.held:
                if not definition.owner:  # a method is reached through its object
                    part.imported.add(definition)
            elif self.is_elsewhere(definition, part):
                waiting.append(self._program.definitions[LOAD])
            else:
                part.held.add(definition)
                stand_in = [self._program.definitions[DEFERRED]]
                waiting += stand_in if definition.on_demand else self._needs(definition)

    def _needs(self, definition: Definition) -> list[Definition]:
        uses, detachable = self._program.uses(definition), self.usage.detachable
        needs = [self._program.definitions[symbol] for symbol in uses.symbols]
        needs += [detachable[name] for name in uses.calls if name in detachable]
        return needs + [
            member
            for member in definition.members
            if member in self.usage.used and not self.usage.is_detachable(member)
        ]
