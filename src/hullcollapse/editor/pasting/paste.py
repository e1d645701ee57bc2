"""Paste the clipboard's text into a table."""

from collections.abc import Callable
from pathlib import Path

from hullcollapse.editor.pasting.account import account
from hullcollapse.editor.pasting.clipboard import Clipboard, Texts, texts_of
from hullcollapse.editor.pasting.headings import delimiter_of
from hullcollapse.editor.pasting.placing import place
from hullcollapse.editor.pasting.reading import Pasted, read_keys, read_rows
from hullcollapse.editor.pasting.steel import WorkbookSteel
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import write_rows
from hullcollapse.editor.sheets.keys import Keys, found
from hullcollapse.editor.sheets.sheets import Sheet, rows_of
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.files.source import Source
from hullcollapse.files.tables.columns import TABLES
from hullcollapse.files.tables.reading import SectionTables
from hullcollapse.files.tables.records.header import fits
from hullcollapse.model.section import FORMAT

# Headings, units and titles take rows too.
_SPARE_ROWS = 10
# The sheets of a workbook that have a row for each point of a list, by the table with that list.
_BY_POINT = {"damage": "damage", "options": "curves", "method": "chart"}


def paste(
    keys: Keys,
    sheet: Sheet,
    cell: tuple[int, Column],
    text: str,
    size: tuple[int, int],
    copied_here: bool,
    structure: Callable[[], Structure | None],
) -> list[str]:
    """Change the keys, and return what the user is to be told.

    `cell` is the first of the selection and `size` its extent, which a single value fills.
    `structure` lays out the section as it was before, if that has no error.
    """
    (first, column), texts = cell, texts_of(text, delimiter_of(sheet, text))
    clipboard = Clipboard(texts)
    for table in ("plates", "stiffeners") if sheet.name != "elements" else ():
        if fits(clipboard, TABLES[table]):
            adding = sheet.name == "stiffeners" and first >= len(sheet.rows(keys))
            steel = WorkbookSteel(keys, table, clipboard, None if adding else structure())
            done = steel.paste_plates() if table == "plates" else steel.paste_stiffeners(adding)
            said = "\n".join(done) or "Nothing changed."
            return [f"Pasted the sheet {table}.\n{said}", *(note.text for note in steel.log.notes)]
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
    for table_there, pasted in parts.items():
        before, placing = rows_of(table_there, keys), place(keys, table_there, first, pasted)
        paths = write_rows(keys, table_there, placing.entries, notices, placing.removed)
        # The Delete key pastes nothing over the selection, and needs no account.
        if text and (table_there is sheet or any(pasted.rows)):
            notices.append(account(table_there, before, rows_of(table_there, keys), placing, paths))
        notices += pasted.notices
    return notices


def _by_point(sheet: Sheet, clipboard: Clipboard) -> Pasted:
    settings = Clipboard([["format", str(FORMAT)]])
    source = Source(Path("clipboard"))
    read = SectionTables({"settings": [settings], _BY_POINT[sheet.name]: [clipboard]}, source)
    if read.log.problems:
        raise InputError(*read.log.problems)
    if not (data := plain(found(read.data, sheet.path))):
        raise InputError("the clipboard holds headings, but no values")
    if sheet.name == "damage":
        rows = [{"box": None, "polygon": None} | case for case in data]
    elif sheet.name == "options":
        rows = [{"panel": name} | options for name, options in data.items()]
    else:
        rows = [data]
    values = [{sheet.column(key): value for key, value in row.items()} for row in rows]
    numbers = list(range(1, len(rows) + 1))
    return Pasted(values, numbers, True, [note.text for note in source.notes])
