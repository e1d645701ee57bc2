"""No unit is dropped, wherever it is written. The values are hand-derived: 1 kgf is 9.80665 N."""

import pytest

import hullcollapse as hc
from tests.files.tables.samples import (
    PLATES,
    STIFFENERS,
    as_csv,
    save_folder,
    save_workbook,
    with_cell,
)
from tests.helpers import SHIP, refused, warned

PARTICULARS = [
    ["type", "other"], ["length", 90], ["breadth", 15], ["depth", 8], ["draught", 6], ["Cb", 0.8],
]  # fmt: skip
KEY = "still_water_sagging"
TONNE_METRES = {
    "a unit column": [["key", "value", "unit"], *PARTICULARS, [KEY, 300000, "t-m"]],
    "no header": [*PARTICULARS, [KEY, 300000, "t-m"]],
    "the key as we write it": [*PARTICULARS, [f"{KEY}_kNm", 300000, "t·m"]],
    "in the key": [*PARTICULARS, [f"{KEY} (t-m)", 300000]],
    "after the key": [*PARTICULARS, [f"{KEY} tf·m", 300000]],
    "beside the number": [*PARTICULARS, [KEY, "300 000 t-m"]],
    "before the value": [*PARTICULARS, [KEY, "t-m", 300000]],
    "a column before the value": [
        ["item", "unit", "value"],
        *([key, None, value] for key, value in PARTICULARS),
        [KEY, "[t-m]", 300000],
    ],
    "values before keys": [
        ["value", "unit", "key"],
        *([value, None, key] for key, value in PARTICULARS),
        [300000, "t-m", KEY],
    ],
    "a title that is no header": [["Value"], *PARTICULARS, [KEY, 300000, "t-m"]],
    "numbered items": [
        ["No.", "item", "value", "unit"],
        *([i, *row] for i, row in enumerate([*PARTICULARS, [KEY, 300000, "t-m"]], 1)),
    ],
    "after a comment": [
        ["key", "value", "source", "unit"],
        *PARTICULARS,
        [KEY, 300000, "LM", "tm"],
    ],
    "in two places": [*PARTICULARS, [f"{KEY} [t-m]", 300000, "tonne-m"]],
}


@pytest.fixture(params=["csv", "xlsx"])
def read(request, tmp_path):
    save = save_folder if request.param == "csv" else save_workbook
    return lambda **tables: hc.read(save(tmp_path / "ship", **tables))


@pytest.mark.parametrize("layout", TONNE_METRES)
def test_a_moment_in_tonne_metres_is_converted(layout, read):
    assert read(ship=TONNE_METRES[layout]).ship.still_water_sagging_kNm == pytest.approx(2_941_995)


def test_a_ship_that_fails_in_tonne_metres_does_not_pass(run, tmp_path):
    run(f"convert {SHIP} tables")
    path = tmp_path / "tables" / "ship.csv"
    rows = [row for row in path.read_text().splitlines()[1:] if "still_water_hog" not in row]
    for unit, status in (("kNm", 0), ("t-m", 1)):
        path.write_text("\n".join(["key,value,unit", *rows, f"still_water_hogging,900000,{unit}"]))
        run("check tables", status)


def with_column(rows, heading, cell, at=None):
    at = len(rows[0]) if at is None else at
    return [[*row[:at], cell if i else heading, *row[at:]] for i, row in enumerate(rows)]


def steel(heading, cell):
    return with_column([[*row[:6], row[7]] for row in PLATES], heading, cell)


@pytest.mark.parametrize(
    "plates",
    [
        steel("yield [kgf/cm2]", 3212),
        steel("material (kg/mm²)", 32.12),
        steel("yield kgf/mm2 (min)", 32.12),
        steel("material", "3212 kgf/cm²"),
        steel("material (grade or yield)", 315),
        steel("material [kgf/cm2]", "AH32"),
        with_column(steel("yield", 3212), "unit", "kgf/cm2"),
        with_column(steel("yield", 3212), "yield unit", "kgf/cm2", at=0),
        with_column(steel("yield", 3212), "Eenheid", "kgf/cm2"),
    ],
)
def test_a_yield_stress_in_the_material_column_is_converted(plates, read):
    steels = {panel.material for panel in read(plates=plates).panels}
    assert steels == {"AH32"} or list(steels) == [pytest.approx(315, abs=0.02)]


def test_a_unit_beside_each_value_is_converted(tmp_path):
    materials = [["name", "yield", None, "modulus", "unit"], ["al", 22, "kgf/mm2", 70, "GPa"]]
    found = hc.read(save_workbook(tmp_path / "ship", materials=materials)).materials["al"]
    assert (found.yield_stress, found.modulus) == (pytest.approx(215.7463), 70_000)


def test_a_random_variable_s_mean_takes_the_unit_of_its_quantity(read):
    rows = [[f"{KEY}_kNm", 1000, 0.1, "t-m"], ["corrosion", 0.1, 0.1, "cm"], ["yield", 1.1, 0.1]]
    found = read(sampling=[["quantity", "mean", "cov", "unit"], *rows]).sampling
    assert [variable.mean for variable in found] == [9806.65, 1, 1.1]


def test_an_inch_sign_in_a_heading_is_converted(read):
    assert read(plates=with_cell(PLATES, 0, "span", 'span"')).panels[0].span == 2400 * 25.4


def under_units(comment):
    units = [None, "m", "m", "m", "m", "cm", None, None, comment]
    return [[*PLATES[0], "source"], units, ["bottom", -1, 0, 1, 0, 1.25, "A", 2400]]


def test_a_row_of_units_may_contain_a_comment(read):
    side = ["side", 1, 0, 1, 2, 1, "A", 2400]
    found = read(plates=[*under_units("drawing no."), side], stiffeners=STIFFENERS[:1]).panels[0]
    assert (found.thickness, found.points[1][0]) == (12.5, 1000)


GROUPED = [["group", "key", "value"], *([None, *row] for row in PARTICULARS)]
LOADS = [["quantity", "distribution", "parameters [t-m]"], [f"{KEY}_kNm", "norm", "loc = 9"]]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"ship": [["key", "value", "unit"], *PARTICULARS, [KEY, 3, "stone ft"]]}, "'stone ft'"),
        ({"ship": [*PARTICULARS, [KEY, 3, "tnm"]]}, "row 7.*cannot convert 'tnm'"),
        ({"ship": [*PARTICULARS, [KEY, 3, "in t-m, from the manual"]]}, "cannot convert"),
        ({"ship": [*PARTICULARS, [KEY, 3, "x 1000 kNm"]]}, "cannot convert"),
        ({"ship": [*PARTICULARS, [KEY, 3, "ton-ft"]]}, "long, short or metric"),
        ({"ship": [*PARTICULARS, [f"{KEY} [kNm]", 3, "t-m"]]}, "both 'kNm' and 't-m'"),
        ({"ship": [*PARTICULARS, ["Moments in t-m"], [KEY, 3]]}, "row 7: 'Moments in t-m' gives"),
        ({"ship": [["Loads (t·m)"], ["key", "value"], *PARTICULARS, [KEY, 3]]}, "row 1: 'Loads"),
        ({"ship": [*GROUPED, ["Moments in t-m", KEY, 3]]}, "row 8: 'Moments in t-m' gives"),
        ({"plates": under_units("all sizes in ft")}, "row 2: 'all sizes in ft' gives"),
        ({"plates": [["All sizes in cm"], *PLATES]}, r"row 1: .*write \[cm\] in each heading"),
        ({"plates": [["Units", "m"], *PLATES]}, "row 1: 'm' gives the unit"),
        ({"plates": with_column(PLATES, "unit", "m")}, "may apply to y1, z1"),
        ({"plates": with_column(PLATES, "unit", "furlong")}, "converted from 'furlong'"),
        ({"plates": [steel("yield [MPa]", 1)[0], [*[None] * 7, "ksi"]]}, "both 'MPa' and 'ksi'"),
        ({"plates": steel("yield [stone/ft2]", 315)}, "cannot convert"),
        ({"stiffeners": with_cell(STIFFENERS, 0, "profile", "profile (inches)")}, "in mm"),
        ({"settings": [["residual stress [MPa]", 0.5]]}, "cannot convert 'MPa' to a ratio"),
        ({"settings": [["initial deflection", 0.5, "mm"]]}, "cannot convert 'mm' to a ratio"),
        ({"sampling": LOADS}, "give parameters in kNm"),
    ],
)
def test_a_unit_that_cannot_be_used_is_refused(tables, words, read):
    with refused(words):
        read(**tables)


def test_a_comment_beside_a_value_is_reported_and_the_value_is_read(read):
    found = read(ship=[*PARTICULARS, [KEY, 3, "at 6 m draught, as in the manual"]])
    assert found.ship.still_water_sagging_kNm == 3
    assert warned(hc.analyse(found), "C7: at 6 m draught")


def test_a_header_may_start_with_the_name_of_a_key(read):
    assert read(settings=[["Name", "Value"], ["name", "Hull 12"]]).name == "Hull 12"


def test_a_value_without_its_key_is_refused(read):
    with refused("row 7: the value has no key; give one in column A"):
        read(ship=[*PARTICULARS, [None, 3]])


def test_a_name_that_a_comma_cut_short_is_reported(tmp_path):
    found = hc.read(save_folder(tmp_path, settings=as_csv([["name", "Hull 12", "frame 80"]])))
    assert warned(hc.analyse(found), "frame 80")
