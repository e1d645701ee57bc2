"""Scantlings from blocks. Expected areas are hand-derived: FB 100x10 is 0.001 m²."""

import pytest
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

import hullcollapse as hc
from tests.imports import AREA, Drawing, area, logged, named

PROFILE = "FB 100x10 A"
WITH_STIFFENER, WITH_DECK = pytest.approx(AREA + 0.001), pytest.approx(AREA + 0.048)


def with_block(name, **placing):
    drawing = Drawing().box()
    drawing.block(name, "0", 0, 100j)
    return drawing, drawing.insert(name, **placing)


def with_bare_deck():
    return Drawing().box().line("0", -2000 + 900j, 2000 + 900j)


def test_an_altered_dynamic_block_has_its_definitions_name(tmp_path):
    drawing = Drawing().box()
    definition, altered = drawing.block(PROFILE, "0", 0, 100j), drawing.block("*U7", "0", 0, 100j)
    altered.block_record.set_xdata(
        "AcDbBlockRepBTag", [(1070, 1), (1005, definition.block_record_handle)]
    )
    drawing.insert("*U7")
    assert area(drawing.read(tmp_path)) == WITH_STIFFENER


def test_a_multiline_attribute_gives_the_profile(tmp_path):
    drawing = Drawing(version="R2018").box()
    drawing.block("bar", "0", 0, 100j)
    attribute = drawing.insert("bar").add_attrib("PROFILE", "")
    attribute.embed_mtext(drawing.space.add_mtext("{\\fArial;FB 100x10}\\PA"))
    attribute.dxf.text = ""
    assert area(drawing.read(tmp_path)) == WITH_STIFFENER


def test_a_constant_attribute_gives_the_profile(tmp_path):
    drawing, insert = with_block("bar")
    insert.block().add_attdef("PROFILE", text=PROFILE).is_const = True
    assert area(drawing.read(tmp_path)) == WITH_STIFFENER


def test_a_profile_from_hidden_attributes_is_used_and_reported(tmp_path):
    drawing, insert = with_block("bar")
    insert.add_attrib("OTHER_STATE", "FB 100x20 A", dxfattribs={"invisible": 1})
    insert.add_attrib("PROFILE", PROFILE).is_invisible = True
    section = drawing.read(tmp_path)
    assert (
        area(section) == WITH_STIFFENER
        and "hidden attributes" in logged(section, "assumed-display").text
    )


@pytest.mark.parametrize("by", ["attribute", "text"])
def test_a_multileader_whose_content_is_a_block_is_a_label(by, tmp_path):
    drawing = with_bare_deck()
    tag = drawing.block("tag", "0", 0, 80)
    if by == "attribute":
        tag.add_attdef("THK")
    else:
        tag.add_text("PL 12")
    leader = drawing.space.add_multileader_block("Standard")
    leader.set_content("tag")
    leader.set_attribute("THK", "12")
    leader.add_leader_line(ConnectionSide.left, [Vec2(500, 900)])
    leader.build(insert=Vec2(900, 1900))
    assert area(drawing.read(tmp_path, material="A")) == WITH_DECK


def test_a_leader_whose_content_is_a_block_is_a_label(tmp_path):
    drawing = Drawing().box().line("0", 0, 100j)
    drawing.block("tag", "0", 0, 80)
    (tag := drawing.insert("tag", 900 + 900j)).add_attrib("PROFILE", PROFILE)
    drawing.space.add_leader(
        [(0, 80), (900, 900)], dxfattribs={"annotation_handle": tag.dxf.handle}
    )
    assert area(drawing.read(tmp_path)) == WITH_STIFFENER


@pytest.mark.parametrize("text", ["PL 11 1/2", "PL 11{\\H0.7x;\\S1/2;}", "PL 11\\S1#2;"])
def test_a_fraction_in_a_label_is_read(text, tmp_path):
    drawing = with_bare_deck()
    drawing.space.add_mtext(text, {"insert": (0, 1000), "char_height": 50})
    assert area(drawing.read(tmp_path, material="A")) == pytest.approx(AREA + 0.046)


def test_one_setting_gives_every_use_of_a_block_its_profile(tmp_path):
    drawing = Drawing().box("0").text("PL 10", 480 + 50j).text("PL 10", 2060j)
    drawing.text("PL 10", 2050 + 900j).text("PL 10", -2300 + 900j)
    drawing.block("HP240-BA-3", "0", -5, -5 + 240j, 39 + 220j, 5 + 200j, 5, -5)
    for y in (-900, 900):
        drawing.insert("HP240-BA-3", y)
    bare = drawing.read(tmp_path, material="A")
    assert area(bare) == pytest.approx(AREA)
    assert "'HP240-BA-3' (2)" in logged(bare, "left-out-blocks").text
    section = drawing.read(tmp_path, material="A", blocks={"hp240*": "HP 240x10"})
    [group] = named(section, "bottom").stiffeners
    assert (group.profile, group.side, group.at) == ("HP 240x10", "up", (900,))
    assert not [note for note in section.origin.notes if note.level == "warning"]


def test_a_blocks_setting_that_matches_no_block_or_the_wrong_block_is_reported(tmp_path):
    drawing, _ = with_block("FB100-1")
    section = drawing.read(tmp_path, blocks={"FB*": "FB 120x10 A", "FB100-2": PROFILE})
    assert "did you mean 'FB100-1'" in logged(section, "no-effect").text
    assert "disagrees with its name" in logged(section, "assumed-scantlings").text
    with pytest.raises(hc.InputError, match="cannot read the profile 'PL 10'"):
        drawing.read(tmp_path, blocks={"FB*": "PL 10"})


@pytest.mark.parametrize(
    ("label", "warns"),
    [
        ("FB 100x12", True),
        ("FB 100x10 AH36", True),
        ("FB120", True),
        (PROFILE, False),
        ("FB100", False),
    ],
)
def test_a_label_that_disagrees_with_its_block_is_reported(label, warns, tmp_path):
    section = with_block(PROFILE)[0].text(label, 30 + 130j).read(tmp_path)
    assert area(section) == WITH_STIFFENER and bool(logged(section, "left-out-labels")) == warns


def test_a_label_may_give_a_blocks_grade(tmp_path):
    section = with_block("FB 100x10")[0].text("FB 100x10 AH36", 30 + 130j).read(tmp_path)
    assert "AH36" in repr(named(section, "bottom"))


@pytest.mark.parametrize("other", ["name", "contents"])
def test_a_block_with_two_sizes_is_reported(other, tmp_path):
    drawing, insert = with_block("FB 100x20" if other == "name" else "bar")
    insert.add_attrib("PROFILE", PROFILE)
    if other == "contents":
        insert.block().add_text("FB 100x20")
    section = drawing.read(tmp_path)
    assert area(section) == WITH_STIFFENER
    assert f"FB 100x20 from its {other}" in logged(section, "assumed-scantlings").text


def test_a_stretched_block_is_not_to_scale(tmp_path):
    section = with_block(PROFILE, yscale=2)[0].read(tmp_path)
    assert "is 200 mm long" in logged(section, "taken-not-to-scale").text


@pytest.mark.parametrize(("mode", "marked", "warns"), [(0, False, True), (2, True, False)])
def test_the_drawing_may_hide_or_show_all_attributes(mode, marked, warns, tmp_path):
    drawing, insert = with_block("bar")
    insert.add_attrib("PROFILE", PROFILE).is_invisible = marked
    drawing.document.header["$ATTMODE"] = mode
    section = drawing.read(tmp_path)
    assert area(section) == WITH_STIFFENER and bool(logged(section, "assumed-display")) == warns


@pytest.mark.parametrize("base", [0, 50j, 100j, 7000 + 3000j], ids=["root", "web", "tip", "far"])
def test_a_filled_block_is_attached_to_its_plating_wherever_its_base_point_is(base, tmp_path):
    drawing = Drawing().box()
    block = drawing.block("FB100-1", "0", *(p - base for p in (-5, -5 + 100j, 5 + 100j, 5, -5)))
    block.add_hatch()
    drawing.insert("FB100-1", 900 + base)
    section = drawing.read(tmp_path, blocks={"FB100-1": PROFILE})
    assert area(section) == WITH_STIFFENER and named(section, "bottom").stiffeners[0].side == "up"
    assert not [note for note in section.origin.notes if note.level == "warning"]


def test_a_stiffener_block_that_is_read_as_plating_is_a_warning(tmp_path):
    section = with_block("FB100-1", layer="PL 10 A")[0].read(tmp_path)
    assert "'FB100-1' was read as PL 10 A" in logged(section, "assumed-scantlings").text


def test_a_stiffeners_block_that_is_only_a_fill_is_a_warning(tmp_path):
    drawing = Drawing().box()
    drawing.block("FB100-1", "0").add_hatch()
    drawing.insert("FB100-1")
    assert "'FB100-1'" in logged(drawing.read(tmp_path), "left-out-unread").text


def test_a_text_may_give_a_half_by_its_character_code(tmp_path):
    section = with_bare_deck().text("PL 11%%189 A", 950j).read(tmp_path)
    assert area(section) == pytest.approx(AREA + 0.046)
