"""Imports run one way, even those inside functions and those only for types."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Each may import from the rows below its own.
LAYERS = (
    ("runner",),
    ("app", "memory"),
    ("ui", "link"),
    ("log",),
    ("measure",),
    ("sensing",),
    ("storage",),
    ("ticks", "archive", "__init__"),
)
HEIGHT = {name: -row for row, names in enumerate(LAYERS) for name in names}
TREES = {
    ".".join(path.relative_to(ROOT / folder).with_suffix("").parts): ast.parse(path.read_bytes())
    for folder, pattern in (("firmware", "instrument/**/*.py"), ("lib", "*/*.py"))
    for path in (ROOT / folder).glob(pattern)
}
FIRMWARE = [name for name in TREES if name.startswith("instrument.")]


def imports(node, with_types=True):
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING" and not with_types:
        return
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            member = f"{node.module}.{alias.name}"
            yield member if member in TREES else node.module
    for child in ast.iter_child_nodes(node):
        yield from imports(child, with_types)


def layer(module):
    return (module + ".__init__").split(".")[1]


@pytest.mark.parametrize("module", FIRMWARE)
def test_a_layer_imports_only_from_below(module):
    own = layer(module)
    used = {layer(name) for name in imports(TREES[module]) if name.startswith("instrument")}
    assert {name for name in used - {own} if HEIGHT[name] >= HEIGHT[own]} == set()
    assert own in HEIGHT


def test_no_imports_go_in_a_circle():
    graph = {name: set(imports(TREES[name], with_types=False)) for name in FIRMWARE}
    assert len(list(TopologicalSorter(graph).static_order())) >= len(FIRMWARE)


def test_only_boards_reach_the_hardware_and_the_libraries_stand_alone():
    for module, tree in TREES.items():
        packages = {name.split(".")[0] for name in imports(tree, with_types=False)}
        assert not packages & {"machine", "network", "bluetooth", "hygro", "typing"}, module
        assert module in FIRMWARE or not packages & {"instrument", "boards"}, module


def test_only_memory_lets_code_go():
    knowing = [name for name in FIRMWARE if "sys.modules" in ast.unparse(TREES[name])]
    # The archive takes each function that it fetches off that list at once, and keeps it itself.
    assert sorted(knowing) == ["instrument.archive", "instrument.memory"]
