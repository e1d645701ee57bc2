"""Read the records of a table, and convert their values to our units."""

from collections.abc import Sequence

from hullcollapse.errors import InputError
from hullcollapse.files.tables.columns import LISTS, TEXTS
from hullcollapse.files.tables.layouts import TableLayout
from hullcollapse.files.tables.numbers import decimal_mark
from hullcollapse.files.tables.records.headed import HeadedTable
from hullcollapse.files.tables.records.header import header_row
from hullcollapse.files.tables.records.listing import Listing
from hullcollapse.files.tables.records.record import ReadLog, TableRecord
from hullcollapse.files.tables.records.totals import without_totals
from hullcollapse.files.tables.records.values import cell_value, wanted_unit
from hullcollapse.files.tables.sheets.cells import InputSheet, SheetCells
from hullcollapse.utilities import limits

# Rows allowed above a table's limit, for titles, units and comments.
_SPARE_ROWS = 1000
# Reading stops after this many faulty rows.
_MAX_FAULTY = 1000
# In a table longer than _LONG, the first rows are checked first, if there are over _ENOUGH_ROWS.
_LONG, _ENOUGH_ROWS = 5000, 20


def read_records(
    sheets: Sequence[InputSheet], layout: TableLayout, log: ReadLog
) -> list[TableRecord]:
    """Return the table's records, and add its problems and findings to `log`.

    `sheets` are alternative readings of one file, such as one for each delimiter. The reading with
    the most known headings is used.
    """
    sheet, (score, start) = max(
        ((sheet, header_row(sheet, layout)) for sheet in sheets), key=lambda pair: pair[1][0]
    )
    wanted = layout.required or layout.columns
    if not layout.listing and score < min(2, len(wanted)):
        names = ", ".join(layout.required) or f"columns such as {', '.join(wanted[:3])}"
        hint = layout.format_hint(sheet.head[start][1] if sheet.head else ())
        log.problems.append(f"{sheet.place}: found no header row with {names}{hint and '.'}{hint}")
        return []
    limit = min(layout.max_rows + _SPARE_ROWS, limits.TABLE_ROWS)
    if (count := sheet.count(limit)) > limit:
        raise InputError(f"{sheet.place}: over the limit of {layout.max_rows:,} rows")
    if count > _LONG and not layout.listing:
        _refuse_by_head(sheet, start, layout)
    cells, before = sheet.cells(), len(log.problems)
    log.notes += cells.notes
    if layout.listing:
        records = list(Listing(sheet, cells, layout, log).records())
    else:
        table = HeadedTable(sheet, cells, start, layout, log)
        records = list(table.records()) if len(log.problems) == before else []
    _convert(records, layout, _decimal_mark(records, sheet), log)
    records = list(without_totals(records, log))
    log.problems += [problem for record in records for problem in record.problems]
    return records


def _refuse_by_head(sheet: InputSheet, start: int, layout: TableLayout) -> None:
    """Refuse a long table at once if none of its first rows can be read."""
    head = SheetCells([(number, list(row)) for number, row in sheet.head])
    table = HeadedTable(sheet, head, start, layout, log := ReadLog([]))
    records = [] if log.problems else [record for record in table.records() if not record.label]
    problems = [_definite_problem(record) for record in records]
    if len(problems) > _ENOUGH_ROWS and all(problems):
        raise InputError(
            f"{records[-1].place}: reading stopped here, since no row so far can be read", *problems
        )


def _definite_problem(record: TableRecord) -> str:
    """Return a problem that the row has with either decimal mark, or an empty string."""
    for column, (cell, unit) in record.given.items():
        causes = []
        for mark in ".,":
            try:
                cell_value(column, cell, unit, wanted_unit(column, record.given), mark)
            except InputError as error:
                causes.append(f"{record.at(column)}: {error}")
        if len(causes) == 2:
            return causes[0]
    return ""


def _decimal_mark(records: list[TableRecord], sheet: InputSheet) -> str | None:
    texts = {
        cell
        for record in records
        for column, (cell, _) in record.given.items()
        if isinstance(cell, str) and ("," in cell or "." in cell)
        # In a list, a comma may separate two numbers.
        if column not in TEXTS and column not in LISTS
    }
    # If commas only separate the cells, the decimal mark is a point.
    plain = sheet.delimiter == "," and not any("," in text for text in texts)
    return decimal_mark(texts, "." if plain else None)


def _convert(
    records: list[TableRecord], layout: TableLayout, mark: str | None, log: ReadLog
) -> None:
    """Fill in each record's `values` from its `given` cells."""
    faulty, subject = 0, ""
    for record in records:
        given, already_faulty = record.given, not record.whole
        subject = layout.subject(given.get("name", (None,))[0], subject)
        for column, (cell, unit) in given.items():
            try:
                wanted = wanted_unit(column, given)
                record.values[column] = cell_value(column, cell, unit, wanted, mark)
            except InputError as error:
                record.problems.append(f"{record.at(column)}: {subject}{error}")
        absent = [column for column in layout.required if column not in given]
        if not already_faulty:
            record.problems += [f"{record.at(column)}: empty; give a value" for column in absent]
        record.given, record.lacking = {}, bool(absent and given)
        faulty += not record.whole
        if faulty > _MAX_FAULTY:
            raise InputError(
                *log.problems,
                f"{record.place}: reading stopped here, after {_MAX_FAULTY:,} faulty rows",
                *(problem for row in records for problem in row.problems),
            )
