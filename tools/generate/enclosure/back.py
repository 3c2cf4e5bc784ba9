"""The body, which carries the Pico, the cells and the amplifier, and the lid over them."""

from manifold3d import Manifold

from .layout import (
    BOARD,
    EDGE_BEVEL,
    FACE_SCREWS,
    INSIDE,
    LENGTH,
    OUTLINE,
    POST,
    SCREW_HOLE,
    STALK_SCREWS,
    WALL,
    Assembly,
    screws,
)
from .shapes import bevelled, box, circle, corners, either_side, grown, prism, rods, union
from .sizes import Sizes

SHELF = WALL + 5  # the boards lie on posts this high

PICO = PICO_X, PICO_Y = -6.5, 28.0
PICO_HOLES = corners(11.4, 47, PICO)
SWITCH_X = 9.5
LANYARD = (21.0, -5.0)
HOLDER_Y = 87.5
TERMINAL_EDGE_Y = 142.0  # as far from the Pico's warmth as the case allows
PROBE_Z = SHELF + BOARD + 2.5  # of the terminals' mouths
GRIP_Y = 148.5
GRIP_SCREWS = either_side(11, GRIP_Y)
GRIP_THICKNESS = 3.0
LID_SCREWS = [(18.4, 30.0), (-18.4, 134.0)]
WIRE_HATCH = (12.0, 46.0)  # through which the face's wires come


def rim_height(sizes: Sizes) -> float:
    return WALL + max(sizes.holder_height + 0.5, sizes.switch_height + 4)


def amplifier_holes(sizes: Sizes) -> list[tuple[float, float]]:
    y = TERMINAL_EDGE_Y - sizes.amplifier_holes_from_edge
    return either_side(sizes.amplifier_holes_apart, y)


def through_end(width: float, height: float, x: float, z: float, y: float = 0) -> Manifold:
    return box(width, 2 * WALL + 0.2, (x, y), z - height / 2, z + height / 2)


def usb_z(sizes: Sizes) -> float:
    return SHELF + sizes.pico_thickness + 1.3


def switch_z(sizes: Sizes) -> float:
    return WALL + 1.5 + sizes.switch_height / 2


def holder_tags(sizes: Sizes, margin: float, bottom: float, top: float) -> Manifold:
    """Across the holder's upper end, where some have pins underneath."""
    at = (0, HOLDER_Y + sizes.holder_length / 2 - 4)
    return box(sizes.holder_width - 10 + 2 * margin, 5 + 2 * margin, at, bottom, top)


def holder_corners(sizes: Sizes) -> Manifold:
    width, length = (
        side + 2 * sizes.clearance for side in (sizes.holder_width, sizes.holder_length)
    )
    blocks = union(box(7, 7, at, 0, WALL + 9) for at in corners(width - 3.8, length - 3.8))
    return (blocks - box(width, length, (0, 0), WALL, 20)).translate((0, HOLDER_Y, 0))


def nut_posts(sizes: Sizes) -> Manifold:
    """The lid comes off often, so its screws run in steel nuts, slid in from the side."""
    rim = rim_height(sizes)
    width, height = 5.5 + sizes.clearance, 2.4 + sizes.clearance
    posts = union(box(9, 9.6, at, 0, rim) for at in LID_SCREWS)
    slots = union(
        box(width, 10, (x, y + 1.7), rim - 2.5 - height, rim - 2.5) for x, y in LID_SCREWS
    )
    return posts - slots - rods(3.4, LID_SCREWS, rim - 9, rim)


def body(sizes: Sizes) -> Manifold:
    rim, play = rim_height(sizes), 2 * sizes.clearance
    board_holes = PICO_HOLES + amplifier_holes(sizes)
    lug = (circle(11, LANYARD) + circle(11, (LANYARD[0], 6))).hull()
    shell = prism(OUTLINE, 0, rim) + prism(lug, 0, 5) - prism(INSIDE, WALL, rim)
    added = [
        rods(POST, board_holes, 0, SHELF),
        box(14, 2, (0, TERMINAL_EDGE_Y - 14), 0, SHELF),  # the amplifier's other end rests here
        box(17, POST, (0, GRIP_Y), 0, PROBE_Z - sizes.probe_wire_diameter / 2),
        holder_corners(sizes),
        nut_posts(sizes),
    ]
    probe_hole = sizes.probe_wire_diameter + 2
    removed = [
        rods(sizes.pilot_diameter, board_holes + GRIP_SCREWS, 0, rim),
        rods(SCREW_HOLE, FACE_SCREWS + STALK_SCREWS, 0, WALL),
        rods(5, [LANYARD], 0, 5),
        box(10, 10, WIRE_HATCH, 0, WALL),
        holder_tags(sizes, 0.5, 0, WALL),
        through_end(
            sizes.usb_plug_width + play, sizes.usb_plug_height + play, PICO_X, usb_z(sizes)
        ),
        # Its clips need a closer fit than a part that slides.
        through_end(
            sizes.switch_width + play / 2, sizes.switch_height + play / 2, SWITCH_X, switch_z(sizes)
        ),
        through_end(probe_hole, probe_hole, 0, PROBE_Z, LENGTH),
    ]
    return shell + union(added) - union(removed)


def lid(sizes: Sizes) -> Manifold:
    rim = rim_height(sizes)
    edge = grown(INSIDE, -sizes.clearance)
    lip = prism(edge - grown(edge, -1.4), rim - 2, rim)
    plate = bevelled(OUTLINE, rim, rim + WALL + 0.4, EDGE_BEVEL)
    return plate + lip - rods(3.4, LID_SCREWS, rim, rim + 2 * WALL)


def probe_grip(sizes: Sizes) -> Assembly:
    """A bar screwed down on the probe's wire, so that a pull does not reach the terminals."""
    radius = sizes.probe_wire_diameter / 2
    bottom, top = PROBE_Z + radius, PROBE_Z + radius + GRIP_THICKNESS
    bar = box(17, POST, (0, GRIP_Y), bottom, top) - rods(SCREW_HOLE, GRIP_SCREWS, bottom, top)
    wire = box(2 * radius, 40, (0, TERMINAL_EDGE_Y + 20), PROBE_Z - radius, bottom)
    return Assembly(
        {"probe-grip": bar}, {"grip screws": screws(GRIP_SCREWS, top)}, {"probe wire": wire}
    )


def pico(sizes: Sizes) -> Assembly:
    top, z = SHELF + sizes.pico_thickness, usb_z(sizes)
    end = PICO_Y - 51 / 2
    board = box(21, 51, PICO, SHELF, top) - rods(2.1, PICO_HOLES, SHELF, top)
    socket = box(7.5, 5.6, (PICO_X, end + 1.5), top, top + 2.6)
    chips = box(12, 12, (PICO_X, PICO_Y + 5), top, top + 2)  # as high as a Pico W's radio
    pads = union(box(3, 41, (PICO_X + x, PICO_Y), SHELF - 2, top + 7) for x in (-8.9, 8.9))
    half = sizes.usb_plug_height / 2
    return Assembly(
        bought={
            "Pico": board + socket + chips,
            "BOOTSEL": box(3.35, 4.5, (PICO_X + 3, end + 12.75), top, top + 2.75),
            "Pico screws": screws(PICO_HOLES, top),
        },
        room={
            "Pico wires": pads - board,
            "USB plug": box(sizes.usb_plug_width, 30, (PICO_X, end - 16.3), z - half, z + half),
        },
    )


def power(sizes: Sizes) -> Assembly:
    at, top = (0, HOLDER_Y), WALL + sizes.holder_height
    cell = Manifold.cylinder(50.5, 7.25, center=True, quality=32).rotate((90, 0, 0))
    cells = union(cell.translate((x, HOLDER_Y, top - 7.25)) for x in (-7.5, 7.5))
    holder = box(sizes.holder_width, sizes.holder_length, at, WALL, top - 1)
    holder -= box(29.6, 51, at, top - 14.5, top)
    z, half = switch_z(sizes), sizes.switch_height / 2
    depth = sizes.switch_depth
    switch = box(sizes.switch_width, depth, (SWITCH_X, depth / 2), z - half, z + half)
    switch += box(sizes.switch_width + 2, 2, (SWITCH_X, -1), z - half - 1, z + half + 1)
    switch += box(sizes.switch_width - 2, 3, (SWITCH_X, -3.5), z, z + half - 1.5)
    return Assembly(
        bought={"holder": holder, "cells": cells, "switch": switch},
        room={
            "holder tags": holder_tags(sizes, 0, WALL - 5, WALL),
            "switch wires and diode": box(6, 20, (SWITCH_X - 1, depth + 10), WALL, z + half),
        },
    )


def amplifier(sizes: Sizes) -> Assembly:
    top, holes = SHELF + BOARD, amplifier_holes(sizes)
    width, length = sizes.amplifier_width, sizes.amplifier_length
    board = box(width, length, (0, TERMINAL_EDGE_Y - length / 2), SHELF, top)
    terminals_at = (0, TERMINAL_EDGE_Y - 3.75)
    pads = box(width, 3, (0, TERMINAL_EDGE_Y - length + 2.5), SHELF - 2, top + 7)
    return Assembly(
        bought={
            "amplifier": board - rods(2.5, holes, SHELF, top),
            "terminals": box(10, 7.5, terminals_at, top, top + sizes.terminal_height),
            "amplifier screws": screws(holes, top),
        },
        room={
            "amplifier wires": pads - board,
            "terminal pins": box(10, 3, terminals_at, SHELF - 2.5, SHELF),
        },
    )


def back(sizes: Sizes) -> Assembly:
    rim = rim_height(sizes)
    outside = rim + WALL + 0.4
    nuts = union(box(5.5, 6.35, at, rim - 4.9, rim - 2.5) for at in LID_SCREWS)
    bolts = rods(5.6, LID_SCREWS, outside, outside + 2.4) + rods(
        3, LID_SCREWS, outside - 10, outside
    )
    shell = Assembly(
        {"body": body(sizes), "lid": lid(sizes)},
        {
            "lid screws": bolts + nuts,
            "face screws": screws(FACE_SCREWS, WALL),
            "stalk screws": screws(STALK_SCREWS, WALL),
        },
        {
            "wires past the cells": box(4, 76, (22.5, HOLDER_Y - 2), WALL + 2, WALL + 12),
            "wires through the hatch": box(8, 8, WIRE_HATCH, -3, WALL + 8),
        },
    )
    return (shell | pico(sizes) | power(sizes) | amplifier(sizes) | probe_grip(sizes)).turned_over()
