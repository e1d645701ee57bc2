"""The workbook and the losses. Values come from the result itself."""

import hashlib

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.report.results.failures import loss_table
from tests.helpers import BOX_FILE, moments, stiffened_box

# Users' programs read these, so they are pinned to the workbook of version 0.4.0. A later column
# may only be added at the end.
HEADINGS = {
    "Warnings": "Warning",
    "Notes": "Note",
    "Curves": "direction | step | curvature_per_m | moment_kNm | neutral_axis_m | axis_angle_deg",
    "Losses in hogging": "Panel | Fails at, % of ultimate | First failure | Plastic share, kNm |"
    " Loss, kNm | % of all loss",
    "Losses in sagging": "Panel | Fails at, % of ultimate | First failure | Plastic share, kNm |"
    " Loss, kNm | % of all loss",
    "Rule checks": "Check | Clause | Demand | Capacity | Unit | Partial factors | "
    "Utilisation | Verdict | Remark | Kind | Member",
    "Working": "For | Clause | Symbol | Equation | Numbers | Value | Unit",
    "Methods": "name | hogging_kNm | sagging_kNm | hogging_ratio | sagging_ratio | "
    "elements_out_of_range | fit_for_use",
    "Closed forms": "Method | Hogging, kNm | Sagging, kNm | Note",
    "Damage cases": "Case | Hogging, kNm | Sagging, kNm | Hog. ÷ intact | Sag. ÷ intact | Method",
    "Profiles": "As written | Type | Read as | Web, mm | Flange, mm | Area, mm²",
    "Compartments": "Kind | Name | y | z | Tank's top | Area, m²",
    "Corrosion additions": "Panel | Member | From z | To z | Its faces look into | Working | tc, "
    "mm",
    "Basis": "Setting | Value",
    # These sheets were added later.
    "Governing checks": "Check | Clause | Demand | Capacity | Unit | Partial factors | "
    "Utilisation | Verdict | Remark | Kind | Member",
    "Design loads": "Load | Hogging, kNm | Sagging, kNm | Positive shear, kN | Negative shear, kN",
    "Permissible loads": "Condition | Direction | Limit | Unit | Set by",
    "Shear flow": "Property | Value | Unit",
    "Shear stress": "Panel | Strake | Thickness, mm | MPa for 1 MN | y, m | z, m",
}


def test_the_workbook_keeps_its_sheet_names_and_column_headings(tmp_path):
    hc.write_report(hc.example("double-hull-tanker"), tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(tmp_path / "ship.xlsx")
    assert set(book.sheetnames) == {"Title block", "Summary", "Elements", *HEADINGS}
    assert {
        name: " | ".join(filter(None, next(book[name].values))) for name in HEADINGS
    } == HEADINGS


def test_the_workbook_stores_results_as_numbers(tmp_path):
    result = hc.write_report(hc.example("container-ship"), tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(tmp_path / "ship.xlsx")
    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    assert summary["Ultimate moment"] == pytest.approx(
        [b.ultimate_moment_kNm for b in result.bendings.values()]
    )
    assert book["Rule checks"]["G2"].value == pytest.approx(
        hc.check(hc.example("container-ship")).checks[0].utilisation
    )
    assert book["Elements"].max_row == 1 + sum(result.section.elements.values())


def test_the_report_gives_the_inputs_checksum_and_says_what_it_could_not_make(tmp_path):
    hc.write_report(hc.read(BOX_FILE), path := tmp_path / "ship.html")
    assert hashlib.sha256(BOX_FILE.read_bytes()).hexdigest() in path.read_text("utf-8")
    hc.write_report(stiffened_box(ship={"type": "other"}), path)
    assert "The rule check was not made" in path.read_text("utf-8")


def test_the_panels_losses_add_up_to_what_the_hull_loses():
    hull = hc.example("bulk-carrier")
    result = hc.analyse(hull)
    rows = list(loss_table(result, "sagging").raw_rows())[1:]
    plastic, loss = (sum(row[column] for row in rows) for column in (3, 4))
    assert plastic == pytest.approx(result.section.plastic_moment_kNm, rel=1e-3)
    assert plastic - loss == pytest.approx(moments(hull)[1])
    assert max(rows, key=lambda row: row[4])[0] == "deck"


def test_the_workbook_leads_with_the_verdict_and_has_the_loads_and_their_limits(tmp_path):
    hull = hc.example("ro-ro")
    hc.write_report(hull, tmp_path / "ship.xlsx")
    book, assessment = openpyxl.load_workbook(tmp_path / "ship.xlsx"), hc.check(hull)
    assert any(str(row[0]).startswith("PASSES") for row in book.worksheets[0].values)
    assert [row[:4] for row in book["Load cases"].values][1:5] == [
        (case.name, case.condition, case.moment_kNm, case.shear_kN) for case in hull.load_cases
    ]
    limit = book["Permissible loads"]["C2"].value
    assert 0 <= assessment.permissible["sea"].hogging_kNm - limit < 100
    assert [(row[0], row[-1]) for row in book["Governing checks"].values][1:7] == [
        (check.name, check.member) for check in assessment.verdict.governing_by_kind
    ]
