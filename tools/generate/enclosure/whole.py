"""The halves put together, and the pieces laid out for a printer."""

from itertools import combinations, product

from manifold3d import Manifold

from .back import back
from .front import Front
from .layout import Assembly
from .shapes import turned_over
from .sizes import Display, Sizes
from .stalk import sensor_end

PRINTED_FRONT_DOWN = ("face", "fit-test", "display-clamp", "guard", "body")
MADE_FOR_A_DISPLAY = ("face", "fit-test", "display-clamp")
TOUCHING_MM3 = 0.01


def assemble(sizes: Sizes, display: Display) -> Assembly:
    return Front(sizes, display).assembly() | back(sizes) | sensor_end(sizes)


def clashes(assembly: Assembly) -> list[tuple[str, str]]:
    """The pairs that want the same space. Wires may share theirs with each other."""
    solids = (assembly.printed | assembly.bought).items()
    pairs = [*combinations(solids, 2), *product(solids, assembly.room.items())]
    return [(a, b) for (a, one), (b, other) in pairs if (one ^ other).volume() > TOUCHING_MM3]


def on_the_bed(name: str, solid: Manifold) -> Manifold:
    if name in PRINTED_FRONT_DOWN:
        solid = turned_over(solid)
    left, near, bottom, right, far, _ = solid.bounding_box()
    return solid.translate((-(left + right) / 2, -(near + far) / 2, -bottom)).simplify(0.001)


def prints(sizes: Sizes, displays: dict[str, Display]) -> dict[str, Manifold]:
    """Each piece by its file's name, lying as it is printed."""
    pieces = {}
    for inches, display in displays.items():
        printed = assemble(sizes, display).printed | {"fit-test": Front(sizes, display).fit_test()}
        for name, solid in printed.items():
            suffix = f"-{inches}" if name in MADE_FOR_A_DISPLAY else ""
            pieces[f"{name}{suffix}.stl"] = on_the_bed(name, solid)
    return pieces
