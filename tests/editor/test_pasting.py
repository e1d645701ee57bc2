"""Pasting cells from a spreadsheet. The expected keys are written out in each test."""

import copy

import pytest

import hullcollapse as hc
from hullcollapse.editor.document.start import from_keys
from hullcollapse.editor.sheets.cells import text_of
from hullcollapse.elements.division import Structure
from hullcollapse.files.tables.writing import section_tables
from hullcollapse.utilities import limits
from tests.helpers import refused
from validation.cases import moments


def groups(user):
    return [panel.get("stiffeners", []) for panel in user.keys["panels"]]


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
    assert state["notices"] == [
        "Pasted into Panels.\nChanged 3 cells: bottom thickness 12 → 14; "
        "bottom material (empty) → AH36; side thickness 9 → 10.",
        "The clipboard, row 1: these columns were not read: 'Weight'.",
    ]


def test_a_row_of_units_is_applied_and_empty_rows_are_skipped(box):
    box.paste("panels", 0, "name", "\n\tt\tspan\n\tcm\tmm\n\t1.5\t2\xa0100\n\n\t1.6\t900\n")
    assert [(p["thickness"], p["span"]) for p in box.keys["panels"][:2]] == [(15, 2100), (16, 900)]


def test_a_column_of_panel_names_is_not_read_as_headings(box):
    box.paste("panels", 0, "name", "material\ngrade")
    assert [panel["name"] for panel in box.keys["panels"]] == ["material", "grade", "deck"]


def test_keys_with_values_and_units_are_matched_by_name(box):
    box.paste("ship", 0, "type", "Length\t120\tft\nstill water sagging\t100\tt-m\n")
    assert box.keys["ship"] == {"length_m": 36.576, "still_water_sagging_kNm": 980.665}


@pytest.mark.parametrize("text", ["Name;t\r\ndeck;14,5\r\n", '"Name","t"\n"deck",14.5'])
def test_csv_text_is_recognised_by_its_headings(box, text):
    box.paste("panels", 0, "name", text)
    assert [panel["thickness"] for panel in box.keys["panels"]] == [12, 9, 14.5]


def test_one_value_fills_the_selection(box):
    box.paste("panels", 0, "thickness", "15", size=(3, 1))
    assert [panel["thickness"] for panel in box.keys["panels"]] == [15] * 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("14\n1.500", "pasted row 2, thickness: '1.500' may be 1.5 or 1500"),
        ("\t".join("1" * 30), "30 values, but there is room for only 18 from thickness onwards"),
        ("t\tthk\n1\t2", "both give thickness"),
        ("In cm\nt\tspan\n1\t200", "'In cm' gives the unit 'cm', but not which values"),
        ("Dicke\tGüte\n14\tA", "Panels has no column 'Dicke'"),
        ("Item\tt\ndeck\t14", "may contain the names of the rows"),
        ("Name\tt\ndeck\t14\n\t15", "pasted row 3 has no name"),
        ("Name,t\ndeck,14,5", "more values than there are headings"),
        ("Name\tt\n\t14\n\t15", "column 'name' is empty"),
        ("Name\tt\ndeck\t14\nDeck\t15", "2 pasted rows are named 'deck'"),
        ("Name\tspan [m]\ndeck\t2.4.", "pasted row 2, span"),
        ("Name\tt\tspan\n\tcm\tarshin\ndeck\t1\t3", "'arshin' is not a known unit"),
        ("Name\tThicknes\tGrade\ndeck\t14\tA", "did you mean 'thickness'"),
        ("t\tspan\n", "headings but no values"),
    ],
)
def test_an_ambiguous_paste_is_refused_and_changes_nothing(box, text, words):
    with refused(words):
        box.paste("panels", 0, "thickness", text)
    assert not box.editor.state()["unsaved"]


def test_a_pasted_list_is_read_by_the_same_decimal_mark(box):
    box.paste("stiffeners", 0, "at_y", "1.200\t\t\t1,5")
    assert box.keys["panels"][0]["stiffeners"][0]["at_y"] == [1200]


@pytest.mark.parametrize(
    ("text", "words"), [("1.200; 1.500", "may be 1.2 or 1200"), ("1 200", "one number or several")]
)
def test_an_ambiguous_list_is_an_error_at_its_cell(box, text, words):
    box.paste("stiffeners", 0, "at_y", text)
    [error] = box.messages("error")
    assert words in error["text"] and error["cells"][0]["column"] == "at_y"


def test_the_other_numbers_of_a_paste_show_its_decimal_mark(box):
    box.paste("panels", 0, "span", "1.500\t612,5")
    assert [box.keys["panels"][0][key] for key in ("span", "frame_spacing")] == [1500, 612.5]


@pytest.mark.parametrize("row", [0, 2, 3])
@pytest.mark.parametrize("head", ["Name\tThickness\tGrade\n", "Panel\tt [mm]\tSteel\n", ""])
def test_a_row_goes_to_the_panel_of_its_name(box, head, row):
    box.paste("panels", row, "name", head + "DECK\t20\tAH36\nbottom\t8\tA")
    assert [(p["name"], p["thickness"], p.get("material")) for p in box.keys["panels"]] == [
        ("bottom", 8, "A"), ("side", 9, None), ("deck", 20, "AH36"),
    ]  # fmt: skip


def test_a_material_goes_by_its_name_and_a_new_one_is_added(box):
    box.paste("materials", 0, "name", "mild\t250\nhigh\t400")
    box.type("panels", 2, "material", "high")
    state = box.paste("materials", 0, "name", "Material\tReH\nhigh\t390\nalloy\t215\nmild\t250")
    yields = {name: steel["yield"] for name, steel in box.keys["materials"].items()}
    assert yields == {"mild": 250, "high": 390, "alloy": 215}
    assert box.keys["panels"][2]["material"] == "high"
    assert state["notices"] == [
        "Pasted into Materials.\nChanged 1 cell: high yield 400 → 390.\nAdded 1 row: alloy."
    ]


def test_a_shared_name_needs_its_label(tanker):
    with refused("write 'girders #7' and 'girders #8'"):
        tanker.paste("panels", 0, "name", "girders\t20")
    tanker.paste("panels", 0, "name", "girders #8\t20")
    assert [tanker.keys["panels"][7][key] for key in ("name", "thickness")] == ["girders", 20]


def test_a_row_of_totals_is_not_added_as_a_panel(box):
    text = "Name\tt\nside\t10\ndeck\t11\nbottom\t12\nTotal\t33"
    assert "sums up other rows" in box.paste("panels", 0, "name", text)["notices"][1]
    assert len(box.keys["panels"]) == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Location\tProfile\tSide\tat_y\ndeck\tFB 90x9\tdown\t300", "the heading 'panel'"),
        ("Profile\tSide\tat_y\nFB 90x9\tdown\t300", "do not name their panel"),
        ("Panel\tProfile\n\tFB 90x9\ndeck\tFB 90x9", "pasted row 2 names no panel"),
    ],
)
def test_rows_of_no_known_panel_are_refused(box, text, words):
    with refused(words):
        box.paste("stiffeners", 3, "panel", text)


@pytest.mark.parametrize("head", ["Panel\tProfile\tSide\tFirst\tSpacing\tCount\n", ""])
def test_a_merged_cell_means_the_panel_above_and_other_panels_keep_their_rows(box, head):
    bottom, side, _ = copy.deepcopy(groups(box))
    text = head + "deck\tFB 90x9\tdown\t0\t600\t2\n\tFB 80x8\tdown\t1200\t\t1"
    assert "Added 2 rows: deck (2).\nRemoved 1 row: deck." in str(
        box.paste("stiffeners", 0, "panel", text)["notices"][0]
    )
    assert groups(box)[:2] == [bottom, side]
    assert [group["profile"] for group in groups(box)[2]] == ["FB 90x9", "FB 80x8"]


def test_a_row_of_stiffeners_is_matched_by_position_or_profile(box):
    box.paste("stiffeners", 3, "panel", "deck\tFB 90x9\tdown\t\t\t\t\t300\t\tAH36")
    box.paste("stiffeners", 0, "panel", "Panel\tat_y\tProfile\ndeck\t300\tFB 80x8")
    box.paste("stiffeners", 0, "panel", "Panel\tProfile\tNote\ndeck\tFB 140 x 12\trenewed")
    first, second = groups(box)[2]
    assert (first["note"], second["profile"], second["material"]) == ("renewed", "FB 80x8", "AH36")
    with refused("not clear which of the 2 rows of 'deck'"):
        box.paste("stiffeners", 0, "panel", "Panel\tGrade\ndeck\tAH32")


def test_pasted_positions_replace_those_of_another_kind(box):
    box.paste("stiffeners", 0, "panel", "Panel\tat_z [m]\nside\t0,85")
    assert groups(box)[1] == [{"profile": "L 125x75x7x10", "side": "inboard", "at_z": [850]}]


@pytest.mark.parametrize("cell", ["0,85; 1,250", "0.85, 1.25", "[0.85, 1.25]"])
def test_a_list_takes_its_headings_unit(box, cell):
    box.paste("stiffeners", 1, "at_z", f"at_z [m]\n{cell}")
    assert groups(box)[1][0]["at_z"] == [850, 1250]


@pytest.mark.parametrize("grades", [["B", "A", "A"], ["B", "355", "315"], ["E", "D", "B"]])
@pytest.mark.parametrize("head", [[], ["Grade"]])
def test_a_grade_is_not_read_as_a_heading(box, head, grades):
    box.paste("stiffeners", 0, "material", "\n".join(head + grades))
    assert [text_of(rows[0]["material"]) for rows in groups(box)] == grades
    assert groups(box)[1][0]["spacing"] == 600


def test_a_row_of_units_may_count_pieces_and_degrees(box):
    text = "Panel\tFirst\tSpacing\tCount\tAngle\n\tm\tm\tpcs\tdeg\nside\t0.5\t0.4\t4\t10"
    box.paste("stiffeners", 0, "panel", text)
    row = groups(box)[1][0]
    assert [row[key] for key in ("first", "spacing", "count", "angle")] == [500, 400, 4, 10]


@pytest.mark.parametrize(
    "text",
    [
        "Length\tBreadth\n120\t20",
        "Length\tBreadth [m]\tSpeed\nm\t\t\n120\t20\t14",
        "Item\tValue\tUnit\nLength\t12000\tcm\nSpeed\t14\tkn\nBreadth\t20\tm",
    ],
)
def test_particulars_run_across_or_down(box, text):
    box.paste("ship", 0, "type", text)
    assert box.keys["ship"] == {"length_m": 120, "breadth_m": 20}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("120\t20\t10", "no key of the Ship table"),
        ("Length\tBreadth\tDepth\n1\t2\t3\n4\t5\t6", "one row"),
    ],
)
def test_ambiguous_particulars_are_refused(box, text, words):
    with refused(words):
        box.paste("ship", 0, "type", text)


def test_too_many_rows_are_refused_before_they_are_read(box, monkeypatch):
    with refused("Panels would have 30,000 rows; the limit is 20,000"):
        box.paste("panels", 3, "name", "new\t1.500\n" * 30_000)
    monkeypatch.setattr("hullcollapse.editor.sheets.sheets._MAX_ROWS", {"panels": 4})
    for sheet, column in (("panels", "name"), ("points", "panel")):
        with refused("Panels would have 5 rows"):
            box.paste(sheet, limits.PANELS, column, "keel\t10\nweb\t10")


def workbook(section):
    """Each sheet as a spreadsheet puts it on the clipboard."""
    tables = section_tables(Structure(section), with_empty=True).items()
    return {
        name: "".join("\t".join(map(text_of, row)) + "\r\n" for row in rows)
        for name, rows in tables
    }


@pytest.mark.parametrize("name", ["double-hull-tanker", "frigate"])
def test_a_workbooks_sheets_build_its_section(user, name):
    section, blank = hc.example(name), user(None)
    blank.editor.begin(from_keys({}))
    sheets = workbook(section)
    for sheet, table, column in (
        ("settings", "section", "format"), ("materials", "materials", "name"),
        ("plates", "panels", "name"), ("stiffeners", "stiffeners", "panel"),
        ("compartments", "compartments", "kind"), ("damage", "damage", "name"),
        ("ship", "ship", "type"),
    ):  # fmt: skip
        if sheets.get(sheet, "").count("\n") > 1:
            blank.paste(table, 0, column, sheets[sheet])
    assert blank.moments() == pytest.approx(moments(section), rel=1e-6)
    blank.save("again.toml")
    again = hc.read("again.toml")
    assert (again.ship, again.damage) == (section.ship, section.damage)


def test_pasting_the_sections_workbook_sheets_back_changes_nothing(tanker):
    for sheet in ("plates", "stiffeners"):
        state = tanker.paste("panels", 0, "name", workbook(hc.read(tanker.path))[sheet])
        assert state["notices"] == [f"Pasted the {sheet} sheet.\nNothing changed."]
    assert not tanker.state["unsaved"]


def test_pasted_plates_keep_their_attached_stiffeners(box):
    box.type("panels", 2, "material", "AH36")
    before = copy.deepcopy(box.keys["panels"])
    head = "panel\ty1\tz1\ty2\tz2\tthickness\tgrade\n"
    box.paste("panels", 0, "name", head + "deck\t0\t2400\t1800\t2400\t14\tAH32")
    steel = {"thickness": 14, "material": "AH32"}
    stiffeners = {"stiffeners": [before[2]["stiffeners"][0] | {"material": "AH36"}]}
    assert box.keys["panels"] == [*before[:2], before[2] | steel | stiffeners]
    state = box.paste("panels", 0, "name", head + "deck\t1800\t2400\t500\t2400\t14\tAH32")
    assert groups(box)[2][0]["at"] == [600, 1200]
    assert "Removed 1 stiffener that the new plating does not reach" in state["notices"][0]


def test_stiffeners_given_by_roots_replace_a_panels_rows_or_are_added_in_the_last_row(box):
    text = "y\tz\tprofile\tside\n{}\t2400\tFB 90x9\tdown\n"
    box.paste("stiffeners", 0, "panel", text.format(300))
    box.paste("stiffeners", 3, "panel", text.format(900))
    assert [group["at"] for group in groups(box)[2]] == [[300], [900]]
    with refused("row 2: its root at"):
        box.paste("stiffeners", 0, "panel", text.format(5000))
