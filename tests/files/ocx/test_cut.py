"""Cuts through small models. Expected values are hand-derived from each model."""

import math
from itertools import pairwise

import pytest

import hullcollapse as hc
from hullcollapse.sections.layout.lines import Leg, Line
from tests.helpers import SHIPS
from tests.imports import (
    AREA,
    CORNERS,
    LENGTH,
    area,
    box_model,
    cut,
    flat,
    logged,
    longitudinal,
    named,
)
from validation.cases import moments
from validation.ocx import Model, at_x, element, extruded, quantity, sized

VERSIONS = ["2.8.6", "3.0.1", "3.1.0", "3.2.0"]


@pytest.mark.parametrize("version", VERSIONS)
def test_a_box_is_imported_from_each_version(version, tmp_path):
    model = box_model(version, bottom=lambda m: [longitudinal(m, y) for y in (-900, 0, 900)])
    section = cut(model, tmp_path)
    assert (section.symmetric, section.span, section.material) == (True, 2000, "A")
    assert area(section) == pytest.approx(AREA + 0.003)
    assert logged(section, "taken-cut").value == 7
    assert not [finding for finding in section.origin.notes if finding.level == "warning"]


@pytest.mark.parametrize("name", SHIPS)
def test_an_example_is_recovered_from_its_extruded_model(name, tmp_path):
    # The model has one span, and no sniped stiffeners or openings.
    given = hc.example(name)
    panels = [
        panel.changed(
            span=None, frame_spacing=None, stiffeners=[g for g in panel.stiffeners if g.continuous]
        )
        for panel in given.panels
    ]
    given = hc.Section(
        **{k: getattr(given, k) for k in ("span", "material", "symmetric")}, panels=panels
    )
    section = cut(extruded(given, 10, "3.2.0"), tmp_path)
    assert section.symmetric and set(section.panel_names) == set(given.panel_names)
    assert moments(section) == pytest.approx(moments(given), rel=1e-3)


def test_one_plate_keeps_its_bilge_and_its_knuckle(tmp_path):
    points = ((0, 0), (2000, 0, 600), (2000, 1500), (1700, 2000))
    model = Model()
    model.panel("shell", [model.plate(model.swept(Line(points).legs, 0, LENGTH), 10)])
    assert cut(model, tmp_path, span=2000).panels[0].points == points


def test_a_tube_of_one_plate_has_its_full_area(tmp_path):
    legs = [Leg(a, b, math.pi) for a, b in pairwise([0j, 2000j, 0j])]
    model = Model()
    model.panel("tube", [model.plate(model.swept(legs, 0, LENGTH), 10)])
    assert area(cut(model, tmp_path, span=2000)) == pytest.approx(math.pi * 2 * 0.01, rel=1e-3)


def test_a_notched_plate_is_cut_in_two_pieces(tmp_path):
    outline = [(0, -2000), (LENGTH, -2000), (LENGTH, -500), (5000, -500), (5000, 500)]
    outline += [(LENGTH, 500), (LENGTH, 2000), (0, 2000)]
    model = box_model(without=["deck"])
    model.panel("deck", [model.plate(model.polygon(*((x, y, 2000) for x, y in outline)), 10)])
    areas = [area(cut(model, tmp_path, at=x)) for x in (3, 7)]
    assert areas == pytest.approx([AREA, AREA - 0.01])


def quarter(model, x, radius):
    """From the keel to the side, as a rational curve."""
    points = [(x, 0, 0), (x, radius, 0), (x, radius, radius)]
    return points, model.nurbs(points, [1, math.sqrt(0.5), 1], [0, 0, 0, 1, 1, 1])


def flared(surface, version="3.1.0", waist=1500):
    """A quarter circle whose radius is 1 m at x = 0, `waist` at 6 m by its net, and 2 m at 12."""
    model = Model(version)
    rows = [quarter(model, x, radius) for x, radius in ((0, 1000), (6000, waist), (LENGTH, 2000))]
    seams = [model.nurbs([row[i] for row, _ in rows], [1] * 3, [0, 0, 0, 1, 1, 1]) for i in (0, 2)]
    contour = element("CompositeCurve3D", rows[0][1], *seams, rows[2][1])
    model.panel(
        "bow", [model.plate(contour, 10)], (), element("UnboundedGeometry", surface(model, rows))
    )
    return model


def net(model, rows):
    weights = [1, math.sqrt(0.5), 1]
    controls = (
        model.point("ControlPoint", p, weight=w)
        for row, _ in rows
        for p, w in zip(row, weights, strict=True)
    )
    bases = (
        element(f"{parameter}_NURBSproperties", degree=2)
        + element(f"{parameter}knotVector", value="0 0 0 1 1 1")
        for parameter in "UV"
    )
    return element("NURBSSurface", *bases, element("ControlPtList", *controls), id="hull")


def referred(model, rows):
    model.vessel.append(element("ReferenceSurfaces", net(model, rows)))
    return element("UnboundedSurfaceRef", localRef="hull")


@pytest.mark.parametrize(
    ("surface", "estimated"),
    [(net, False), (referred, False), (lambda *_: element("SurfaceRef", localRef="lost"), True)],
    ids=["its own", "by reference", "none"],
)
def test_a_plate_of_double_curvature_has_its_true_girth(surface, estimated, tmp_path):
    # Halfway, the radius is (1000 + 2 × 2500 + 2000) / 4.
    section = cut(flared(surface, "3.2.0", waist=2500), tmp_path, at=6, span=2000)
    assert area(section) == pytest.approx(math.pi / 2 * 2 * 0.01, rel=1e-3)
    assert bool(logged(section, "assumed-shape")) == estimated


def test_a_bulge_is_taken_from_the_surface(tmp_path):
    def bulged(model, rows):
        rows[1][0][1] = (6000, 750, 750)
        return net(model, rows)

    # Halfway, the middle control point is at (1125, 375); the ends are 0 and (1500, 1500).
    [bow] = cut(flared(bulged), tmp_path, at=6, span=2000).panels
    line, weight = Line(bow.points), math.sqrt(0.5)
    leg, share = line.locate(line.length / 2)
    middle = (2 * weight * (1125 + 375j) + 1500 + 1500j) / (2 + 2 * weight)
    assert abs(leg.point(share) - middle) < 3


def test_a_cone_has_its_true_girth(tmp_path):
    model, ends = Model(), ((0, 1000), (LENGTH, 2000))
    arcs = [model.arc((x, -r, 2000), (x, 0, 2000 - r), (x, r, 2000)) for x, r in ends]
    seams = [model.line(*((x, side * r, 2000) for x, r in ends)) for side in (1, -1)]
    cone = element(
        "Cone3D", model.point("Origin", (0, 0, 2000)), model.point("Tip", (LENGTH, 0, 2000)),
        quantity("BaseRadius", 1000), quantity("TipRadius", 2000),
    )  # fmt: skip
    model.panel(
        "nose", [model.plate("".join(arcs + seams), 10)], (), element("UnboundedGeometry", cone)
    )
    section = cut(model, tmp_path, at=3, span=2000)
    assert area(section) == pytest.approx(math.pi * 1.25 * 0.01, rel=1e-3)
    assert not logged(section, "assumed-shape")


@pytest.mark.parametrize(
    ("shape", "lost"),
    [
        (sized("RectangularHole", Height=800, Width=1000, FilletRadius=100), 800),
        (sized("ParametricCircle", Diameter=1000), 800),
        (sized("SymmetricalHole", Height=1200, Width=1000), 1000),
        (sized("Ellipse", MajorDiameter=1000, MinorDiameter=500), 400),
        (sized("SuperElliptical", Height=500, Width=250), 400),
    ],
)
def test_a_hole_from_the_catalogue_is_deducted(shape, lost, tmp_path):
    # The cut is 300 mm from its middle.
    model = box_model(without=["deck"])
    hole = model.hole(shape, (7300, 0, 2000), (1, 0, 0), (0, 1, 0))
    model.panel("deck", [flat(model, *CORNERS[2:])], (), element("CutBy", hole))
    assert named(cut(model, tmp_path, at=7), "deck").openings == (
        pytest.approx((0, lost / 2), abs=0.5),
    )
    beside = cut(model, tmp_path, at=6.2)
    assert area(beside) == pytest.approx(AREA) and logged(beside, "left-out-openings").count == 1


def test_a_hole_that_the_plates_skirt_is_deducted_once(tmp_path):
    model = box_model(without=["deck"])
    hatch = model.polygon(
        *((x, y, 2000) for x, y in ((0, -900), (LENGTH, -900), (LENGTH, 900), (0, 900)))
    )
    plates = [flat(model, side * 600 + 2000j, side * 2000 + 2000j) for side in (1, -1)]
    model.panel("deck", plates, (), element("CutBy", element("InnerContour", hatch) * 2))
    assert area(cut(model, tmp_path)) == pytest.approx(AREA - 0.018)


def test_a_face_plate_is_plating(tmp_path):
    model = box_model()
    flat_bar = model.profile("FlatBar", Height=200, Width=12)
    face = longitudinal(model, 500j, flat_bar, web=-1, offset=-100, kind="EdgeReinforcement")
    model.panel("girder", [flat(model, 0, 500j)], [face])
    section = cut(model, tmp_path)
    assert named(section, "girder face plate").points == ((0, 500), (100, 500))
    assert area(section) == pytest.approx(AREA + 0.005 + 0.0024)


def test_short_members_are_left_out_and_reported(tmp_path):
    model = box_model(bottom=lambda m: [longitudinal(m, 0, aft=6500, fore=7300)])
    model.panel("stringer", [flat(model, -2000 + 1000j, 2000 + 1000j, 6000, 7500)])
    model.vessel += [
        element(kind, element("TraceLine", model.line((6900, 0, 0), (7100, 0, 2000))), name=kind)
        for kind in ("Pillar", "Bracket")
    ]
    section = cut(model, tmp_path)
    assert area(section) == pytest.approx(AREA)
    short = logged(section, "left-out-short")
    assert (short.level, short.count, short.value) == ("warning", 2, pytest.approx(0.041 / AREA))
    assert {
        finding.name for finding in section.origin.notes if finding.code == "left-out-members"
    } == {
        "Pillars",
        "Brackets",
    }
    kept = cut(model, tmp_path, shortest=0.5)
    assert area(kept) == pytest.approx(AREA + 0.041) and logged(kept, "taken-short").value == 1.5


def test_short_pieces_that_continue_each_other_are_long(tmp_path):
    def pieces(model):
        return [longitudinal(model, 900, aft=x + 10, fore=x + 990) for x in range(0, LENGTH, 1000)]

    model = box_model(bottom=pieces)
    for x in range(0, LENGTH, 1000):
        model.panel(f"lip {x}", [flat(model, 2000 + 1000j, 1950 + 1000j, x + 10, x + 990)])
    assert area(cut(model, tmp_path, at=6.5)) == pytest.approx(AREA + 0.001 + 0.0005)


def test_a_stiffener_that_is_sniped_in_every_bay_carries_nothing(tmp_path):
    ends = [element(f"EndCutEnd{n}", sniped="true") for n in (1, 2)]

    def pieces(model):
        return [
            longitudinal(model, 0, None, 1j, x, x + 1000, *ends) for x in range(0, LENGTH, 1000)
        ]

    section = cut(box_model(bottom=pieces), tmp_path, at=6.5)
    assert not named(section, "bottom").stiffeners[0].continuous


def test_a_cut_moves_off_a_frame(tmp_path):
    place = logged(cut(box_model(), tmp_path, at=4), "taken-cut")
    assert (place.limit, place.value) == (4, 4.05)
    assert logged(cut(box_model(), tmp_path, at=12), "taken-cut").value == 11.95


def frames(model, y, height=80):
    profile = model.profile("FlatBar", Height=height, Width=8)
    return [
        model.stiffener((x, y, 0), (x, y, 2000), profile, (0, -y, 0))
        for x in range(500, LENGTH, 500)
    ]


def test_each_field_has_the_span_of_its_own_supports(tmp_path):
    model = box_model(
        port=lambda m: frames(m, 2000),
        starboard=lambda m: frames(m, -2000),
        bottom=lambda m: [longitudinal(m, y) for y in (-1500, 0, 1500)],
    )
    for side in (1, -1):
        model.panel("girder", [flat(model, side * 1000, side * 1000 + 500j)])
    for x in range(1000, LENGTH, 2000):
        model.web_frame(x, -1000, 1000, 1000 + 500j, -1000 + 500j)
    section = cut(model, tmp_path, at=6.7)
    spans = [
        (panel.points[-1], panel.span or section.span)
        for panel in section.panels
        if panel.name == "bottom"
    ]
    assert spans == [((1000, 0), 1000), ((2000, 0), 2000)]
    assert (named(section, "port").frame_spacing, named(section, "deck").frame_spacing) == (
        500,
        None,
    )


@pytest.mark.parametrize(("height", "span"), [(80, 2000), (300, 500)])
def test_only_deep_frames_support_the_stiffeners(height, span, tmp_path):
    model = box_model(
        port=lambda m: [*frames(m, 2000, height), longitudinal(m, 2000 + 900j, web=-1)]
    )
    section = cut(model, tmp_path)
    assert (named(section, "port").span or section.span) == span


def test_a_span_that_the_model_lacks_must_be_given(tmp_path):
    with pytest.raises(hc.InputError, match=r"no span was found for 'bottom'.*setting `span`"):
        cut(box_model(webs=()), tmp_path)
    assert cut(box_model(webs=()), tmp_path, span=1500).span == 1500
    assert "span has no effect" in logged(cut(box_model(), tmp_path, span=1500), "no-effect").text


def test_a_deck_without_beams_has_its_long_span_reported(tmp_path):
    model = box_model(webs=(0, LENGTH), deck=lambda m: [longitudinal(m, 2000j, web=-1j)])
    assert logged(cut(model, tmp_path), "taken-long-span").value == LENGTH
    section = cut(model, tmp_path, span=1500)
    assert (named(section, "deck").span, section.span) == (1500, LENGTH)


def test_a_panel_without_supports_takes_the_span_of_the_rest(tmp_path):
    model = box_model()
    model.panel(
        "wing", [flat(model, 2000 + 1000j, 4000 + 1000j)], [longitudinal(model, 3000 + 1000j)]
    )
    section = cut(model, tmp_path)
    borrowed = logged(section, "assumed-span-of-others")
    assert (borrowed.level, borrowed.value, borrowed.panels) == ("warning", 2000, ("wing",))
    assert "rest of the section" in named(section, "wing").note


def test_half_a_model_is_mirrored_only_on_request(tmp_path):
    model = Model()
    model.panel("shell", [flat(model, *ends) for ends in pairwise([0, *CORNERS[1:3], 2000j])])
    assert area(cut(model, tmp_path, span=2000)) == pytest.approx(AREA / 2)
    assert area(cut(model, tmp_path, span=2000, half=True)) == pytest.approx(AREA)


def test_a_panel_without_plates_is_reported(tmp_path):
    model = box_model()
    outline = model.polygon(at_x(0, 0), at_x(0, 2000j), at_x(LENGTH, 2000j), at_x(LENGTH, 0))
    model.panel("bulkhead", [], (), element("OuterContour", outline))
    assert logged(cut(model, tmp_path), "left-out-plating").panels == ("bulkhead",)


@pytest.mark.parametrize("whole", [True, False], ids=["one plate", "a plate to each fold"])
def test_a_corrugated_bulkhead_carries_nothing(whole, tmp_path):
    model = box_model()
    plan = [(x, 300 * (x // 1000 % 2)) for x in range(0, LENGTH + 1, 500)]
    pieces = [plan] if whole else pairwise(plan)
    outlines = ([(*p, 0) for p in piece] + [(*p, 2000) for p in piece[::-1]] for piece in pieces)
    model.panel("bulkhead", [model.plate(model.polygon(*outline), 10) for outline in outlines])
    section = cut(model, tmp_path, at=6.3)
    assert named(section, "bulkhead").corrugated and logged(section, "assumed-corrugated")
    assert area(section) == pytest.approx(AREA)
