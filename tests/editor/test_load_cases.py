"""The tables Load cases and Title block. Units are converted by hand, with 1 t = 9.80665 kN."""

import shutil

import pytest

import hullcollapse as hc
from tests.helpers import ROOT, refused


@pytest.fixture
def pontoon(user, tmp_path):
    return user(shutil.copy(ROOT / "tests/files/format-3/load-cases.toml", tmp_path / "ship.toml"))


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx"])
def test_typed_load_cases_and_titles_are_saved_in_format_3(box, name):
    typed = {"name": "1", "condition": "Port", "moment_kNm": "-2,5 MNm", "shear_kN": "100 t"}
    for column, text in typed.items():
        box.type("load_cases", 0, column, text)
    box.type("title_block", 0, "revision", "01")
    box.type("ship", 0, "check_buckling", "yes")
    box.save(name, overwrite=True)
    saved = hc.read(name)
    assert saved.load_cases == (
        hc.LoadCase(name="1", condition="harbour", moment_kNm=-2500, shear_kN=980.665),
    )
    assert (saved.format, saved.title_block.revision, saved.ship.check_buckling) == (3, "01", True)


def test_saving_keeps_the_comments_and_a_date_without_quotation_marks(pontoon):
    before = pontoon.path.read_text("utf-8")
    assert pontoon.keys["title_block"]["date"] == "2026-11-30"
    pontoon.type("load_cases", 0, "moment_kNm", "4300")
    pontoon.save()
    assert pontoon.path.read_text("utf-8") == before.replace("4200.125", "4300")


def test_pasted_cases_go_to_the_rows_of_their_names_and_one_undo_reverses_that(pontoon):
    before = list(pontoon.keys["load_cases"])
    text = "Loading condition\tSWBM\tBM %\tSWSF\n\tt-m\t\tt\nNew\t100\t12\t-10\n=2\t-200\t24\t20\n"
    pontoon.paste("load_cases", 0, "name", text)
    assert pontoon.keys["load_cases"] == [
        before[0],
        before[1] | {"moment_kNm": -1961.33, "shear_kN": 196.133},
        before[2],
        {"name": "New", "moment_kNm": 980.665, "shear_kN": -98.0665},
    ]
    pontoon.editor.step(-1)
    assert pontoon.keys["load_cases"] == before


def test_a_paste_says_which_unit_it_assumed_and_refuses_a_repeated_name(box):
    state = box.paste("load_cases", 0, "name", "Case\tBM\nA\t100\n")
    assert "no unit is given, so the values were read as kNm" in state["notices"][-1]
    with refused("2 pasted rows are named 'B'"):
        box.paste("load_cases", 1, "name", "Case\tBM [kNm]\nB\t100\nB\t200\n")


def test_a_title_block_is_pasted_as_keys_with_values(box):
    box.paste("title_block", 0, "project", "Project\tHull 7\nFrame\t96\nRev.\tB\n")
    assert box.keys["title_block"] == {"project": "Hull 7", "frame": "96", "revision": "B"}


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        ("shear_kN", "3 MNm", "in the load case '=2': cannot convert"),
        ("shear_kN", "16.000", "in the load case '=2': '16.000 kN' may be 16 or 16000"),
        ("condition", "afloat", "in the load case '=2': should be 'sea'"),
        ("moment_kNm", "", "in the load case '=2': missing"),
        ("name", "ballast, departure", "two load cases have the name"),
        ("name", "", "missing"),
    ],
)
def test_an_error_is_marked_on_its_cell(pontoon, column, text, words):
    pontoon.type("load_cases", 1, column, text)
    [error] = pontoon.messages("error")
    assert words in error["text"]
    assert error["cells"] == [{"sheet": "load_cases", "path": ("load_cases", 1), "column": column}]


def test_unsaved_load_cases_are_recovered(pontoon, user):
    pontoon.type("load_cases", 3, "name", "Unfinished")
    pontoon.type("title_block", 0, "checked_by", "")
    again = user(pontoon.path)
    assert again.keys == pontoon.keys and again.keys["load_cases"][3] == {"name": "Unfinished"}


@pytest.fixture
def holed(user, tmp_path):
    return user(shutil.copy(ROOT / "tests/files/format-3/sea-states.toml", tmp_path / "ship.toml"))


def test_a_sea_state_and_transfer_functions_are_typed_pasted_and_saved(holed):
    holed.type("load_cases", 0, "hs_m", "2,5")
    holed.type("load_cases", 0, "duration_h", "2 days")
    holed.paste(
        "transfer_functions", 3, "period_s", "Period [s]\tVBM [MNm/m]\tSF [kN/m]\n4\t1.5\t90"
    )
    holed.save()
    saved = hc.read(holed.path)
    assert (saved.load_cases[0].sea_state.hs_m, saved.load_cases[0].sea_state.duration_h) == (
        2.5,
        48,
    )
    assert saved.transfer_functions[3] == hc.TransferFunctionPoint(
        period_s=4, moment_kNm=1500, shear_kN=90
    )


def test_a_load_case_follows_its_damage_case_to_a_new_name(holed):
    holed.type("damage", 0, "name", "collision")
    assert holed.keys["load_cases"][0]["damage"] == "collision"
    holed.type("damage", 1, "name", "grounding")
    with refused("already has a damage case 'Grounding'"):
        holed.type("damage", 0, "name", "Grounding")
