"""A surveyor's table of readings. Every expected thickness and area is hand-derived.

The box girder has a bottom of 12 mm with T 160x8+70x12, sides of 9 mm with L 125x75x7x10 at
z = 600, 1200 and 1800, and a deck of 10 mm with FB 140x12 at y = 0, 600 and 1200.
"""

import csv
from pathlib import Path

import openpyxl
import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from tests.helpers import BOX_FILE, EXAMPLES, assert_same, bars, box, plate, refused, section

BOX = hc.example("box-girder")
LONG = "panel,strake,longitudinal,part,side,reading\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, subject=BOX, **more):
    Path("t.csv").write_text(text, "utf-8")
    return hc.read_gaugings(subject, "t.csv", **more)


def plates(subject):
    """The gauged thickness of the plating, by panel and side."""
    return {
        (edge.plating.panel.name, "P" if (edge.start + edge.end).real > 0 else "S"): gauged
        for edge in Structure(subject).edges
        if (gauged := edge.plating.gauged)
    }


def longitudinals(subject):
    """The gauged web and flange of the longitudinals, by the position of the root."""
    return {
        (round(s.root.real), round(s.root.imag)): (
            round(s.gauged.web_thickness, 6),
            round(s.gauged.flange_thickness, 6),
        )
        for s in Structure(subject).stiffeners
        if s.gauged
    }


def findings(subject):
    return {finding.code: finding for finding in subject.origin.notes}


def workbook(sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
    book.save("t.xlsx")
    return "t.xlsx"


@pytest.mark.parametrize(
    "text",
    [
        "panel,side,reading\ndeck,P,9.1\ndeck,port,9.3\nDeck,stbd,8.6\n",
        "Member,P/S,Thickness\ndeck,PS,9.1\ndeck,PS,9.3\ndeck,SB,8.6\n",
        "panel,strake,side,reading 1,reading 2,mean\ndeck,1st,P,9.1,9.3,9.2\ndeck,1,S,8.6,-,8.6\n",
        "panel,Org. Thk. (mm),Port,Starboard,Diminution %,Remarks\ndeck,10,9.1 9.3,8.6,8,pitted\n",
        "panel;thickness;P1;P2;S1;S2\ndeck;10,0;9,1;9,3;8,6;\n",
        "panel;P;S\ndeck;9,1 9,3;8,6\n",
        'panel,P,S\ndeck,"9.1,9.3",8.6\n',
        "panel,P,S\ndeck,9.1 mm; 9.3 mm,8.6/8.6/8.6\n",
        "panel,P,P,S\ndeck,9.1,9.3,8.6\n",
        "y [m],z [m],t [cm]\n0.5,2.4,0.91\n1.5,2.4,0.93\n-0.9,2.4,0.86\n",
        "y,z,side,gauged\n900,2400,P,9.2\n900,2400,S,8.6\n",
        "panel,y [m],P [cm],S (cm)\n,m,cm,cm\ndeck,0.9,0.92,0.86\n",
        "y;z;P;S\n1.000;2.400;9,2;8,6\n",
        "panel,P,S\n,cm,cm\ndeck,0.92,0.86\n",
        ",Gauged,,Diminution,\npanel,P,S,P,S\ndeck,9.2,8.6,0.8,1.4\n",
        "panel,side,Readings,\n,,1,2\ndeck,P,9.1,9.3\ndeck,S,8.6,\n",
    ],
)
def test_long_and_wide_tables_give_each_side_its_mean(text):
    gauged = read(text)
    assert plates(gauged) == {("deck", "P"): 9.2, ("deck", "S"): 8.6}
    warned = [f.code for f in gauged.origin.notes if f.level == "warning"]
    assert warned == ["members-without-readings"]


def test_the_result_is_the_section_that_one_would_write_by_hand():
    gauged = read("panel,port,starboard\ndeck,9.2,8.6\n")
    # 1800 mm of deck lose 0.8 mm, and 1800 mm lose 1.4 mm.
    assert hc.properties(BOX).area_m2 - hc.properties(gauged).area_m2 == pytest.approx(
        1800 * 2.2e-6, abs=1e-9
    )
    assert gauged.panel_names == BOX.panel_names and not gauged.symmetric
    assert gauged.origin.name == "box-girder.toml, with t.csv"
    assert gauged.origin.checksum not in ("", BOX.origin.checksum)
    assert hc.analyse(gauged).method.scantlings == "gauged"


def test_equal_sides_stay_symmetric_and_a_group_is_split_only_where_it_differs():
    gauged = read(LONG + "side,,1,,both,6.5\nside,,2,,P&S,6\nside,,3,,both,6.5\n")
    assert gauged.symmetric
    groups = [(group.at, group.gauged.thickness) for group in gauged.panels[1].stiffeners]
    assert groups == [((600, 1800), 6.5), ((1200,), 6)]


def test_longitudinals_are_named_by_number_or_position_with_web_and_flange():
    gauged = read(
        "panel,longitudinal,y,z,side,part,as built,reading\n"
        "bottom,0,,,,web,8,7.5\nbottom,CL,,,C,flange,12,11\n"
        "bottom,L2,,,P,web,8,7\nbottom,2,,,S,flange,12,10\n"
        ",,-1750,1210,,web,7,6\nside,,,1200,P,web,7,6.2\n"
    )
    assert longitudinals(gauged) == {
        (0, 0): (7.5, 11),
        (1200, 0): (7, 11),
        (-1200, 0): (6, 10),
        (-1800, 1200): (6, 9),
        (1800, 1200): (6.2, 9.2),
    }
    lacking = [(f.name, f.count) for f in gauged.origin.notes if f.code == "readings-of-one-part"]
    assert lacking == [("flange", 3), ("web", 1)]


def test_one_column_may_name_both_strakes_and_longitudinals():
    gauged = read(
        "frame,panel,member,P,S\n60,deck,strake 1,9,9\n,side,plating,8,8\n,deck,L1,11,11.5\n"
    )
    assert plates(gauged) == {(n, side): t for n, t in (("deck", 9), ("side", 8)) for side in "PS"}
    assert longitudinals(gauged) == {(600, 2400): (11, 0), (-600, 2400): (11.5, 0)}


def test_columns_for_web_and_flange():
    text = "panel,long. no.,as built,web P,web S,flange P,flange S\nbottom,1,8/12,7,7.1,11,11.1\n"
    assert longitudinals(read(text)) == {(600, 0): (7, 11), (-600, 0): (7.1, 11.1)}
    with refused("the flange of 'bottom' longitudinal 1 .port. is 12 mm as built"):
        read(text.replace("8/12", "8/14"))


def test_panels_that_share_a_name_are_numbered_in_their_order():
    # The bulk carrier's girders are at y = 0, 3280, 6560, 9020 and 11480.
    text = "panel,strake,y,side,reading\ngirders,0,,,15\ngirders,4,,S,14\ngirders,,6560,P,12\n"
    gauged = read(text, hc.example("bulk-carrier"))
    found = {
        p.points[0][0]: p.strakes[0].gauged.thickness
        for p in gauged.panels[7:]
        if p.name == "girders" and p.strakes
    }
    assert found == {0: 15, 11480: 14, 6560: 12} and gauged.symmetric


def test_a_keel_plate_may_be_gauged_on_the_centreline():
    gauged = read("panel,side,reading\nbottom,C,11\n")
    assert plates(gauged) == {("bottom", "P"): 11, ("bottom", "S"): 11}
    assert "readings-of-one-side" not in findings(gauged)


def test_sides_that_are_drawn_in_opposite_directions_are_not_confused():
    whole = box(side={"stiffeners": bars(250, 750)})
    with refused("row 2: .* are not mirror images"):
        read("panel,longitudinal,P,S\nside,1,9,8\n", whole)
    gauged = read("panel,part,z,P,S\nside,web,250,9,8\n", whole)
    assert longitudinals(gauged) == {(1000, 250): (9, 0), (-1000, 250): (8, 0)}


def test_a_panel_across_the_centreline_is_numbered_straight_through():
    whole = box(bottom={"stiffeners": bars(500, 1000, 1500)})
    gauged = read("panel,longitudinal,reading\nbottom,1,9\nbottom,2,8.5\nbottom,3,8\n", whole)
    assert longitudinals(gauged) == {(-500, 0): (9, 0), (0, 0): (8.5, 0), (500, 0): (8, 0)}


@pytest.mark.parametrize(
    ("cell", "code", "words"),
    [
        ("9.1; 0.92; 9.3", "reading-outlier", "0.92 mm in the 10 mm plating of 'deck' strake 1"),
        ("9.5; 9.6; 7", "reading-outlier", "7 mm in"),
        ("0.92", "reading-outlier", "t.csv, row 2, column B (P)"),
        ("8.2; 9.6", "readings-scattered", "8.2 to 9.6 mm"),
        ("10.2; 9.6", "reading-above-as-built", "10.2 mm in"),
        ("9", "readings-of-one-side", "'deck' strake 1 (starboard)"),
    ],
)
def test_doubtful_readings_are_warned_of_in_the_result(cell, code, words):
    result = hc.analyse(read(f"panel,P\ndeck,{cell}\n"))
    (finding,) = (finding for finding in result.findings if finding.code == code)
    assert finding.level == "warning" and finding.count == 1 and words in finding.text


def test_readings_without_a_part_at_a_longitudinal_are_warned_of():
    for text in ("y,z,reading\n600,2400,9\n", "panel,number,P\ndeck,1,9\n"):
        assert findings(read(text))["readings-taken-as-plating"].panels == ("deck",)


def test_a_name_matches_however_its_accents_are_encoded():
    gauged = read("panel,reading\nL\u0061\u0308ngs,9\n", box(deck={"name": "L\u00e4ngs"}))
    assert set(plates(gauged).values()) == {9}


def test_the_details_say_which_side_and_longitudinal_was_gauged(run):
    read(LONG + "deck,1,,,P,9\ndeck,1,,,S,8\ndeck,,2,,S,11\n")
    details = run(f"section {BOX_FILE} --gaugings t.csv --json").json["details"]
    assert {fact["member"]: fact["details"] for fact in details} == {
        "strake 10, port": ["gauged 9"],
        "strake 10, starboard": ["gauged 8"],
        "FB 140x12 at y = 1200, port": ["gauged 11"],
        "FB 140x12 at y = -1200, starboard": ["gauged 11"],
    }


def test_ungauged_members_are_counted_with_their_share_of_the_area():
    finding = findings(read("panel,side,reading\ndeck,both,9\nbottom,both,11\n"))[
        "members-without-readings"
    ]
    # Two sides, and five bottom, six side and five deck longitudinals.
    area = 2 * 2400 * 9 + 5 * (160 * 8 + 70 * 12) + 6 * (115 * 7 + 75 * 10) + 5 * 140 * 12
    assert (finding.count, finding.value) == (18, pytest.approx(area / (area + 3600 * 22)))


def test_a_second_table_replaces_only_the_gaugings_that_it_has():
    first = read("panel,reading\ndeck,9\n")
    assert findings(first)["readings-without-side"].count == 1
    second = read("panel,side,reading\ndeck,S,8\n", first)
    assert plates(second) == {("deck", "P"): 9, ("deck", "S"): 8}
    assert (
        findings(second)["gaugings-replaced"].count == findings(second)["gaugings-kept"].count == 1
    )


def test_every_bad_row_is_reported_at_once_with_its_cell():
    rows = {
        "dekc,1,,,P,9": "A (panel): unknown panel 'dekc'; did you mean 'deck'",
        "botom,1,,,P,": "A (panel): unknown panel",
        ",1,,,P,9": "A (panel): give the panel, or the position",
        "deck,2,,,P,9": "B (strake): 'deck' has no strake 2, only strake 1",
        "deck,A,,,P,9": "B (strake): 'A' is not a member's number",
        "deck,,3,,P,9": "C (longitudinal): 'deck' has no longitudinal 3, only 0 to 2",
        "deck,,1,plating,P,9": "C (longitudinal): the reading is of a strake",
        "deck,,,,P,9": "D (part): the row does not show what was gauged",
        "deck,,1,toe,P,9": "D (part): 'toe' is not a part",
        "deck,1,,,X,9": "E (side): 'X' is not a side",
        "deck,1,,,,9": "E (side): empty",
        "side,1,,,C,8": "E (side): there is no such strake on the centreline",
        "deck,,1,flange,P,9": "F (reading): 'deck' longitudinal 1 (port) has no flange",
        "deck,1,,,P,thin": "F (reading): 'thin' is not a number",
        "deck,1,,,P,0": "F (reading): 0 is not a thickness",
        "deck,1,,,P,8 %": "F (reading): cannot convert '%'",
        "deck,1,,,P,9.1; 92": "F (reading): 'deck' strake 1 (port): 92 mm is far more",
        'deck,1,,,P,"9,10"': "F (reading): '9,10' may be one reading or two",
        "bottom,,1,,P,7/8": "F (reading): a slash may mean web/flange",
    }
    with pytest.raises(hc.InputError) as caught:
        read(LONG + "\n".join(rows))
    for number, (problem, words) in enumerate(
        zip(caught.value.problems, rows.values(), strict=True), 2
    ):
        assert str(problem).startswith(f"t.csv, row {number}, column {words}")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("panel,as built,P\ndeck,12,9\n", "column B .as built.: is 12 mm, but the plating of"),
        (
            "y,z,reading\n0.9,2.4,9\n900,1200,9\n",
            "row 3, column A .y.: the position is 900 mm from",
        ),
        ("y,z,reading\n1800,2400,9\n", "may be 'side' strake 1 .port. or 'deck' strake 1"),
        ("y,z,side,reading\n-900,2400,P,9\n", "y = -900 is to starboard"),
        ("panel,longitudinal,y,P\ndeck,1,1200,11\n", "the position is 600 mm from"),
        ("panel,side,S\ndeck,P,9\n", "the row is for the port side"),
        ("panel,longitudinal,part,P\nbottom,1,flange,3\n", "give a reading of the web too"),
        ("panel,P,S,P,S\ndeck,9,9,8,8\n", "columns B and D are both headed 'P'"),
        (",2019,2024\npanel,P,P\ndeck,9,8\n", "found no header row"),
        ("panel,P\ndeck,9\nFrame 70\ndeck,8\n", "row 2: names no frame, although other rows do"),
        ("y,z,P\n1e300,0,9\n", "far outside the section"),
        ("panel,strake,P\ndeck,L1,9\n", "'L1' is not a member's number"),
        ("panel,member,part,P\ndeck,plating,web,9\n", "disagrees with the row's other part"),
        ("panel,as built,loss\ndeck,10,1\n", "found no header row"),
        ("panel,P,S\ndeck,,\n", "the table has no readings"),
        ("", "found no header row"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(text, words):
    with refused(words):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "frame,panel,P,S\nFr. 60,deck,9,9\n120,deck,8,7.5\n",
        "Section at frame 60\npanel,P,S\ndeck,9,9\nFrame No.,120\npanel,P,S\ndeck,8,7.5\n",
        "frame,panel,P,S\n60,,,\n,deck,9,9\n120,,,\n,deck,8,7.5\n",
        ",Frame 60,,Frame 120,\npanel,P,S,P,S\ndeck,9,9,8,7.5\n",
    ],
)
def test_frames_are_never_averaged(text):
    with refused("has readings of the frames '60', '120'"):
        read(text)
    with refused("no readings of the frame '61', only of '60', '120'"):
        read(text, frame=61)
    assert plates(read(text, frame=120)) == {("deck", "P"): 8, ("deck", "S"): 7.5}


def test_a_workbook_in_the_layout_of_the_iacs_forms():
    def form(*rows):
        group = [
            "No. or Letter",
            "Org. Thk.",
            "Max. Alwb. Dim.",
            "Gauged",
            None,
            "Diminution P",
            None,
        ]
        titles = ["FIRST TRANSVERSE SECTION AT FRAME NUMBER 60", *[None] * 6]
        return [
            ["Report on THICKNESS MEASUREMENT"],
            [None, None, *titles, "SECOND TRANSVERSE SECTION AT FRAME NUMBER", None, 120],
            ["STRUCTURAL MEMBER", "Part", *group, *group],
            [None, None, *[None, "mm", "mm", "P", "S", "mm", "%"] * 2],
            *rows,
        ]

    plating = ["deck", "plate", 1, 10, 2, 9.5, 9.4, 0.5, 5, 1, 10, 2, 9, 8.5, 1, 10]
    total = ["TOPSIDE TOTAL", *plating[1:]]
    web = ["side", "web", 3, 7, 1.5, 6.6, 6.6, 0.4, 6, 3, 7, 1.5, 6.1, 6.2, 0.9, 13]
    sheets = {"cover": [["Ship's name"]], "TM2": form(plating, total), "TM3": form(web)}
    gauged = hc.read_gaugings(BOX, workbook(sheets, ["A3:A4", "F3:G3"]), frame="Fr 120")
    assert plates(gauged) == {("deck", "P"): 9, ("deck", "S"): 8.5}
    assert longitudinals(gauged) == {(1800, 1800): (6.1, 9.1), (-1800, 1800): (6.2, 9.2)}
    assert {"tables-not-read", "total-not-read", "columns-not-needed"} <= findings(gauged).keys()
    assert "columns-not-read" not in findings(gauged)


def test_sheets_of_unnamed_sections_are_not_averaged_in_silence():
    tables = [[["panel", "P", "S"], ["deck", thickness, thickness]] for thickness in (9, 8.5)]
    gauged = hc.read_gaugings(BOX, workbook(dict(zip(("aft", "fore"), tables, strict=True))))
    assert findings(gauged)["readings-in-several-tables"].count == 2
    with refused("the frames '60', '90'"):
        hc.read_gaugings(BOX, workbook(dict(zip(("Fr 60", "Fr.90"), tables, strict=True))))


def fill_in_blank(subject, shares):
    """Write a blank table, and give each row this share of its as-built thickness, by side."""
    hc.write_blank_gaugings(subject, "blank.csv")
    header, *rows = csv.reader(Path("blank.csv").read_text("utf-8-sig").splitlines())
    with Path("t.csv").open("w", newline="", encoding="utf-8") as stream:
        filled = ([*row[:8], round(float(row[7]) * shares[row[3]], 4), *row[9:]] for row in rows)
        csv.writer(stream).writerows([header, *filled])


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_blank_table_of_every_example_reads_back(name):
    ship, shares = hc.example(name), {"P": 0.9, "C": 0.85, "S": 0.8}
    fill_in_blank(ship, shares)
    gauged = hc.read_gaugings(ship, "t.csv")
    assert not [finding.text for finding in gauged.origin.notes if finding.level == "warning"]
    structure = Structure(gauged)
    found = [
        ((e.start + e.end).real, e.plating.gauged / e.plating.thickness) for e in structure.edges
    ]
    found += [
        (s.root.real, s.gauged.web_thickness / s.profile.web_thickness)
        for s in structure.stiffeners
    ]
    for y, share in found:
        assert share == pytest.approx(
            shares["C" if abs(y) < 0.1 else "P" if y > 0 else "S"], abs=1e-4
        )
    # The members keep their numbers, so the next survey's table fits the gauged section too.
    assert hc.read_gaugings(gauged, "t.csv").panels == gauged.panels


def test_names_stay_text_in_the_blank_table_and_read_back():
    names = ("=1+1", "total", "-", "007")
    corners = [(0, 0), (900, 0), (1000, 500), (900, 1000), (0, 1000)]
    odd = section(*map(plate, names, corners, corners[1:]), symmetric=True)
    hc.write_blank_gaugings(odd, "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    assert {(cell.value, cell.data_type) for cell in book.active["A"][1:]} == {
        (n, "s") for n in names
    }
    for cell in book.active["I"][1:]:
        cell.value = 9
    book.save("t.xlsx")
    fill_in_blank(odd, {"P": 0.9, "S": 0.9})
    for path in ("t.xlsx", "t.csv"):
        assert plates(hc.read_gaugings(odd, path)) == {(n, side): 9 for n in names for side in "PS"}


def test_an_element_table_is_refused():
    rows = [{"kind": "hard_corner", "y": 0, "z": z, "area": 900} for z in (0, 900)]
    table = hc.Section(material=315, elements=rows)
    with refused("the section is an element table"):
        read("panel,P\ndeck,9\n", table)
    with refused("the section is an element table"):
        hc.write_blank_gaugings(table, "blank.csv")


def test_the_commands_use_gauged_scantlings_unless_others_are_given(run):
    gauged = read("frame,panel,P,S\n60,deck,9,8\n70,deck,7,7\n", frame=60)
    table = "--gaugings t.csv --frame 60"
    result = run(f"analyse {BOX_FILE} {table} --json").json
    expected = hc.analyse(gauged).sagging.ultimate_moment_kNm
    assert result["sagging"]["ultimate_moment_kNm"] == pytest.approx(expected)
    gross = run(f"section {BOX_FILE} {table} --scantlings gross --json").json
    assert gross["section"]["area_m2"] == pytest.approx(hc.properties(BOX).area_m2)
    assert any("not for the ship as gauged" in warning for warning in gross["warnings"])
    run(f"report {BOX_FILE} {table} -o report.html")
    assert "box-girder.toml, with t.csv" in Path("report.html").read_text("utf-8")
    for target in ("stored.toml", "stored.xlsx"):
        assert "There are no readings for" in run(f"convert {BOX_FILE} {target} {table}").err
        assert_same(gauged, hc.read(target))


def test_the_table_is_never_overwritten(run):
    workbook({"readings": [["panel", "P"], ["deck", 9]]})
    before = Path("t.xlsx").read_bytes()
    for line in ("analyse {} --csv t.xlsx", "report {} -o t.xlsx", "convert {} t.xlsx --force"):
        assert "is an input" in run(f"{line.format(BOX_FILE)} --gaugings t.xlsx", 2).err
    assert "may contain readings" in run(f"section {BOX_FILE} --blank-gaugings t.xlsx", 2).err
    assert Path("t.xlsx").read_bytes() == before
    assert "give that table too" in run(f"analyse {BOX_FILE} --frame 60", 2).err
