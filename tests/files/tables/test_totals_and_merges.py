"""Rows of totals and merged cells, which belong to a table's layout and are not data."""

import pytest

import hullcollapse as hc
from tests.files.tables.samples import (
    EXPECTED,
    PLATES,
    STIFFENERS,
    save_folder,
    save_workbook,
    with_cell,
)
from tests.helpers import assert_same, moments, refused, warned

# Hand-derived from the rows of PLATES.
SUMS = [-2500, 3000, 2500, 3000, 42, 355, 9600]
TOTALS = {
    "sums": [*PLATES, ["Total", *SUMS]],
    "another language": [*PLATES, ["合計", *SUMS]],
    "a word we do not know": [*PLATES, ["Yhteensä", *SUMS]],
    "no name": [*PLATES, [None, *SUMS]],
    "a name alone": [*PLATES, ["TOTAL:"]],
    "one sum": [*PLATES, [None, None, None, None, "Sum", 42]],
    "out of date": [*PLATES, ["Grand total", -2000, 2500, 3500, 1000, 51, "A", 7200]],
    "at the top": [PLATES[0], ["Total", *SUMS], *PLATES[1:]],
    "a mean": [*PLATES, ["Average", -625, 750, 625, 750, 10.5, 355, 2400]],
    "a subtotal": [*PLATES[:3], ["lower Total", 0, 1500, 2500, 0, 22.5, "A", 4800], *PLATES[3:]],
    "named in a column of its own": [
        ["no.", *PLATES[0]],
        *([i, *row] for i, row in enumerate(PLATES[1:])),
        ["Total", "all", *SUMS],
    ],
}


@pytest.mark.parametrize("save", [save_folder, save_workbook])
@pytest.mark.parametrize("kind", TOTALS)
def test_a_row_of_totals_is_skipped_and_reported(kind, save, tmp_path):
    found = hc.read(save(tmp_path / "ship", TOTALS[kind], [*STIFFENERS, ["Total", 0, 3000]]))
    assert_same(EXPECTED, found)
    assert len(warned(hc.analyse(found), "sums up other rows")) == 2


def test_a_total_in_an_element_table_is_skipped(tmp_path):
    rows = "kind,y,z,area,material\n" + "".join(f"hard_corner,0,{z},900,A\n" for z in (0, 5, 900))
    for name, text in (("plain.csv", rows), ("summed.csv", f"{rows}Total,0,905,2700,\n")):
        (tmp_path / name).write_text(text)
    plain, summed = (moments(hc.read(tmp_path / name)) for name in ("plain.csv", "summed.csv"))
    assert plain.tolist() == summed.tolist()


@pytest.mark.parametrize(("name", "reported"), [("Total", True), ("sump", False)])
def test_a_real_plate_is_read_whatever_its_name(name, reported, tmp_path):
    found = hc.read(save_folder(tmp_path, with_cell(PLATES, 4, "panel", name)))
    assert_same(EXPECTED, found)
    assert bool(warned(hc.analyse(found), "so it was read")) == reported


def merged(tmp_path, area, plates=PLATES, **more):
    def edit(book):
        book["plates"].merge_cells(area)

    return hc.read(save_workbook(tmp_path / "ship", plates, edit=edit, **more))


def test_a_cell_merged_across_columns_is_reported(tmp_path):
    found = merged(tmp_path, "G2:H3", settings=[["span", 2400]])
    assert warned(hc.analyse(found), "'G2:H3' are merged across columns")
    with refused(r"row 2, column E \(z2\): empty, since the cells D2:E2 are merged"):
        merged(tmp_path, "D2:E2")


def test_a_title_a_subheading_and_a_unit_may_be_merged_across(tmp_path):
    assert not merged(tmp_path, "A1:H1", [["Hull 214"], *PLATES]).origin.notes
    assert_same(EXPECTED, merged(tmp_path, "A2:H2", [PLATES[0], ["SHELL"], *PLATES[1:]]))
    metres = [[name, *(c / 1000 for c in row[:4]), *row[4:]] for name, *row in PLATES[1:]]
    assert_same(EXPECTED, merged(tmp_path, "B2:E2", [PLATES[0], [None, "m"], *metres]))


def test_a_workbook_with_headers_and_no_rows_is_refused(tmp_path):
    with refused("sheet 'plates': has no rows under its header; give the plates there"):
        hc.read(save_workbook(tmp_path / "ship", PLATES[:1], STIFFENERS[:1]))
