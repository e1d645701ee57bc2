"""What the editor shows. Its results must equal those of the commands."""

import json
from threading import Thread

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.editor.changes import SetCell
from hullcollapse.editor.document.start import from_example
from hullcollapse.editor.outcome import evaluation
from hullcollapse.editor.server.requests import BeginRequest
from hullcollapse.editor.sheets.sheets import sheets
from tests.helpers import BOX_FILE, EXAMPLES, TOML
from validation.cases import moments


def cells(message):
    return [(cell["sheet"], cell["path"], cell["column"]) for cell in message["cells"]]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_results_equal_those_of_the_commands(user, copied, name):
    session, section = user(copied(name)), hc.example(name)
    assert session.moments() == list(moments(section))
    if section.ship:
        governing, check = hc.check(section).governing, session.editor.check(session.revision, None)
        assert check["check"]["governing"].endswith(f"{governing.utilisation:.3f}")
    for case in section.damage:
        assert session.moments(damage=case.name) == list(moments(section, damage=case.name))


def test_the_change_in_moment_is_relative_to_the_last_save(box):
    before = box.moments()
    box.type("panels", 2, "thickness", "9.5")
    sagging, share = box.outcome()["strength"]["bendings"][1], box.moments()[1] / before[1] - 1
    assert sagging["change"] == f"−{-100 * share:.2f} % since saved" and sagging["saved"]
    box.save()
    assert box.outcome()["strength"]["bendings"][1]["change"] == "as saved"
    box.do("damage", corners=[(0, -10), (900, 900)])
    assert box.outcome(damage="damage 1")["strength"]["bendings"][1]["change"] is None


def test_a_change_is_analysed_once_although_two_threads_ask_for_it(box, monkeypatch):
    box.outcome()
    box.type("panels", 2, "thickness", "14")
    analysed, original = [], evaluation.analyse
    monkeypatch.setattr(
        evaluation, "analyse", lambda *a, **k: analysed.append(1) or original(*a, **k)
    )
    (ahead := Thread(target=box.editor.analyse_ahead)).start()
    assert box.moments()[1] > moments(hc.example("box-girder"))[1]
    ahead.join()
    assert analysed == [1]


def test_a_trial_is_not_kept(box):
    trial = SetCell(do="cell", sheet="panels", row=2, column="thickness", text="20")
    tried = box.editor.outcome(box.revision, "kind", None, trial)["strength"]["bendings"][1]["kNm"]
    assert tried > box.moments()[1] and not box.editor.state()["undo"]


@pytest.mark.parametrize(
    ("typed", "cell", "words"),
    [
        (("panels", 1, "thickness", "-3"), ("panels", ("panels", 1), "thickness"), "greater than"),
        (("panels", 1, "thickness", ""), ("panels", ("panels", 1), "thickness"), "give either"),
        (("panels", 1, "span", "9 kNm"), ("panels", ("panels", 1), "span"), "cannot convert"),
        (("points", 3, "z", ""), ("points", ("panels", 1, "points", 1), "z"), "missing"),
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
def test_an_error_is_marked_at_its_cell(box, typed, cell, words):
    box.type(*typed)
    [error] = box.messages("error")
    assert cells(error) == [cell] and words in error["text"] and "remove" not in error
    assert box.outcome()["strength"] is None


def test_a_negative_y_in_a_symmetric_file_is_marked_at_its_panel(user, tmp_path):
    (path := tmp_path / "a.toml").write_text(TOML.replace("[1800, 2400]]", "[-5, 2400]]", 1))
    [error] = user(path).messages("error")
    assert cells(error) == [("points", ("panels", 1, "points", 0), "y")]
    assert "y is negative" in error["text"]


def test_a_row_that_is_given_twice_is_one_error(box):
    box.paste("stiffeners", 3, "panel", "\t".join(box.state["rows"]["stiffeners"][1]["cells"]))
    [error] = box.messages("error")
    assert error["text"].endswith("remove one of them (and 5 more in this row)")


def test_a_warning_is_marked_at_its_rows(box):
    box.do("panel", points=[[500, 1000], [900, 1000]], name="shelf", thickness="8")
    box.type("method", 0, "compressive_yield_strain", "3")
    places = [cells(warning) for warning in box.messages("warning")]
    assert [("panels", ("panels", 3), "name")] in places
    assert [("method", ("method",), "compressive_yield_strain")] in places


def test_an_error_in_the_rule_check_does_not_hide_the_strength(tanker):
    for key in ("length_m", *(key for key in tanker.keys["ship"] if key.endswith("kNm"))):
        tanker.type("ship", 0, key, "")
    [error] = tanker.editor.check(tanker.revision, None)["messages"]
    assert cells(error) == [("ship", ("ship",), "length_m")] and tanker.moments()


def test_a_file_with_errors_opens_and_can_be_corrected(user, tmp_path):
    (path := tmp_path / "a.toml").write_text(TOML.replace("thickness = 9", "Thickness = 9\nt = 1"))
    session = user(path)
    [error] = session.messages("error")
    session.do("remove", path=error["remove"])
    assert session.moments() == list(moments(hc.example("box-girder")))
    session.save()
    assert path.read_text() == TOML.replace("thickness = 9", "Thickness = 9")


def test_an_error_removes_only_its_row_from_the_drawing(box):
    box.type("stiffeners", 1, "profile", "?")
    drawn = {member["path"] for member in box.outcome()["picture"]["members"]}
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
        ("corrosion", ["not given"]),
        ("kind", ["stiffened", "hard corner"]),
    ],
)
def test_each_colouring_has_the_expected_legend(box, colouring, names):
    assert [layer["name"] for layer in box.outcome(colouring)["picture"]["layers"]] == names


def test_an_element_table_is_drawn_as_dots(user, run, tmp_path):
    run(f"section {BOX_FILE} --csv elements.csv")
    session = user(tmp_path / "elements.csv")
    picture = session.outcome()["picture"]
    assert picture["dots"] and len(picture["members"]) == len(session.state["rows"]["elements"])
    assert {"9", "10", "12"} <= {layer["name"] for layer in picture["layers"]}
    assert session.moments() == pytest.approx(moments(hc.read(session.path)), rel=1e-9)


def test_another_ship_is_not_compared_with_the_file(box):
    box.editor.begin(from_example("frigate"))
    assert box.outcome()["strength"]["bendings"][0]["change"] is None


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
def test_any_typed_text_is_handled_and_can_be_saved(user, tmp_path_factory, data):
    session = user(tmp_path_factory.mktemp("any") / "a.toml")
    session.editor.begin(from_example("box-girder"))
    for _ in range(data.draw(st.integers(1, 5))):
        sheet, row = (
            sheets()[data.draw(st.sampled_from(list(sheets())))],
            data.draw(st.integers(0, 4)),
        )
        key = data.draw(st.sampled_from([column.key for column in sheet.columns[:12]]))
        try:
            match data.draw(st.integers(0, 7)):
                case 0:
                    session.do("delete", sheet=sheet.name, row=row, last=row + 1)
                case 1:
                    session.do("insert", sheet=sheet.name, row=row)
                case 2:
                    session.do("stiffeners", at=(row * 500, 100), profile="FB 50x5", spacing="250")
                case _:
                    session.type(sheet.name, row, key, data.draw(st.sampled_from(TEXTS)))
        except hc.InputError:
            continue
        outcome = session.outcome()
        json.dumps([session.state, outcome], allow_nan=False)
        assert outcome["strength"] or outcome["empty"] or session.messages("error")
    session.save()
    assert user(session.path).state["rows"] == session.editor.state()["rows"]


def test_one_error_does_not_hide_another(box):
    box.paste("options", 0, "panel", "dek\t0.8")
    box.type("section", 0, "span", "2 kg")
    box.type("panels", 0, "thickness", "12 kg")
    box.type("panels", 1, "material", "AH99")
    box.type("stiffeners", 2, "at_y", "5000")
    marked = {
        (error["cells"][0]["sheet"], error["cells"][0]["column"]) for error in box.messages("error")
    }
    assert marked == {
        ("options", "panel"), ("section", "span"), ("panels", "thickness"), ("panels", "material"),
        ("stiffeners", "at_y"),
    }  # fmt: skip


def test_the_best_estimate_follows_the_strength(box):
    best = hc.analyse(hc.example("box-girder")).best_estimate
    answer = box.editor.check(box.revision, None)
    assert answer["best"]["shown"]["sagging"] == f"{best.sagging_kNm / 1000:.3f}"
    assert (answer["check"], answer["messages"]) == (None, [])
    box.type("panels", 2, "thickness", "1.5")
    missing = box.editor.check(box.revision, None)["best"]
    assert "There is no best estimate" in missing["about"] and not missing["shown"]


def test_the_card_has_the_worst_check_of_each_kind_and_the_permissible_loads(user, tmp_path):
    overloaded = hc.LoadCase(name="Overloaded", moment_kNm=1_400_000)
    hull = hc.example("ro-ro").changed(load_cases=[overloaded])
    hc.write(hull, path := tmp_path / "ro-ro.toml")
    session, assessment = user(path), hc.check(hull)
    card = session.editor.check(session.revision, None)["check"]
    bending = max(
        (check for check in assessment.checks if check.kind == "bending-stress"),
        key=lambda check: check.utilisation,
    )
    assert card["kinds"][1] | {"target": None} == {
        "label": "bending stress",
        "about": "Overloaded, hogging; upper deck, strake 1",
        "outcome": f"{bending.utilisation:.3f} FAILS",
        "fails": True,
        "target": None,
    }
    assert bending.member.startswith("upper deck, strake 1 (")
    assert (bending.name, bending.member) in [(row["label"], row["about"]) for row in card["rows"]]
    shown = [float(row["outcome"].split()[0]) for row in card["rows"]]
    assert shown == sorted(shown, reverse=True) and len(shown) == len(assessment.checks)
    limit, at_sea = card["permissible"]["rows"][0], assessment.permissible["sea"]
    assert (limit["label"], limit["about"]) == ("sea, hogging", at_sea.hogging_criterion)
    number, unit = limit["outcome"].replace(",", "").split()
    assert (float(number), unit) == (pytest.approx(at_sea.hogging_kNm / 1000, abs=0.1), "MNm")
    assert card["permissible"]["summary"].startswith(f"sea, MNm: hogging {float(number):,.1f}, sag")


def test_the_neutral_axis_of_a_section_with_one_sided_damage_has_its_slope(box):
    assert box.outcome()["picture"]["axis"]["slope"] == pytest.approx(0, abs=1e-9)
    box.do("damage", corners=[(1000, -100), (2000, 900)])
    axis = box.outcome(damage="damage 1")["picture"]["axis"]
    box.save()
    section = hc.analyse(hc.read(box.path), damage="damage 1").section
    # Beam theory: with no horizontal moment, the axis passes through the centroid at Iyz/Izz.
    assert axis["at"] == pytest.approx([1000 * section.centroid_y_m, 1000 * section.neutral_axis_m])
    slope = section.product_of_inertia_m4 / section.horizontal_inertia_m4
    # The port bilge is lost, so the axis rises to port.
    assert axis["slope"] == pytest.approx(slope) and slope > 0.05
    box.type("method", 0, "fixed_axis", "yes")
    assert box.outcome(damage="damage 1")["picture"]["axis"]["slope"] == 0


def test_a_damage_case_stays_in_view_while_its_new_name_is_typed(box):
    name = box.keys["damage"][0]["name"]
    trial = SetCell(do="cell", sheet="damage", row=0, column="name", text="rock")
    tried = box.editor.outcome(box.revision, "kind", name, trial)
    assert tried["damage"] == "rock"
    assert [bending["kNm"] for bending in tried["strength"]["bendings"]] == box.moments(damage=name)


def test_frames_that_bend_have_a_table_with_the_weak_ones_first(box):
    assert box.outcome()["strength"]["frames"] is None
    box.type("section", 0, "frame", "FB 100x8")
    box.type("section", 0, "bulkhead_spacing", "12000")
    frames = box.outcome()["strength"]["frames"]
    box.save()
    grillages = hc.analyse(hc.read(box.path)).grillages
    stiff = {grillage.panels[0]: grillage.stiff_enough for grillage in grillages}
    assert {row["label"]: not row["fails"] for row in frames["rows"]} == stiff
    assert frames["rows"][0]["outcome"] == "TOO WEAK" and frames["summary"].startswith("too weak")


def test_an_example_opens_with_the_typed_dimensions_and_says_what_changed(box):
    request = BeginRequest(example="double-hull-tanker", cells={"breadth_m": "44", "depth_m": ""})
    state = box.editor.begin(request.start())
    assert box.keys["ship"]["breadth_m"] == 44
    assert state["notices"] == [box.editor.document.current.start.notice]
