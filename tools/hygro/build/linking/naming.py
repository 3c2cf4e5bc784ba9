"""New names that cost no RAM. Two share one unless they can meet in one module or one object."""

import ast
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from hygro.build.linking.built_in import SPARE_NAMES
from hygro.build.linking.definition import Definition
from hygro.build.linking.placing import DEFERRED, Part, Placing


def global_key(definition: Definition, part: Part) -> str:
    """A loaded module's own globals are its attributes too, so they go by the same key."""
    return definition.name if definition.module == part.module else definition.symbol


def choose_names(placing: Placing) -> dict[str, str]:
    """By key: an attribute's name, or what `global_key` gives. Any other name stays as it is."""
    usage = placing.usage
    frequency: Counter[str] = Counter()
    for definition in usage.used:
        uses = usage.program.uses(definition)
        frequency.update(uses.symbols + uses.calls + uses.values)
    groups_of = defaultdict(list)
    for group in _groups(placing):
        for key in group:
            groups_of[key].append(group)
    numbers: dict[str, int] = {}
    # The commonest get the first few, which cost the least to refer to.
    for key in sorted(groups_of, key=lambda key: (-frequency[key], key)):
        if not usage.must_keep_name(key):
            taken = {numbers.get(other) for group in groups_of[key] for other in group}
            numbers[key] = next(number for number in itertools.count() if number not in taken)
    words = set(re.findall(r"\w+", " ".join(ast.unparse(item.node) for item in usage.used)))
    spare = [name for name in SPARE_NAMES if name not in words]
    return {key: spare[n] if n < len(spare) else f"_{n}" for key, n in numbers.items()}


def _groups(placing: Placing) -> Iterator[set[str]]:
    usage = placing.usage
    # Set from outside its class, an attribute could be on any object.
    anywhere = set().union(*(usage.program.uses(item).other_stores for item in usage.used))
    for part in (placing.core, *placing.parts):
        outer = [item for item in part.held if not placing.is_member(item)]
        yield {global_key(item, part) for item in (*outer, *part.imported)}
        for owner in outer:
            if isinstance(owner.node, ast.ClassDef):
                yield _attributes(placing, owner) | anywhere | _seen_in_body(placing, owner, part)


def _attributes(placing: Placing, owner: Definition) -> set[str]:
    program = placing.usage.program
    names = set()
    for member in placing.usage.used.intersection(owner.members):
        names |= {member.name} | program.uses(member).own_stores
    for base in program.uses(owner).symbols:
        names |= _attributes(placing, program.definitions[base])
    return names


def _seen_in_body(placing: Placing, owner: Definition, part: Part) -> set[str]:
    """The globals that are read while the class is made, when a member would hide them."""
    program = placing.usage.program
    symbols = {DEFERRED}
    for member in placing.usage.used.intersection(owner.members):
        node = member.node
        read = [node.args, *node.decorator_list] if isinstance(node, ast.FunctionDef) else [node]
        found = (inner for outer in read for inner in ast.walk(outer))
        symbols |= {name.id for name in found if isinstance(name, ast.Name) and ":" in name.id}
    return {global_key(program.definitions[symbol], part) for symbol in symbols}
