"""A section gives the same results in every form."""

import shutil
import tomllib

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings

import hullcollapse as hc
from hullcollapse.files.toml.schema import section_schema
from tests.helpers import EXAMPLES, ROOT, assert_same, half_hulls, moments, refused, stiffened_box

# A file of format 1 with every kind of key. It must open, whole, in every later version.
STORED = ROOT / "tests" / "files" / "format-1"
EVERYTHING = hc.read(STORED / "everything.toml")
FORMS = (".toml", ".xlsx", "")


def assert_whole(original, copy):
    for name in ("name", "symmetric", "materials", "ship", "damage", "method", "sampling"):
        assert getattr(copy, name) == getattr(original, name), name
    assert copy.compartments == original.compartments
    assert_same(original, copy)
    assert_same(
        original,
        copy,
        curve="effective-width",
        plate_formula="membrane-stress",
        draught_m=3,
        scantlings="net",
    )


@pytest.mark.parametrize("name", [*EXAMPLES, "everything"])
def test_a_section_survives_a_round_trip_through_each_form(name, tmp_path):
    copy = original = EVERYTHING if name == "everything" else hc.example(name)
    for number, suffix in enumerate((".xlsx", ".toml", "", ".toml", ".toml")):
        hc.write(copy, tmp_path / f"{number}{suffix}")
        copy = hc.read(tmp_path / f"{number}{suffix}")
        assert_whole(original, copy)
        assert not copy._origin.notes
    assert len(copy.panels) <= len(original.panels) + 2


@settings(max_examples=15)
@given(half_hulls())
def test_any_hull_survives_a_round_trip(tmp_path_factory, hull):
    folder = tmp_path_factory.mktemp("trip")
    hc.write(hull, folder / "tables")
    hc.write(hc.read(folder / "tables"), folder / "again.toml")
    assert_whole(hull, hc.read(folder / "again.toml"))


@pytest.mark.parametrize("suffix", FORMS)
def test_files_of_format_1_still_open(suffix):
    stored = hc.read(STORED / f"everything{suffix}")
    assert_whole(EVERYTHING, stored)
    # Pinned, so that no key changes its meaning unnoticed.
    assert moments(stored) == pytest.approx([85_470, 53_046], rel=1e-3)


@pytest.mark.parametrize("suffix", FORMS)
def test_files_of_format_2_still_open(suffix):
    stored = hc.read(STORED.with_name("format-2") / f"everything{suffix}")
    assert_whole(hc.read(STORED.with_name("format-2") / "everything.toml"), stored)
    # Pinned, as above.
    found = [check.utilisation for check in hc.check(stored).checks]
    assert found == pytest.approx([0.228, 0.644, 0.213, 0.604], abs=1e-3)


@pytest.mark.parametrize("suffix", FORMS)
def test_files_of_format_3_still_open(suffix):
    stored = hc.read(STORED.with_name("format-3") / f"everything{suffix}")
    assert_whole(hc.read(STORED.with_name("format-3") / "everything.toml"), stored)
    assert (stored.format, stored.ship.ballast_draught_m) == (3, 0.8)
    assert stored.ship.overrides.waterline_corrosion == 1.8 and stored.compartments


def test_the_vlcc_is_the_same_in_every_form(data, vlcc, tmp_path):
    tables = hc.read(data / "vlcc")
    hc.write(tables, tmp_path / "vlcc.xlsx")
    for other in (tables, hc.read(tmp_path / "vlcc.xlsx")):
        assert_same(vlcc, other, rel=1e-5)


@pytest.mark.parametrize("name", ["bulk-carrier", "frigate"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_element_table_gives_the_same_moments(name, suffix, run):
    options = "--scantlings net50 --hard-corners buckling"
    run(f"section {ROOT}/examples/{name}.toml {options} --csv elements{suffix}")
    run(f"convert elements{suffix} elements.toml")
    for file, curve in ((f"elements{suffix}", "csr"), ("elements.toml", "adaptable")):
        expected = moments(
            hc.example(name), scantlings="net50", hard_corners="buckling", curve=curve
        )
        np.testing.assert_allclose(moments(hc.read(file), curve=curve), expected, rtol=1e-6)


def test_an_element_table_with_other_headings_is_read(tmp_path):
    (path := tmp_path / "smith.csv").write_text(
        "Type;y [m];z [m];b;t;hw;tw;bf;tf;span;grade\n"
        "Stiffened;0;2;800;16;400;12;150;18;4000;AH32\nHard corner;0;0;2000;30;;;;;;AH32\n"
    )
    # By hand: the one stiffened element's peak force, on an arm of 2 m.
    strength = hc.panel(
        span=4000, spacing=800, thickness=16, profile="T 400x12+150x18", yield_stress=315
    ).strength
    assert moments(hc.read(path))[1] == pytest.approx(
        strength["kim-2017"] * 315 * 20_300 * 2e-3, rel=1e-5
    )
    path.write_text(path.read_text().replace(";4000;", ";;"))
    with refused(r"row 2, column J \(span\): missing"):
        hc.read(path)


def test_the_schema_accepts_our_files_and_refuses_input_errors():
    validator = jsonschema.Draft202012Validator(section_schema())
    validator.check_schema(section_schema())
    for path in (*(ROOT / "examples").glob("*.toml"), STORED / "everything.toml"):
        validator.validate(data := tomllib.loads(path.read_text("utf-8")))
    for wrong_keys in ({"spam": 1}, {"span": -1}, {"format": 4}, {"method": {"curve": "x"}}):
        assert not validator.is_valid(data | wrong_keys)


def test_convert_does_not_replace_an_existing_file_without_force(run, tmp_path):
    shutil.copy(STORED / "everything.toml", tmp_path / "a.toml")
    run("convert a.toml b.xlsx")
    assert "--force" in run("convert a.toml b.xlsx", 2).err
    run("convert a.toml b.xlsx --force")
    assert "is an input" in run("convert a.toml ./a.toml --force", 2).err
    assert "new or empty folder" in run("convert a.toml .", 2).err


@pytest.mark.parametrize("target", ["ship.xlsx", "ship"])
def test_an_alloy_named_by_its_number_survives_the_tables(tmp_path, target):
    hull = stiffened_box(material="5083", materials={"5083": {"yield": 215, "modulus": 70_000}})
    hc.write(hull, tmp_path / target)
    assert_same(hull, hc.read(tmp_path / target))
