"""Detect headings in pasted cells, and match them to the columns of a table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from hullcollapse.editor.pasting.clipboard import Texts
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, folded
from hullcollapse.editor.sheets.references import is_grade
from hullcollapse.editor.sheets.sheets import EditorSheet
from hullcollapse.errors import InputError, listed
from hullcollapse.files.tables.catalogue import ELEMENT_RESULTS, TABLES
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.numbers import parse_number

# The number of rows that are searched for headings.
_HEADING_ROWS = 10
_SPELLINGS: dict[str, Mapping[str, str]] = {
    "panels": {"name": "panel, panel name, member, structure"},
    "materials": {"name": "material, grade, steel, steel grade"},
    "compartments": {"name": "compartment, tank"},
    "damage": {"name": "damage, case"},
    "title_block": TABLES["title_block"].more_spellings,
}


def by_heading(sheet: EditorSheet) -> dict[str, Column]:
    return {column.heading: column for column in sheet.columns}


@cache
def layout_of(sheet: EditorSheet) -> TableLayout:
    """The table's headings and their other spellings, for the workbook reader."""
    if sheet.name in ("load_cases", "transfer_functions", "wastage"):
        # A paste may leave out any column, even the names.
        return replace(TABLES[sheet.name], required=())
    spellings = {"material": "yield, yield stress, reh", **_SPELLINGS.get(sheet.name, {})}
    results = ELEMENT_RESULTS if sheet.name == "elements" else ()
    return TableLayout(
        (), by_heading(sheet), spellings, results=results, free_text=sheet.name == "title_block"
    )


def delimiter_of(sheet: EditorSheet, text: str) -> str:
    """The delimiter: a tab, unless the first line has the headings of a CSV file."""
    first_line = text.strip().partition("\n")[0]
    if "\t" in text:
        return "\t"
    for delimiter in ";,":
        cells = (cell.strip('\ufeff\r" ') for cell in first_line.split(delimiter))
        if sum(bool(layout_of(sheet).recognise(cell)) for cell in cells) >= 2:
            return delimiter
    return "\t"


def is_number(cell: str) -> bool:
    return parse_number(cell, ".") is not None


def heading_row(
    sheet: EditorSheet, keys: Keys, texts: Texts, targets: Sequence[Column]
) -> int | None:
    """The index of the row of headings, or None.

    `targets` are the columns that the cells would fill if they had no headings.
    """
    for number, row in enumerate(texts[:_HEADING_ROWS]):
        below = texts[number + 1 : number + 1 + _HEADING_ROWS]
        if not any(map(is_number, row)) and _are_headings(sheet, keys, row, below, targets):
            return number
    first, *rest = texts[:_HEADING_ROWS]
    words = [
        cell
        for index, (cell, column) in enumerate(zip(first, targets, strict=False))
        if cell and column.numeric and any(is_number(row[index]) for row in rest)
    ]
    if words and not any(map(is_number, first)):
        raise InputError(
            f"the first pasted row seems to contain headings, but {sheet.title} has no column "
            f"{listed(words)}; use the table's headings, or copy only the values"
        )
    return None


def _are_headings(
    sheet: EditorSheet, keys: Keys, row: Sequence[str], below: Texts, targets: Sequence[Column]
) -> bool:
    """Whether the row contains headings.

    Many headings can also be values: "B" is a spacing or a grade, and "side" may name a panel.
    """
    known: list[tuple[int, Column, Column | None]] = []
    for index, cell in enumerate(row):
        target = targets[index] if index < len(targets) else None
        match = layout_of(sheet).recognise(cell)
        if match and not (target and _is_value(keys, target, cell)):
            known.append((index, by_heading(sheet)[match[0]], target))
    if len(known) != 1:
        return bool(known)
    [(index, column, target)] = known
    if target is None or target.numeric or target == column:
        return True
    return column.holds_numbers and any(is_number(later[index]) for later in below)


def _is_value(keys: Keys, column: Column, cell: str) -> bool:
    if column.key.endswith("material"):
        return is_grade(cell) or folded(cell) in map(folded, keys.get("materials", ()))
    if column.key in ("name", "panel"):
        return any(folded(panel.get("name")) == folded(cell) for panel in keys.get("panels", ()))
    return folded(cell) in column.choices
