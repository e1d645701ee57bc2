"""Rows from a spreadsheet's clipboard: by their headings if they have any, else by place."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field

from hullcollapse.editor.sheets.cells import value_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Values
from hullcollapse.editor.sheets.sheets import Sheet
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.tables.columns import Layout
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.sheets.csv_file import unescaped
from hullcollapse.files.tables.units import is_unit
from hullcollapse.model.values import as_number

Texts = list[list[str]]
# A column, with the unit that its heading gives.
Heading = tuple[Column, str] | None
_SPELLINGS = {"material": "yield, yield stress, reh"}


@dataclass
class Pasted:
    rows: list[Values]
    notices: list[str] = field(default_factory=list)


def pasted(sheet: Sheet, text: str, key: str, size: tuple[int, int], own: bool) -> Pasted:
    """`key` and `size` are the first column and the extent of the selection, which one value
    fills. The editor's `own` cells have a decimal point."""
    texts = _cells(text)
    mark = "." if own else decimal_mark((cell for row in texts for cell in row), None)
    single = sheet.form == "single"
    if single:
        texts = _as_one_row(sheet, texts)
    names = [_heading(sheet, cell) for cell in texts[0]]
    notices = []
    if len(texts) > 1 and (single or (not own and _heads(texts[0], names))):
        others = [cell or "(no heading)" for cell, n in zip(texts[0], names, strict=True) if not n]
        notices += [f"Not pasted, since no key has that name: {listed(others, 8)}."] * bool(others)
        _refuse_twice(names)
        texts = texts[1:]
    else:
        if len(texts) == len(texts[0]) == 1:
            texts = [texts[0] * size[1]] * size[0]
        names = [(one, "") for one in sheet.columns[sheet.columns.index(sheet.column(key)) :]]
        if len(texts[0]) > len(names):
            raise InputError(
                f"{counted(len(texts[0]), 'value')} to a row, but from {key} on there is room for "
                f"{len(names)}; start further back, or copy the headings too"
            )
    return Pasted([_values(row, names, mark, n) for n, row in enumerate(texts, 1)], notices)


def _cells(text: str) -> Texts:
    try:
        reader = csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), "excel-tab")
        rows = [[unescaped(cell.strip()) for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"the clipboard holds no table: {error}") from None
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=1)
    width = max(width, min(map(len, rows), default=1))
    return [(row + [""] * width)[:width] for row in rows or [[]]]


def _as_one_row(sheet: Sheet, texts: Texts) -> Texts:
    """A table of keys runs down the page. A third column may hold units."""
    if len(texts[0]) == 1:
        return [[row[0] for row in texts]]
    rows = [row for row in texts if any(row) and row[0].casefold() != "key"]
    if rest := [cell for row in rows for cell in row[2:] if cell and not is_unit(cell)]:
        raise InputError(f"{rest[0][:60]!r} is no unit; paste only keys, values and units")
    keys = [" ".join([row[0], *(f"[{unit}]" for unit in row[2:] if unit)]) for row in rows]
    return [keys or [""], [row[1] for row in rows] or [""]]


def _heading(sheet: Sheet, cell: str) -> Heading:
    columns = {column.key.replace(" ", "_"): column for column in sheet.columns}
    match = Layout((), columns, _SPELLINGS).recognise(cell)
    return (columns[match[0]], match[1]) if match else None


def _heads(row: Sequence[str], names: Sequence[Heading]) -> bool:
    """A lone word above others may well be a panel's name, such as side."""
    known = [name[0] for name in names if name]
    if any(as_number(cell) is not None for cell in row):
        return False
    return len(known) > 1 or (len(known) == 1 and known[0].numeric)


def _refuse_twice(names: Sequence[Heading]) -> None:
    keys = [name[0].key for name in names if name]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"two headings mean {twice[0]}; copy only one")


def _values(row: Sequence[str], names: Sequence[Heading], mark: str | None, number: int) -> Values:
    values = Values()
    for text, name in zip(row, names, strict=False):
        try:
            if name:
                values[name[0]] = value_of(name[0], text, name[1], mark)
        except InputError as error:
            raise InputError(f"pasted row {number}, {name and name[0].key}: {error}") from None
    return values
