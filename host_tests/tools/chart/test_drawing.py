"""The chart as matplotlib lays it out: lines where CoolProp has them, and labels apart."""

import cmath
import random
import re
from itertools import combinations

import pytest
from CoolProp.HumidAirProp import HAPropsSI
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from humidair import air
from hygro.chart.contents import PAPERS, Chart, Mark, Readings
from hygro.chart.curves import Curves
from hygro.chart.drawing import draw
from hygro.chart.embed import points_svg
from hygro.chart.geometry import length, walk
from hygro.chart.plane import LAYOUTS, Extent, Plane
from hygro.chart.protractor import rays

UNITS = {"si": ("°C", "kJ/kg", "m³/kg", "kg/m³"), "ip": ("°F", "Btu/lb", "ft³/lb", "lb/ft³")}


def outlines(sheet):
    """Each text and its outline in pixels, as the renderer measures it."""
    renderer = FigureCanvasAgg(sheet.figure).get_renderer()
    found = []
    for text in sheet.figure.axes[0].texts:
        angle, anchor = text.get_rotation(), text.get_transform().transform(text.get_position())
        text.set_rotation(0)
        corners = text.get_window_extent(renderer).corners()[[0, 1, 3, 2, 0]]
        turn = Affine2D().rotate_deg_around(*anchor, angle)
        found.append((text.get_text(), Path(turn.transform(corners), closed=True)))
    return found


def assert_legible(chart):
    sheet = draw(chart)
    texts = outlines(sheet)
    boxed = [(words, outline, outline.get_extents()) for words, outline in texts]
    for (one, outline, box), (other, other_outline, other_box) in combinations(boxed, 2):
        assert not (box.overlaps(other_box) and outline.intersects_path(other_outline)), (
            one,
            other,
        )
    for words, outline in texts:
        assert all(sheet.figure.bbox.contains(*corner) for corner in outline.vertices), words
    labels = [words for words, _ in texts]
    for title in ("Dry-bulb temperature", "Mixing ratio", "Vapour pressure", "Pressure"):
        assert any(label.startswith(title) for label in labels), title
    return labels


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("system", "pressure_pa"), [("si", 30e3), ("ip", 101325), ("si", 2.2e6)])
def test_every_family_is_labelled_and_no_labels_touch(layout, system, pressure_pa):
    labels = assert_legible(Chart(pressure_pa, layout, system))
    assert {f"{rh} %" for rh in range(10, 101, 10)} <= set(labels)
    degrees, energy, volume, density = UNITS[system]
    for unit in (degrees, density if layout == "mollier" else volume):
        assert sum(label.endswith(" " + unit) for label in labels) >= 5, unit
    assert {f"Enthalpy, {energy} of dry air", "Sensible heat ratio"} <= set(labels)
    assert not any(re.search(r"-\d", label) for label in labels)


def random_chart(chance):
    pressure_pa = round(30e3 * (2.2e6 / 30e3) ** chance.random())
    chart = Chart(pressure_pa, chance.choice(LAYOUTS), chance.choice(("si", "ip")))
    chart.size = chance.choice(list(PAPERS.values()))
    t_c, spread_k = chance.uniform(-50, 45), chance.choice((0.1, 10))
    if chance.random() < 0.5:
        chart.lowest_c = chance.uniform(-60, 195)
        chart.highest_c = chance.uniform(chart.lowest_c + 5, 200)
        chart.highest_g_kg = chance.choice((None, 10 ** chance.uniform(-3, 3)))
        return chart
    for number in range(chance.randrange(1, 15)):
        state = {"t_c": t_c + chance.uniform(-1, 1) * spread_k, "rh_pct": chance.uniform(0, 100)}
        chart.marks.append(Mark(f"State {number}", air(pressure_pa, **state)))
        if spread_k < 1:
            chart.readings.add(**state)
    return chart


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.soak) for seed in range(6, 120))]
)
def test_any_range_and_any_crowd_of_states_is_legible(seed):
    assert_legible(random_chart(random.Random(seed)))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("key", "value", "output", "expected", "tolerance"),
    [
        ("rh_pct", 40, "R", 0.4, 0.001),
        ("wet_bulb_c", 18, "B", 291.15, 0.03),
        ("enthalpy_kj_kg", 60, "H", 60e3, 400),  # CoolProp's zero moves with the pressure
        ("density_kg_m3", 1.0, "Vha", 1.0, 0.0015),
        ("specific_volume_m3_kg", 1.04, "V", 1.04, 0.0002),
    ],
)
def test_lines_lie_where_coolprop_has_them(layout, key, value, output, expected, tolerance):
    plane = Plane.within(layout, Extent(5, 50, 30), 0, 600 + 400j)
    curves = Curves(plane, 85000)
    path = curves.rh_line(value) if key == "rh_pct" else curves.falling_line(key, value)
    assert length(path) > 100
    for share in (0.03, 0.31, 0.64, 0.97):
        t_c, x_g_kg = plane.air_at(walk(path, share * length(path))[0])
        found = HAPropsSI(output, "T", t_c + 273.15, "W", x_g_kg / 1e3, "P", 85000)
        assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("pressure_pa", [101325, 8e5])
def test_a_process_along_a_ray_of_the_protractor_has_that_ratio_by_coolprop(layout, pressure_pa):
    plane = Plane.within(layout, Extent(-10, 50, 30e5 / pressure_pa), 0, 600 + 400j)
    curves = Curves(plane, pressure_pa)
    t_c, x_g_kg = curves.middle()

    def enthalpy(t_c, x_g_kg):
        return HAPropsSI("H", "T", t_c + 273.15, "W", x_g_kg / 1e3, "P", pressure_pa)

    for ratio in (0, 0.3, 0.75, 1, 2, -1):
        end_c, end_g_kg = plane.air_at(plane.point(t_c, x_g_kg) + 10 * rays(curves)(ratio))
        sensible = enthalpy(end_c, x_g_kg) - enthalpy(t_c, x_g_kg)
        total = enthalpy(end_c, end_g_kg) - enthalpy(t_c, x_g_kg)
        assert sensible / total == pytest.approx(ratio, rel=0.02, abs=0.005)
        assert end_g_kg <= x_g_kg + 1e-9


def test_the_page_can_be_read_with_a_ruler():
    """From the ink alone, in inch-pound units: the enthalpy scale, and the protractor."""
    sheet = draw(Chart(system="ip", lines=("saturation", "enthalpy", "protractor")))
    (axes,) = sheet.figure.axes
    texts = [(text.get_text(), complex(*text.get_position()), text) for text in axes.texts]
    strokes = [[complex(*p) for p in s] for lines in axes.collections for s in lines.get_segments()]
    ticks = [stroke for stroke in strokes if len(stroke) == 2]

    def at(words, size):
        return [p for said, p, text in texts if said == words and text.get_fontsize() == size]

    left, right = (min(at(words, 7.5), key=lambda p: p.imag).real for words in ("20", "120"))
    low, high = (max(at(words, 7.5), key=lambda p: p.real).imag for words in ("0", "200"))

    def btu_lb(point):
        """ASHRAE Fundamentals, chapter 1, in its inch-pound edition."""
        t_f = 20 + 100 * (point.real - left) / (right - left)
        ratio = 200 / 7000 * (point.imag - low) / (high - low)
        return 0.240 * t_f + ratio * (1061 + 0.444 * t_f)

    for value in (15, 25, 35, 45):
        (number,) = at(str(value), 7.5)
        tick = min((t for t in ticks if abs(t[1] - t[0]) > 10), key=lambda t: abs(t[1] - number))
        assert [btu_lb(end) for end in tick] == pytest.approx([value, value], abs=0.1)

    centre = sum(at("1.0", 6.5)) / 2
    for ratio in (0.2, 0.5, 0.8):
        (number,) = at(str(ratio), 6.5)
        step, room = cmath.rect(20, cmath.phase(number - centre)), complex(400, 200)
        sensible, total = (btu_lb(room + change) - btu_lb(room) for change in (step.real, step))
        assert sensible / total == pytest.approx(ratio, abs=0.01)


def test_a_minus_sign_never_lies_along_a_dashed_line():
    chart = Chart(lowest_c=-30, highest_c=10, marks=[Mark("Thaw", air(t_c=-0.01, rh_pct=50))])
    texts = draw(chart).figure.axes[0].texts
    negative = [text for text in texts if text.get_text().startswith("−")]
    assert sum(text.get_text().endswith("°C") for text in negative) >= 5
    assert {text.get_rotation() for text in negative} == {0}
    assert "Thaw: 0.0 °C, 50 %" in [text.get_text() for text in texts]


def test_each_place_has_its_own_dots_and_any_number_fit_the_key():
    chart = Chart(lines=("saturation",))
    for number in range(40):
        chart.places[f"Room {number}"] = Readings(f"Room {number}")
        chart.places[f"Room {number}"].add(10 + number / 2, 50)
    assert {"Room 0 (1)", "Room 26 (1)", "13 other places (13)"} <= set(assert_legible(chart))
    dots = draw(chart).figure.axes[0].lines
    assert len({(line.get_color(), line.get_marker()) for line in dots}) == 28


def test_the_axes_take_in_a_box_of_limits():
    svg = points_svg([20], [10], box=(16, 78, 1, 2))
    assert ">Limits<" in svg and ">80<" in svg


def test_in_very_dry_air_steep_lines_still_cross_the_whole_chart():
    plane = Plane.within("carrier", Extent(-60, 50, 0.002), 0, 600 + 400j)
    for key, value in (("enthalpy_kj_kg", 20), ("wet_bulb_c", 5), ("density_kg_m3", 1.2)):
        path = Curves(plane, 101325).falling_line(key, value)
        assert (path[0].imag, path[-1].imag) == pytest.approx((400, 0), abs=0.01)


def test_on_molliers_chart_enthalpy_is_straight_parallel_and_evenly_spaced():
    plane = Plane.within("mollier", Extent(-10, 50, 30), 0, 400 + 600j)
    for enthalpy in (20, 40, 60):
        for t_c in (0, 10, 19):
            x_g_kg = 1e3 * (enthalpy - 1.006 * t_c) / (2501 + 1.86 * t_c)
            point = plane.point(t_c, x_g_kg)
            kj_kg = 1.006 * (point.imag / 10 - 10) + 2.501 * point.real * 30 / 400
            assert kj_kg == pytest.approx(enthalpy)


def test_many_readings_make_a_small_picture_that_keeps_its_outlier():
    chance = random.Random(1)
    t_c = [chance.gauss(20, 3) for _ in range(60_000)] + [58]
    svg = points_svg(t_c, [chance.uniform(30, 70) for _ in t_c])
    assert svg.startswith("<svg") and "<style" not in svg and len(svg) < 300_000
    assert ">60<" in svg and "(60001)" in svg


def test_the_key_can_state_the_count_from_before_thinning():
    assert "Readings (500)" in points_svg([20], [50], count=500)


def test_readings_take_bounded_memory():
    readings = Readings()
    for index in range(150_000):
        readings.add(index % 1000 / 10, index // 1000 / 2)
    assert readings.count == 150_000
    assert len(readings.points()) <= 100_000
    assert max(readings.points()) == pytest.approx((99.9, 74.5), abs=0.3)
