"""Workbooks as Excel and other programs save them. Each must give the section of `samples`."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import hullcollapse as hc
from hullcollapse.files.source import Source
from hullcollapse.files.tables.sheets.workbook import read_workbook
from tests.files.tables.samples import EXPECTED, PLATES, rewritten, save_workbook, with_cell
from tests.helpers import ROOT, assert_same, refused, warned

MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def prefixed(part):
    if MAIN not in part:
        return part
    return re.sub(rb"<(/?)(?=\w+[ />])", rb"<\1x:", part).replace(b'xmlns="', b'xmlns:x="')


SAVED = {
    "strict": lambda part: part.replace(
        MAIN, b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    ).replace(LINKS, b"http://purl.oclc.org/ooxml/officeDocument/relationships"),
    "a print title of #N/A": lambda part: re.sub(
        rb"<definedNames ?/>",
        b'<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="1">#N/A'
        b"</definedName></definedNames>",
        part,
    ),
    "carriage returns": lambda part: (
        part.replace(b">thickness<", b">thickness_x000D_\n[mm]<")
        .replace(b">deck<", b">deck_x000D_<")
        .replace(b"FB 120x10", b"FB_x000D_120x10")
    ),
    "prefixes": prefixed,
    "no cell names": lambda part: re.sub(rb'(<c|<row) r="\w+"', rb"\1", part),
    "pronunciations": lambda part: part.replace(
        b"AH32</t>", b'AH32</t><rPh sb="0" eb="1"><t>ei</t></rPh>'
    ),
    "a wrong size": lambda part: re.sub(rb'dimension ref="[\w:]+"', b'dimension ref="A1"', part),
    "empty rows at the end": lambda part: part.replace(
        b"</sheetData>", b'<row r="90"><c r="A90" s="0"/></row><row r="91"/></sheetData>'
    ),
    "UTF-16": lambda part: part.decode().encode("utf-16") if b"<sheetData" in part else part,
}


def shared_strings(path):
    """Move the text of all sheets to one shared list, as Excel stores it."""
    texts = []

    def listed(cell):
        texts.append(b"<si>%s</si>" % cell[1])
        return b't="s"><v>%d</v>' % (len(texts) - 1)

    link = b'<Relationship Id="s" Type="%s/sharedStrings" Target="sharedStrings.xml"/>' % LINKS
    content_type = (
        b'<Override PartName="/xl/sharedStrings.xml" ContentType="application/'
        b'vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>'
    )
    rewritten(path, lambda part: re.sub(rb't="inlineStr"><is>(.*?)</is>', listed, part))
    if texts:
        rewritten(path, lambda p: p.replace(b"</Rel", link + b"</Rel") if b"styles" in p else p)
        rewritten(path, lambda part: part.replace(b"</Types>", content_type + b"</Types>"))
        with zipfile.ZipFile(path, "a") as archive:
            archive.writestr(
                "xl/sharedStrings.xml", b'<sst xmlns="%s">%s</sst>' % (MAIN, b"".join(texts))
            )


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("variant", SAVED)
def test_each_variant_of_the_xml_gives_the_same_section(variant, shared, tmp_path):
    path = save_workbook(tmp_path / "ship")
    if shared:
        shared_strings(path)
    assert rewritten(path, SAVED[variant])
    found = hc.read(path)
    assert_same(EXPECTED, found)
    assert found.panel_names == EXPECTED.panel_names and not found.origin.notes


def test_the_cells_are_those_that_openpyxl_reads(tmp_path):
    # openpyxl is an independent reader.
    def edit(book):
        book["plates"]["A2"] = CellRichText("R&D <", TextBlock(InlineFont(b=True), "船>"))
        book["plates"]["AB9"] = True

    stored = ROOT / "tests" / "files" / "format-1" / "everything.xlsx"
    shared_strings(shared := save_workbook(tmp_path / "ship", edit=edit))
    plain = save_workbook(tmp_path / "plain", edit=edit)
    for path, twin in ((stored, stored), (shared, plain)):
        sheets = read_workbook(path, Source(path))
        for sheet in openpyxl.load_workbook(twin):
            theirs = {(c.row, c.column): c.value for r in sheet for c in r if c.value is not None}
            rows = sheets[sheet.title].cells().rows
            assert theirs == {
                (n, i): cell for n, row in rows for i, cell in enumerate(row, 1) if cell is not None
            }


@pytest.mark.parametrize(
    ("value", "shown", "expected"),
    [
        (0.15, "0%", 0.15), (0.15, "0.0 %", 0.15), (15, '0" %"', 0.15), (15, "0.00", 0.15),
        (15, "#,##0.00_);[Red](#,##0.00)", 0.15), (15, "0.0E+00", 0.15),
    ],
)  # fmt: skip
def test_per_cent_in_both_cell_and_heading_is_applied_once(value, shown, expected, tmp_path):
    def edit(book):
        book["options"]["B2"].number_format = shown

    options = [["panel", "residual_stress [%]"], ["deck", value]]
    found = hc.read(save_workbook(tmp_path / "ship", edit=edit, options=options))
    assert found.method.panels["deck"].residual_stress == expected


@pytest.mark.parametrize(
    ("value", "shown"),
    [(2.4, '0.0" m"'), (2.4, r"0.0\ \m"), (2400, '0.0,"m"'), (240, 'General" cm"'), (2400, "0%")],
)
def test_a_unit_in_the_number_format_is_converted(value, shown, tmp_path):
    def edit(book):
        book["plates"]["H2"].number_format = shown

    path = save_workbook(tmp_path / "ship", with_cell(PLATES, 1, "span", value), edit=edit)
    assert hc.read(path).panels[0].span == 2400


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda book: setattr(book["plates"], "sheet_state", "hidden"), "'plates' is hidden"),
        (lambda book: book["plates"].column_dimensions.group("G", "H", hidden=True), "(G, H)"),
        (lambda book: book["plates"].row_dimensions.group(3, hidden=True), "hidden rows"),
    ],
)
def test_hidden_sheets_columns_and_rows_are_read_and_reported(edit, words, tmp_path):
    found = hc.read(save_workbook(tmp_path / "ship", edit=edit))
    assert_same(EXPECTED, found)
    assert warned(hc.analyse(found), words)


@pytest.mark.parametrize("formula", [False, True])
def test_manual_calculation_is_reported_where_there_are_formulas(formula, tmp_path):
    def edit(book):
        book.calculation.calcMode = "manual"

    plates = with_cell(PLATES, 1, "thickness", "=25/2" if formula else 12.5)
    path = save_workbook(tmp_path / "ship", plates, edit=edit)
    rewritten(path, lambda part: re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>12.5</v>", part))
    assert bool(warned(hc.analyse(hc.read(path)), "manual calculation")) == formula


@pytest.mark.parametrize("name", ["ship.xls", "ship.xlsx"])
def test_other_kinds_of_spreadsheet_are_named(name, tmp_path):
    path, old = tmp_path / name, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)
    locked = old + "EncryptedPackage".encode("utf-16-le")
    for content, words in ((old, "Excel 97-2003"), (locked, "has a password")):
        path.write_bytes(content)
        with refused(f"{words}.*save it as .xlsx"):
            hc.read(path)
    for part, words in (("content.xml", "OpenDocument"), ("xl/workbook.bin", "binary")):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(part, "")
        with refused(words):
            hc.read(path)


def with_entities(part, root, declarations):
    """Declare entities in the part with this root element, and use the entity `e9` in it."""
    if not re.search(b"<%s[ >]" % root, part):
        return part
    doctype = b"<!DOCTYPE %s [%s]>" % (root, declarations)
    return re.sub(b"<%s\\b[^>]*>" % root, lambda tag: doctype + tag[0] + b"&e9;", part, count=1)


ENTITIES = {
    "harmless": b'<!ENTITY e9 " ">',
    "bomb": b'<!ENTITY e0 "ha">'
    + b"".join(b'<!ENTITY e%d "%s">' % (n + 1, b"&e%d;" % n * 10) for n in range(9)),
    "external": b'<!ENTITY e9 SYSTEM "private.txt">',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("kind", ENTITIES)
@pytest.mark.parametrize("root", ["Relationships", "workbook", "styleSheet", "sst", "worksheet"])
def test_entities_are_refused_in_each_part_that_is_parsed(
    root, kind, encoding, tmp_path, monkeypatch
):
    def change(part):
        changed = with_entities(part, root.encode(), ENTITIES[kind])
        return part if changed == part else changed.decode().encode(encoding)

    monkeypatch.chdir(tmp_path)
    (tmp_path / "private.txt").write_text("secret")
    shared_strings(path := save_workbook(tmp_path / "ship"))
    assert rewritten(path, change)
    # libxml2 may stop at the bomb before we see the declaration.
    with refused("cannot read it as a workbook.*(document type|entity)") as caught:
        hc.read(path)
    assert "secret" not in str(caught.value)


def test_entities_declared_inside_a_shared_string_are_refused(tmp_path):
    shared_strings(path := save_workbook(tmp_path / "ship"))
    text = b"<!DOCTYPE t [%s]>&e9;" % ENTITIES["bomb"]
    assert rewritten(path, lambda part: part.replace(b"AH32", text))
    with refused("cannot read it as a workbook"):
        hc.read(path)
