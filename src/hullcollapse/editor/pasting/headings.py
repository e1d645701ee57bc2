"""Whether pasted cells have headings, and which of a table's columns a heading means."""

from collections.abc import Sequence
from functools import cache

from hullcollapse.editor.pasting.clipboard import Texts
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.keys import Keys, folded
from hullcollapse.editor.sheets.references import is_grade
from hullcollapse.editor.sheets.sheets import Sheet
from hullcollapse.errors import InputError, listed
from hullcollapse.files.tables.columns import ELEMENT_RESULTS, Layout
from hullcollapse.files.tables.numbers import parse_number

# Headings are sought in so many rows.
_HEAD = 10
_SPELLINGS = {
    "panels": {"name": "panel, panel name, member, structure"},
    "materials": {"name": "material, grade, steel, steel grade"},
    "compartments": {"name": "compartment, tank"},
    "damage": {"name": "damage, case"},
}


def by_heading(sheet: Sheet) -> dict[str, Column]:
    return {column.heading: column for column in sheet.columns}


@cache
def layout_of(sheet: Sheet) -> Layout:
    spellings = {"material": "yield, yield stress, reh"} | _SPELLINGS.get(sheet.name, {})
    results = ELEMENT_RESULTS if sheet.name == "elements" else ()
    return Layout((), by_heading(sheet), spellings, results=results)


def delimiter_of(sheet: Sheet, text: str) -> str:
    """A spreadsheet copies with tabs. The text of a CSV file is known by its headings."""
    first_line = text.strip().partition("\n")[0]
    for delimiter in "" if "\t" in text else ";,":
        cells = (cell.strip('\ufeff\r" ') for cell in first_line.split(delimiter))
        if sum(bool(layout_of(sheet).recognise(cell)) for cell in cells) >= 2:
            return delimiter
    return "\t"


def is_number(cell: str) -> bool:
    return parse_number(cell, ".") is not None


def heading_row(sheet: Sheet, keys: Keys, texts: Texts, under: Sequence[Column]) -> int | None:
    """`under` are the columns that the cells would fall in, if they had no headings."""
    for number, row in enumerate(texts[:_HEAD]):
        below = texts[number + 1 : number + 1 + _HEAD]
        if not any(map(is_number, row)) and _are_headings(sheet, keys, row, below, under):
            return number
    first, *rest = texts[:_HEAD]
    worded = [
        cell
        for index, (cell, column) in enumerate(zip(first, under, strict=False))
        if cell and column.numeric and any(is_number(row[index]) for row in rest)
    ]
    if worded and not any(map(is_number, first)):
        raise InputError(
            f"the first pasted row seems to hold headings, but {sheet.title} has no column "
            f"{listed(worded)}; use its headings, or copy the values alone"
        )
    return None


def _are_headings(
    sheet: Sheet, keys: Keys, row: Sequence[str], below: Texts, under: Sequence[Column]
) -> bool:
    """Many headings are values too: B is a spacing and a grade, and side is a panel's name."""
    known: list[tuple[int, Column, Column | None]] = []
    for index, cell in enumerate(row):
        landing = under[index] if index < len(under) else None
        match = layout_of(sheet).recognise(cell)
        if match and not (landing and _is_value(keys, landing, cell)):
            known.append((index, by_heading(sheet)[match[0]], landing))
    if len(known) != 1:
        return bool(known)
    [(index, column, landing)] = known
    if landing is None or landing.numeric or landing == column:
        return True
    return column.holds_numbers and any(is_number(later[index]) for later in below)


def _is_value(keys: Keys, column: Column, cell: str) -> bool:
    if column.key.endswith("material"):
        return is_grade(cell) or folded(cell) in map(folded, keys.get("materials", ()))
    if column.key in ("name", "panel"):
        return any(folded(panel.get("name")) == folded(cell) for panel in keys.get("panels", ()))
    return folded(cell) in column.choices
