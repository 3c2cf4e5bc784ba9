"""The case: its committed STL files can be printed, and the parts fit them and can be reached."""

import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import trimesh
from manifold3d import CrossSection, Manifold, Mesh, OpType

from generate.enclosure.shapes import box, prism
from generate.enclosure.sizes import DISPLAYS, Sizes
from generate.enclosure.whole import assemble, clashes, prints

ROOT = Path(__file__).parents[3]
FILES = sorted((ROOT / "docs" / "case").glob("*.stl"))
LAYER, LONGEST_BRIDGE = 0.2, 13
THINNEST_WALL = 1.15  # three overlapping lines from a 0.4 mm nozzle

RIDERS = (
    "glass",
    "pixels",
    "cells",
    "terminals",
    "BOOTSEL",
    "sensor",
)  # on the parts they belong to

each_file = pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
main = runpy.run_path(str(ROOT / "tools" / "generate" / "case.py"))["main"]


@pytest.fixture(scope="module", params=DISPLAYS)
def inches(request):
    return request.param


@pytest.fixture(scope="module")
def case(inches):
    return assemble(Sizes(), DISPLAYS[inches])


@cache
def read(path):
    mesh = trimesh.load_mesh(path)
    return Manifold(Mesh(mesh.vertices.astype("f4"), mesh.faces.astype("u4")))


def triangles(solid):
    mesh = solid.to_mesh()
    return trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False)


def meets(solid, case, but):
    others = (other for name, other in (case.printed | case.bought).items() if name not in but)
    return any(overlap(solid, other) for other in others)


def centre(solid):
    return np.reshape(solid.bounding_box(), (2, 3)).mean(0)


def size(solid):
    return np.diff(np.reshape(solid.bounding_box(), (2, 3)), axis=0)[0]


def overlap(one, other):
    return round((one ^ other).volume(), 2)


def unsupported_mm2(solid):
    """The most that a layer adds beyond 45°, other than on a straight bridge along x or y."""

    def swept(layer, x, y):
        steps = np.arange(0, LONGEST_BRIDGE, 0.5)
        return CrossSection.batch_boolean(
            [layer.translate((x * s, y * s)) for s in steps], OpType.Add
        )

    shape = triangles(solid)
    steep = (shape.face_normals[:, 2] < -0.71) & (shape.area_faces > 0.001)
    worst = 0
    for z in set(shape.triangles_center[steep, 2].round(2)) - {0}:
        below = solid.slice(z - LAYER / 2)
        hanging = solid.slice(z + LAYER / 2) - below.offset(LAYER * 1.05)
        below ^= hanging.offset(LONGEST_BRIDGE)
        for x, y in ((1, 0), (0, 1)):
            hanging -= swept(below, x, y) ^ swept(below, -x, -y)
        worst = max(worst, hanging.area())
    return worst


def thinnest(solid):
    """From the middle of each triangle, straight in to a surface that faces the other way."""
    shape = triangles(solid)
    found = [(np.inf, None)]
    for point, normal, area in zip(shape.triangles_center, shape.face_normals, shape.area_faces):
        hits = solid.ray_cast(point - 0.01 * normal, point - 3 * normal) if area > 0.01 else []
        if hits and np.dot(hits[0].normal, normal) < -0.8:
            found.append((np.linalg.norm(hits[0].position - point), point.round(1).tolist()))
    return min(found)


def test_the_files_are_current():
    pieces = prints(Sizes(), DISPLAYS)
    assert sorted(pieces) == sorted(path.name for path in FILES)
    for path in FILES:
        stored, made = (
            [shape.volume, shape.area, *shape.center_mass * 100]
            for shape in map(triangles, (read(path), pieces[path.name]))
        )
        assert stored == pytest.approx(made, abs=0.1), "run python tools/generate/case.py"


@each_file
def test_a_file_is_small_and_one_closed_solid_on_a_180_mm_bed(path):
    mesh = trimesh.load_mesh(path)
    assert mesh.is_volume and mesh.body_count == 1
    assert mesh.extents.max() <= 180 and mesh.bounds[0, 2] == pytest.approx(0, abs=1e-4)
    assert path.stat().st_size < 250_000


@each_file
def test_it_needs_no_supports(path):
    solid = read(path)
    assert solid.slice(0.1).area() > 50
    assert unsupported_mm2(solid) < 0.05


@each_file
def test_no_wall_is_too_thin(path):
    thickness, where = thinnest(read(path))
    assert thickness >= THINNEST_WALL, where


def test_those_checks_can_fail():
    leg, top = box(4, 4, (0, 0), 0, 5), box(20, 4, (8, 0), 5, 5.8)
    assert unsupported_mm2(leg + top) > 50
    assert unsupported_mm2(leg + top + leg.translate((16, 0, 0))) == 0
    assert thinnest(leg + top)[0] == pytest.approx(0.8, abs=0.01)


def test_no_part_or_wire_meets_the_case_or_another_part(case):
    assert all(solid.volume() > 0.5 for solid in (case.bought | case.room).values())
    assert clashes(case) == []


@pytest.mark.parametrize(
    "part", ["Pico", "amplifier", "holder", "display", "buttons", "sensor board", "key-ok", "stalk"]
)
def test_a_part_is_held_on_every_side(case, part):
    solid = (case.bought | case.printed)[part]
    for direction in np.vstack([np.eye(3), -np.eye(3)]):
        assert meets(solid.translate(1.6 * direction), case, but=[part, *RIDERS]), direction


def test_the_window_shows_every_pixel_from_25_degrees_off_its_axis(case, inches):
    pixels = case.bought["pixels"]
    assert size(pixels)[:2] == pytest.approx({"0.96": (21.74, 10.86), "1.3": (29.42, 14.7)}[inches])
    aside = 30 * np.tan(np.radians(25))
    for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        sight = (pixels + pixels.translate((x * aside, y * aside, 30))).hull()
        assert not meets(sight, case, but=["glass", "pixels"])


def test_a_gloved_thumb_presses_one_key_and_the_key_its_button(case):
    keys = {name: case.printed[name] for name in ("key-up", "key-down", "key-ok", "key-back")}
    surface = case.printed["face"].bounding_box()[5]
    for name, key in keys.items():
        *_, top = key.bounding_box()
        assert top - surface >= 2.5 and min(size(key.trim_by_plane((0, 0, 1), surface))[:2]) >= 12
        thumb = Manifold.cylinder(30, 11).translate((*centre(key)[:2], top - 1))
        assert [other for other in keys if overlap(thumb, keys[other])] == [name]
        pressed = key.translate((0, 0, -0.5))
        assert overlap(pressed, case.bought["buttons"]) > 0
        assert not meets(pressed, case, but=[name, "buttons"])


@pytest.mark.parametrize("part", ["BOOTSEL", "terminals", "cells"])
def test_with_the_lid_off_nothing_covers(case, part):
    solid = case.bought[part]
    way_out = prism(solid.project(), -60, solid.bounding_box()[2])
    assert overlap(way_out, case.printed["lid"]) > 0
    assert not meets(way_out, case, but=["lid"])


def test_the_usb_plug_reaches_its_socket_from_outside(case):
    plug = case.room["USB plug"]
    assert plug.min_gap(case.bought["Pico"], 1) < 0.01
    assert plug.bounding_box()[1] < case.printed["body"].bounding_box()[1] - 10


def test_one_hand_goes_round_it_and_a_cord_through_it(case):
    shell = case.printed["face"] + case.printed["body"] + case.printed["lid"]
    width, _, thickness = size(shell)
    assert width <= 55 and thickness <= 38
    lug = (shell ^ box(100, 20, (0, -10), -50, 50)).project()
    (hole,) = (lug.hull() - lug).offset(-2).decompose()
    assert hole.area() > 0


def test_the_sensor_is_far_from_warmth_in_a_light_and_open_cage(case):
    sensor = case.bought["sensor"]
    assert sensor.min_gap(case.printed["body"], 300) > 60
    assert sensor.min_gap(case.bought["Pico"], 300) > 150
    cage = case.printed["stalk"] + case.printed["guard"]
    near = cage ^ Manifold.sphere(20).translate(centre(sensor))
    assert near.volume() * 1.27e-3 < 2.5  # grams of PETG
    directions = np.random.default_rng(1).normal(size=(300, 3))
    directions[:, 2] = abs(directions[:, 2])
    start = centre(sensor)
    shaded = [bool(cage.ray_cast(start, start + 50 * d / np.linalg.norm(d))) for d in directions]
    assert np.mean(shaded) < 0.5
    finger = Manifold.sphere(4).translate(start + (0, 0, 7))
    assert overlap(finger, cage) > 0


def test_other_sizes_give_other_files(tmp_path):
    main(
        [
            "--display",
            "0.96",
            "--out",
            str(tmp_path),
            "width=25.2",
            "height=26",
            "button_height=7.3",
        ]
    )
    assert not list(tmp_path.glob("*1.3*"))
    face, standard = (read(folder / "face-0.96.stl") for folder in (tmp_path, FILES[0].parent))
    assert size(face)[2] > size(standard)[2] + 2


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["girth=3"], "no size is called 'girth'"),
        (["clearance=wide"], "needs millimetres"),
        (["clearance=-1"], "needs millimetres"),
        (["width=30"], "add --display"),
        (["holder_length=75"], "Pico and holder"),
    ],
)
def test_sizes_that_cannot_be_are_refused(tmp_path, capsys, words, said):
    with pytest.raises(SystemExit, match="2"):
        main([*words, "--out", str(tmp_path)])
    assert said in capsys.readouterr().err and not list(tmp_path.iterdir())
