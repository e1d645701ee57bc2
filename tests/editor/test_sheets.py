"""Tables of text, and changes through them. Expected keys are written by hand."""

import copy

import pytest

from hullcollapse.editor.sheets.cells import text_of, value_of
from hullcollapse.editor.sheets.keys import schema
from hullcollapse.editor.sheets.sheets import sheets
from tests.helpers import EXAMPLES, refused


def test_every_key_of_the_schema_has_a_column_or_a_table():
    shown = {key for one in sheets().values() for c in one.columns for key in (*one.path, *c.path)}
    for model in (schema(), *schema()["$defs"].values()):
        assert set(model["properties"]) <= shown
    for sheet, model in (("stiffeners", "Stiffeners"), ("elements", "Element"), ("ship", "Ship")):
        own = {column.path[0] for column in sheets()[sheet].columns if column.path}
        assert own == set(schema()["$defs"][model]["properties"])


@pytest.mark.parametrize(
    ("sheet", "key", "unit"),
    [
        ("points", "radius", "mm"), ("strakes", "doubler thickness", "mm"), ("panels", "name", ""),
        ("panels", "pressure", "MPa"), ("ship", "length_m", "m"), ("stiffeners", "angle", "°"),
        ("damage", "wave_hogging_kNm", "kNm"), ("ship", "sea_corrosion", "mm"),
    ],
)  # fmt: skip
def test_units_and_help_are_the_schemas(sheet, key, unit):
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
def test_a_cells_text(sheet, key, text, value):
    column = sheets()[sheet].column(key)
    assert value_of(column, text) == value
    assert value_of(column, text_of(value), mark=".") == value


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_cell_reads_back_as_it_is_shown(user, copied, name):
    own = user(copied(name))
    before = copy.deepcopy(own.keys)
    for sheet, rows in own.state["rows"].items():
        columns = sheets()[sheet].columns
        lines = ["\t".join(row["cells"]) for row in rows]
        text = "\n".join(rows[0]["cells"] if sheets()[sheet].form == "single" else lines)
        if rows:
            own.paste(sheet, 0, columns[0].key, text, own=True)
    assert own.keys == before and not own.state["unsaved"]


def test_a_typed_point_is_decimal_and_a_doubtful_comma_is_a_fault(box):
    box.type("panels", 0, "thickness", "12.125")
    assert box.keys["panels"][0]["thickness"] == 12.125
    box.type("section", 0, "span", "1,500")
    [error] = box.told("error")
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


def test_panels_of_one_name_are_told_apart(tanker):
    with refused("'girders #7' or 'girders #8'"):
        tanker.type("stiffeners", 99, "panel", "girders")
    tanker.type("stiffeners", 99, "panel", "girders #8")
    assert len(tanker.keys["panels"][7]["stiffeners"]) == 2


def test_what_uses_a_name_follows_it(box):
    box.paste("materials", 0, "name", "A\t250")
    box.paste("options", 0, "panel", "deck\t0.9")
    before = box.moments()
    box.type("materials", 0, "name", "tested")
    box.type("panels", 2, "name", "top")
    assert box.keys["material"] == "tested" and list(box.keys["method"]["panels"]) == ["top"]
    assert box.moments() == before
    with refused("a row for 'Tested' already"):
        box.type("materials", 1, "name", "Tested")


def test_a_new_point_halves_its_leg_and_a_radius_can_go_again(box):
    assert box.do("insert", sheet="points", row=0)["select"] == ("panels", 0, "points", 1)
    box.type("points", 1, "radius", "100")
    assert box.keys["panels"][0]["points"] == [[0, 0], [900, 0, 100], [1800, 0]]
    box.type("points", 1, "radius", "")
    assert box.keys["panels"][0]["points"][1] == [900, 0]


def test_pasted_points_make_their_panels(box):
    box.paste("points", 6, "panel", "girder\t900\t0\r\n\t900\t600\r\nweb\t0\t0\r\nweb\t0\t9,5\r\n")
    assert box.keys["panels"][3:] == [
        {"name": "girder", "points": [[900, 0], [900, 600]]},
        {"name": "web", "points": [[0, 0], [0, 9.5]]},
    ]


def test_points_that_are_pasted_over_another_panels_keep_their_order(box):
    box.do("insert", sheet="points", row=0)
    box.paste(
        "points", 1, "panel", "bottom\t1500\t0\nside\t1500\t0\nside\t1800\t300\nside\t1800\t2400"
    )
    assert [panel["points"] for panel in box.keys["panels"][:2]] == [
        [[0, 0], [1500, 0]], [[1500, 0], [1800, 300], [1800, 2400]],
    ]  # fmt: skip


def test_headings_place_the_columns_and_give_their_units(box):
    state = box.paste("panels", 0, "name", "Weight\tt (cm)\tGrade\n5\t1,4\tAH36\n6\t1\t\n")
    assert [(p["thickness"], p.get("material")) for p in box.keys["panels"]] == [
        (14, "AH36"), (10, None), (10, None),
    ]  # fmt: skip
    assert state["notices"] == ["Not pasted, since no key has that name: 'Weight'."]


def test_a_row_of_units_counts_and_empty_rows_do_not(box):
    box.paste("panels", 0, "name", "\n\tt\tspan\n\tcm\tmm\n\t1.5\t2\xa0100\n\n\t1.6\t900\n")
    assert [(p["thickness"], p["span"]) for p in box.keys["panels"][:2]] == [(15, 2100), (16, 900)]


def test_a_panels_name_is_no_heading(box):
    box.paste("panels", 0, "name", "material\ngrade")
    assert [panel["name"] for panel in box.keys["panels"]] == ["material", "grade", "deck"]


def test_keys_with_values_and_units_go_by_name(box):
    box.paste("ship", 0, "type", "Length\t120\tft\nstill water sagging\t100\tt-m\n")
    assert box.keys["ship"] == {"length_m": 36.576, "still_water_sagging_kNm": 980.665}


def test_one_value_fills_the_selection(box):
    box.paste("panels", 0, "thickness", "15", size=(3, 1))
    assert [panel["thickness"] for panel in box.keys["panels"]] == [15] * 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("14\n1.500", "pasted row 2, thickness: '1.500' may be 1.5 or 1500"),
        ("\t".join("1" * 30), "30 values to a row, but from thickness on there is room for 12"),
        ("t\tthickness\n1\t2", "two headings mean thickness"),
        ("In cm\nt\tspan\n1\t200", "'In cm' stands above the headings"),
        ("t\tspan\n", "headings, but no values"),
    ],
)
def test_a_doubtful_paste_changes_nothing(box, text, words):
    with refused(words):
        box.paste("panels", 0, "thickness", text)
    assert not box.editor.state()["unsaved"]


def test_a_pasted_list_is_read_by_the_same_decimal_mark(box):
    box.paste("stiffeners", 0, "at_y", "1.200\t\t\t1,5")
    assert box.keys["panels"][0]["stiffeners"][0]["at_y"] == [1200]


@pytest.mark.parametrize(
    ("text", "words"), [("1.200; 1.500", "may be 1.2 or 1200"), ("1 200", "one number or more")]
)
def test_a_doubtful_list_is_a_fault_at_its_cell(box, text, words):
    box.paste("stiffeners", 0, "at_y", text)
    [error] = box.told("error")
    assert words in error["text"] and error["cells"][0]["column"] == "at_y"


def test_the_other_numbers_of_a_paste_show_its_decimal_mark(box):
    box.paste("panels", 0, "span", "1.500\t612,5")
    assert [box.keys["panels"][0][key] for key in ("span", "frame_spacing")] == [1500, 612.5]
