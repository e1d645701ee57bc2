"""The tables and the edits made in them. The expected keys are written out in each test."""

import copy

import pytest

from hullcollapse.editor.sheets.cells import text_of, value_of
from hullcollapse.editor.sheets.keys import schema
from hullcollapse.editor.sheets.sheets import sheets
from tests.helpers import EXAMPLES, refused


def test_every_key_of_the_schema_has_a_column_or_a_table():
    shown = {
        key for table in sheets().values() for c in table.columns for key in (*table.path, *c.path)
    }
    for model in (schema(), *schema()["$defs"].values()):
        assert set(model["properties"]) <= shown
    for sheet, model in (("stiffeners", "Stiffeners"), ("elements", "Element"), ("ship", "Ship")):
        column_keys = {column.path[0] for column in sheets()[sheet].columns if column.path}
        assert column_keys == set(schema()["$defs"][model]["properties"])


@pytest.mark.parametrize(
    ("sheet", "key", "unit"),
    [
        ("points", "radius", "mm"), ("strakes", "doubler thickness", "mm"), ("panels", "name", ""),
        ("panels", "pressure", "MPa"), ("ship", "length_m", "m"), ("stiffeners", "angle", "°"),
        ("damage", "wave_hogging_kNm", "kNm"), ("ship", "sea_corrosion", "mm"),
    ],
)  # fmt: skip
def test_units_and_help_come_from_the_schema(sheet, key, unit):
    column = sheets()[sheet].column(key)
    assert column.unit == unit and column.help


@pytest.mark.parametrize(
    ("sheet", "key", "text", "value"),
    [
        ("panels", "thickness", "12,5", 12.5), ("panels", "span", "3.2 m", 3200),
        ("panels", "thickness", '1/2"', 12.7), ("panels", "wetted", "Ja", True),
        ("panels", "name", "12", "12"), ("panels", "material", "355", 355),
        ("panels", "openings", "10, 20; 30, 40.5", [[10, 20], [30, 40.5]]),
        ("panels", "openings", "[[10,20]]", [[10, 20]]),
        ("stiffeners", "at", "820.125, 1640", [820.125, 1640]), ("stiffeners", "at", "1 2", [1, 2]),
        ("stiffeners", "at", "0,5 m; 1 m", [500, 1000]), ("stiffeners", "at", "2 m", [2000]),
        ("stiffeners", "at", "820,1640", "820,1640"), ("stiffeners", "angle", "15°", 15),
        ("stiffeners", "gauged loss", "10%", "10 %"), ("stiffeners", "count", "4", 4),
        ("ship", "wave_hogging_kNm", "100 t·m", 980.665), ("ship", "length_m", "12 kg", "12 kg"),
        ("sampling", "parameters", "loc = 1; s = 0.1", {"loc": 1, "s": 0.1}),
        ("sampling", "panels", "deck; inner side", ["deck", "inner side"]),
        ("method", "chart", "chart.csv", "chart.csv"),
        ("method", "residual_stress", "slight", "slight"),
    ],
)  # fmt: skip
def test_a_cells_text_is_converted_to_its_value_and_back(sheet, key, text, value):
    column = sheets()[sheet].column(key)
    assert value_of(column, text) == value
    assert value_of(column, text_of(value), mark=".") == value


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_cell_reads_back_as_it_is_shown(user, copied, name):
    session = user(copied(name))
    before = copy.deepcopy(session.keys)
    for sheet, rows in session.state["rows"].items():
        columns = sheets()[sheet].columns
        lines = ["\t".join(row["cells"]) for row in rows]
        text = "\n".join(rows[0]["cells"] if sheets()[sheet].form == "single" else lines)
        if rows:
            session.paste(sheet, 0, columns[0].key, text, copied_here=True)
    assert session.keys == before and not session.state["unsaved"]


def test_a_typed_point_is_decimal_and_an_ambiguous_comma_is_an_error(box):
    box.type("panels", 0, "thickness", "12.125")
    assert box.keys["panels"][0]["thickness"] == 12.125
    box.type("section", 0, "span", "1,500")
    [error] = box.messages("error")
    assert "may be 1.5 or 1500" in error["text"] and error["cells"][0]["column"] == "span"


def test_clearing_a_cell_leaves_no_empty_table(box):
    before = copy.deepcopy(box.keys)
    box.type("ship", 0, "sea_corrosion", "1.5")
    assert box.keys["ship"] == {"overrides": {"sea_corrosion": 1.5}}
    box.type("ship", 0, "sea_corrosion", " ")
    assert box.keys == before


def test_a_first_strake_takes_the_panels_thickness_and_gives_it_back(box):
    box.type("strakes", 0, "panel", "DECK")
    deck = box.keys["panels"][2]
    assert deck["strakes"] == [{"thickness": 10}] and "thickness" not in deck
    box.type("strakes", 0, "doubler thickness", "6")
    assert box.keys["panels"][2]["strakes"][0]["doubler"] == 6
    box.type("strakes", 0, "doubler composite", "yes")
    assert box.keys["panels"][2]["strakes"][0]["doubler"] == {"thickness": 6, "composite": True}
    box.do("delete", sheet="strakes", row=0, last=0)
    assert box.keys["panels"][2]["thickness"] == 10


def test_a_row_goes_to_the_panel_that_it_names(box):
    assert box.type("stiffeners", 3, "panel", "bottom")["moved"] == (3, 1)
    assert box.type("stiffeners", 0, "panel", "deck")["moved"] == (0, 2)
    groups = [[g.get("profile") for g in panel["stiffeners"]] for panel in box.keys["panels"]]
    assert groups == [[None], ["L 125x75x7x10"], ["T 160x8+70x12", "FB 140x12"]]
    with refused("did you mean 'deck'"):
        box.type("stiffeners", 0, "panel", "dek")


def test_panels_with_the_same_name_are_distinguished_by_number(tanker):
    with refused("'girders #7' or 'girders #8'"):
        tanker.type("stiffeners", 99, "panel", "girders")
    tanker.type("stiffeners", 99, "panel", "girders #8")
    assert len(tanker.keys["panels"][7]["stiffeners"]) == 2


def test_references_follow_a_renamed_material_or_panel(box):
    box.paste("materials", 0, "name", "A\t250")
    box.paste("options", 0, "panel", "deck\t0.9")
    before = box.moments()
    box.type("materials", 0, "name", "tested")
    box.type("panels", 2, "name", "top")
    assert box.keys["material"] == "tested" and list(box.keys["method"]["panels"]) == ["top"]
    assert box.moments() == before
    with refused("already has a row for 'Tested'"):
        box.type("materials", 1, "name", "Tested")


def test_a_new_point_is_placed_midway_and_its_radius_can_be_cleared(box):
    assert box.do("insert", sheet="points", row=0)["select"] == ("panels", 0, "points", 1)
    box.type("points", 1, "radius", "100")
    assert box.keys["panels"][0]["points"] == [[0, 0], [900, 0, 100], [1800, 0]]
    box.type("points", 1, "radius", "")
    assert box.keys["panels"][0]["points"][1] == [900, 0]


def thicknesses(user):
    return [panel.get("thickness") or panel["strakes"] for panel in user.keys["panels"]]


@pytest.mark.parametrize("typed", [None, "14"])
def test_a_strake_that_goes_to_another_panel_leaves_the_first_as_it_was(box, typed):
    box.type("strakes", 0, "panel", "deck")
    if typed:
        box.type("strakes", 0, "thickness", typed)
    box.type("strakes", 0, "panel", "side")
    assert thicknesses(box) == [12, [{"thickness": int(typed or 9)}], 10]
    box.do("delete", sheet="strakes", row=0, last=0)
    assert not box.state["unsaved"]


def test_a_strake_has_no_effect_until_its_panel_is_named(box):
    before = box.moments()
    box.type("strakes", 0, "thickness", "14")
    assert thicknesses(box) == [12, 9, 10] and box.moments() == before
    assert box.state["rows"]["strakes"][0]["cells"][:2] == ["", "14"]
    assert box.type("strakes", 0, "panel", "deck")["notices"] == [
        "The panel 'deck' was 10 mm thick, and is now 14 mm thick."
    ]
    assert thicknesses(box) == [12, 9, [{"thickness": 14}]]


@pytest.mark.parametrize(
    ("sheet", "column", "text"),
    [("options", "panel", "deck\t0.8"), ("sampling", "quantity", "thickness\t\t\t0.1\t\t\tdeck")],
)
@pytest.mark.parametrize(("row", "name"), [(2, "Side"), (1, "deck"), (2, "")])
def test_a_name_that_would_move_references_to_another_panel_is_refused(
    box, sheet, column, text, row, name
):
    box.paste(sheet, 0, column, text)
    before = copy.deepcopy(box.keys)
    with refused("Panel options or Sampling"):
        box.type("panels", row, "name", name)
    assert box.keys == before


def test_a_panel_that_leaves_a_shared_name_keeps_its_options(tanker):
    tanker.paste("options", 0, "panel", "girders\t0.8")
    before, moments = copy.deepcopy(tanker.keys), tanker.moments()
    tanker.type("panels", 6, "name", "keel")
    assert set(tanker.keys["method"]["panels"]) == {"keel", "girders"}
    assert tanker.moments() == moments
    tanker.type("panels", 6, "name", "girders")
    assert tanker.keys == before


def test_references_follow_names_that_are_swapped(box):
    box.paste("options", 0, "panel", "deck\t0.8")
    before = box.moments()
    box.paste("panels", 0, "name", "deck\nside\nbottom")
    assert list(box.keys["method"]["panels"]) == ["bottom"] and box.moments() == before


def test_a_material_does_not_take_the_name_of_a_grade_in_use(box):
    box.paste("materials", 0, "name", "mill\t300")
    box.type("panels", 2, "material", "mill")
    with refused("'A' is in use as a grade, in 1 cell"):
        box.type("materials", 0, "name", "a")
    box.type("materials", 0, "name", "AH36")
    assert (box.keys["material"], box.keys["panels"][2]["material"]) == ("A", "AH36")
    notices = box.do("delete", sheet="materials", row=0, last=0)["notices"]
    assert notices == ["'AH36' now means the built-in grade, in 1 cell."]


def test_deleting_panels_reports_the_number_of_their_stiffeners(box):
    assert box.do("delete", sheet="panels", row=1, last=2)["notices"] == [
        "Deleted 'side', 'deck', with 6 stiffeners. Undo restores them."
    ]


@pytest.mark.parametrize(
    ("sheet", "column", "text"),
    [
        ("ship", "wave_hogging_kNm", "16.000"), ("ship", "wave_hogging_kNm", "16.000 t·m"),
        ("section", "span", "16.000"), ("points", "y", "-16.000"), ("stiffeners", "at_y", "16.000"),
    ],
)  # fmt: skip
def test_a_typed_point_that_may_separate_thousands_is_an_error_at_its_cell(
    box, sheet, column, text
):
    box.type(sheet, 0, column, text)
    [error] = [error for error in box.messages("error") if "16000" in error["text"]]
    assert error["cells"][0]["column"] == column


@pytest.mark.parametrize(
    ("sheet", "column", "text", "shown"),
    [
        ("ship", "length_m", "120.500", "120.5"), ("section", "span", "3.200 m", "3200"),
        ("ship", "wave_hogging_kNm", "16.0000", "16"), ("panels", "pressure", "1.125", "1.125"),
    ],
)  # fmt: skip
def test_three_decimals_are_accepted_where_they_are_usual(box, sheet, column, text, shown):
    cells = box.type(sheet, 0, column, text)["rows"][sheet][0]["cells"]
    assert cells[sheets()[sheet].columns.index(sheets()[sheet].column(column))] == shown
