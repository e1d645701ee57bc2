"""Doublers, gaugings, notes and other details of real sections, in every form of file."""

import json

import jsonschema
import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.files.plain import plain
from tests.files.test_format_2 import replace_in
from tests.files.test_forms import FORMS, STORED, assert_whole
from tests.helpers import assert_same, bars, moments, plate, refused, section, warned

NOTE = '=Total, "drawing 12-Ö" <b>'
DETAILED = section(
    {
        "name": "bottom",
        "points": [(0, 0), (3000, 600)],
        "strakes": [
            {"thickness": 12, "width": 1000, "doubler": {"thickness": 8, "material": "AH36"}},
            {"thickness": 11, "width": 1000, "gauged": {"loss": "3.125 %"}},
            {"thickness": 11, "gauged": 9.5, "doubler": {"thickness": 5, "composite": True}},
        ],
        "stiffeners": [
            *bars(500, 1500, profile="L 150x90x9", angle="vertical", flange="outboard", gauged=8),
            *bars(2000, 2500, profile="HP 160x8", angle=-20, span=1200, note="max"),
        ],
        "note": NOTE,
    },
    plate(
        "side", (3000, 600), (3000, 2500),
        stiffeners=[
            *bars(600, 1200, profile="C 160x68x8x10", flange="down", gauged={"loss": 0.5}),
            *bars(1700, profile="RB 60", side="outboard"),
        ],
    ),
    plate("stringer", (3000, 2500), (2600, 2500), element="hard_corner", stiffeners=bars(200)),
    {
        "name": "deck",
        "points": [(2600, 2500), (0, 2500)],
        "efficiency": 0.8,
        "strakes": [{"thickness": 8, "width": 1300}, {"thickness": 8, "efficiency": 0.3}],
        "stiffeners": [
            *bars(650, 1300),
            *bars(1700, continuous=False),
            *bars(
                2100, profile="T 120x7+60x9", efficiency=0.3,
                gauged={"thickness": 6, "flange_thickness": 8.5},
            ),
        ],
    },
    plate("bulkhead", (0, 0), (0, 2500), corrugated=True),
    plate("house", (1300, 2500), (1300, 4000), (0, 4000), element="plate", efficiency=0.5)
    | {"thickness": 6},
    name="Details",
    symmetric=True,
)  # fmt: skip


def notes(hull):
    return {
        (panel.name, member.note)
        for panel in hull.panels
        for member in (panel, *panel.stiffeners)
        if member.note
    }


def assert_detailed(copy):
    assert_whole(DETAILED, copy)
    assert_same(DETAILED, copy, scantlings="gauged", curve="csr")
    assert notes(copy) == {("bottom", NOTE), ("bottom", "max")}


@pytest.fixture
def tables(tmp_path):
    hc.write(DETAILED, tmp_path)
    return tmp_path


def test_details_survive_a_round_trip_through_each_form(tmp_path):
    copy = DETAILED
    for number, suffix in enumerate((".toml", ".xlsx", ".toml", "", ".toml")):
        hc.write(copy, tmp_path / f"{number}{suffix}")
        assert_detailed(copy := hc.read(tmp_path / f"{number}{suffix}"))
        assert not copy.origin.notes
    assert len(copy.panels) == len(DETAILED.panels)


@pytest.mark.parametrize("suffix", FORMS)
def test_stored_files_still_open(suffix):
    assert_detailed(hc.read(STORED.with_name("format-2") / f"details{suffix}"))


def test_the_schema_accepts_the_details(run):
    schema, data = json.loads(run("schema").out), plain(DETAILED)
    strake = data["panels"][0]["strakes"][0]
    strake |= {"doubler": 8, "gauged": 11}
    jsonschema.validate(data, schema)
    strake["gauged"] = {"loss": "a tenth"}
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data, schema)


def test_in_format_1_the_detail_columns_are_not_read(tables):
    replace_in(tables / "settings.csv", "format,2", "format,1")
    hull = hc.read(tables)
    assert not any(panel.efficiency or panel.strakes or panel.note for panel in hull.panels)
    assert len(warned(hc.analyse(hull), "set format to 2")) == 2


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("stiffeners", ",-20,", ",-20°,"),
        ("stiffeners", "angle", "Angle [deg]"),
        ("stiffeners", ",0.3,", ",30 %,"),
        ("plates", "doubler [mm]", "Doubler thickness"),
        ("plates", "gauged_loss [mm]", "Loss (%)"),
        ("plates", "hard_corner", "Hard corner"),
    ],
)
def test_other_spellings_of_the_details_are_read(tables, table, old, new):
    replace_in(tables / f"{table}.csv", old, new)
    assert_detailed(hc.read(tables))


def test_a_loss_that_excel_shows_in_per_cent_is_a_percentage(tmp_path):
    hc.write(DETAILED, path := tmp_path / "ship.xlsx")
    book = openpyxl.load_workbook(path)
    (cell,) = (c for row in book["plates"] for c in row if c.value == "3.1250 %")
    cell.value, cell.number_format = 0.03125, "0.0%"
    book.save(path)
    assert_detailed(hc.read(path))


@pytest.mark.parametrize(
    ("table", "old", "new", "words"),
    [
        ("plates", ",8,AH36", ",-8,AH36", r"row 2, column \w \(doubler \[mm\]\): should be"),
        ("plates", ",8,AH36", ",,AH36", r"row 2, column \w \(doubler \[mm\]\): missing"),
        ("plates", "AH36", "cheese", r"row 2, column \w \(doubler_material\): .*cheese"),
        ("plates", "3.1250 %", "11", r"row 3, column \w \(gauged_loss \[mm\]\): leaves nothing"),
        ("plates", ",9.5,", ",95 %,", r"row 4, column \w \(gauged \[mm\]\): cannot convert"),
        ("plates", ",0.3,", ",30,", r"\(efficiency\): should be less"),
        ("stiffeners", ",8.5,", ",85,", r"column \w \(gauged.*\): 85 mm is far more"),
        ("stiffeners", ",-20,", ",20 %,", r"\(angle\): give the angle in degrees"),
        ("stiffeners", "angle", "angle [rad]", "give the angle in degrees"),
        (
            "stiffeners",
            "1300,2500,FB 100x10,down,315,,0.8",
            "1300,2500,FB 100x10,down,315,,",
            "two eff",
        ),
    ],
)
def test_a_bad_cell_is_named(tables, table, old, new, words):
    replace_in(tables / f"{table}.csv", old, new)
    with refused(f"{table}.csv.*{words}"):
        hc.read(tables)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_element_table_keeps_the_effect_of_the_details(suffix, run, tmp_path):
    hc.write(DETAILED, tmp_path / "ship.toml")
    run(f"section ship.toml --scantlings gauged --csv elements{suffix}")
    run(f"convert elements{suffix} tables")
    for name, curve in ((f"elements{suffix}", "csr"), ("tables", "adaptable")):
        table = hc.read(tmp_path / name)
        assert not table.origin.notes
        expected = moments(DETAILED, scantlings="gauged", curve=curve)
        assert moments(table, curve=curve) == pytest.approx(expected, rel=1e-5)
