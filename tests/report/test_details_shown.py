"""The drawing, the listing and the reports show each detail and note."""

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.report.drawing.callouts import Callouts
from tests.files.test_details import DETAILED, NOTE
from tests.helpers import BOX_FILE

# As typed into the section.
WORDS = [
    "doubler 8 AH36", "lost 3.125 %", "composite doubler 5, gauged 9.5", "span 1200, leaning 20°",
    "vertical, flange outboard, gauged 8", "as hard corner", "efficiency 0.5, as plate",
    "efficiency 0.3, gauged 6/8.5", "corrugated",
]  # fmt: skip


@pytest.fixture(autouse=True)
def ship(tmp_path):
    hc.write(DETAILED, tmp_path / "ship.toml")


def test_the_drawing_labels_every_detail():
    marks = [
        callout.figures for callout in Callouts(Structure(DETAILED).divide(hc.Method())).callouts
    ]
    assert [words for words in WORDS if not any(words in mark for mark in marks)] == []
    assert {"8, efficiency 0.8", "8, efficiency 0.3"} <= set(marks)


def test_the_section_command_lists_every_detail(run):
    facts = run("section ship.toml --json").json["details"]
    assert facts[0] == {"panel": "bottom", "member": "panel", "details": [], "note": NOTE}
    assert {", ".join(fact["details"]) for fact in facts} >= set(WORDS)
    assert "as hard corner" in run("section ship.toml").out
    assert "Details" not in run(f"section {BOX_FILE}").out


def test_a_note_stays_text_in_the_reports(run, tmp_path):
    run("report ship.toml -o ship.html")
    page = (tmp_path / "ship.html").read_text("utf-8")
    assert "12-Ö&#34; &lt;b&gt;" in page
    assert [words for words in WORDS if words not in page.split("<h3>Details</h3>")[1]] == []
    run("report ship.toml -o ship.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "ship.xlsx")["Details"]["D2"]
    assert (cell.value, cell.data_type) == (NOTE, "s")
