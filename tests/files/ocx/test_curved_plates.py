"""Domes, tubes and cones of 10 mm. Each expected girth is hand-derived from its circle."""

import math

import pytest

import hullcollapse as hc
from tests.imports import AREA, LENGTH, area, box_model, cut, logged
from validation.ocx import Model, element, quantity


def circle(model, centre, radius, normal=(1, 0, 0)):
    parts = model.point("Center", centre), model.vector("Normal", normal)
    return element("Circle3D", quantity("Diameter", 2 * radius), *parts)


def sphere(model, centre, radius, **attributes):
    parts = model.point("Origin", centre), quantity("Radius", radius)
    return element("Sphere3D", *parts, **attributes)


def cylinder(model, origin, radius, axis=(1, 0, 0), **attributes):
    parts = model.point("Origin", origin), model.vector("Axis", axis), quantity("Radius", radius)
    return element("Cylinder3D", *parts, **attributes)


def add_shell(model, outline, surface, *more):
    geometry = [element("UnboundedGeometry", surface)] if surface else []
    model.panel("shell", [model.plate(outline, 10)], (), *geometry, *more)
    return model


def girth(section, without=0.0):
    """In m."""
    return (area(section) - without) / 0.01


@pytest.mark.parametrize(
    ("sunk", "top", "x"),
    [(900, False, 7), (900, False, 7.6), (0, True, 7), (-900, True, 7)],
    ids=["a cap", "off its middle", "a hemisphere", "more than a hemisphere"],
)
def test_a_dome_on_a_flat_outline_follows_its_surface(sunk, top, x, tmp_path):
    # The sphere has a radius of 1.5 m, and its centre is so far below the deck.
    model = box_model("3.2.0")
    outline = circle(model, (7000, 0, 2000), math.sqrt(1500**2 - sunk**2), (0, 0, 1))
    point = [model.point("PointOnSurface", (7000, 0, 3500 - sunk))] if top else []
    add_shell(model, outline, sphere(model, (7000, 0, 2000 - sunk), 1500), *point)
    radius = math.sqrt(1.5**2 - (x - 7) ** 2)
    expected = 2 * radius * math.acos(sunk / 1000 / radius)
    assert girth(cut(model, tmp_path, at=x), AREA) == pytest.approx(expected, rel=2e-3)


def test_a_flat_outline_whose_surface_is_missing_is_reported(tmp_path):
    model = box_model()
    outline = circle(model, (7000, 0, 1000), 500, (0, 0, 1))
    add_shell(model, outline, element("SurfaceRef", localRef="nowhere"))
    section = cut(model, tmp_path, at=7, shortest=0.1)
    assert logged(section, "assumed-shape").panels == ("shell",)


def test_a_hemisphere_that_could_lie_to_either_side_is_reported(tmp_path):
    model, centre = box_model(), (7000, 0, 2000)
    add_shell(model, circle(model, centre, 1500, (0, 0, 1)), sphere(model, centre, 1500))
    section = cut(model, tmp_path, at=7)
    assert area(section) == pytest.approx(AREA)
    assert logged(section, "left-out-plating").panels == ("shell",)


def test_a_dished_end_beyond_its_outline_is_reported(tmp_path):
    model = box_model()
    add_shell(model, circle(model, (6900, 0, 1000), 800), sphere(model, (6300, 0, 1000), 1000))
    assert "beyond its outline" in logged(cut(model, tmp_path, at=7), "left-out-plating").text


def test_a_spline_surface_on_a_flat_outline_is_followed(tmp_path):
    # Halfway along, it is a parabola 4 m wide and 1 m high: its length is 2 √2 + 2 asinh 1.
    model = box_model(without=["deck"])
    net = (
        model.point("ControlPoint", (x, y, 6000 if (x, y) == (7000, 0) else 2000))
        for x in (0, 7000, 14000)
        for y in (-2000, 0, 2000)
    )
    bases = (
        element(f"{parameter}_NURBSproperties", degree=2)
        + element(f"{parameter}knotVector", value="0 0 0 1 1 1")
        for parameter in "UV"
    )
    corners = ((0, -2000), (14000, -2000), (14000, 2000), (0, 2000))
    outline = model.polygon(*((x, y, 2000) for x, y in corners))
    add_shell(model, outline, element("NURBSSurface", *bases, element("ControlPtList", *net)))
    expected = 2 * math.sqrt(2) + 2 * math.asinh(1)
    assert girth(cut(model, tmp_path, at=7), 0.08) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("length", [LENGTH, 500])
@pytest.mark.parametrize("has_surface", [True, False])
def test_a_tube_without_a_seam_is_imported(length, has_surface, tmp_path):
    model = Model()
    ends = "".join(circle(model, (x, 0, 1000), 1000) for x in (0, length))
    add_shell(model, ends, has_surface and cylinder(model, (0, 0, 1000), 1000))
    section = cut(model, tmp_path, span=2000)
    assert girth(section) == pytest.approx(math.tau, rel=1e-3)
    assert not logged(section, "assumed-shape")


@pytest.mark.parametrize("has_surface", [True, False])
def test_a_cone_without_a_seam_is_imported(has_surface, tmp_path):
    model = Model()
    # The fore ring starts elsewhere, and runs the other way.
    points = (
        model.point("Point3D", (LENGTH, y, z)) for y, z in ((0, 3000), (1000, 2000), (0, 1000))
    )
    ends = circle(model, (0, 0, 2000), 2000) + element("CircumCircle3D", *points)
    cone = element(
        "Cone3D", model.point("Origin", (0, 0, 2000)), model.point("Tip", (LENGTH, 0, 2000)),
        quantity("BaseRadius", 2000), quantity("TipRadius", 1000),
    )  # fmt: skip
    section = cut(add_shell(model, ends, has_surface and cone), tmp_path, at=3, span=2000)
    assert girth(section) == pytest.approx(math.tau * 1.75, rel=1e-3)
    assert bool(logged(section, "assumed-shape")) != has_surface


@pytest.mark.parametrize("has_surface", [True, False])
def test_an_upright_tube_is_two_walls_or_is_reported(has_surface, tmp_path):
    model, up = box_model(), (0, 0, 1)
    ends = "".join(circle(model, (7000, 0, z), 1500, up) for z in (0, 2000))
    add_shell(model, ends, has_surface and cylinder(model, (7000, 0, 0), 1500, up))
    section = cut(model, tmp_path, at=7.5)
    if has_surface:
        assert girth(section, AREA) == pytest.approx(4, rel=1e-3)
    else:
        assert logged(section, "left-out-plating").panels == ("shell",)


@pytest.mark.parametrize(("y", "z"), [(0, 1), (0, -1), (1, 0), (-1, 0)])
def test_an_opening_anywhere_round_a_tube_is_deducted(y, z, tmp_path):
    model = Model()
    ends = "".join(circle(model, (x, 0, 1000), 1000) for x in (0, LENGTH))
    hole = element("InnerContour", circle(model, (6000, 1000 * y, 1000 + 1000 * z), 500, (0, y, z)))
    add_shell(model, ends, cylinder(model, (0, 0, 1000), 1000), element("CutBy", hole))
    section = cut(model, tmp_path, at=6, span=2000)
    assert girth(section) == pytest.approx(math.tau - 2 * math.asin(0.5), rel=2e-3)


def test_a_plate_at_an_offset_from_its_surface_follows_its_outline(tmp_path):
    model = Model()
    surface = cylinder(model, (0, 0, 1000), 800, id="inner")
    model.vessel.append(element("ReferenceSurfaces", surface))
    ends = "".join(circle(model, (x, 0, 1000), 1000) for x in (0, LENGTH))
    add_shell(model, ends, element("SurfaceRef", quantity("Offset", 200), localRef="inner"))
    section = cut(model, tmp_path, span=2000)
    assert girth(section) == pytest.approx(math.tau, rel=1e-3) and logged(section, "assumed-shape")


def test_a_tube_that_is_not_on_its_surface_follows_its_outline(tmp_path):
    model = Model()
    ends = "".join(circle(model, (x, 0, 1000), 1000) for x in (0, LENGTH))
    section = cut(add_shell(model, ends, cylinder(model, (0, 0, 1000), 1200)), tmp_path, span=2000)
    assert girth(section) == pytest.approx(math.tau, rel=1e-3) and logged(section, "assumed-shape")


def test_a_curve_in_the_parameters_of_its_surface_is_refused(tmp_path):
    model = box_model()
    flat = circle(model, (7000, 0, 0), 500, (0, 0, 1)).replace("3D>", '3D is2D="true">', 1)
    with pytest.raises(hc.InputError, match="Circle3D is given in 2D"):
        cut(add_shell(model, flat, None), tmp_path)
