"""What the editor shows. Its numbers are held to those of the commands."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.editor.changes import Cell
from hullcollapse.editor.document.start import from_example
from hullcollapse.editor.sheets.sheets import sheets
from tests.helpers import BOX_FILE, EXAMPLES, TOML
from validation.cases import moments


def cells(message):
    return [(cell["sheet"], cell["path"], cell["column"]) for cell in message["cells"]]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_numbers_are_the_commands(user, copied, name):
    own, section = user(copied(name)), hc.example(name)
    assert own.moments() == list(moments(section))
    if section.ship:
        governing, check = hc.check(section).governing, own.editor.check(own.revision, None)
        assert check["check"]["governing"].endswith(f"{governing.utilisation:.3f}")
    for case in section.damage:
        assert own.moments(damage=case.name) == list(moments(section, damage=case.name))


def test_the_change_is_since_the_last_save(box):
    before = box.moments()
    box.type("panels", 2, "thickness", "9.5")
    way, share = box.outcome()["strength"]["ways"][1], box.moments()[1] / before[1] - 1
    assert way["change"] == f"−{-100 * share:.2f} % since saved" and way["saved"]
    box.save()
    assert box.outcome()["strength"]["ways"][1]["change"] == "as saved"
    box.do("damage", corners=[(0, -10), (900, 900)])
    assert box.outcome(damage="damage 1")["strength"]["ways"][1]["change"] is None


def test_a_trial_is_not_kept(box):
    trial = Cell(do="cell", sheet="panels", row=2, column="thickness", text="20")
    tried = box.editor.outcome(box.revision, "kind", None, trial)["strength"]["ways"][1]["kNm"]
    assert tried > box.moments()[1] and not box.editor.state()["undo"]


@pytest.mark.parametrize(
    ("typed", "cell", "words"),
    [
        (("panels", 1, "thickness", "-3"), ("panels", ("panels", 1), "thickness"), "greater than"),
        (("panels", 1, "thickness", ""), ("panels", ("panels", 1), "thickness"), "give either"),
        (("panels", 1, "span", "9 kNm"), ("panels", ("panels", 1), "span"), "cannot convert"),
        (("points", 3, "z", ""), ("points", ("panels", 1, "points", 1), "z"), "missing"),
        (("points", 3, "y", "-5"), ("points", ("panels", 1, "points", 0), "y"), "y is negative"),
        (
            ("stiffeners", 1, "count", "9"),
            ("stiffeners", ("panels", 1, "stiffeners", 0), "count"),
            "off the panel",
        ),
        (
            ("stiffeners", 1, "gauged loss", "50"),
            ("stiffeners", ("panels", 1, "stiffeners", 0), "gauged loss"),
            "leaves nothing",
        ),
        (("section", 0, "material", "A36"), ("section", (), "material"), "ASTM"),
        (("materials", 0, "name", "al"), ("materials", ("materials", "al"), "yield"), "missing"),
        (("method", 0, "formula", "kim"), ("method", ("method",), "formula"), "kim-2017"),
        (("method", 0, "curve", "fe"), ("method", ("method",), "curve"), "does not run them"),
        (("method", 0, "chart", "no.csv"), ("method", ("method",), "chart"), "cannot read it"),
        (
            ("options", 0, "panel", "dek"),
            ("options", ("method", "panels", "dek"), "panel"),
            "'deck'",
        ),
        (("damage", 0, "box", "1, 2"), ("damage", ("damage", 0), "box"), "missing"),
    ],
)
def test_an_error_stands_at_its_cell(box, typed, cell, words):
    box.type(*typed)
    [error] = box.told("error")
    assert cells(error) == [cell] and words in error["text"] and "remove" not in error
    assert box.outcome()["strength"] is None


def test_a_row_that_is_given_twice_is_one_error(box):
    box.paste("stiffeners", 3, "panel", "\t".join(box.state["rows"]["stiffeners"][1]["cells"]))
    [error] = box.told("error")
    assert error["text"].endswith("give each once (and 5 more there)")


def test_a_warning_stands_at_its_rows(box):
    box.do("panel", points=[[500, 1000], [900, 1000]], name="shelf", thickness="8")
    box.type("method", 0, "compressive_yield_strain", "3")
    places = [cells(one) for one in box.told("warning")]
    assert [("panels", ("panels", 3), "name")] in places
    assert [("method", ("method",), "compressive_yield_strain")] in places


def test_a_fault_of_the_check_leaves_the_strength(tanker):
    for key in ("length_m", *(key for key in tanker.keys["ship"] if key.endswith("kNm"))):
        tanker.type("ship", 0, key, "")
    [error] = tanker.editor.check(tanker.revision, None)["messages"]
    assert cells(error) == [("ship", ("ship",), "length_m")] and tanker.moments()


def test_a_file_with_faults_opens_to_be_mended(user, tmp_path):
    (path := tmp_path / "a.toml").write_text(TOML.replace("thickness = 9", "Thickness = 9\nt = 1"))
    own = user(path)
    [error] = own.told("error")
    own.do("remove", path=error["remove"])
    assert own.moments() == list(moments(hc.example("box-girder")))
    own.save()
    assert path.read_text() == TOML.replace("thickness = 9", "Thickness = 9")


def test_a_fault_hides_only_its_own_row(box):
    box.type("stiffeners", 1, "profile", "?")
    drawn = {one["path"] for one in box.outcome()["picture"]["members"]}
    assert drawn == {("panels", i) for i in range(3)} | {
        ("panels", i, "stiffeners", 0) for i in (0, 2)
    }


def test_a_table_that_the_method_names_is_read_again(box, tmp_path):
    box.type("options", 0, "panel", "deck")
    box.type("options", 0, "curve_table", "deck.csv")
    found = []
    for peak in (0.5, 0.9):
        (tmp_path / "deck.csv").write_text(f"strain,stress\n0,0\n1,{peak}\n50,{peak}\n")
        found.append(box.moments()[1])
    box.save()
    assert found[0] < found[1] == moments(hc.read(box.path))[1]


@pytest.mark.parametrize(
    ("colouring", "names"),
    [
        ("thickness", ["stiffeners", "9", "10", "12"]),
        ("grade", ["A, 235 MPa"]),
        ("corrosion", ["none given"]),
        ("kind", ["stiffened", "hard corner"]),
    ],
)
def test_the_legends_of_the_box_girder(box, colouring, names):
    assert [layer["name"] for layer in box.outcome(colouring)["picture"]["layers"]] == names


def test_an_element_table_is_drawn_as_dots(user, run, tmp_path):
    run(f"section {BOX_FILE} --csv elements.csv")
    own = user(tmp_path / "elements.csv")
    picture = own.outcome()["picture"]
    assert picture["dots"] and len(picture["members"]) == len(own.state["rows"]["elements"])
    assert {"9", "10", "12"} <= {layer["name"] for layer in picture["layers"]}
    assert own.moments() == pytest.approx(moments(hc.read(own.path)), rel=1e-9)


def test_another_ship_is_not_compared_with_the_file(box):
    box.editor.begin(from_example("frigate"))
    assert box.outcome()["strength"]["ways"][0]["change"] is None


def test_the_deck_of_a_tanker_fails_first_in_sagging(tanker):
    first, *_, last = tanker.outcome("sagging")["picture"]["layers"]
    assert min(first["segments"][1::2]) > 0.75 * 21_000
    assert last["name"] == "does not fail"


TEXTS = [
    "",
    "0",
    "-1",
    "7",
    "1e99",
    "x",
    "1, 2",
    "1, 2; 3, 4",
    "[[1]]",
    "[NaN]",
    "a = 1",
    "deck",
    "no",
]


@settings(max_examples=150)
@given(st.data())
def test_no_typing_breaks_it_and_all_can_be_saved(user, tmp_path_factory, data):
    own = user(tmp_path_factory.mktemp("any") / "a.toml")
    own.editor.begin(from_example("box-girder"))
    for _ in range(data.draw(st.integers(1, 5))):
        sheet, row = (
            sheets()[data.draw(st.sampled_from(list(sheets())))],
            data.draw(st.integers(0, 4)),
        )
        key = data.draw(st.sampled_from([column.key for column in sheet.columns[:12]]))
        try:
            match data.draw(st.integers(0, 7)):
                case 0:
                    own.do("delete", sheet=sheet.name, row=row, last=row + 1)
                case 1:
                    own.do("insert", sheet=sheet.name, row=row)
                case 2:
                    own.do("stiffeners", at=(row * 500, 100), profile="FB 50x5", spacing="250")
                case _:
                    own.type(sheet.name, row, key, data.draw(st.sampled_from(TEXTS)))
        except hc.InputError:
            continue
        outcome = own.outcome()
        json.dumps([own.state, outcome], allow_nan=False)
        assert outcome["strength"] or outcome["empty"] or own.told("error")
    own.save()
    assert user(own.path).state["rows"] == own.editor.state()["rows"]


def test_one_fault_does_not_hide_another(box):
    box.paste("options", 0, "panel", "dek\t0.8")
    box.type("section", 0, "span", "2 kg")
    box.type("panels", 0, "thickness", "12 kg")
    box.type("panels", 1, "material", "AH99")
    box.type("stiffeners", 2, "at_y", "5000")
    marked = {
        (error["cells"][0]["sheet"], error["cells"][0]["column"]) for error in box.told("error")
    }
    assert marked == {
        ("options", "panel"), ("section", "span"), ("panels", "thickness"), ("panels", "material"),
        ("stiffeners", "at_y"),
    }  # fmt: skip


def test_the_best_estimate_follows_the_strength(box):
    best = hc.analyse(hc.example("box-girder")).best_estimate
    answer = box.editor.check(box.revision, None)
    assert f"{best.sagging_kNm / 1000:.3f} in sagging" in answer["best"]
    assert (answer["check"], answer["messages"]) == (None, [])
    box.type("panels", 2, "thickness", "1.5")
    assert "No method is marked" in box.editor.check(box.revision, None)["best"]
