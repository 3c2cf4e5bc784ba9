"""Write the case's STL files, and its pictures in the manual.

For parts of other sizes, name them as in enclosure/sizes.py:

    python tools/generate/case.py --display 0.96 --out my-case width=25.2 height=26 clearance=0.4
"""

import argparse
import math
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import trimesh
from manifold3d import Manifold
from trimesh.exchange.stl import export_stl

from generate.enclosure import pictures
from generate.enclosure.sizes import DISPLAYS, Display, Sizes
from generate.enclosure.whole import assemble, clashes, prints

DOCS = Path(__file__).resolve().parents[2] / "docs"
NAMES = [field.name for kind in (Sizes, Display) for field in fields(kind)]


def stl(solid: Manifold) -> bytes:
    mesh = solid.to_mesh()
    shape = trimesh.Trimesh(np.asarray(mesh.vert_properties)[:, :3], mesh.tri_verts, process=False)
    return export_stl(shape)


def change(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    if name not in NAMES:
        raise ValueError(f"no size is called {name!r}; choose from {', '.join(NAMES)}")
    try:
        millimetres = float(value)
    except ValueError:
        millimetres = math.nan
    if not 0 < millimetres < 100:
        raise ValueError(f"{name} needs millimetres, above 0 and below 100: write {name}=1.5")
    return name, millimetres


def chosen(words: list[str], inches: str | None) -> tuple[Sizes, dict[str, Display]]:
    changes = dict(map(change, words))
    of_display = {f.name: changes.pop(f.name) for f in fields(Display) if f.name in changes}
    if of_display and not inches:
        raise ValueError(f"say which display has that {next(iter(of_display))}: add --display")
    displays = {inches: replace(DISPLAYS[inches], **of_display)} if inches else DISPLAYS
    return Sizes(**changes), displays


def checked_prints(sizes: Sizes, displays: dict[str, Display]) -> dict[str, Manifold]:
    for display in displays.values():
        if found := clashes(assemble(sizes, display)):
            pairs = "; ".join(" and ".join(pair) for pair in found)
            raise ValueError(f"with those sizes these collide: {pairs}. Check the measurements")
    pieces = prints(sizes, displays)
    for name, solid in pieces.items():
        if len(solid.decompose()) != 1:
            raise ValueError(f"with those sizes {name} is not one piece. Check the measurements")
    return pieces


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sizes", nargs="*", metavar="NAME=MM")
    parser.add_argument("--display", choices=DISPLAYS, help="in inches; both, unless given")
    parser.add_argument("--out", type=Path, metavar="DIR", help="instead of docs/case")
    arguments = parser.parse_intermixed_args(argv)
    folder = arguments.out or DOCS / "case"
    try:
        sizes, displays = chosen(arguments.sizes, arguments.display)
        if arguments.sizes and not arguments.out:
            raise ValueError("docs/case is for the standard sizes: add --out DIR")
        pieces = checked_prints(sizes, displays)
        folder.mkdir(parents=True, exist_ok=True)
        for name, solid in pieces.items():
            (folder / name).write_bytes(stl(solid))
    except (ValueError, OSError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    if not arguments.out:
        assembly = assemble(sizes, DISPLAYS["1.3"])
        pictures.draw_assembled(assembly, DOCS / "pictures" / "case.png")
        pictures.draw_exploded(assembly, DOCS / "pictures" / "case-exploded.png")


if __name__ == "__main__":
    main()
