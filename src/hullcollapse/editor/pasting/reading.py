"""Pasted cells as values: in the columns that their headings name, or else where they fall."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from hullcollapse.editor.pasting.clipboard import Clipboard, Texts
from hullcollapse.editor.pasting.headings import by_heading, heading_row, is_number, layout_of
from hullcollapse.editor.sheets.cells import has_other_unit, value_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Values
from hullcollapse.editor.sheets.keys import Keys, folded
from hullcollapse.editor.sheets.sheets import Sheet, panel_labels, sheets
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.tables.columns import TEXTS, squeezed
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.records.headed import HeadedTable
from hullcollapse.files.tables.records.listing import Listing
from hullcollapse.files.tables.records.record import Log, Record
from hullcollapse.files.tables.records.totals import without_totals
from hullcollapse.files.tables.sheets.cells import cell_at, letter
from hullcollapse.files.tables.units import is_blank, is_unit

# Each column's text, with the unit that its heading gives.
Cells = dict[Column, tuple[str, str]]


@dataclass
class Pasted:
    """`numbers` are those of the rows on the clipboard, for messages."""

    rows: list[Values]
    numbers: list[int]
    headed: bool
    notices: list[str] = field(default_factory=list)


def read_rows(
    sheet: Sheet, keys: Keys, texts: Texts, first: Column, copied_here: bool, filling: bool = False
) -> Pasted:
    """`first` is the current column. The editor's own cells have decimal points and no headings.
    Nor has one value that is `filling` the selection."""
    under = sheet.columns[sheet.columns.index(first) :]
    bare = copied_here or filling or sheet.form == "single"
    if not bare and (head := heading_row(sheet, keys, texts, under)) is not None:
        return _under_headings(sheet, keys, texts, head)
    if len(texts[0]) > len(under):
        raise InputError(
            f"{counted(len(texts[0]), 'value')} to a row, but from {first.key} on there is room "
            f"for {len(under)}; start further back, or copy the headings too"
        )
    rows = [{column: (text, "") for column, text in zip(under, row, strict=False)} for row in texts]
    numbers = list(range(1, len(rows) + 1))
    return Pasted(_values(rows, numbers, "." if copied_here else None), numbers, headed=False)


def read_keys(sheet: Sheet, keys: Keys, texts: Texts, copied_here: bool) -> dict[Sheet, Pasted]:
    """Keys with their values, down the page or across it, for Section, Ship or Method."""
    recognise = layout_of(sheet).recognise
    across = [sum(bool(recognise(cell)) for cell in row) for row in texts[:10]]
    down = max(sum(bool(recognise(cell)) for cell in cells) for cells in zip(*texts, strict=True))
    # With one known key, it is a heading if the number stands under it and not beside it.
    top = texts[across.index(max(across))]
    lone = max(across) == down == 1 and not any(map(is_number, top)) and _all_numbers(texts[-1])
    if max(across) > down or lone:
        pasted = _under_headings(sheet, keys, texts, across.index(max(across)))
        if len(pasted.rows) > 1:
            raise InputError(f"{sheet.title} has one value for each key; copy one row of values")
        return {sheet: pasted}
    # A workbook keeps the keys of Section and Method in one sheet.
    other = {"section": "method", "method": "section"}.get(sheet.name)
    tables = [sheet, *([sheets()[other]] if other else [])]
    columns = {name: column for table in tables for name, column in by_heading(table).items()}
    layout = replace(layout_of(sheet), optional=columns, listing=True)
    known = [any(layout.recognise(cell) for cell in row) for row in texts]
    if not any(known):
        raise InputError(
            f"no key of {sheet.title} is among the pasted cells; copy keys with their values, "
            "or one column of values"
        )
    # A yard's list of particulars has rows that we have no use for.
    foreign = [
        number
        for number, row in enumerate(texts)
        if not known[number] and sum(map(bool, row)) > 1 and "value" not in map(squeezed, row)
    ]
    skipped = set(foreign)
    clipboard = Clipboard([[] if number in skipped else row for number, row in enumerate(texts)])
    [record] = Listing(clipboard, clipboard.cells(), layout, log := Log([])).records()
    notices = _notices(log)
    if foreign:
        names = (next(filter(None, texts[number])) for number in foreign)
        notices.append(f"Not pasted, since no key has that name: {listed(names, 8)}.")
    cells = {columns[name]: given for name, given in record.given.items()}
    [values] = _values([cells], [0], "." if copied_here else None)
    parts = {table: {c: v for c, v in values.items() if c in table.columns} for table in tables}
    return {
        table: Pasted([part], [1], True, notices if table is sheet else [])
        for table, part in parts.items()
    }


def _all_numbers(row: Sequence[str]) -> bool:
    return all(is_number(cell) for cell in row if cell)


def _notices(log: Log) -> list[str]:
    if log.problems:
        raise InputError(*log.problems)
    return [note.text[0].upper() + note.text[1:] for note in log.notes]


def _under_headings(sheet: Sheet, keys: Keys, texts: Texts, head: int) -> Pasted:
    clipboard, columns, log = Clipboard(texts), by_heading(sheet), Log([])
    start = sum(map(any, texts[:head]))
    table = HeadedTable(clipboard, clipboard.cells(), start, layout_of(sheet), log)
    present = [columns[name] for name, _ in table.columns.values()]
    if sheet.name_column and sheet.name_column not in present:
        _refuse_unread_names(sheet, keys, table)
    records = [] if log.problems else list(table.records())
    log.problems += [problem for record in records for problem in record.problems]
    _notices(log)
    if not records:
        raise InputError("the clipboard holds headings, but no values")
    _refuse_unread_units(records[0], columns)
    # An empty cell under a heading empties ours.
    rows = [{c: record.given.get(c.heading, ("", "")) for c in present} for record in records]
    numbers = [int(record.place.rpartition(" ")[2]) for record in records]
    read = dict(
        zip(map(id, records), zip(_values(rows, numbers), numbers, strict=True), strict=True)
    )
    for record in records:
        values = read[id(record)][0].items()
        record.values = {c.heading: float(v) for c, v in values if isinstance(v, int | float)}
    kept = [read[id(record)] for record in without_totals(records, log)]
    return Pasted([row for row, _ in kept], [number for _, number in kept], True, _notices(log))


def _refuse_unread_names(sheet: Sheet, keys: Keys, table: HeadedTable) -> None:
    """Without their names the rows would go by position, and so perhaps to other members."""
    names = {*map(folded, panel_labels(keys)), *map(folded, keys.get("materials", ()))}
    for index in range(max((len(row) for _, row in table.body), default=0)):
        if index in table.columns or index in table.unit_columns.targets:
            continue
        cells = [cell for _, row in table.body if (cell := cell_at(row, index))]
        if any(folded(cell) in names or not is_number(cell) for cell in cells):
            heading = cell_at(table.header, index) or "no heading"
            raise InputError(
                f"the pasted column {letter(index)} ({heading}) may hold the rows' names. If it "
                f"does, head it {sheet.name_column and sheet.name_column.key!r}; else leave it out."
            )


def _refuse_unread_units(first: Record, columns: dict[str, Column]) -> None:
    """A row of units was taken for values, since one of its cells is no unit that we know."""
    for name, (text, _) in first.given.items():
        if columns[name].holds_numbers and is_unit(text) and not is_blank(text):
            odd = [cell for cell, _ in first.given.values() if not is_unit(cell)]
            raise InputError(
                f"{first.place}: seems to give units, but {listed(odd)} is no unit; clear that cell"
            )


def _values(rows: Sequence[Cells], numbers: Sequence[int], mark: str | None = None) -> list[Values]:
    mark = mark or decimal_mark(_numbers(rows), None)
    read = [Values() for _ in rows]
    for values, cells, number in zip(read, rows, numbers, strict=True):
        for column, (text, unit) in cells.items():
            try:
                values[column] = value_of(column, text, unit, mark)
            except InputError as error:
                place = f"pasted row {number}, " if number else ""
                raise InputError(f"{place}{column.key}: {error}") from None
    return read


def _numbers(rows: Sequence[Cells]) -> Iterable[str]:
    """The cells that may show the decimal mark. In a list of mm, a comma may part two numbers."""
    return {
        part.strip()
        for cells in rows
        for column, (text, unit) in cells.items()
        if column.heading not in TEXTS and (column.kind == "one" or has_other_unit(column, unit))
        for part in text.split(";")
    }
