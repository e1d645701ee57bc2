"""Openings in the box's deck, and the plates that fill them. Expected values are hand-derived."""

import pytest

import hullcollapse as hc
from tests.imports import AREA, CORNERS, area, box_model, cut, flat, logged
from validation.ocx import element, quantity, sized

ALONG, ACROSS = (1, 0, 0), (0, 1, 0)


def rectangle(model, aft, fore, half_width):
    corners = ((aft, -1), (fore, -1), (fore, 1), (aft, 1))
    return model.polygon(*((x, side * half_width, 2000) for x, side in corners))


def within(plate, *parts):
    return plate.replace("</ocx:Plate>", "".join(parts) + "</ocx:Plate>")


def with_hole(shape):
    model = box_model(without=["deck"])
    hole = model.hole(shape, (7000, 0, 2000), ALONG, ACROSS)
    model.panel("deck", [flat(model, *CORNERS[2:])], (), element("CutBy", hole))
    return model


@pytest.mark.parametrize(
    ("shape", "lost"),
    [
        # The schema's default radius is 250, and the cut is 200 from the centre of that end.
        (sized("RectangularHole", Height=500, Width=1000), 300),
        (sized("RectangularHole", Height=500, Width=1000, FilletRadius=0), 500),
        # Each ear's centre is 50 inside both edges, and so lies in the cut.
        (sized("RectangularMickeyMouseEars", Height=500, Width=1000, Radius=70.71), 541.4),
    ],
    ids=["default fillet", "no fillet", "ears"],
)
def test_the_shape_of_a_holes_corners_sets_the_width_lost(shape, lost, tmp_path):
    section = cut(with_hole(shape), tmp_path, at=7.45)
    assert area(section) == pytest.approx(AREA - lost * 1e-5, abs=1e-5)


def test_a_fillet_must_fit(tmp_path):
    shape = sized("RectangularHole", Height=500, Width=1000, FilletRadius=400)
    with pytest.raises(hc.InputError, match="FilletRadius of 400 mm does not fit"):
        cut(with_hole(shape), tmp_path)


@pytest.mark.parametrize("thickness", [8, 25])
@pytest.mark.parametrize("owner", ["the same panel", "another panel", "no panel"])
def test_an_insert_plate_fills_its_opening(owner, thickness, tmp_path):
    # It is far too short to be taken on its own, but the deck continues it.
    model = box_model(without=["deck"])
    outline = rectangle(model, 6600, 7400, 500)
    hole, insert = element("InnerContour", outline), model.plate(outline, thickness)
    deck = flat(model, *CORNERS[2:])
    if owner == "the same panel":
        model.panel("deck", [within(deck, element("PlateCutBy", hole)), insert])
    else:
        model.panel("deck", [deck], (), element("CutBy", hole))
        if owner == "another panel":
            model.panel("insert", [insert])
        else:
            model.vessel.append(insert)
    section = cut(model, tmp_path, at=7)
    assert area(section) == pytest.approx(AREA + (thickness - 10) * 1e-3)
    assert logged(section, "taken-inserts") and not logged(section, "left-out-plating-twice")


def test_an_opening_in_a_round_insert_is_deducted(tmp_path):
    model = with_hole(sized("ParametricCircle", Diameter=1000))
    ring = element(
        "Circle3D",
        quantity("Diameter", 1000),
        model.point("Center", (7000, 0, 2000)),
        model.vector("Normal", (0, 0, 1)),
    )
    hole = model.hole(sized("ParametricCircle", Diameter=400), (7000, 0, 2000), ALONG, ACROSS)
    model.panel("insert", [model.plate(ring, 20)], (), element("CutBy", hole))
    assert area(cut(model, tmp_path, at=7)) == pytest.approx(AREA - 0.01 + 0.012, abs=2e-5)


def test_a_strip_between_two_hatches_is_not_an_insert(tmp_path):
    model = box_model(without=["deck"])
    hatch = element("CutBy", element("InnerContour", rectangle(model, 1000, 11000, 1000)))
    model.panel("deck", [flat(model, *CORNERS[2:])], (), hatch)
    model.panel("cross deck", [model.plate(rectangle(model, 6600, 7400, 1000), 10)])
    section = cut(model, tmp_path, at=7)
    assert area(section) == pytest.approx(AREA - 0.02) and logged(section, "left-out-short")


def test_a_girder_under_an_opening_does_not_fill_it(tmp_path):
    model = with_hole(sized("ParametricCircle", Diameter=1000))
    model.panel("girder", [flat(model, 0, 2000j)])
    section = cut(model, tmp_path, at=7)
    assert area(section) == pytest.approx(AREA + 0.01, abs=1e-5)
    assert not logged(section, "taken-inserts")


def test_a_hatch_cover_does_not_fill_its_hatch(tmp_path):
    model = box_model(without=["deck"])
    outline = rectangle(model, 1000, 11000, 1000)
    hatch = element("CutBy", element("InnerContour", outline))
    model.panel("deck", [flat(model, *CORNERS[2:])], (), hatch)
    plates = element("ComposedOf", model.plate(outline, 10))
    model.vessel.append(element("Panel", plates, name="cover", functionType="HATCH_COVER"))
    section = cut(model, tmp_path)
    assert area(section) == pytest.approx(AREA - 0.02)
    assert logged(section, "left-out-hatch-covers").panels == ("cover",)


def test_an_inner_contour_directly_in_a_plate_of_version_2_is_read(tmp_path):
    model = box_model("2.8.6", without=["deck"])
    hole = element("InnerContour", rectangle(model, 6600, 7400, 500))
    model.panel("deck", [within(flat(model, *CORNERS[2:]), hole)])
    assert area(cut(model, tmp_path, at=7)) == pytest.approx(AREA - 0.01)
