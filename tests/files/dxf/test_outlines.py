"""Plates that are drawn with a width. Expected values are hand-derived from each drawing."""

import math

import pytest

from tests.imports import AREA, Drawing, area, logged, named

PLATE = {"layer": "web PL 10 A"}


def rectangle(width):
    """A deck across the box, about z = 900."""
    return [
        complex(y, 900 + side * width / 2)
        for y, side in ((-2000, -1), (2000, -1), (2000, 1), (-2000, 1))
    ]


@pytest.mark.parametrize(("width", "level"), [(10, "note"), (30, "warning"), (100, "warning")])
@pytest.mark.parametrize("exploded", [False, True])
def test_an_outline_is_one_plate(width, level, exploded, tmp_path):
    drawing, corners = Drawing().box(), rectangle(width)
    if exploded:
        for start, end in ((0, 1), (3, 2), (0, 3), (2, 1)):
            drawing.line(PLATE["layer"], corners[start], corners[end])
    else:
        drawing.space.add_lwpolyline(
            [(c.real, c.imag) for c in corners], close=True, dxfattribs=PLATE
        )
    section = drawing.read(tmp_path)
    assert named(section, "web").points == ((0, 900), (2000, 900))
    assert area(section) == pytest.approx(AREA + 0.04)
    assert logged(section, "assumed-middle-line").level == level


def test_the_outline_of_a_bent_plate_gives_its_mid_thickness_line(tmp_path):
    drawing, bulge = Drawing().box(), math.tan(math.pi / 8)
    outer = [(985, 0, 0), (985, 500, -bulge), (1500, 1015, 0), (2000, 1015, 0)]
    inner = [(2000, 985, 0), (1500, 985, bulge), (1015, 500, 0), (1015, 0, 0)]
    drawing.space.add_lwpolyline(outer + inner, "xyb", close=True, dxfattribs=PLATE)
    assert named(drawing.read(tmp_path), "web").points == (
        (1000, 0),
        (1000, 1000, 500),
        (2000, 1000),
    )


def test_the_outline_of_a_flat_bar_is_one_stiffener(tmp_path):
    drawing = Drawing().box().line("FB 200x10 A", -15, -15 + 200j, 15 + 200j, 15, -15)
    assert area(drawing.read(tmp_path)) == pytest.approx(AREA + 0.002)


@pytest.mark.parametrize(("apart", "warns"), [(40, True), (400, False)])
@pytest.mark.parametrize(("layer", "length"), [("PL 10 A", 2000j), ("HP 200x10 A", 200j)])
def test_two_faces_that_are_not_closed_are_a_warning(layer, length, apart, warns, tmp_path):
    drawing = Drawing().box().line(layer, 500, 500 + length)
    section = drawing.line(layer, 500 + apart, 500 + apart + length).read(tmp_path)
    assert bool(logged(section, "taken-side-by-side")) == warns


@pytest.mark.parametrize(("justification", "z"), [(0, 895), (1, 900), (2, 905)])
def test_an_mline_is_a_plate_between_its_lines(justification, z, tmp_path):
    drawing, style = Drawing().box(), {"scale_factor": 10, "justification": justification}
    drawing.space.add_mline([(-2000, 900), (2000, 900)], dxfattribs=PLATE | style)
    section = drawing.read(tmp_path)
    assert named(section, "web").points == ((0, z), (2000, z))
    assert logged(section, "assumed-middle-line").level == "note"


def test_a_polylines_width_is_not_its_thickness(tmp_path):
    drawing = Drawing().box()
    drawing.space.add_lwpolyline([(-2000, 900), (2000, 900)], dxfattribs=PLATE | {"const_width": 8})
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA + 0.04)
    assert "is 8 mm wide" in logged(section, "assumed-middle-line").text
