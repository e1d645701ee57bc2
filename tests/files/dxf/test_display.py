"""An import reads what a CAD program shows. Expected areas are hand-derived from each drawing.

Which layer states hide a block is as AutoCAD behaves; the group codes are the DXF reference's.
"""

import pytest
from ezdxf.lldxf.const import TRANSPARENCY_BYBLOCK
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

import hullcollapse as hc
from tests.imports import AREA, Drawing, area, logged, named

# A deck of 10 mm across the box, and its area in m².
DECK, DECK_AREA = (-2000 + 900j, 2000 + 900j), 0.04
PLATE = "PL 10 AH36"
HIDE = {
    "off": lambda layer: layer.off(),
    "frozen": lambda layer: layer.freeze(),
    "not plotted": lambda layer: layer.dxf.set("plot", 0),
    "transparent": lambda layer: setattr(layer, "transparency", 1.0),
}


def added(section):
    """The area beyond that of the box."""
    return pytest.approx(area(section) - AREA, abs=1e-7)


@pytest.mark.parametrize("how", [{"invisible": 1}, {"transparency": 0x02000000}])
@pytest.mark.parametrize("what", ["line", "reference", "stiffener's line"])
def test_a_hidden_entity_is_not_imported(what, how, tmp_path):
    drawing = Drawing().box()
    if what == "line":
        drawing.line(PLATE, *DECK, **how)
    elif what == "reference":
        drawing.block("deck", PLATE, *DECK, transparency=TRANSPARENCY_BYBLOCK)
        drawing.insert("deck", **how)
    else:
        drawing.block("FB 100x10 A", "0", 0, 100j, **how)
        drawing.insert("FB 100x10 A")
    section = drawing.read(tmp_path)
    assert added(section) == 0
    assert ("invisible" if "invisible" in how else "transparent") in logged(
        section, "left-out-entities"
    ).text


def test_an_invisible_label_gives_no_thickness(tmp_path):
    drawing = Drawing().box().line("0", *DECK).text(PLATE, 950j).text("PL 30 A", 500 + 950j)
    drawing.space.query("TEXT")[1].dxf.invisible = 1
    assert added(drawing.read(tmp_path)) == DECK_AREA


@pytest.mark.parametrize(
    ("state", "inner", "shown"),
    [
        *((state, "0", False) for state in HIDE),
        ("off", "inner", True),
        ("frozen", "inner", False),
        ("not plotted", "inner", False),
    ],
)
def test_a_layers_state_passes_through_nested_blocks(state, inner, shown, tmp_path):
    drawing = Drawing().box()
    drawing.block(PLATE, inner, *DECK)
    drawing.block("outer", "0").add_blockref(PLATE, (0, 0))
    drawing.insert("outer", layer="old")
    HIDE[state](drawing.document.layers.add("old"))
    assert added(drawing.read(tmp_path)) == (DECK_AREA if shown else 0)


def test_steel_that_is_on_the_screen_but_does_not_plot_is_a_warning(tmp_path):
    drawing = Drawing().box().line(PLATE, *DECK)
    HIDE["not plotted"](drawing.document.layers.add(PLATE))
    section = drawing.read(tmp_path)
    assert added(section) == 0 and "not plotted" in logged(section, "left-out-concealed").text


def test_only_its_full_name_chooses_a_hidden_layer(tmp_path):
    drawing = Drawing().box().line(PLATE, *DECK)
    drawing.document.layers.add(PLATE).freeze()
    assert added(drawing.read(tmp_path, layers=["PL*"])) == 0
    section = drawing.read(tmp_path, layers=["PL*", PLATE])
    assert added(section) == DECK_AREA and "frozen" in logged(section, "assumed-display").text


def clipped_decks(**placing):
    """Two decks in a block: 10 mm at z = 900, and 20 mm at z = 1500."""
    drawing = Drawing().box()
    drawing.line("PL 20 A", -2000 + 1500j, 2000 + 1500j, into=drawing.block("decks", PLATE, *DECK))
    return drawing, XClip(drawing.insert("decks", **placing))


@pytest.mark.parametrize(
    ("state", "expected"), [("plain", 0.04), ("disabled", 0.12), ("inverted", 0.08)]
)
def test_a_clip_hides_a_part_of_its_block(state, expected, tmp_path):
    drawing, clip = clipped_decks()
    clip.set_block_clipping_path(
        [(-2000, 800), (2000, 1000)]
        if state != "inverted"
        else [(-2100, 800), (2100, 800), (2100, 1000), (-2100, 1000)]
    )
    if state == "disabled":
        clip.disable_clipping()
    if state == "inverted":
        clip.invert_clipping_path(ignore_acad_compatibility=True)
    assert added(drawing.read(tmp_path)) == expected


def test_a_clip_cuts_a_line_and_moves_with_nested_blocks(tmp_path):
    drawing = Drawing().box()
    drawing.block("web", PLATE, 0, 2000)
    inner = drawing.block("outer", "0").add_blockref("web", (0, 0), {"rotation": 90, "xscale": 0.5})
    XClip(inner).set_block_clipping_path([(-50, -50), (1200, 50)])
    XClip(drawing.insert("outer", 700, yscale=2)).set_block_clipping_path([(-50, -50), (50, 900)])
    # 1200 x 0.5 x 2 is less than 900 x 2.
    assert named(drawing.read(tmp_path), "bulkhead").points == ((700, 0), (700, 1200))


def test_a_rectangular_clip_is_upright_in_the_drawing_not_in_the_block(tmp_path):
    drawing = Drawing().box()
    drawing.block("web", PLATE, 0, 1000 + 1000j)
    clip = XClip(insert := drawing.insert("web", rotation=45))
    clip.set_block_clipping_path([(-100, 0), (100, 500)])
    (to_block := Matrix44(insert.matrix44())).inverse()
    clip.get_spatial_filter().set_inverse_insert_matrix(to_block)
    assert added(drawing.read(tmp_path)) == 0.005


def test_a_clip_removes_stiffeners_and_labels(tmp_path):
    drawing = Drawing().box().line("0", *DECK).text(PLATE, 950j)
    drawing.block("FB 100x10 A", "0", 0, 100j)
    row = drawing.block("row", "0")
    row.add_blockref("FB 100x10 A", (-1500, 0)).grid((1, 7), (0, 500))
    row.add_text("PL 30 A", height=50).set_placement((900, 950))
    XClip(drawing.insert("row")).set_block_clipping_path([(-700, 0), (700, 500)])
    assert added(drawing.read(tmp_path)) == DECK_AREA + 0.003


def test_a_clip_on_an_array_is_a_warning(tmp_path):
    drawing = Drawing().box()
    drawing.block("web", PLATE, 0, 1000j)
    (insert := drawing.insert("web", -500)).grid((1, 2), (0, 1000))
    XClip(insert).set_block_clipping_path([(-50, 0), (50, 300)])
    section = drawing.read(tmp_path)
    assert added(section) == 0.006 and "each copy" in logged(section, "assumed-display").text


@pytest.mark.parametrize(
    ("reach", "behind", "expected", "code"),
    [
        (2100, False, 0, "left-out-concealed"),
        (300, False, DECK_AREA, "assumed-display"),
        (2100, True, DECK_AREA, None),
    ],
    ids=["whole", "part", "sent behind"],
)
def test_a_wipeout_removes_only_a_line_that_it_covers_completely(
    reach, behind, expected, code, tmp_path
):
    drawing = Drawing().line(PLATE, *DECK)
    wipeout = drawing.space.add_wipeout([(-reach, 800), (reach, 1000)])
    if behind:
        drawing.space.set_redraw_order({wipeout.dxf.handle: "1"})
    section = drawing.box().read(tmp_path)
    assert added(section) == expected
    warnings = [note.code for note in section.origin.notes if note.level == "warning"]
    assert warnings == ([code] if code else [])


@pytest.mark.parametrize(
    "draw",
    [
        lambda space, on: space.add_solid([(0, 0), (10, 0), (0, 900), (10, 900)], dxfattribs=on),
        lambda space, on: space.add_3dface([(0, 0), (10, 0), (10, 900)], dxfattribs=on),
        lambda space, on: space.add_hatch(dxfattribs=on),
    ],
    ids=["SOLID", "3DFACE", "HATCH"],
)
def test_what_cannot_be_read_is_a_warning_on_a_layer_of_steel(draw, tmp_path):
    drawing = Drawing().box()
    draw(drawing.space, {"layer": PLATE})
    draw(drawing.space, {"layer": "arrows"})
    section = drawing.read(tmp_path)
    unread = logged(section, "left-out-unread")
    assert (unread.level, unread.count, logged(section, "left-out-entities").count) == (
        "warning",
        1,
        1,
    )


def test_another_programs_entity_is_a_warning_where_labels_give_the_steel(tmp_path):
    drawing = Drawing().box().line("hull", *DECK).text(PLATE, 950j)
    drawing.space.add_point((0, 0), {"layer": "hull"})
    path = drawing.save(tmp_path / "a.dxf")
    path.write_text(path.read_text().replace("\nPOINT\n", "\nYARD_PLATE\n"))
    unread = logged(hc.import_section(path, span=2000), "left-out-unread")
    assert "YARD_PLATE on the layer 'hull'" in unread.text


def test_an_external_reference_is_a_warning(tmp_path):
    drawing = Drawing()
    drawing.document.add_xref_def("decks.dxf", "decks")
    drawing.insert("decks")
    with pytest.raises(hc.InputError, match=r"no lines.*external reference 'decks'"):
        drawing.read(tmp_path)
    assert "'decks'" in logged(drawing.box().read(tmp_path), "left-out-unread").text


def test_ignored_and_ambiguous_properties_are_reported(tmp_path):
    drawing = Drawing().box().line(PLATE, 0, 900j, thickness=25, linetype="HIDDEN")
    drawing.space.add_line((-2000, 900, 700), (2000, 900, 700), {"layer": PLATE})
    text = drawing.space.add_mtext("Frame 80").set_bg_color("canvas")
    text.set_xdata("AcadAnnotative", [(1000, "AnnotativeData"), (1070, 1), (1070, 1)])
    drawing.line(PLATE, *DECK, into=drawing.document.paperspace())
    section = drawing.read(tmp_path)
    assert added(section) == DECK_AREA + 0.009
    for code, phrases in {
        "assumed-style": ("Thickness", "background masks", "annotative"),
        "assumed-display": ("dashed", "700 units apart in z"),
        "left-out-entities": ("paper space (1)",),
    }.items():
        assert all(phrase in logged(section, code).text for phrase in phrases)


def test_the_control_frame_of_a_fitted_polyline_is_not_imported(tmp_path):
    drawing = Drawing().box()
    line = drawing.space.add_polyline3d([(0, 0), (0, 500), (900, 900)], dxfattribs={"layer": PLATE})
    line.vertices[2].dxf.flags |= 16
    assert added(drawing.read(tmp_path)) == 0.005


def test_an_escaped_name_is_decoded(tmp_path):
    drawing = Drawing(0, "R12").box().line("\\U+041F\\U+0410\\U+041B PL 10 A", *DECK)
    assert "пал" in drawing.read(tmp_path).panel_names


@pytest.mark.parametrize(
    "header",
    ["", "0|SECTION|2|HEADER|0|ENDSEC|", "0|SECTION|2|HEADER|9|$ACADVER|1|AC1009|0|ENDSEC|"],
)
@pytest.mark.parametrize("ending", ["\r\n", "  \n"], ids=["Windows", "trailing spaces"])
def test_a_file_with_a_missing_or_wrong_dxf_version_is_read(header, ending, tmp_path):
    box = "10|-2000|20|0|10|2000|20|0|10|2000|20|2000|10|-2000|20|2000"
    polyline = f"0|LWPOLYLINE|100|AcDbEntity|8|PL 10 A|100|AcDbPolyline|90|4|70|1|{box}"
    line = "0|LINE|8|Träger PL 10 A|10|0|20|0|11|0|21|500"
    text = f"{header}0|SECTION|2|ENTITIES|{polyline}|{line}|0|ENDSEC|0|EOF|"
    (path := tmp_path / "a.dxf").write_text(text.replace("|", ending), "cp1252", newline="")
    section = hc.import_section(path, span=2000)
    assert added(section) == 0.005 and "träger" in section.panel_names
    assert "states no unit" in logged(section, "assumed-unit").text


@pytest.mark.parametrize("tag", ["60|1", "62|-3", "67|1"], ids=["invisible", "off", "paper space"])
def test_a_line_that_a_group_code_hides_is_skipped(tag, tmp_path):
    line = "0|LINE|8|PL 10 A|{}10|0|20|0|11|{}|21|{}|"
    lines = line.format("", 0, 500) + line.format(f"{tag}|", 900, 0)
    text = f"0|SECTION|2|ENTITIES|{lines}0|ENDSEC|0|EOF|"
    (path := tmp_path / "a.dxf").write_text(text.replace("|", "\n"))
    section = hc.import_section(path, span=2000, half=False)
    assert area(section) == pytest.approx(0.005) and logged(section, "left-out-entities").count == 1


def test_a_labelled_deck_that_does_not_plot_is_a_warning(tmp_path):
    drawing = Drawing().box().line("DECKS", *DECK)
    HIDE["not plotted"](drawing.document.layers.add("DECKS"))
    assert (
        "'DECKS', which is not plotted" in logged(drawing.read(tmp_path), "left-out-concealed").text
    )


def test_a_dashed_linetype_and_a_lineweight_in_a_block_are_reported(tmp_path):
    drawing = Drawing().box()
    drawing.document.linetypes.add("VERDECKT", [9, 6, -3])
    drawing.block("deck", PLATE, *DECK, linetype="ByBlock", lineweight=50)
    drawing.insert("deck", linetype="Verdeckt")
    section = drawing.read(tmp_path)
    assert added(section) == DECK_AREA and "dashed" in logged(section, "assumed-display").text
    assert "lineweights" in logged(section, "assumed-style").text


@pytest.mark.parametrize(
    ("setting", "value", "code", "words"),
    [
        ("$UCSXDIR", (0, 1, 0), "assumed-display", "UCS is rotated"),
        ("$UCSORG", (500, 0, 0), "assumed-style", "origin of the UCS, at (500, 0)"),
        ("view_twist", 90, "assumed-display", "view is twisted"),
        ("view_mode", 2, "assumed-display", "clipping planes"),
        ("direction", (1, 1, 1), "assumed-style", "direction of the view"),
    ],
)
def test_the_saved_view_is_reported_but_not_applied(setting, value, code, words, tmp_path):
    drawing = Drawing().box()
    if setting.startswith("$"):
        drawing.document.header[setting] = value
    else:
        drawing.document.viewports.get_config("*Active")[0].dxf.set(setting, value)
    section = drawing.read(tmp_path)
    assert added(section) == 0 and words in logged(section, code).text
