"""Drawings as people make them. Expected values are hand-derived from each drawing."""

import math

import pytest
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

import hullcollapse as hc
from hullcollapse.utilities import limits
from tests.imports import AREA, CORNERS, Drawing, area, logged, named

BULGE = math.tan(math.pi / 8)
# Half a box with a bilge of 500 mm, and the area of the whole box with those bilges.
HALF = [(0, 0, 0), (1500, 0, BULGE), (2000, 500, 0), (2000, 2000, 0), (0, 2000, 0)]
ROUNDED = AREA - 2 * (1 - math.pi / 4) * 0.01
PLATE = {"layer": "PL 10 A"}


def polyline(space):
    space.add_lwpolyline(HALF, "xyb", dxfattribs=PLATE)


def old_polyline(space):
    space.add_polyline2d(HALF, "xyb", dxfattribs=PLATE)


def lines_and_arc(space, **arc):
    for start, end in (((0, 0), (1500, 0)), ((2000, 2000), (2000, 500)), ((2000, 2000), (0, 2000))):
        space.add_line(start, end, dxfattribs=PLATE)
    if not arc:
        space.add_arc((1500, 500), 500, 270, 0, dxfattribs=PLATE)


def mirrored_arc(space):
    lines_and_arc(space, arc=False)
    space.add_arc((-1500, 500), 500, 180, 270, dxfattribs=PLATE | {"extrusion": (0, 0, -1)})


def spline(space):
    lines_and_arc(space, arc=False)
    points = [(1500, 0), (2000, 0), (2000, 500)]
    space.add_rational_spline(points, [1, math.sqrt(0.5), 1], 2, dxfattribs=PLATE)


@pytest.mark.parametrize("draw", [polyline, old_polyline, lines_and_arc, mirrored_arc, spline])
def test_half_a_hull_with_a_bilge_is_read_from_each_kind_of_curve(draw, tmp_path):
    draw((drawing := Drawing()).space)
    section = drawing.read(tmp_path)
    assert section.symmetric and "half of a symmetric" in logged(section, "assumed-half").text
    assert named(section, "shell").points == ((0, 0), (2000, 0, 500), (2000, 2000))
    assert section.panel_names == ("shell", "deck")
    assert area(section) == pytest.approx(ROUNDED, rel=1e-4)
    assert area(drawing.read(tmp_path, half=False)) == pytest.approx(ROUNDED / 2, rel=1e-4)


def test_mirrored_and_nested_blocks_take_their_references_layer(tmp_path):
    drawing = Drawing()
    drawing.document.blocks.new("side", base_point=(100, 0)).add_lwpolyline(
        [(x + 100, y, b) for x, y, b in HALF], "xyb"
    )
    both = drawing.document.blocks.new("both")
    for scale in (1, -1):
        both.add_blockref("side", (0, 0), {"xscale": scale})
    drawing.space.add_blockref("both", (0, 0), PLATE)
    section = drawing.read(tmp_path)
    assert section.symmetric and not logged(section, "assumed-half")
    assert area(section) == pytest.approx(ROUNDED, rel=1e-4)


@pytest.mark.parametrize(("version", "form"), [("R12", "asc"), ("R2000", "bin"), ("R2018", "asc")])
def test_text_and_binary_files_of_several_versions_are_read(version, form, tmp_path):
    path = Drawing(version=version, units=0).box("PL_10_A").save(tmp_path / "a.dxf", fmt=form)
    assert area(hc.import_section(path, span=2000)) == pytest.approx(AREA)


def groups(section, name="bottom"):
    return [group.given() for group in named(section, name).stiffeners]


ROW = {"profile": "HP 200x10", "side": "up", "first": 500, "spacing": 500, "count": 3}
ROOTS = [side * y for y in (500, 1000, 1500) for side in (1, -1)]


def test_stiffener_lines_may_be_drawn_in_either_direction(tmp_path):
    drawing = Drawing().box()
    for y in ROOTS:
        drawing.line("HP 200x10 A", *(y + 5j, y + 205j)[:: 1 if y > 600 else -1])
    assert groups(drawing.read(tmp_path)) == [ROW]


@pytest.mark.parametrize(
    ("layer", "points", "flange"),
    [
        ("L 200x10+90x12 A", (900, 900 + 206j, 990 + 206j), "port"),
        ("T 200x10+90x12 A", (900, 900 + 206j, 945 + 206j, 855 + 206j), None),
        ("FB 200x10 A", (895 + 5j, 895 + 205j, 905 + 205j, 905 + 5j, 895 + 5j), None),
    ],
    ids=["angle", "tee", "in outline"],
)
def test_a_flange_or_an_outline_is_not_a_second_stiffener(layer, points, flange, tmp_path):
    section = Drawing().box().line(layer, *points).read(tmp_path)
    [group] = named(section, "bottom").stiffeners
    assert (group.number, group.flange) == (1, flange) and not logged(section, "left-out-lines")


@pytest.mark.parametrize("by", ["name", "attributes", "layer", "array"])
def test_stiffeners_may_be_drawn_as_blocks(by, tmp_path):
    drawing, name = Drawing().box(), "HP 200x10" if by in ("name", "array") else "bar"
    drawing.line("0", 0, 200j, into=drawing.document.blocks.new(name))
    for y in (-1500, 500) if by == "array" else ROOTS:
        insert = drawing.space.add_blockref(
            name, (y, 0), {"layer": "HP 200x10" if by == "layer" else "0"}
        )
        if by == "attributes":
            insert.add_attrib("PROFILE", "HP 200x10", (y, 300))
        if by == "array":
            insert.grid((1, 3), (0, 500))
    assert groups(drawing.read(tmp_path, material="A")) == [ROW]


def test_a_block_turns_and_mirrors_its_stiffener(tmp_path):
    drawing = Drawing().box()
    drawing.line("0", 0, 200, 200 + 90j, into=drawing.document.blocks.new("L 200x90x10 A"))
    drawing.space.add_blockref("L 200x90x10 A", (2000, 900), {"rotation": 180})
    drawing.space.add_blockref("L 200x90x10 A", (-2000, 900), {"yscale": -1})
    [group] = groups(drawing.read(tmp_path), "side")
    assert (group["side"], group["flange"], group["at"]) == ("inboard", "down", (900,))


def test_a_block_of_a_whole_row_is_expanded(tmp_path):
    drawing = Drawing().box()
    row = drawing.document.blocks.new("HP 200x10 A")
    for y in ROOTS:
        drawing.line("0", y, y + 200j, into=row)
    drawing.space.add_blockref("HP 200x10 A", (0, 0))
    assert groups(drawing.read(tmp_path)) == [ROW]


def test_a_flat_bar_across_a_girder_is_its_face_plate(tmp_path):
    drawing = Drawing().box().line("PL 10 A", 0, 500j).line("FB 200x12 A", -100 + 500j, 100 + 500j)
    section = drawing.read(tmp_path)
    assert section.panel_names == ("bottom", "girder", "side", "face plate", "deck")
    assert area(section) == pytest.approx(AREA + 0.005 + 0.0024)


def labelled():
    drawing = Drawing().box("0").text("PL 14 AH32", 100 - 120j).text("PL 8", -300 + 2080j)
    for y in ROOTS:
        drawing.line("0", y, y + 200j)
    return drawing.text("PL 10", 2060 + 900j).text("HP 200\\U+00D710", 900 + 260j)


def test_labels_give_thicknesses_grades_and_profiles(tmp_path):
    drawing = labelled()
    drawing.space.add_mtext("{\\fArial;t=10}\\PA", {"insert": (-2300, 900), "char_height": 50})
    section = drawing.read(tmp_path, material="A")
    assert {panel.name: panel.thickness for panel in section.panels} == {
        "bottom": 14,
        "side": 10,
        "deck": 8,
    }
    assert section.symmetric and sum(group["count"] for group in groups(section)) == 3
    assert named(section, "bottom").strakes == () and "AH32" in repr(named(section, "bottom"))
    assert (
        "for 5 of them, the label is on another part" in logged(section, "taken-from-labels").text
    )


def test_a_line_without_scantlings_is_listed(tmp_path):
    section = labelled().read(tmp_path, material="A")
    left = logged(section, "left-out-lines")
    assert (
        left.level == "warning"
        and "from y = -2000, z = 2000 to y = -2000, z = 0 on the layer '0'" in left.text
    )


def test_a_label_midway_between_two_lines_is_not_used(tmp_path):
    drawing = Drawing().box().text("PL 12", 1000j)
    for z in (900j, 1100j):
        drawing.line("0", z - 2000, z + 2000)
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA) and logged(section, "left-out-lines").count == 2
    assert "equally close to two lines" in logged(section, "left-out-labels").text


def test_a_line_with_two_different_labels_is_left_out(tmp_path):
    drawing = Drawing().box().line("0", -2000 + 900j, 2000 + 900j).text("PL 12", -900 + 950j)
    assert logged(drawing.text("PL 16", 900 + 950j).read(tmp_path), "left-out-lines").count == 1


def test_a_layer_name_has_priority_over_a_label(tmp_path):
    section = Drawing().box().text("PL 12", 50j).read(tmp_path)
    assert area(section) == pytest.approx(AREA)
    assert "disagree with the layer" in logged(section, "left-out-labels").text


@pytest.mark.parametrize("by", ["leader", "multileader", "tag", "bare number"])
def test_leaders_tags_and_bare_numbers_are_labels(by, tmp_path):
    drawing = Drawing().box().line("0", -2000 + 900j, 2000 + 900j)
    if by == "leader":
        drawing.text("PL 12", 1900j).space.add_leader([(500, 900), (-20, 1900)])
    elif by == "multileader":
        leader = drawing.space.add_multileader_mtext("Standard")
        leader.set_content("PL 12")
        leader.add_leader_line(ConnectionSide.left, [Vec2(500, 900)])
        leader.build(insert=Vec2(900, 1900))
    elif by == "tag":
        drawing.document.blocks.new("tag").add_circle((0, 0), 80)
        drawing.space.add_blockref("tag", (0, 1020)).add_attrib(
            "THK", "12", (0, 1020), {"height": 50}
        )
    else:
        drawing.text("12", 950j)
    section = drawing.read(tmp_path, material="A")
    assert area(section) == pytest.approx(AREA + 0.048)
    assert bool(logged(section, "assumed-thickness")) == (by == "bare number")


def test_entities_that_are_not_part_of_the_section_are_skipped(tmp_path):
    drawing = Drawing().box().box("0", 3, -2000j).text("PL 25 unless noted", -5900 - 1950j)
    drawing.space.add_linear_dim((0, -500), (-2000, 0), (2000, 0)).render()
    drawing.space.add_hatch().paths.add_polyline_path([(0, 0), (900, 0), (0, 900)])
    drawing.line("CENTRELINE", -300j, 2300j).line("FLOOR PL 12", -2000 + 600j, 2000 + 600j)
    drawing.line("PL 30 A", 900, 900 + 2000j).document.layers.add("PL 30 A").freeze()
    drawing.line("0", 0, 900, into=drawing.document.blocks.new("TITLE_BLOCK"))
    drawing.space.add_blockref("TITLE_BLOCK", (0, 500))
    drawing.line("PL 40 A", 0, 900j, into=drawing.document.paperspace())
    section = drawing.read(tmp_path)
    assert area(section) == pytest.approx(AREA) and not logged(section, "left-out-lines")
    for words in ("DIMENSION (1)", "HATCH (1)", "'FLOOR PL 12'", "off or frozen", "'TITLE_BLOCK'"):
        assert words in logged(section, "left-out-entities").text
    assert logged(section, "left-out-apart").count == 4


def test_layers_choose_the_lines(tmp_path):
    drawing = Drawing().box().box("FRAME 80 PL 20 A", shift=9000)
    assert area(drawing.read(tmp_path, layers=["frame*"])) == pytest.approx(2 * AREA)
    with pytest.raises(hc.InputError, match="unknown layer 'PL 10 B'; did you mean 'PL 10 A'"):
        drawing.read(tmp_path, layers=["PL 10 B"])


@pytest.mark.parametrize(
    ("stated", "scale", "given", "level"),
    [
        (6, 1e-3, None, "note"),
        (1, 1 / 25.4, None, "note"),
        (6, 1, None, "warning"),
        (0, 1e-3, None, "warning"),
        (4, 0.1, "cm", None),
    ],
)
def test_the_unit_is_given_stated_or_inferred_from_the_size(stated, scale, given, level, tmp_path):
    section = Drawing(stated).box(scale=scale).read(tmp_path, units=given)
    assert area(section) == pytest.approx(AREA)
    assert getattr(logged(section, "assumed-unit"), "level", None) == level


def test_a_wrong_unit_shows_in_the_stiffeners(tmp_path):
    drawing = Drawing().box(scale=0.25).line("HP 200x10 A", 0, 50j)
    assert "is 50 mm long" in logged(drawing.read(tmp_path), "taken-not-to-scale").text


@pytest.mark.parametrize(
    "corners",
    [(*CORNERS, CORNERS[0]), (0, *CORNERS[1:3], 2000j), (0, CORNERS[0], CORNERS[3], 2000j)],
)
def test_the_origin_is_assumed_for_a_section_far_from_the_drawings_origin(corners, tmp_path):
    drawing = Drawing().line("PL 10 A", *(corner + 50000 + 9000j for corner in corners))
    guessed, given = drawing.read(tmp_path), drawing.read(tmp_path, origin=(50000, 8000))
    assert "x = 50000" in logged(guessed, "assumed-origin").text and not logged(
        given, "assumed-origin"
    )
    found = [hc.properties(section) for section in (guessed, given)]
    assert [(properties.area_m2, properties.neutral_axis_m) for properties in found] == [
        pytest.approx((AREA, z)) for z in (1, 2)
    ]


@pytest.mark.parametrize(
    ("layer", "options", "words"),
    [
        ("PL 10 A", {"span": None}, "no span was found.*setting `span`"),
        ("PL 10", {}, "no material is given for 'PL 10'.*setting `material`"),
        ("PL 10 A36", {}, "'A36' is not a known grade, or is ambiguous.*NAME=GRADE"),
        ("PL 10 2400", {}, "'2400' is not a known grade"),
        ("outline", {}, "no line on the layers 'outline' has a plate thickness"),
        ("DIM", {}, "no lines in its model space, except skipped lines on the layers 'DIM'"),
        ("PL 10 A", {"units": "yards"}, "units: should be 'mm'"),
        ("PL 10 A", {"material": "AH23"}, "unknown material 'AH23'"),
    ],
)
def test_an_error_names_what_is_missing_or_invalid(layer, options, words, tmp_path):
    with pytest.raises(hc.InputError, match=words):
        Drawing().box(layer).read(tmp_path, **options)


def test_an_unknown_material_is_always_reported(tmp_path):
    drawing = Drawing().box("PL 10 AL 5083")
    assert (
        logged(drawing.read(tmp_path, material="A"), "assumed-material-unknown").level == "warning"
    )
    assert drawing.read(tmp_path, materials={"AL 5083": 125}).material == 125


def test_a_huge_array_and_a_recursive_block_are_refused(tmp_path, monkeypatch):
    drawing = Drawing().box()
    block = drawing.document.blocks.new("a")
    drawing.space.add_blockref("a", (0, 0)).grid((30, 30), (1, 1))
    monkeypatch.setattr(limits, "DRAWING_ENTITIES", 500)
    with pytest.raises(hc.InputError, match="more than 500 entities"):
        drawing.read(tmp_path)
    monkeypatch.undo()
    block.add_blockref("a", (0, 0))
    with pytest.raises(hc.InputError, match="the block 'a' contains itself"):
        drawing.read(tmp_path)


def test_a_section_in_another_plane_is_refused(tmp_path):
    drawing = Drawing()
    drawing.space.add_polyline3d(
        [(0, c.real, c.imag) for c in CORNERS], close=True, dxfattribs=PLATE
    )
    with pytest.raises(hc.InputError, match="not drawn in the x-y plane"):
        drawing.read(tmp_path)


def test_a_damaged_drawing_is_reported(tmp_path):
    path = Drawing().box().save(tmp_path / "a.dxf")
    path.write_text(path.read_text().replace("ENDSEC", "LINE", 1))
    assert logged(hc.import_section(path, span=2000), "assumed-mended").level == "warning"


def test_the_label_of_a_tee_is_not_assigned_to_its_flange(tmp_path):
    drawing = Drawing().box().text("T 200x10+100x12 A", 700 + 300j)
    for y in ROOTS:
        drawing.line("0", y, y + 206j).line("0", y - 50 + 206j, y + 50 + 206j)
    section = drawing.read(tmp_path)
    assert groups(section) == [ROW | {"profile": "T 200x10+100x12"}]
    assert not logged(section, "left-out-lines")


def test_a_label_may_give_the_grade_of_a_layers_plate(tmp_path):
    section = Drawing().box("PL 10").text("PL 10 AH36", 2050j).read(tmp_path, material="A")
    assert (section.material, named(section, "deck").material) == ("A", "AH36")


def test_a_narrow_keel_strake_is_not_read_as_a_stiffener(tmp_path):
    drawing = Drawing().line("PL 10 A", 400, *CORNERS[1:3], 2000j).line("0", 0, 400)
    drawing.line("0", 600, 600 + 200j).text("PL 14 A", 50 - 90j).text("HP 200x10 A", 100 + 60j, 30)
    bottom = named(drawing.read(tmp_path), "bottom")
    assert (bottom.strakes[0].thickness, bottom.stiffeners[0].at) == (14, (600,))


def test_a_row_does_not_share_a_label_if_a_second_label_may_belong_to_it(tmp_path):
    drawing = (
        Drawing().box().text("HP 200x10 A", -1500 + 230j, 20).text("HP 200x12 A", 1500 + 300j, 5)
    )
    for y in ROOTS:
        drawing.line("0", y, y + 200j)
    section = drawing.line("0", 2000 + 300j, 1620 + 300j).read(tmp_path)
    assert [group.number for group in named(section, "bottom").stiffeners] == [1]
    assert logged(section, "left-out-lines").count == 6


def test_a_mesh_is_reported_as_unreadable(tmp_path):
    drawing = Drawing().box()
    drawing.space.add_polyface(dxfattribs=PLATE).append_face([(0, 0), (900, 0), (900, 900)])
    assert "MESH on the layer 'PL 10 A'" in logged(drawing.read(tmp_path), "left-out-unread").text
