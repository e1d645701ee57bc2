"""Properties of arbitrary edits. Each test compares two routes to the same section."""

import copy
import shutil
import subprocess
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.editor.document.saving import Question
from hullcollapse.editor.document.start import from_example
from hullcollapse.editor.sheets.sheets import sheets
from hullcollapse.utilities import atomic
from tests.helpers import TOML
from validation.cases import moments

# With a material, options, a random variable and strakes, which an edit might disturb.
RICH = TOML.replace(
    "thickness = 12", "strakes = [{ thickness = 14, width = 900 }, { thickness = 12 }]"
).replace("thickness = 10", 'thickness = 10\nmaterial = "mill"') + (
    "[materials]\nmill = { yield = 300 }\nspare = { yield = 400 }\n"
    "[method.panels.deck]\nstiffness = 0.8\n"
    '[[sampling]]\nquantity = "thickness"\ncov = 0.05\npanels = ["side"]\n'
)
NAMES = ["bottom", "side", "deck"]
NUMBERS, GRADES = st.integers(8, 30).map(str), st.sampled_from(["A", "B", "E", "AH36", "mill"])
TABLES = {
    "panels": ("Panel\tGrade\tSpan [m]", [*NAMES, "keel"], [GRADES, NUMBERS]),
    "materials": ("Name\tYield", ["mill", "spare", "alloy", "A"], [NUMBERS]),
    "options": ("Panel\tDecay", NAMES, [NUMBERS]),
    "damage": ("Name\tWave hogging [MNm]", ["corner", "rock", "bow"], [NUMBERS]),
    "stiffeners": (
        "Panel\tProfile\tSide\tAt",
        NAMES,
        [st.sampled_from(["FB 80x8", "FB 140x12"]), st.just("left"), NUMBERS],
    ),
}


@pytest.fixture
def fresh(user, tmp_path_factory):
    def opened():
        (path := tmp_path_factory.mktemp("any") / "ship.toml").write_text(RICH)
        return user(path)

    return opened


def unordered(state):
    """The order of these rows means nothing."""
    return {name: sorted(row["cells"] for row in rows) for name, rows in state["rows"].items()}


@settings(max_examples=40)
@given(st.data())
def test_the_order_of_pasted_rows_does_not_change_the_section(fresh, data):
    sheet = data.draw(st.sampled_from(list(TABLES)))
    head, names, values = TABLES[sheet]
    row = st.tuples(st.sampled_from(names), *values).map("\t".join)
    # A panel may have several rows of stiffeners.
    unique = str if sheet == "stiffeners" else lambda line: line.split("\t")[0]
    lines = data.draw(st.lists(row, min_size=2, max_size=5, unique_by=unique))
    results = []
    for order in (lines, data.draw(st.permutations(lines))):
        first, column = data.draw(st.integers(0, 2)), sheets()[sheet].columns[0].key
        results.append(unordered(fresh().paste(sheet, first, column, "\n".join([head, *order]))))
    assert results[0] == results[1]
    assert results[0] != unordered(fresh().state)


@settings(max_examples=15)
@given(st.permutations(range(3)), st.integers(0, 5))
def test_panels_points_may_be_pasted_in_any_order_of_panels(fresh, order, first):
    session = fresh()
    rows = ["\t".join(row["cells"]) for row in session.state["rows"]["points"]]
    lines = ["Panel\ty\tz\tRadius", *(row for i in order for row in rows[2 * i : 2 * i + 2])]
    assert not session.paste("points", first, "y", "\n".join(lines))["unsaved"]


TYPED = [*NAMES, "top", "mill", "spare", "A", "AH36", "14", "0.5", "2 kg", "yes", ""]
EDITED = ["panels", "strakes", "stiffeners", "points", "materials", "options", "sampling", "ship"]


@settings(max_examples=120)
@given(st.data())
def test_an_edit_followed_by_its_inverse_restores_the_section(fresh, data):
    editing, sheet = fresh(), sheets()[data.draw(st.sampled_from(EDITED))]
    before, rows = copy.deepcopy(editing.keys), editing.state["rows"][sheet.name]
    row = data.draw(st.integers(0, 0 if sheet.form == "single" else len(rows)))
    # The first column, which contains a name, is as likely as all the others.
    column = data.draw(st.just(0) | st.integers(0, len(sheet.columns) - 1))
    if row < len(rows) and sheet.name in ("points", "strakes"):
        # Their order counts, and a row that comes back from another panel takes a new place.
        column = max(column, 1)
    key, text = sheet.columns[column].key, data.draw(st.sampled_from(TYPED))
    try:
        state = editing.type(sheet.name, row, key, text)
    except hc.InputError:
        assert editing.keys == before
        return
    current = state["moved"][1] if state["moved"] else row
    if row < len(rows):
        editing.type(sheet.name, current, key, rows[row]["cells"][column])
    elif len(state["rows"][sheet.name]) > len(rows):
        editing.do("delete", sheet=sheet.name, row=current, last=current)
        # A new name in Points makes a panel too.
        editing.do("delete", sheet="panels", row=3, last=3)
    assert editing.keys == before


STEPS = {
    "type": lambda editing, n: editing.type("panels", 2, "thickness", f"{11 + n}"),
    "strake": lambda editing, n: editing.type("strakes", 9, "thickness", f"{11 + n}"),
    "undo": lambda editing, n: editing.editor.step(-1),
    "redo": lambda editing, n: editing.editor.step(1),
    "save": lambda editing, n: editing.save(),
    "save as": lambda editing, n: editing.save(f"other-{n}.toml"),
    "load": lambda editing, n: editing.editor.read_again(),
    "new": lambda editing, n: editing.editor.begin(from_example("box-girder")),
}


def reachable(user, folder):
    """Every section that the same command opens or offers, and those in the folder's files."""
    again = user(folder / "ship.toml")
    offered = [unsaved.version.keys for unsaved in again.editor.document.kept]
    files = [user(path).editor.document.history for path in folder.glob("*.toml")]
    for history in files:
        history.step(-1)
    return [again.keys, *offered, *(history.current.keys for history in files)]


@settings(max_examples=25)
@given(st.lists(st.sampled_from([*STEPS, "type", "type"]), min_size=2, max_size=7))
def test_stopping_at_any_point_loses_no_accepted_change(fresh, user, tmp_path_factory, steps):
    """The folder is copied at each of its changes, as a killed server would leave it."""
    editing, copies = fresh(), tmp_path_factory.mktemp("stops")
    stops, left_behind, numbers = [], [], count()

    def stop():
        stops.append(shutil.copytree(editing.path.parent, copies / str(next(numbers))))

    def stopping_before(operation):
        return lambda *arguments, **more: (stop(), operation(*arguments, **more))[1]

    for number, step in enumerate(steps):
        before, had_work = editing.keys, editing.editor.document.has_work
        with pytest.MonkeyPatch.context() as patch, suppress(Question):
            patch.setattr(atomic, "_flush", stopping_before(atomic._flush))
            patch.setattr(Path, "unlink", stopping_before(Path.unlink))
            STEPS[step](editing, number)
        stop()
        after, has_work = editing.keys, editing.editor.document.has_work
        if step in ("undo", "redo"):
            # The user may be back in work that was left behind, and may change it.
            left_behind.clear()
        elif step in ("load", "new") and had_work:
            left_behind.append(before)
        for folder in stops:
            found = reachable(user, folder)
            assert all(keys in found for keys in left_behind)
            if had_work and (has_work or step not in ("undo", "redo")):
                assert before in found or after in found
        # The last stop is after the answer, when the change counts as accepted.
        assert after in found or not has_work
        stops.clear()


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_is_the_same_section_after_libreoffice_has_saved_it(tanker, tmp_path):
    tanker.type("section", 0, "name", "=Ærø 1/2")
    tanker.type("strakes", 0, "gauged loss", "12.5 %")
    tanker.type("panels", 1, "note", "007")
    tanker.paste("materials", 0, "name", "5083\t215\t70000")
    tanker.save("ship.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", "again", "ship.xlsx"]
    subprocess.run([shutil.which("soffice"), profile, *convert], check=True, timeout=300)
    written, again = hc.read("ship.xlsx"), hc.read("again/ship.xlsx")
    assert again == written and again.origin.checksum != written.origin.checksum
    assert not again.origin.notes and again.name == "=Ærø 1/2"
    assert moments(again) == pytest.approx(tanker.moments(), rel=1e-6)
