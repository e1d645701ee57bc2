"""Rows from a spreadsheet's clipboard: by their headings if they have any, else by place."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from hullcollapse.editor.sheets.cells import value_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Values
from hullcollapse.editor.sheets.sheets import Sheet
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.tables.columns import Layout
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.records.values import one_unit
from hullcollapse.files.tables.sheets.csv_file import unescaped
from hullcollapse.files.tables.units import is_unit
from hullcollapse.model.values import as_number

Texts = list[list[str]]
# A column, with the unit that its heading gives.
Heading = tuple[Column, str] | None
# Headings are sought in so many rows.
_HEAD = 10
_SPELLINGS = {"material": "yield, yield stress, reh"}


@dataclass
class Pasted:
    rows: list[Values]
    notices: list[str] = field(default_factory=list)


def pasted(sheet: Sheet, text: str, key: str, size: tuple[int, int], own: bool) -> Pasted:
    """`key` and `size` are the first column and the extent of the selection, which one value
    fills. The editor's `own` cells have a decimal point, and no headings."""
    texts = _cells(text)
    mark = "." if own else decimal_mark((cell for row in texts for cell in row), None)
    if sheet.form == "single":
        texts = _as_one_row(texts)
        head = 0 if len(texts) > 1 else None
    else:
        heads = (i for i, row in enumerate(texts[:_HEAD]) if not own and _heads(sheet, row))
        head = next(heads, None)
    if head is not None:
        return _by_heading(sheet, texts[:head], texts[head], texts[head + 1 :], mark)
    if len(texts) == len(texts[0]) == 1:
        texts = [texts[0] * size[1]] * size[0]
    names = [(one, "") for one in sheet.columns[sheet.columns.index(sheet.column(key)) :]]
    if len(texts[0]) > len(names):
        raise InputError(
            f"{counted(len(texts[0]), 'value')} to a row, but from {key} on there is room for "
            f"{len(names)}; start further back, or copy the headings too"
        )
    return Pasted([_values(row, names, mark, n) for n, row in enumerate(texts, 1)])


def _by_heading(
    sheet: Sheet, above: Texts, head: list[str], below: Texts, mark: str | None
) -> Pasted:
    if title := [cell for row in above for cell in row if cell]:
        # It may lay down a unit.
        raise InputError(f"{title[0][:60]!r} stands above the headings; copy from those on")
    names, rows = [_heading(sheet, cell) for cell in head], [row for row in below if any(row)]
    if rows and all(is_unit(cell) for cell in rows[0] if cell):
        pairs = zip(names, rows.pop(0), strict=True)
        names = [name and (name[0], one_unit(name[1], unit)) for name, unit in pairs]
    if not rows:
        raise InputError("the clipboard holds headings, but no values")
    _refuse_twice(names)
    others = [
        cell or "(no heading)"
        for i, cell in enumerate(head)
        if not names[i] and any(row[i] for row in rows)
    ]
    notices = [f"Not pasted, since no key has that name: {listed(others, 8)}."] * bool(others)
    return Pasted([_values(row, names, mark, n) for n, row in enumerate(rows, 1)], notices)


def _cells(text: str) -> Texts:
    try:
        reader = csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), "excel-tab")
        rows = [[unescaped(" ".join(cell.split())) for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"the clipboard holds no table: {error}") from None
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=1)
    width = max(width, min(map(len, rows), default=1))
    return [(row + [""] * width)[:width] for row in rows or [[]]]


def _as_one_row(texts: Texts) -> Texts:
    """A table of keys runs down the page. A third column may hold units."""
    if len(texts[0]) == 1:
        return [[row[0] for row in texts]]
    rows = [row for row in texts if any(row) and row[0].casefold() != "key"]
    if rest := [cell for row in rows for cell in row[2:] if cell and not is_unit(cell)]:
        raise InputError(f"{rest[0][:60]!r} is no unit; paste only keys, values and units")
    keys = [" ".join([row[0], *(f"[{unit}]" for unit in row[2:] if unit)]) for row in rows]
    return [keys or [""], [row[1] for row in rows] or [""]]


@cache
def _layout(sheet: Sheet) -> tuple[Layout, dict[str, Column]]:
    columns = {column.key.replace(" ", "_"): column for column in sheet.columns}
    return Layout((), columns, _SPELLINGS), columns


def _heading(sheet: Sheet, cell: str) -> Heading:
    layout, columns = _layout(sheet)
    match = layout.recognise(cell)
    return (columns[match[0]], match[1]) if match else None


def _heads(sheet: Sheet, row: Sequence[str]) -> bool:
    """A lone word above others may well be a panel's name, such as side."""
    if any(as_number(cell) is not None for cell in row):
        return False
    known = [name[0] for cell in row if (name := _heading(sheet, cell))]
    return len(known) > 1 or (len(known) == sum(map(bool, row)) == 1 and known[0].numeric)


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
