"""Format 2 is written only if it is needed. Tables must state it to have its columns read."""

import openpyxl
import pytest

import hullcollapse as hc
from tests.helpers import box, refused, warned

HOLE = {"name": "hole", "box": ((-400, -50), (400, 50))}
LOADED = box(damage=[HOLE | {"wave_hogging_kNm": 100}], ship={"wave_factor": 1.3})


def replace_in(path, old, new):
    text = path.read_text("utf-8-sig")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.mark.parametrize("name", ["ship.toml", "ship.xlsx", "tables"])
def test_the_earliest_format_that_can_store_the_section_is_written(name, tmp_path):
    hc.write(box(format=2, damage=[HOLE]), tmp_path / f"old-{name}")
    hc.write(LOADED.changed(format=1), tmp_path / name)
    new = hc.read(tmp_path / name)
    assert (hc.read(tmp_path / f"old-{name}").format, new.format) == (1, 2)
    assert (new.damage, new.ship) == (LOADED.damage, LOADED.ship)


def test_toml_accepts_new_keys_whatever_its_format(tmp_path):
    hc.write(LOADED, path := tmp_path / "ship.toml")
    replace_in(path, "format = 2", "format = 1")
    assert hc.read(path).damage == LOADED.damage


def test_in_format_1_a_column_of_format_2_is_not_read(tmp_path):
    hc.write(LOADED, tmp_path)
    replace_in(tmp_path / "settings.csv", "format,2", "format,1")
    replace_in(tmp_path / "damage.csv", ",100", ",see my notes")
    hull = hc.read(tmp_path)
    assert hull.damage[0].moments == {}
    assert warned(hc.analyse(hull), "To have 'wave_hogging_kNm' read, set format to 2")


@pytest.mark.parametrize(("cell", "cause"), [("200", "differs from"), ("100", None)])
def test_a_damage_cases_moment_may_be_in_any_of_its_rows(cell, cause, tmp_path):
    hc.write(LOADED, tmp_path)
    replace_in(tmp_path / "damage.csv", "400,50,", f"400,50,{cell}")
    if cause is None:
        assert hc.read(tmp_path).damage == LOADED.damage
        return
    with refused(f"row 3, column D .wave_hogging_kNm.: {cause}"):
        hc.read(tmp_path)


@pytest.mark.parametrize("name", ["tables", "ship.xlsx"])
def test_in_format_1_a_table_named_compartments_is_not_read(name, tmp_path):
    hc.write(box(), path := tmp_path / name)
    rows = [["tank", "volume"], ["No. 1", 250]]
    if path.is_dir():
        (path / "compartments.csv").write_text("tank,volume\nNo. 1,250\n")
    else:
        book = openpyxl.load_workbook(path)
        assert "compartments" not in book
        for title in ("Compartments", "compartment"):
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(path)
    assert warned(hc.analyse(hc.read(path)), "read, set format to 2 in the settings table")


def test_a_bad_compartment_is_named_by_its_row(tmp_path):
    hc.write(box(compartments=[{"kind": "void", "at": (0, 500)}]), tmp_path)
    replace_in(tmp_path / "compartments.csv", "0,500", "9000,500")
    with refused(r"compartments.csv, row 2.*is not in any space"):
        hc.read(tmp_path)


def test_a_cases_rows_belong_together_however_their_accents_are_encoded(tmp_path):
    hc.write(LOADED, tmp_path)
    replace_in(tmp_path / "damage.csv", "hole,-400", "br\u00e8che,-400")
    replace_in(tmp_path / "damage.csv", "hole,400", "bre\u0300che,400")
    assert hc.read(tmp_path).damage[0].box == LOADED.damage[0].box
