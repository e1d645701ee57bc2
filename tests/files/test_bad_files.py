"""A faulty file gets a message with the place and the cause, and never a traceback."""

import datetime
import re
import tracemalloc
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.files.tables.writing import section_tables
from hullcollapse.utilities import limits
from tests.files.tables.samples import (
    PLATES,
    STIFFENERS,
    as_csv,
    save_folder,
    save_workbook,
    with_cell,
)
from tests.files.test_forms import EVERYTHING
from tests.helpers import BOX_FILE, TOML, refused, warned


def test_all_problems_are_listed_at_once(tmp_path):
    plates = with_cell(with_cell(PLATES, 1, "thickness", "n/a"), 2, "z1", None)
    plates = with_cell(with_cell(plates, 3, "thickness", -4), 4, "span", datetime.date(2026, 5, 12))
    with pytest.raises(hc.InputError) as caught:
        hc.read(
            save_workbook(tmp_path / "ship", plates, with_cell(STIFFENERS, 2, "profile", "T 150"))
        )
    for words in (
        "ship.xlsx, sheet 'plates', row 2, column F (thickness): 'n/a' is not a number",
        "row 3, column C (z1): empty",
        "row 4, column F (thickness): should be greater",
        "row 5, column H (span): a date",
        "sheet 'stiffeners', row 3, column D (profile): cannot read",
    ):
        assert words in str(caught.value)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"plates": as_csv(PLATES).replace("12.5", "12,5")}, "row 2: has more cells"),
        ({"plates": as_csv(PLATES).replace("AH32", '"AH32')}, "row 2"),
        ({"plates": with_cell(PLATES, 0, "thickness", "t [kg]")}, "cannot convert 'kg' to mm"),
        ({"plates": with_cell(PLATES, 0, "span", "corosion")}, "did you mean 'corrosion'"),
        ({"plates": with_cell(PLATES, 0, "span", "y1")}, "both give y1"),
        ({"plates": with_cell(PLATES, 0, "z2", "height")}, "no column 'z2'"),
        (
            {"plates": with_cell(PLATES, 2, "material", None)},
            r"row 3, column G \(material\): missing",
        ),
        ({"plates": [*PLATES, PLATES[1]]}, "row 6.*overlaps 'bottom'"),
        ({"plates": [*PLATES, ["keel"]]}, "row 6"),
        ({"plates": PLATES[:1], "stiffeners": STIFFENERS[:1]}, "plates.csv: has no rows under"),
        ({"plates": ""}, "no header row"),
        (
            {"stiffeners": with_cell(STIFFENERS, 1, "z", 1400)},
            "stiffeners.csv, row 2: its root .* is not on panel 'deck'",
        ),
        ({"stiffeners": with_cell(STIFFENERS, 1, "panel", "dek")}, "did you mean 'deck'"),
        ({"stiffeners": with_cell(STIFFENERS, 1, "side", "port")}, "neither face"),
        ({"stiffeners": [*STIFFENERS, STIFFENERS[1]]}, "row 5: there is already a stiffener"),
        ({"settings": [["symetric", "yes"]]}, "row 1: unknown key 'symetric'; did you mean"),
        ({"settings": "span,2400,5\n"}, "third cell"),
        ({"settings": [["format", 4], ["future", 1]]}, "upgrade hullcollapse"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place_and_cause(tables, words, tmp_path):
    with refused(words):
        hc.read(save_folder(tmp_path, **tables))


@pytest.mark.parametrize("form", [",", ";", "xlsx"])
def test_a_number_with_an_ambiguous_decimal_mark_is_refused(form, tmp_path):
    plates = [[int(c) if isinstance(c, float) else c for c in row] for row in PLATES]
    plates = with_cell(plates, 1, "y2", "1,250")
    with refused(r"row 2, column D \(y2\): '1,250' may be 1.25 or 1250"):
        hc.read(
            save_workbook(tmp_path / "ship", plates)
            if form == "xlsx"
            else save_folder(tmp_path, plates, delimiter=form)
        )


def test_a_decimal_comma_that_shifts_a_row_into_its_empty_cells_is_reported(tmp_path):
    plates = as_csv(PLATES).replace("12.5,AH32,2400", "12,25,,")
    found = hc.analyse(hc.read(save_folder(tmp_path, plates, settings="symmetric=yes\nspan,2400")))
    assert warned(found, "row 2: has more separators") and warned(
        found, "row 1: this row contains only a comment"
    )


def test_unread_columns_and_tables_are_reported(tmp_path):
    plates = [[*row, "cost"] for row in PLATES]
    result = hc.analyse(hc.read(save_folder(tmp_path, plates, prices=[["a"]])))
    assert warned(result, "columns were not read: 'cost'") and warned(result, "'prices.csv'")
    (tmp_path / "stiffeners.csv").unlink()
    with refused("no table named stiffeners"):
        hc.read(tmp_path)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"format = 4\nfuture = 1", "upgrade hullcollapse"),
        (b"a = " + b"[" * 5000, "nested deeper"),
        (b"a." * 5000 + b"a = 1", "nested deeper"),
        (b"span = " + b"9" * 9000, "not valid TOML"),
        (b"#" * (limits.FILE_BYTES + 1), "limit of 20 MB"),
        (bytes(range(256)), "not a text file"),
        (b"", "give \\[\\[panels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_toml_over_a_limit_or_of_another_kind_is_refused(content, words, tmp_path):
    (tmp_path / "ship.toml").write_bytes(content)
    with refused(words):
        hc.read(tmp_path / "ship.toml")


def test_a_huge_count_allocates_nothing(tmp_path):
    (tmp_path / "ship.toml").write_text(TOML.replace("count = 3", "count = 1000000000"))
    hc.read(BOX_FILE)
    tracemalloc.start()
    with refused("count"):
        hc.read(tmp_path / "ship.toml")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e7


def test_an_empty_false_or_oversized_workbook_is_refused(tmp_path):
    (path := tmp_path / "ship.xlsx").touch()
    with refused("the file is empty"):
        hc.read(path)
    path.write_text("panel,y1")
    with refused("cannot read it as a workbook"):
        hc.read(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.UNPACKED_WORKBOOK_BYTES + 1))
    with refused("unpacks to more"):
        hc.read(path)


ODD = st.sampled_from(
    [
        "",
        "0",
        "-1",
        "1e308",
        "1e-300",
        "nan",
        "inf",
        "1,250",
        "1e5",
        "0.001",
        "3",
        "900",
        "true",
        "[]",
        "{}",
        "[[]]",
        "[0]",
        "[[0, 0]]",
        '""',
        '"x"',
        "2026-01-01",
        "9" * 400,
        '"',
        "\n",
        "\0",
        "²",
    ]
)


def result_or_clear_error(path):
    try:
        result = hc.analyse(hc.read(path), steps=5)
    except hc.InputError as error:
        assert str(error)
    else:
        assert 0 < result.sagging.ultimate_moment_kNm < float("inf")


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    hc.write(EVERYTHING, path := tmp_path_factory.mktemp("fuzz") / "all.toml")
    return path


@settings(max_examples=1000)
@given(st.data())
def test_any_toml_gives_a_result_or_a_clear_error(everything, data):
    tokens = re.split(r'("[^"]*"|[\w.-]+)', everything.read_text("utf-8"))
    for _ in range(data.draw(st.integers(1, 3))):
        tokens[data.draw(st.integers(0, len(tokens) - 1))] = data.draw(
            ODD | st.sampled_from(tokens) | st.text(max_size=4)
        )
    (path := everything.with_name("changed.toml")).write_text("".join(tokens), "utf-8")
    result_or_clear_error(path)


@settings(max_examples=600)
@given(st.data())
def test_any_tables_give_a_result_or_a_clear_error(everything, data):
    tables = section_tables(Structure(EVERYTHING), with_empty=False)
    for _ in range(data.draw(st.integers(1, 3))):
        rows = tables[data.draw(st.sampled_from(sorted(tables)))]
        row = rows[data.draw(st.integers(0, len(rows) - 1))]
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(
            ODD | st.sampled_from(rows[0]) | st.text(max_size=4)
        )
    result_or_clear_error(save_folder(everything.with_name("changed"), **tables))


@settings(max_examples=300)
@given(st.sampled_from(["toml", "csv", "xlsx"]), st.integers(0, 6000), st.binary(max_size=30))
def test_any_bytes_give_a_result_or_a_clear_error(everything, suffix, place, noise):
    path = everything.with_name(f"noise.{suffix}")
    clean = (
        save_workbook(path).read_bytes()
        if suffix == "xlsx"
        else b"kind,y,z,area,material\nhard_corner,0,0,9,A\n"
    )
    path.write_bytes(clean[:place] + noise + clean[place + len(noise) :])
    result_or_clear_error(path)
