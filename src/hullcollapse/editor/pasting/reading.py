"""Read pasted cells as values, and assign them to columns by heading or by position."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from hullcollapse.editor.pasting.clipboard import Clipboard, Texts
from hullcollapse.editor.pasting.headings import by_heading, heading_row, is_number, layout_of
from hullcollapse.editor.sheets.cells import has_other_unit, value_of
from hullcollapse.editor.sheets.columns import Column
from hullcollapse.editor.sheets.editing import Values
from hullcollapse.editor.sheets.keys import Keys, folded
from hullcollapse.editor.sheets.sheets import EditorSheet, panel_labels, sheets
from hullcollapse.errors import InputError, counted, listed
from hullcollapse.files.tables.columns import TEXTS, normalised_heading, unit_of
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.records.headed import HeadedTable
from hullcollapse.files.tables.records.listing import Listing
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.records.totals import without_totals
from hullcollapse.files.tables.sheets.cells import cell_at, letter
from hullcollapse.files.tables.units import is_blank, is_unit

# Each column's text, with the unit that its heading gives.
CellTexts = dict[Column, tuple[str, str]]


@dataclass
class PastedRows:
    """The values of the pasted rows. `numbers` are their row numbers on the clipboard."""

    rows: list[Values]
    numbers: list[int]
    headed: bool
    notices: list[str] = field(default_factory=list)


def read_rows(
    sheet: EditorSheet,
    keys: Keys,
    texts: Texts,
    first: Column,
    copied_here: bool,
    filling: bool = False,
) -> PastedRows:
    """Read rows for a table, where `first` is the current column.

    Cells that were `copied_here`, in the editor, have decimal points and no headings. A single
    value that is `filling` the selection is never a heading.
    """
    targets = sheet.columns[sheet.columns.index(first) :]
    bare = copied_here or filling or sheet.form == "single"
    if not bare and (head := heading_row(sheet, keys, texts, targets)) is not None:
        return _under_headings(sheet, keys, texts, head)
    if len(texts[0]) > len(targets):
        raise InputError(
            f"each pasted row has {counted(len(texts[0]), 'value')}, but there is room for only "
            f"{len(targets)} from {first.key} onwards; start at an earlier cell, or copy the "
            "headings too"
        )
    rows = [
        {column: (text, "") for column, text in zip(targets, row, strict=False)} for row in texts
    ]
    numbers = list(range(1, len(rows) + 1))
    return PastedRows(_values(rows, numbers, "." if copied_here else None), numbers, headed=False)


def read_keys(
    sheet: EditorSheet, keys: Keys, texts: Texts, copied_here: bool
) -> dict[EditorSheet, PastedRows]:
    """Read keys with their values, in columns or rows, for a table of keys such as Ship."""
    recognise = layout_of(sheet).recognise
    across = [sum(bool(recognise(cell)) for cell in row) for row in texts[:10]]
    down = max(sum(bool(recognise(cell)) for cell in cells) for cells in zip(*texts, strict=True))
    # A single known key is a heading if the number is below it and not beside it.
    top = texts[across.index(max(across))]
    single_heading = (
        max(across) == down == 1 and not any(map(is_number, top)) and _all_numbers(texts[-1])
    )
    if max(across) > down or single_heading:
        pasted = _under_headings(sheet, keys, texts, across.index(max(across)))
        if len(pasted.rows) > 1:
            raise InputError(
                f"the {sheet.title} table has only one value for each key; copy one row of values"
            )
        return {sheet: pasted}
    # A workbook keeps the keys of Section and Method in one sheet.
    other = {"section": "method", "method": "section"}.get(sheet.name)
    tables = [sheet, *([sheets()[other]] if other else [])]
    columns = {name: column for table in tables for name, column in by_heading(table).items()}
    layout = replace(layout_of(sheet), optional=columns, listing=True)
    known = [any(layout.recognise(cell) for cell in row) for row in texts]
    if not any(known):
        raise InputError(
            f"the pasted cells contain no key of the {sheet.title} table; copy keys with their "
            "values, or one column of values"
        )
    # A shipyard's list of particulars includes rows that the program does not use.
    unknown_rows = [
        number
        for number, row in enumerate(texts)
        if not known[number]
        and sum(map(bool, row)) > 1
        and "value" not in map(normalised_heading, row)
    ]
    skipped = set(unknown_rows)
    clipboard = Clipboard([[] if number in skipped else row for number, row in enumerate(texts)])
    [record] = Listing(clipboard, clipboard.cells(), layout, log := ReadLog([])).records()
    notices = _notices(log)
    if unknown_rows:
        names = (next(filter(None, texts[number])) for number in unknown_rows)
        notices.append(
            f"These rows were not pasted, because they match no key: {listed(names, 8)}."
        )
    cells = {columns[name]: given for name, given in record.given.items()}
    [values] = _values([cells], [0], "." if copied_here else None)
    parts = {table: {c: v for c, v in values.items() if c in table.columns} for table in tables}
    return {
        table: PastedRows([part], [1], True, notices if table is sheet else [])
        for table, part in parts.items()
    }


def _all_numbers(row: Sequence[str]) -> bool:
    return all(is_number(cell) for cell in row if cell)


def _notices(log: ReadLog) -> list[str]:
    if log.problems:
        raise InputError(*log.problems)
    return [note.text[0].upper() + note.text[1:] for note in log.notes]


def _under_headings(sheet: EditorSheet, keys: Keys, texts: Texts, head: int) -> PastedRows:
    clipboard, columns, log = Clipboard(texts), by_heading(sheet), ReadLog([])
    start = sum(map(any, texts[:head]))
    table = HeadedTable(clipboard, clipboard.cells(), start, layout_of(sheet), log)
    present = [columns[name] for name, _ in table.columns.values()]
    if sheet.name_column and sheet.name_column not in present:
        _refuse_unread_names(sheet, keys, table)
    records = [] if log.problems else list(table.records())
    log.problems += [problem for record in records for problem in record.problems]
    _notices(log)
    if not records:
        raise InputError("the clipboard contains headings but no values")
    _refuse_unread_units(records[0], columns)
    # An empty cell under a heading clears the cell in the table.
    rows = [{c: record.given.get(c.heading, ("", "")) for c in present} for record in records]
    numbers = [int(record.place.rpartition(" ")[2]) for record in records]
    read = dict(
        zip(map(id, records), zip(_values(rows, numbers), numbers, strict=True), strict=True)
    )
    for record in records:
        values = read[id(record)][0].items()
        record.values = {c.heading: float(v) for c, v in values if isinstance(v, int | float)}
    kept = [read[id(record)] for record in without_totals(records, log)]
    return PastedRows([row for row, _ in kept], [number for _, number in kept], True, _notices(log))


def _refuse_unread_names(sheet: EditorSheet, keys: Keys, table: HeadedTable) -> None:
    """Refuse an unrecognised column of names. Matching by position could change the wrong rows."""
    names = {*map(folded, panel_labels(keys)), *map(folded, keys.get("materials", ()))}
    for index in range(max((len(row) for _, row in table.body), default=0)):
        if index in table.columns or index in table.unit_columns.targets:
            continue
        cells = [cell for _, row in table.body if (cell := cell_at(row, index))]
        if any(folded(cell) in names or not is_number(cell) for cell in cells):
            heading = cell_at(table.header, index) or "no heading"
            raise InputError(
                f"the pasted column {letter(index)} ({heading}) may contain the names of the rows. "
                f"If so, give it the heading {sheet.name_column and sheet.name_column.key!r}. "
                "Otherwise leave it out."
            )


def _refuse_unread_units(first: TableRecord, columns: dict[str, Column]) -> None:
    """Refuse a row of units that was read as values because it has an unknown unit."""
    for name, (text, _) in first.given.items():
        if columns[name].holds_numbers and is_unit(text, unit_of(name)) and not is_blank(text):
            odd = [
                cell for key, (cell, _) in first.given.items() if not is_unit(cell, unit_of(key))
            ]
            raise InputError(
                f"{first.place}: this row seems to give units, but {listed(odd)} is not a known "
                "unit; clear that cell"
            )


def _values(
    rows: Sequence[CellTexts], numbers: Sequence[int], mark: str | None = None
) -> list[Values]:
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


def _numbers(rows: Sequence[CellTexts]) -> Iterable[str]:
    """The cells that can reveal the decimal mark.

    Lists in the column's usual unit are excluded, because a comma there may separate two numbers.
    """
    return {
        part.strip()
        for cells in rows
        for column, (text, unit) in cells.items()
        if column.heading not in TEXTS and (column.kind == "scalar" or has_other_unit(column, unit))
        for part in text.split(";")
    }
