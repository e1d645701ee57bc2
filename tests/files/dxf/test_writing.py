"""An exported drawing can be imported again. The expected values are the original section's."""

import ezdxf
import pytest

import hullcollapse as hc
from tests.helpers import BOX_FILE, EXAMPLES, ROOT, bars, box
from tests.imports import area, logged, named
from tests.random_hulls import craft, dimensions
from validation.cases import moments

STORED = ROOT / "tests" / "files"
DETAILS = STORED / "format-2" / "details.toml"
FILES = [
    *(ROOT / "examples" / f"{name}.toml" for name in EXAMPLES),
    DETAILS,
    *sorted(STORED.glob("format-*/everything.toml")),
]


def assert_same(found, given):
    assert moments(found) == pytest.approx(moments(given), rel=5e-5)
    for key in (
        "name",
        "symmetric",
        "materials",
        "compartments",
        "ship",
        "damage",
        "method",
        "sampling",
    ):
        assert getattr(found, key) == getattr(given, key)
    kept = (
        "name",
        "frame_spacing",
        "corrosion",
        "wetted",
        "pressure",
        "efficiency",
        "element",
        "note",
    )
    assert [[getattr(panel, key) for key in kept] for panel in found.panels] == [
        [getattr(panel, key) for key in kept] for panel in given.panels
    ]
    assert found.profiles.keys() == given.profiles.keys()


@pytest.mark.parametrize("file", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_drawing_reads_back(file, run):
    run(f"section {file} --plot out.dxf")
    assert_same(section := hc.import_section("out.dxf"), hc.read(file))
    assert not [note for note in section.origin.notes if note.level == "warning"]
    assert not ezdxf.readfile("out.dxf").audit().has_errors


@pytest.mark.parametrize("seed", range(20))
def test_random_craft_read_back(seed, run):
    hc.write(given := craft(dimensions(seed)), "in.toml")
    run("section in.toml --plot out.dxf")
    assert moments(hc.import_section("out.dxf")) == pytest.approx(moments(given), rel=5e-4)


def test_a_drawing_of_this_release_reads_back():
    assert_same(hc.import_section(STORED / "dxf" / "details.dxf"), hc.read(DETAILS))


def test_changes_made_in_cad_are_imported(run):
    hc.write(box(deck={"corrosion": 2}, bottom={"stiffeners": bars(500, 1000)}), "in.toml")
    run("section in.toml --plot out.dxf")
    document = ezdxf.readfile("out.dxf")
    space = document.modelspace()
    max(
        space.query("LWPOLYLINE"), key=lambda line: line[0][1] + line[1][1]
    ).dxf.layer = "PL 20 AH36"
    space.delete_entity(space.query("LINE")[0])
    space.add_line((0, 1000), (0, 700), {"layer": "PL 10"})
    document.save()
    section = hc.import_section("out.dxf")
    deck = named(section, "deck")
    assert (deck.thickness, deck.material, deck.corrosion) == (20, "AH36", 2)
    # By hand: the box, a thicker deck, a girder and one flat bar.
    assert area(section) == pytest.approx(0.06 + 0.02 + 0.003 + 0.001)


def test_the_layers_alone_give_the_steel(run):
    run(f"section {BOX_FILE} --plot out.dxf")
    document, given = ezdxf.readfile("out.dxf"), hc.read(BOX_FILE)
    document.rootdict.discard("HULLCOLLAPSE")
    document.save()
    section = hc.import_section("out.dxf", span=given.span)
    assert area(section) == pytest.approx(area(given)) and not logged(section, "left-out-labels")


def test_names_with_special_characters_survive_the_round_trip(run):
    name = 'a/b "c" \\P %%d ^J 甲板'
    given = box(deck={"name": name, "material": name}, materials={name: {"yield": 300}}, name=name)
    hc.write(given, "in.toml")
    run("section in.toml --plot out.dxf")
    assert_same(hc.import_section("out.dxf"), hc.read("in.toml"))


@pytest.mark.parametrize(
    "name",
    ["floor plate", "Bracket steel", "opening", "PL 30", "HP 200x10 text", "a@b", "\\U+0041"],
)
def test_a_user_defined_name_is_not_parsed_as_scantlings_or_a_keyword(name, run):
    deck = {"name": name, "material": name, "stiffeners": bars(500, side="down")}
    hc.write(given := box(deck=deck, materials={name: {"yield": 300}}), "in.toml")
    run("section in.toml --plot out.dxf")
    section = hc.import_section("out.dxf")
    assert moments(section) == pytest.approx(moments(given), rel=5e-5)
    assert (area(section), named(section, name).material) == (pytest.approx(area(given)), name)


def test_a_line_added_to_an_exported_layer_gets_that_layers_material(run):
    given = box(deck={"material": "floor plate"}, materials={"floor plate": {"yield": 300}})
    hc.write(given, "in.toml")
    run("section in.toml --plot out.dxf")
    document = ezdxf.readfile("out.dxf")
    document.modelspace().add_line((0, 1000), (0, 700), {"layer": "PL 10 floor plate"})
    document.save()
    girder = named(hc.import_section("out.dxf"), "girder")
    assert (girder.thickness, girder.material) == (10, "floor plate")


def test_damaged_keys_are_refused(run):
    run(f"section {BOX_FILE} --plot out.dxf")
    document = ezdxf.readfile("out.dxf")
    document.rootdict["HULLCOLLAPSE"].reset([(1, "e30=")])
    document.save()
    assert "stored in the drawing is damaged" in run("import out.dxf", 2).err


def test_an_element_table_has_no_drawing(run):
    run(f"section {BOX_FILE} --csv table.csv")
    assert "has no lines to draw" in run("section table.csv --plot out.dxf", 2).err
