"""Offsets, cut-outs and end cuts are applied or reported. Expected values are hand-derived."""

import re

import pytest

from tests.files.ocx.test_margins import TEE, stating
from tests.imports import AREA, LENGTH, area, box_model, cut, flat, logged, longitudinal, named
from validation.ocx import element, quantity, sized

# The box with one flat bar of 100 × 10.
WITH_BAR = AREA + 0.001


def on_bottom(stiffener):
    return box_model(bottom=lambda model: [stiffener(model)])


def containing(*parts, profile=None, fore=LENGTH):
    return on_bottom(lambda model: longitudinal(model, 0, profile, 1j, 0, fore, *parts))


def with_flange_towards(model, stiffener, direction):
    end = "</ocx:Inclination>"
    return stiffener.replace(end, model.vector("FlangeDirection", direction) + end)


@pytest.mark.parametrize("side", [1, -1])
def test_offset_u_moves_a_stiffener_along_its_flange(side, tmp_path):
    def moved(model):
        stiffener = stating(longitudinal(model, 500), "SectionRef", OffsetU=150)
        return with_flange_towards(model, stiffener, (0, side, 0))

    section = cut(on_bottom(moved), tmp_path)
    expected = cut(on_bottom(lambda model: longitudinal(model, 500 + side * 150)), tmp_path)
    assert section.panels == expected.panels and logged(section, "taken-offset").value == 150


@pytest.mark.parametrize(
    ("parent", "offset", "name"),
    [
        ("SectionRef", "OffsetU", "OffsetU"),
        ("Stiffener", "Offset", "stiffeners' Offset"),
        ("Plate", "Offset", "plates' Offset"),
    ],
)
def test_an_offset_that_is_not_applied_is_reported(parent, offset, name, tmp_path):
    model = containing()
    model.vessel[0] = stating(model.vessel[0], parent, **{offset: -150})
    finding = logged(cut(model, tmp_path), "left-out-offsets")
    assert (finding.level, finding.name, finding.value) == ("warning", name, 150)


@pytest.mark.parametrize(("offset", "reported"), [(10, False), (40, True)])
def test_an_offset_within_the_plate_is_not_reported(offset, reported, tmp_path):
    model = on_bottom(lambda m: longitudinal(m, 0, offset=offset))
    assert bool(logged(cut(model, tmp_path), "left-out-offsets")) == reported


@pytest.mark.parametrize(("offset", "low"), [(0, -100), (-100, -100), (-40, -40)])
def test_a_face_plate_across_its_web_follows_its_offset(offset, low, tmp_path):
    model = box_model()
    profile = model.profile("FlatBar", Height=12, Width=200)
    face = longitudinal(model, 500 + 500j, profile, kind="EdgeReinforcement")
    face = with_flange_towards(model, stating(face, "SectionRef", OffsetU=offset), (0, 1, 0))
    model.panel("girder", [flat(model, 500, 500 + 500j)], [face])
    points = named(cut(model, tmp_path), "girder face plate").points
    assert points == ((500 + low, 500), (700 + low, 500))


def with_cut_out(height, z, profile=None):
    def stiffener(model):
        shape = sized("SymmetricalHole", Height=height, Width=600)
        hole = element("CutBy", model.hole(shape, (7000, 0, z), (1, 0, 0), (0, 0, 1)))
        return longitudinal(
            model, 0, profile and model.profile("TBar", **profile), 1j, 0, LENGTH, hole
        )

    return on_bottom(stiffener)


@pytest.mark.parametrize(
    ("height", "z", "profile", "left"),
    [(40, 50, None, 600), (60, 0, None, 700), (300, 50, None, 0), (80, 100, TEE, 2400)],
    ids=["a hole", "a scallop", "the whole bar", "in a tee"],
)
def test_a_cut_out_in_a_stiffener_is_deducted(height, z, profile, left, tmp_path):
    section = cut(with_cut_out(height, z, profile), tmp_path, at=7)
    assert area(section) == pytest.approx(AREA + left * 1e-6)
    assert logged(section, "taken-stiffener-openings").count == 1


def test_a_cut_out_elsewhere_is_reported(tmp_path):
    section = cut(with_cut_out(40, 50), tmp_path, at=3)
    assert area(section) == pytest.approx(WITH_BAR)
    assert logged(section, "left-out-stiffener-openings").value == 7


def test_a_cut_out_in_a_face_plate_is_an_opening(tmp_path):
    model = box_model()
    hole = model.hole(sized("ParametricCircle", Diameter=30), (7000, 0, 500), (1, 0, 0), (0, 1, 0))
    face = longitudinal(model, 500j, None, -1, 0, LENGTH, element("CutBy", hole), offset=-50)
    model.panel("girder", [flat(model, 0, 500j)], [face])
    assert area(cut(model, tmp_path, at=7)) == pytest.approx(AREA + 0.005 + 0.0007, abs=1e-6)


@pytest.mark.parametrize(
    ("end_cut", "reported"),
    [
        (element("EndCutEnd2", sniped="true"), True),
        (element("EndCutEnd2", quantity("CutbackDistance", 900)), True),
        (element("EndCutEnd2", quantity("CutbackDistance", 20)), False),
        (element("EndCutEnd1", sniped="true"), False),
    ],
    ids=["sniped in the bay", "cut back past the cut", "cut back a little", "the far end"],
)
def test_an_end_cut_near_the_cut_is_reported(end_cut, reported, tmp_path):
    section = cut(containing(end_cut, fore=7800), tmp_path, at=7)
    assert area(section) == pytest.approx(WITH_BAR)
    assert bool(logged(section, "left-out-end-cuts")) == reported


def test_details_that_are_not_read_are_named(tmp_path):
    slot = element("Penetration", element("SlotParameters"))
    model = containing(element("WebContour"), element("ExternalGeometryRef"), slot)
    assert logged(cut(model, tmp_path), "left-out-details").count == 3


def test_the_bounds_of_a_face_plate_without_a_trace_line_are_named(tmp_path):
    model = box_model()
    edge = element("FreeEdgeCurve3D", model.line((0, 0, 500), (LENGTH, 0, 500)), id="top")
    reference = element("EdgeCurveRef", element("ContourBounds"), localRef="top")
    face = longitudinal(model, 500j, web=-1, offset=-50, kind="EdgeReinforcement")
    face = re.sub(r"(?s)<ocx:TraceLine>.*</ocx:TraceLine>", reference, face)
    model.panel("girder", [flat(model, 0, 500j)], [face], element("LimitedBy", edge))
    assert "along its whole edge" in logged(cut(model, tmp_path), "left-out-details").text


@pytest.mark.parametrize(("y", "reported"), [(0, False), (500, True)])
def test_a_shifted_coordinate_system_is_reported(y, reported, tmp_path):
    model = box_model()
    axes = model.vector("PrimaryAxis", (1, 0, 0)), model.vector("SecondaryAxis", (0, 1, 0))
    frame = element("LocalCartesian", model.point("Origin", (0, y, 0)), *axes)
    model.vessel.append(element("CoordinateSystem", frame))
    assert bool(logged(cut(model, tmp_path), "assumed-axes")) == reported
