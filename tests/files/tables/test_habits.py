"""Tables laid out and saved as people do it must give the section in `samples`."""

import re

import pytest

import hullcollapse as hc
from tests.files.tables.samples import (
    EXPECTED,
    PLATES,
    STIFFENERS,
    as_csv,
    rewritten,
    save_folder,
    save_workbook,
    with_cell,
)
from tests.helpers import BOX_FILE, PANEL, assert_same, moments, refused, warned


def cells(change):
    return lambda rows: [[change(cell) for cell in row] for row in rows]


def numbers(change):
    return cells(lambda cell: cell if isinstance(cell, str) else change(cell))


def in_metres(heading):
    def habit(rows):
        lengths = [name[0] in "yz" for name in rows[0]]
        header = [
            heading.format(name) if is_length else name
            for name, is_length in zip(rows[0], lengths, strict=True)
        ]
        return [
            header,
            *(
                [
                    cell / 1000 if is_length else cell
                    for cell, is_length in zip(row, lengths, strict=True)
                ]
                for row in rows[1:]
            ),
        ]

    return habit


def units_row(rows):
    header, *body = in_metres("{}")(rows)
    return [header, ["[m]" if name[0] in "yz" else None for name in header], *body]


HABITS = {
    "clean": lambda rows: rows,
    "capitals": cells(lambda cell: cell.upper() if isinstance(cell, str) else cell),
    "stray spaces": cells(lambda cell: f" {cell}\xa0"),
    "numbers as text": numbers(str),
    "decimal commas": cells(lambda cell: str(cell).replace(".", ",")),
    "thousands with commas": numbers(lambda number: f"{number:,}"),
    "thousands with points": numbers(
        lambda number: f"{number:,}".translate(str.maketrans(",.", ".,"))
    ),
    "thousands with spaces": numbers(lambda number: f"{number:,}".replace(",", "\u202f")),
    "typographic minus": numbers(lambda number: str(number).replace("-", "−")),
    "exponents": numbers(lambda number: f"{number:.4E}"),
    "empty rows": lambda rows: [new for row in rows for new in ([], row, [None] * 3)],
    "empty columns": lambda rows: [[None, *row[:2], None, *row[2:], None] for row in rows],
    "a title": lambda rows: [["Hull 214; frame 80, rev. B"], [], *rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "rows reversed": lambda rows: [rows[0], *rows[:0:-1]],
    "extra columns": lambda rows: [
        ["no.", *rows[0], "remark"],
        *([i, *row, "a, b; c"] for i, row in enumerate(rows[1:])),
    ],
    "header repeated": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "short names": cells(lambda cell: {"thickness": "t [mm]", "material": "Grade"}.get(cell, cell)),
    "units in brackets": in_metres("{} (m)"),
    "units as suffixes": in_metres("{}_m"),
    "a row of units": units_row,
    "units above the header": lambda rows: [units_row(rows)[1], *in_metres("{}")(rows)],
    "units twice": lambda rows: [in_metres("{} [m]")(rows)[0], *units_row(rows)[1:]],
    "a named row of units": lambda rows: [
        rows[0],
        ["unit", *units_row(rows)[1][1:]],
        *units_row(rows)[2:],
    ],
    "a title that repeats the units": lambda rows: [["Points in m"], *in_metres("{} [m]")(rows)],
    "a column of yard units": lambda rows: [[*rows[0], "unit"], *([*r, "B101"] for r in rows[1:])],
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("form", [",", ";", "\t", "xlsx"])
def test_each_layout_habit_gives_the_same_section(habit, form, tmp_path):
    tables = [HABITS[habit](rows) for rows in (PLATES, STIFFENERS)]
    path = (
        save_workbook(tmp_path / "ship", *tables)
        if form == "xlsx"
        else save_folder(tmp_path, *tables, delimiter=form)
    )
    assert_same(EXPECTED, hc.read(path))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_csv_is_read_in_any_encoding_and_line_ending(encoding, ending, tmp_path):
    found = hc.read(
        save_folder(tmp_path, "sep=;" + ending + as_csv(PLATES, ";", ending), encoding=encoding)
    )
    assert_same(EXPECTED, found)
    assert found.panel_names == EXPECTED.panel_names
    assert bool(warned(hc.analyse(found), "Windows-1252")) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_saved_by_notepad_is_read(encoding, tmp_path):
    text = (
        BOX_FILE.read_text()
        .replace("\n", "\r\n")
        .replace("span = ", "Span\xa0= ")
        .replace("x12", "×12")
    )
    (tmp_path / "ship.toml").write_bytes(text.encode(encoding))
    assert_same(hc.read(BOX_FILE), hc.read(tmp_path / "ship.toml"))


@pytest.mark.parametrize("cached", [b"<v>12.5</v>", b"<v/>", b"<v>0</v>"])
def test_a_formula_needs_its_cached_value(cached, tmp_path):
    path = save_workbook(tmp_path / "ship", with_cell(PLATES, 1, "thickness", "=25/2"))
    rewritten(path, lambda content: re.sub(rb"</f><v ?/>|</f><v></v>", b"</f>" + cached, content))
    if b"12.5" in cached:
        assert_same(EXPECTED, hc.read(path))
    else:
        with refused(
            r"sheet 'plates', row 2, column F \(thickness\).*open the workbook in Excel and save"
        ):
            hc.read(path)


def test_merged_cells_and_sheets_named_in_another_language_are_read(tmp_path):
    def edit(book):
        book["plates"].merge_cells("H2:H5")
        book["plates"].title, book["stiffeners"].title = "Platten", "Steifen"

    assert_same(EXPECTED, hc.read(save_workbook(tmp_path / "ship", edit=edit)))


def test_settings_and_ship_particulars_accept_other_spellings_and_units(tmp_path):
    settings = [
        ["My settings"],
        ["Name", "Barge 7"],
        ["Span (m)", "2,4"],
        ["Fixed axis", "Ja"],
        ["residual stress", "15 %"],
    ]
    ship = [
        ["key", "value", "unit"],
        ["Type", "Bulk carrier"],
        ["length", 200_000, "mm"],
        ["breadth [m]", 30],
        ["depth_m", 18],
        ["draft", 12],
        ["Cb", "0,8"],
        ["wave hogging [MNm]", 2],
    ]
    found = hc.read(
        save_folder(
            tmp_path, [row[:-1] for row in PLATES], delimiter=";", settings=settings, ship=ship
        )
    )
    assert (found.name, found.span, found.method.fixed_axis, found.method.residual_stress) == (
        "Barge 7",
        2400,
        True,
        0.15,
    )
    assert (found.ship.type, found.ship.length_m, found.ship.wave_hogging_kNm) == (
        "bulk-carrier",
        200,
        2000,
    )


def test_curve_chart_and_panel_tables_accept_the_same_habits(run, tmp_path):
    (tmp_path / "curve.csv").write_text(
        "From a test\n\n Stress ;STRAIN\n0,5;0,5\n0,6;1\n0,4;9\n", "utf-16"
    )
    (tmp_path / "chart.csv").write_text(
        "β\tλ\tstrength [%]\n1\t0\t70\n1\t2\t70\n4\t0\t70\n4\t2\t70\n", "utf-8-sig"
    )
    (tmp_path / "ship.toml").write_text(
        f'{BOX_FILE.read_text()}\n[method]\nchart = "chart.csv"\n'
        'panels.deck.curve_table = "curve.csv"'
    )
    expected = moments(
        hc.read(BOX_FILE),
        peak_stress=0.7,
        panels={"deck": {"curve_table": [(0.5, 0.5), (1, 0.6), (9, 0.4)]}},
    )
    for line in ("ship.toml", f"{BOX_FILE} --chart chart.csv --panel deck:curve_table=curve.csv"):
        assert run(f"analyse {line} --json").json["sagging"][
            "ultimate_moment_kNm"
        ] == pytest.approx(expected[1])
    (tmp_path / "panels.csv").write_text(
        "Span (m);b;t;Profile;Yield;Measured\n4,0;800;16;t 400×12+150×18;315;0,8\n", "cp1252"
    )
    record = run("panel --table panels.csv --json").json["statistics"]["csr"]
    assert record["mean"] == pytest.approx(hc.panel(**PANEL).strength["csr"] / 0.8)
