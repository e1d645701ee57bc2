"""No work is lost on saving, after a change from elsewhere, or when the editor stops."""

import codecs
import json
import os
from pathlib import Path

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.editor.document.saving import Question
from hullcollapse.editor.document.start import from_example
from hullcollapse.editor.editor import Outdated
from tests.helpers import ROOT, TOML, refused
from validation.cases import moments

THICKER = ("panels", 2, "thickness", "14")


def question_from(work, *arguments):
    with pytest.raises(Question) as caught:
        work(*arguments)
    return caught.value.about, caught.value.name


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_save_changes_only_the_value_and_leaves_nothing_behind(box, tmp_path):
    box.type(*THICKER)
    assert box.state["unsaved"] and not box.save()["unsaved"]
    assert box.path.read_text() == TOML.replace("thickness = 10", "thickness = 14")
    assert names(tmp_path) == ["ship.toml"]


def test_the_line_ends_and_byte_order_mark_of_a_windows_file_are_kept(user, tmp_path):
    content = codecs.BOM_UTF8 + TOML.replace("\n", "\r\n").encode()
    (path := tmp_path / "a.toml").write_bytes(content)
    (session := user(path)).type(*THICKER)
    session.save()
    assert path.read_bytes() == content.replace(b"thickness = 10", b"thickness = 14")


def test_saving_a_key_of_format_2_raises_the_files_format(box):
    box.type("panels", 0, "note", "renewed")
    box.save()
    assert "format = 2\n" in box.path.read_text() and not box.state["unsaved"]


def test_comments_are_deleted_and_restored_with_their_row(tanker):
    text = tanker.path.read_text()
    tanker.do("delete", sheet="panels", row=5, last=5)
    assert (
        "Removed 1 comment with the rows or keys that you deleted: '# it lies on"
        in (tanker.save()["notices"][0])
    )
    tanker.editor.step(-1)
    tanker.save()
    assert tanker.path.read_text() == text


def test_a_save_that_fails_leaves_the_file_and_the_work(box, user, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    box.type(*THICKER)
    with monkeypatch.context() as patch, refused("No space left"):
        patch.setattr(os, "fsync", full)
        assert "No space left" in box.type("section", 0, "span", "2100")["atRisk"]
        box.save()
    assert box.path.read_text() == TOML and box.keys["span"] == 2100
    assert user(box.path).keys["panels"][2]["thickness"] == 14


def test_a_file_that_changed_on_disk_is_not_overwritten_without_asking(box):
    box.type(*THICKER)
    box.path.write_text(theirs := TOML.replace("span = 2000", "span = 2500"))
    assert box.editor.poll()["changedOnDisk"] and question_from(box.save) == (
        "changed",
        "ship.toml",
    )
    assert question_from(box.save, "ship.toml") == ("exists", "ship.toml")
    box.editor.read_again()
    assert box.keys["span"] == 2500 and not box.editor.poll()["changedOnDisk"]
    box.editor.step(-1)
    assert box.keys["panels"][2]["thickness"] == 14 and question_from(box.save)[0] == "name"
    assert box.path.read_text() == theirs
    box.save("ship.toml", overwrite=True)
    assert hc.read(box.path).span == 2000


def test_another_section_does_not_overwrite_the_file_without_asking(box):
    box.editor.begin(from_example("frigate"))
    assert question_from(box.save) == ("name", "frigate.toml")


def test_a_workbook_is_left_alone_and_its_copy_gives_the_same_numbers(user, tmp_path):
    hc.write(hc.example("bulk-carrier"), path := tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(path)
    book["plates"]["Z1"], book["plates"]["Z2"] = "checked by", "me"
    book.save(path)
    content, session = path.read_bytes(), user(path)
    assert session.moments() == pytest.approx(moments(hc.read(path)), rel=1e-6)
    assert any("checked by" in message["text"] for message in session.outcome()["messages"])
    session.type("section", 0, "name", "=1+1")
    assert (
        question_from(session.save)
        == question_from(session.save, "ship.xlsx", True)
        == ("name", "ship-edited.xlsx")
    )
    session.save("ship-edited.xlsx")
    session.type("method", 0, "curve", "csr")
    session.save()
    again = hc.read(copy := tmp_path / "ship-edited.xlsx")
    assert moments(again) == pytest.approx(session.moments(), rel=1e-6) and again.name == "=1+1"
    assert path.read_bytes() == content
    book.save(copy)
    assert question_from(session.save) == ("name", "ship-edited-2.xlsx")


@pytest.mark.parametrize(
    "name",
    [
        "../a.toml",
        "sub/a.toml",
        "..\\a.toml",
        "C:a.toml",
        ".a.toml",
        "a.py",
        "nul.toml",
        "link.toml",
    ],
)
def test_the_editor_writes_only_plain_file_names_in_its_folder(user, tmp_path, name, make_link):
    (tmp_path / "work" / "sub").mkdir(parents=True)
    if name == "link.toml":
        make_link(tmp_path / "work" / name, tmp_path / "far.toml")
    session = user(tmp_path / "work" / "new.toml")
    session.editor.begin(from_example("box-girder"))
    with refused("give"):
        session.save(name, overwrite=True)
    assert names(tmp_path) == ["work"] and names(tmp_path / "work" / "sub") == []


def test_unsaved_work_is_restored_after_a_restart(box, user):
    box.type(*THICKER)
    box.type("section", 0, "span", "half done")
    again = user(box.path)
    assert again.keys == box.keys and "restored" in again.state["notices"][0]
    again.editor.step(-1)
    state = again.editor.state()
    assert not state["unsaved"] and user(box.path).keys == box.keys
    assert not again.editor.open_or_discard_kept(state["kept"][0]["draft"], discard=True)["kept"]
    assert not user(box.path).state["unsaved"]


def thickness(user):
    return user.keys["panels"][2]["thickness"]


REPLACEMENTS = {
    "load": lambda editor, discard: editor.read_again(discard),
    "new": lambda editor, discard: editor.begin(from_example("frigate"), discard),
}


@pytest.mark.parametrize("replacement", REPLACEMENTS)
@pytest.mark.parametrize("discard", [False, True])
def test_replaced_work_is_kept_unless_it_is_discarded(box, user, replacement, discard):
    assert not box.state["hasWork"] and box.type(*THICKER)["hasWork"]
    state = REPLACEMENTS[replacement](box.editor, discard)
    assert len(state["kept"]) == (0 if discard else 1) and not state["hasWork"]
    assert (user(box.path).keys == box.keys) == discard
    assert discard or thickness(user(box.path)) == 14


def test_kept_work_is_offered_after_other_work_is_saved(box, user, tmp_path):
    box.type(*THICKER)
    box.editor.read_again()
    box.type("section", 0, "span", "2100")
    box.save()
    again = user(box.path)
    [kept] = again.state["kept"]
    assert not again.state["unsaved"] and kept["about"].startswith("Box girder")
    again.editor.open_or_discard_kept(kept["draft"], discard=False)
    assert (thickness(again), again.keys["span"]) == (14, 2000) and question_from(again.save)[
        0
    ] == "name"
    again.save("other.toml")
    assert names(tmp_path) == ["other.toml", "ship.toml"]


@pytest.mark.parametrize("opened", ["ship.toml", None])
def test_work_after_save_as_is_found_by_either_name(box, user, tmp_path, opened):
    first = box if opened else user(None)
    if not opened:
        first.editor.begin(from_example("box-girder"))
    first.save("b.toml")
    first.type(*THICKER)
    assert thickness(user(tmp_path / "b.toml")) == 14
    again = user(opened and tmp_path / opened)
    assert thickness(again) == 14
    if opened:
        assert question_from(again.save) == ("name", "b.toml")
    again.save("b.toml", overwrite=True)
    assert box.path.read_text() == TOML and names(tmp_path) == ["b.toml", "ship.toml"]


def test_a_second_editor_leaves_the_first_ones_copy_alone(box, user, tmp_path):
    box.type(*THICKER)
    [copy] = tmp_path.glob(".*.unsaved")
    content, second = copy.read_bytes(), user(box.path)
    second.type("section", 0, "span", "2100")
    assert user(box.path).state["kept"] == []
    for _ in range(2):
        second.editor.step(-1)
    assert copy.read_bytes() == content
    second.editor.step(1)
    box.type("section", 0, "name", "later")
    second.save()
    assert user(box.path).keys == box.keys


def test_an_editor_writes_its_copy_again_if_another_removed_it(box, user):
    box.type(*THICKER)
    second = user(box.path)
    second.type("panels", 2, "thickness", "16")
    second.save()
    box.editor.poll()
    assert thickness(user(box.path)) == 14


@pytest.mark.parametrize("earlier_version", [False, True])
def test_long_names_with_the_same_beginning_keep_separate_work(user, tmp_path, earlier_version):
    paths = [tmp_path / f"{'long' * 16}-{end}.toml" for end in "ab"]
    for path in paths:
        path.write_text(TOML)
    user(paths[0]).type(*THICKER)
    if earlier_version:
        [copy] = tmp_path.glob(".*.unsaved")
        record = json.loads(copy.read_text())
        kept = {key: record[key] for key in ("edition", "keys", "start", "sums", "of_file")}
        copy.write_text(json.dumps(kept))
    assert [thickness(user(path)) for path in reversed(paths)] == [10, 14]


def test_work_without_a_file_is_restored_after_a_restart(user):
    (session := user(None)).editor.begin(from_example("frigate"))
    assert user(None).keys == session.keys


def test_restored_work_does_not_overwrite_a_later_change(box, user):
    box.type(*THICKER)
    box.path.write_text(TOML + "# theirs\n")
    for _ in range(2):
        again = user(box.path)
        assert again.keys == box.keys and question_from(again.save) == ("changed", "ship.toml")


def test_two_editors_keep_both_their_work(box, user):
    other = user(box.path)
    box.type(*THICKER)
    other.type("section", 0, "span", "2100")
    first = user(box.path)
    assert len(first.state["kept"]) == 1
    kept = first.keys
    first.save("a.toml")
    assert sorted(map(str, (kept, user(box.path).keys))) == sorted(map(str, (box.keys, other.keys)))


def test_a_damaged_recovery_file_is_reported_and_kept(box, user, tmp_path):
    (tmp_path / ".ship.toml.0123abcd.unsaved").write_text("{")
    assert "cannot be read" in user(box.path).state["notices"][0] and len(names(tmp_path)) == 2


def test_unsaved_work_of_the_first_edition_opens(user, tmp_path):
    content = (ROOT / "tests" / "editor" / "edition-1.unsaved").read_bytes()
    (tmp_path / ".untitled.0123abcd.unsaved").write_bytes(content)
    session = user(None)
    assert session.keys["span"] == 2100 and session.moments()
    session.save("a.toml")
    assert "span = 2100       # between transverse frames" in Path("a.toml").read_text()


def test_a_request_from_an_outdated_page_is_refused(box):
    old = box.revision
    box.type(*THICKER)
    with pytest.raises(Outdated):
        box.editor.save(old, None, False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("panels = 5", "line 1: panels: should be a list"), ("span = ", "not valid TOML"),
        ("name = 2020-01-01", "not be a date"), ("format = 9", "upgrade"),
        ("span = 1\nSpan = 2", "given twice"),
    ],
)  # fmt: skip
def test_a_file_that_the_tables_cannot_show_is_refused(user, tmp_path, text, words):
    (path := tmp_path / "a.toml").write_text(text)
    with refused(words):
        user(path)


def test_the_report_includes_unsaved_changes_and_asks_before_replacing_another_file(box, tmp_path):
    (page := tmp_path / "ship.html").write_text("mine")
    assert question_from(box.editor.write_report, box.revision, "ship.html", False)[0] == "exists"
    box.editor.write_report(box.revision, "ship.html", True)
    assert hc.read(box.path).origin.checksum in page.read_text("utf-8")
    box.type(*THICKER)
    box.editor.write_report(box.revision, "ship.html", False)
    shown = box.outcome()["strength"]["bendings"][1]["shown"]
    assert f'"ultimate-sagging">{shown}<' in page.read_text("utf-8")
    assert "ship.toml, not saved" in page.read_text("utf-8")


def test_the_options_of_the_shell_models_are_saved_in_format_3(box):
    box.type("method", 0, "solver", "finite-strip")
    box.type("method", 0, "deflection_shape", "realistic")
    box.save()
    saved = hc.read(box.path)
    assert (saved.method.solver, saved.method.deflection_shape) == ("finite-strip", "realistic")
    assert saved.format == 3
