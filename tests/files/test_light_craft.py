"""The keys of welded aluminium and of frames, in every form of file."""

import tomllib

import jsonschema
import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.files.plain import plain
from hullcollapse.files.toml.amending import amended
from hullcollapse.files.toml.schema import section_schema
from tests.files.tables.samples import EXPECTED, PLATES, save_folder
from tests.helpers import ROOT, assert_same, box, moments, refused, stiffened_box
from tests.imports import CORNERS, Drawing

# A file with every such key. It must open, whole, in every later version.
STORED = ROOT / "tests" / "files" / "format-3" / "light-craft.toml"
CRAFT = hc.read(STORED)
FORMAT_3 = [["format", 3]]


def light_craft_keys(section):
    """The keys, in a form that does not depend on how a file divides the panels."""
    keys = {key: getattr(section, key) for key in ("frame", "bulkhead_spacing", "haz_width")}
    keys |= {"butt_weld": section.butt_weld, "materials": plain(section.materials)}
    for panel in section.panels:
        found = keys.setdefault(panel.name, set())
        found.add((panel.frame, panel.extruded, panel.haz_width, panel.butt_weld))
        found |= {*panel.pillars, *((group.profile, group.extruded) for group in panel.stiffeners)}
    return keys


def with_columns(headings, *deck):
    """The table of plates, with more columns that are filled in for the deck."""
    rows = ([*row, *(deck if row[0] == "deck" else [""] * len(deck))] for row in PLATES[1:])
    return [[*PLATES[0], *headings], *rows]


@pytest.mark.parametrize("suffix", [".toml", ".xlsx", ""])
def test_stored_files_still_open_and_the_keys_survive_each_form(suffix, tmp_path):
    stored = hc.read(STORED.with_suffix(suffix))
    hc.write(stored.changed(format=1), tmp_path / f"copy{suffix}")
    hc.write(copy := hc.read(tmp_path / f"copy{suffix}"), tmp_path / "again.toml")
    again = hc.read(tmp_path / "again.toml")
    for section in (stored, copy, again):
        assert light_craft_keys(section) == light_craft_keys(CRAFT)
        assert section.format == 3 and not section.origin.notes
        assert_same(CRAFT, section)
    assert [panel.pillars for panel in again.panels] == [(), (600.125, 1800), ()]


def test_the_keys_survive_our_drawing(run):
    run(f"section {STORED} --plot craft.dxf")
    run("import craft.dxf -o craft.toml")
    copy = hc.read("craft.toml")
    assert light_craft_keys(copy) == light_craft_keys(CRAFT)
    assert_same(CRAFT, copy, rel=1e-4)


def test_a_drawing_names_alloys_in_its_labels_and_in_the_setting_material(tmp_path):
    drawing = Drawing().line("PL 8", *CORNERS[:3]).line("PL 8", CORNERS[3], CORNERS[0])
    drawing.line("0", *CORNERS[2:]).text("PL 6 6082 T6", 2060j)
    section = drawing.read(tmp_path, material="5083-H116")
    materials = {panel.thickness: panel.material or section.material for panel in section.panels}
    assert materials == {8: "5083-H116", 6: "6082-T6"}


@pytest.mark.parametrize("form", ["tables", "hull.dxf"])
def test_the_seams_between_equal_planks_survive(form, run):
    planks = [{"thickness": 6, "width": 500}] * 3 + [{"thickness": 6}]
    deck = hc.Panel(name="deck", points=[(2000, 1500), (0, 1500)], strakes=planks)
    points = [(0, 0), (2000, 0, 400), (2000, 1500)]
    shell = hc.Panel(name="shell", points=points, thickness=8, openings=[(300, 500)])
    hull = hc.Section(symmetric=True, span=900, material="6082-T6", panels=[shell, deck])
    hc.write(hull, "hull.toml")
    if form == "tables":
        run("convert hull.toml tables")
        assert_same(hull, hc.read("tables"))
        run("convert tables again.toml")
    else:
        run("section hull.toml --plot hull.dxf")
        run("import hull.dxf -o again.toml")
    assert [len(panel.strakes) for panel in hc.read("again.toml").panels] == [0, 4]
    assert_same(hull, hc.read("again.toml"), rel=1e-4)


@pytest.mark.parametrize(
    "keys, version",
    [
        ({"material": "5083-H116"}, 3),
        ({"materials": {"mine": {"yield": 300, "density": 7800}}}, 3),
        ({"frame": "rigid"}, 3),
        ({"deck": {"pillars": [0]}}, 3),
        ({"material": "5083-H116", "materials": {"5083-H116": {"yield": 215}}}, 1),
        ({"materials": {"mine": {"yield": 215, "modulus": 70_000}}}, 1),
    ],
)
@pytest.mark.parametrize("name", ["copy.toml", "copy"])
def test_format_3_is_stated_only_where_it_is_needed(keys, version, name, tmp_path):
    hc.write(section := box(**keys), tmp_path / name)
    copy = hc.read(tmp_path / name)
    assert (copy.format, plain(copy.materials)) == (version, plain(section.materials))


def test_a_text_is_amended_from_one_kind_of_frame_to_the_other():
    old = tomllib.loads(text := STORED.read_text("utf-8").replace("4.5e7 }", "4.5e7 } # hold 2"))
    shell, deck, keel = old["panels"]
    panels = [shell | {"frame": {"inertia": 1e7}}, deck | {"frame": "rigid"}, keel]
    new = old | {"frame": "FB 200x10", "panels": panels}
    assert tomllib.loads(changed := amended(text, old, new)) == new and "# hold 2" in changed


def test_the_schema_knows_the_keys():
    validator = jsonschema.Draft202012Validator(schema := section_schema())
    validator.validate(data := tomllib.loads(STORED.read_text("utf-8")))
    for wrong in (
        {"materials": {"a": {"modulus": 7e4}}},
        {"frame": 3e7},
        {"frame": {"inertia": 1}},
    ):
        assert not validator.is_valid(data | wrong)
    assert not any("default" in key for key in schema["$defs"]["Material"]["properties"].values())


def test_an_earlier_format_leaves_the_columns_of_a_user_alone(tmp_path):
    materials = [["name", "yield", "density", "kind", "source"], ["mill", 300, 7.85, "plate", "X"]]
    plates = with_columns(["frame", "pillars"], 85, "two")
    section = hc.read(save_folder(tmp_path, plates, materials=materials, settings=[["format", 2]]))
    assert plain(section.materials) == {"mill": {"yield": 300}}
    assert_same(EXPECTED, section)
    assert ["set format to 3" in note.text for note in section.origin.notes] == [True, True]


def test_units_are_converted(tmp_path):
    plates = with_columns(["Frame inertia [cm⁴]", "Pillars (m)", "HAZ"], 250, "-0.6; 0.6", "1 in")
    settings = [*FORMAT_3, ["Bulkhead spacing [m]", 7.2], ["frame inertia", "20 in4"]]
    materials = [["name", "alloy", "Density [t/m³]"], [5083, "5083 H321", 2.66]]
    section = hc.read(save_folder(tmp_path, plates, settings=settings, materials=materials))
    deck = section.panels[2]
    assert (deck.frame.inertia, deck.pillars, deck.haz_width) == (2.5e6, (-600, 600), 25.4)
    assert section.frame.inertia == pytest.approx(20 * 25.4**4) and section.bulkhead_spacing == 7200
    assert section.materials["5083"].density == 2660


def test_the_frame_of_a_title_block_is_still_free_text(tmp_path):
    title_block = [["key", "value"], ["Frame no (m)", 85]]
    section = hc.read(save_folder(tmp_path, settings=FORMAT_3, title_block=title_block))
    assert (section.title_block.frame, section.frame) == ("85", None)


@pytest.mark.parametrize(
    "tables, words",
    [
        ({"plates": with_columns(["haz_width"], 0.02)}, r"row 4, column I .*should be in mm"),
        ({"plates": with_columns(["frame_inertia"], 5)}, r"row 4, column I .*greater than"),
        ({"plates": with_columns(["frame"], "T 200")}, r"row 4, column I \(frame\)"),
        ({"plates": with_columns(["frame"], 3e7)}, "row 4: .*is a number.*frame_inertia"),
        ({"plates": with_columns(["frame [in]"], "FB 8x1")}, "give frame in mm"),
        ({"plates": with_columns(["frame", "frame_inertia"], "rigid", 3e7)}, "row 4: give either"),
        ({"plates": with_columns(["pillars"], "600,1200")}, "column I .*one number or several"),
        ({"plates": [PLATES[0], [*PLATES[1][:6], 5083, 900]]}, "column G .*has no temper"),
        ({"settings": [*FORMAT_3, ["frame_inertia", 5]]}, r"row 2 \(frame_inertia\): .*greater"),
        ({"settings": [*FORMAT_3, ["bulkhead_spacing", 6]]}, r"row 2 .*less than the span"),
        ({"settings": [["span", 900], ["frame", "rigid"]]}, "row 2: .*set format to 3"),
        ({"materials": [["name", "alloy"], ["a", 5083]]}, "row 2, column B .*has no temper"),
        ({"materials": [["name", "density"], ["a", 2700]]}, "row 2, yield: missing"),
        ({"materials": [["name", "yield", "density"], ["a", 215, 2.7]]}, "row 2, column C"),
        ({"materials": [["name", "alloy"], ["a", "6082-T6"]], "settings": []}, "set format to 3"),
    ],
)
def test_an_error_names_its_cell(tables, words, tmp_path):
    if len(tables.get("plates", PLATES)) < len(PLATES):
        tables = tables | {"stiffeners": [["y", "z", "profile", "side"]]}
    with refused(words):
        hc.read(save_folder(tmp_path, **{"settings": FORMAT_3} | tables))


@pytest.mark.parametrize(
    "good, bad", [("2.5e6", "2.5"), ("haz_width = 0", "haz_width = -1"), ("= 2660", "= 2.66")]
)
def test_an_error_names_its_line(good, bad, tmp_path):
    text = STORED.read_text("utf-8")
    (path := tmp_path / "craft.toml").write_text(text.replace(good, bad), "utf-8")
    line = text[: text.index(good)].count("\n") + 1
    with refused(f"line {line}: .*greater than"):
        hc.read(path)


@pytest.mark.parametrize("superstructure", [False, True])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_element_table_keeps_its_welds(superstructure, suffix, run):
    panels = [panel.changed(frame=None, pillars=()) for panel in CRAFT.panels]
    section = CRAFT.changed(frame=None, bulkhead_spacing=None, panels=panels)
    if superstructure:
        section = stiffened_box()
        deck = section.panels[2].changed(material="6061-T6")
        section = section.changed(panels=[*section.panels[:2], deck, section.panels[3]])
    hc.write(section, "craft.toml")
    run(f"section craft.toml --csv elements{suffix}")
    run(f"convert elements{suffix} elements.toml")
    for file, curve in ((f"elements{suffix}", "csr"), ("elements.toml", "adaptable")):
        table = hc.read(file)
        assert not table.origin.notes
        expected = moments(section, curve=curve)
        np.testing.assert_allclose(moments(table, curve=curve), expected, rtol=1e-6)


def test_an_exported_element_table_keeps_a_design_stress_below_the_welded_yield(run):
    hc.write(stiffened_box(material="6061-T6", butt_weld=False), "box.toml")
    run("section box.toml --csv elements.csv")
    rows = hc.element_table(hc.analyse(hc.read("elements.csv")))
    # By hand: 0.7 of the welded tensile strength of 160 MPa.
    assert {(row["welded_yield"], row["design_stress"]) for row in rows} == {(125, 112)}


@pytest.mark.parametrize(
    "keys, words",
    [
        ({"material": "AH36", "welded_yield": 125}, "welded_yield: applies only to aluminium"),
        ({"material": 215, "welded_yield": 250}, "welded_yield: .*should not exceed"),
        ({"material": 215, "exponent": 10}, "exponent: .*give `welded_yield` too"),
        ({"material": 215, "butt_weld_stress": 100}, "cannot apply without a butt weld"),
        ({"material": 215, "design_stress": 100}, "cannot apply without an alloy"),
        ({"material": "5083-H116", "design_stress": 300}, "should not exceed the unwelded"),
        ({"material": 215, "stiffener_welded_yield": 100}, "cannot apply without `profile`"),
    ],
)
def test_a_weld_key_that_cannot_apply_to_its_row_is_refused(keys, words):
    corners = [hc.Element(kind="hard_corner", y=0, z=z, area=1000, **keys) for z in (0, 1000)]
    with refused(words):
        hc.properties(hc.Section(elements=corners))
