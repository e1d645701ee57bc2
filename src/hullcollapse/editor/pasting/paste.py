"""Paste the clipboard's text into a table."""

from collections.abc import Callable
from pathlib import Path

from hullcollapse.editor.pasting.clipboard import Clipboard, Texts, texts_of
from hullcollapse.editor.pasting.headings import delimiter_of
from hullcollapse.editor.pasting.placing import place
from hullcollapse.editor.pasting.reading import PastedRows, read_keys, read_rows
from hullcollapse.editor.pasting.summary import summarise
from hullcollapse.editor.pasting.workbook_sheets import WorkbookPaste
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import write_rows
from hullcollapse.editor.sheets.keys import Keys, value_at
from hullcollapse.editor.sheets.sheets import EditorSheet, rows_of
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.files.source import Source
from hullcollapse.files.tables.catalogue import TABLES
from hullcollapse.files.tables.reading import SectionTables
from hullcollapse.files.tables.records.header import fits
from hullcollapse.model.section import FORMAT

# Rows allowed above the table's limit, for headings, units and titles.
_SPARE_ROWS = 10
# The workbook sheets that have a row for each point of a list, by the editor's table.
_BY_POINT = {"damage": "damage", "options": "curves", "method": "chart"}


def paste(
    keys: Keys,
    sheet: EditorSheet,
    cell: tuple[int, Column],
    text: str,
    size: tuple[int, int],
    copied_here: bool,
    structure: Callable[[], Structure | None],
) -> list[str]:
    """Paste the text into the keys, and return the notices for the user.

    `cell` is the first selected cell, and `size` is the number of selected rows and columns. A
    single value fills the selection. `structure` returns the structure before the paste, or None if
    the section had an error.
    """
    (first, column), texts = cell, texts_of(text, delimiter_of(sheet, text))
    clipboard = Clipboard(texts)
    for table in ("plates", "stiffeners") if sheet.name != "elements" else ():
        if fits(clipboard, TABLES[table]):
            adding = sheet.name == "stiffeners" and first >= len(sheet.rows(keys))
            workbook = WorkbookPaste(keys, table, clipboard, None if adding else structure())
            done = (
                workbook.paste_plates() if table == "plates" else workbook.paste_stiffeners(adding)
            )
            notice = "\n".join(
                [f"Pasted the {table} sheet.", *(list(done) or ["Nothing changed."])]
            )
            return [notice, *(note.text for note in workbook.log.notes)]
    if len(texts) > _SPARE_ROWS:
        sheet.refuse_too_many(clipboard.count(0), spare=_SPARE_ROWS)
    if sheet.name in _BY_POINT and fits(clipboard, TABLES[_BY_POINT[sheet.name]]):
        parts = {sheet: _by_point(sheet, clipboard)}
    elif len(texts) == len(texts[0]) == 1:
        filled = [texts[0] * size[1]] * size[0]
        parts = {sheet: read_rows(sheet, keys, filled, column, copied_here, filling=True)}
    elif sheet.form == "single" and len(texts[0]) > 1:
        parts = read_keys(sheet, keys, texts, copied_here)
    else:
        rows: Texts = [[row[0] for row in texts]] if sheet.form == "single" else texts
        parts = {sheet: read_rows(sheet, keys, rows, column, copied_here)}
    notices: list[str] = []
    for target, pasted in parts.items():
        before, plan = rows_of(target, keys), place(keys, target, first, pasted)
        paths = write_rows(keys, target, plan.entries, notices, plan.removed)
        # The Delete key pastes an empty text over the selection, which needs no summary.
        if text and (target is sheet or any(pasted.rows)):
            notices.append(summarise(target, before, rows_of(target, keys), plan, paths))
        notices += pasted.notices
    return notices


def _by_point(sheet: EditorSheet, clipboard: Clipboard) -> PastedRows:
    settings = Clipboard([["format", str(FORMAT)]])
    source = Source(Path("clipboard"))
    read = SectionTables({"settings": [settings], _BY_POINT[sheet.name]: [clipboard]}, source)
    if read.log.problems:
        raise InputError(*read.log.problems)
    if not (data := plain(value_at(read.data, sheet.path))):
        raise InputError("the clipboard contains headings but no values")
    if sheet.name == "damage":
        rows = [{"box": None, "polygon": None} | case for case in data]
    elif sheet.name == "options":
        rows = [{"panel": name} | options for name, options in data.items()]
    else:
        rows = [data]
    values = [{sheet.column(key): value for key, value in row.items()} for row in rows]
    numbers = list(range(1, len(rows) + 1))
    return PastedRows(values, numbers, True, [note.text for note in source.notes])
