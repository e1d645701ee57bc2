"""Nothing is lost: in saving, by another's change, or when the editor stops."""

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


def asked(work, *arguments):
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


def test_line_ends_and_the_mark_of_a_windows_file_stay(user, tmp_path):
    content = codecs.BOM_UTF8 + TOML.replace("\n", "\r\n").encode()
    (path := tmp_path / "a.toml").write_bytes(content)
    (own := user(path)).type(*THICKER)
    own.save()
    assert path.read_bytes() == content.replace(b"thickness = 10", b"thickness = 14")


def test_a_key_of_format_2_is_stated(box):
    box.type("panels", 0, "note", "renewed")
    box.save()
    assert "format = 2\n" in box.path.read_text() and not box.state["unsaved"]


def test_comments_go_with_their_row_and_come_back_with_it(tanker):
    text = tanker.path.read_text()
    tanker.do("delete", sheet="panels", row=5, last=5)
    assert "1 comment went with what you removed: '# it stands on" in tanker.save()["notices"][0]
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


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(box):
    box.type(*THICKER)
    box.path.write_text(theirs := TOML.replace("span = 2000", "span = 2500"))
    assert box.editor.pulse()["changedOnDisk"] and asked(box.save) == ("changed", "ship.toml")
    assert asked(box.save, "ship.toml") == ("exists", "ship.toml")
    box.editor.read_again()
    assert box.keys["span"] == 2500 and not box.editor.pulse()["changedOnDisk"]
    box.editor.step(-1)
    assert box.keys["panels"][2]["thickness"] == 14 and asked(box.save)[0] == "name"
    assert box.path.read_text() == theirs
    box.save("ship.toml", overwrite=True)
    assert hc.read(box.path).span == 2000


def test_another_section_does_not_take_the_files_place_unasked(box):
    box.editor.begin(from_example("frigate"))
    assert asked(box.save) == ("name", "frigate.toml")


def test_a_workbook_is_left_alone_and_its_copy_gives_the_same_numbers(user, tmp_path):
    hc.write(hc.example("bulk-carrier"), path := tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(path)
    book["plates"]["Z1"], book["plates"]["Z2"] = "checked by", "me"
    book.save(path)
    content, own = path.read_bytes(), user(path)
    assert own.moments() == pytest.approx(moments(hc.read(path)), rel=1e-6)
    assert any("checked by" in one["text"] for one in own.outcome()["messages"])
    own.type("section", 0, "name", "=1+1")
    assert asked(own.save) == asked(own.save, "ship.xlsx", True) == ("name", "ship-edited.xlsx")
    own.save("ship-edited.xlsx")
    own.type("method", 0, "curve", "csr")
    own.save()
    again = hc.read(copy := tmp_path / "ship-edited.xlsx")
    assert moments(again) == pytest.approx(own.moments(), rel=1e-6) and again.name == "=1+1"
    assert path.read_bytes() == content
    book.save(copy)
    assert asked(own.save) == ("name", "ship-edited-2.xlsx")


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
def test_it_writes_only_plain_names_in_its_folder(user, tmp_path, name, make_link):
    (tmp_path / "own" / "sub").mkdir(parents=True)
    if name == "link.toml":
        make_link(tmp_path / "own" / name, tmp_path / "far.toml")
    own = user(tmp_path / "own" / "new.toml")
    own.editor.begin(from_example("box-girder"))
    with refused("give"):
        own.save(name, overwrite=True)
    assert names(tmp_path) == ["own"] and names(tmp_path / "own" / "sub") == []


def test_unsaved_work_outlives_the_editor(box, user):
    box.type(*THICKER)
    box.type("section", 0, "span", "half done")
    again = user(box.path)
    assert again.keys == box.keys and "restored" in again.state["notices"][0]
    again.editor.step(-1)
    state = again.editor.state()
    assert not state["unsaved"] and user(box.path).keys == box.keys
    assert not again.editor.settle_kept(state["kept"][0]["draft"], discard=True)["kept"]
    assert not user(box.path).state["unsaved"]


def thickness(user):
    return user.keys["panels"][2]["thickness"]


LEAVING = {
    "load": lambda editor, discard: editor.read_again(discard),
    "new": lambda editor, discard: editor.begin(from_example("frigate"), discard),
}


@pytest.mark.parametrize("way", LEAVING)
@pytest.mark.parametrize("discard", [False, True])
def test_another_section_takes_the_place_of_work_only_if_that_is_discarded(box, user, way, discard):
    assert not box.state["hasWork"] and box.type(*THICKER)["hasWork"]
    state = LEAVING[way](box.editor, discard)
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
    again.editor.settle_kept(kept["draft"], discard=False)
    assert (thickness(again), again.keys["span"]) == (14, 2000) and asked(again.save)[0] == "name"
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
        assert asked(again.save) == ("name", "b.toml")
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
    box.editor.pulse()
    assert thickness(user(box.path)) == 14


@pytest.mark.parametrize("earlier_version", [False, True])
def test_long_names_that_begin_alike_keep_their_own_work(user, tmp_path, earlier_version):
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


def test_work_with_no_file_outlives_it_too(user):
    (own := user(None)).editor.begin(from_example("frigate"))
    assert user(None).keys == own.keys


def test_restored_work_does_not_overwrite_a_later_change(box, user):
    box.type(*THICKER)
    box.path.write_text(TOML + "# theirs\n")
    for _ in range(2):
        again = user(box.path)
        assert again.keys == box.keys and asked(again.save) == ("changed", "ship.toml")


def test_two_editors_keep_both_their_work(box, user):
    other = user(box.path)
    box.type(*THICKER)
    other.type("section", 0, "span", "2100")
    first = user(box.path)
    assert len(first.state["kept"]) == 1
    kept = first.keys
    first.save("a.toml")
    assert sorted(map(str, (kept, user(box.path).keys))) == sorted(map(str, (box.keys, other.keys)))


def test_damaged_unsaved_work_is_told_and_left(box, user, tmp_path):
    (tmp_path / ".ship.toml.0123abcd.unsaved").write_text("{")
    assert "cannot be read" in user(box.path).state["notices"][0] and len(names(tmp_path)) == 2


def test_unsaved_work_of_the_first_edition_opens(user, tmp_path):
    content = (ROOT / "tests" / "editor" / "edition-1.unsaved").read_bytes()
    (tmp_path / ".untitled.0123abcd.unsaved").write_bytes(content)
    own = user(None)
    assert own.keys["span"] == 2100 and own.moments()
    own.save("a.toml")
    assert "span = 2100       # between transverse frames" in Path("a.toml").read_text()


def test_a_page_that_is_behind_changes_nothing(box):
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
def test_what_no_table_can_show_is_refused(user, tmp_path, text, words):
    (path := tmp_path / "a.toml").write_text(text)
    with refused(words):
        user(path)


def test_the_report_is_of_the_section_as_it_is_and_replaces_only_its_own(box, tmp_path):
    (page := tmp_path / "ship.html").write_text("mine")
    assert asked(box.editor.write_report, box.revision, "ship.html", False)[0] == "exists"
    box.editor.write_report(box.revision, "ship.html", True)
    assert hc.read(box.path).origin.checksum in page.read_text("utf-8")
    box.type(*THICKER)
    box.editor.write_report(box.revision, "ship.html", False)
    shown = box.outcome()["strength"]["ways"][1]["shown"]
    assert f'"ultimate-sagging">{shown}<' in page.read_text("utf-8")
    assert "ship.toml, not saved" in page.read_text("utf-8")
