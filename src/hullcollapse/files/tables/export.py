"""Write rows as a CSV file or a workbook. Text is never written as a formula."""

import csv
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.output import write_bytes, writing
from hullcollapse.files.tables.sheets.csv_file import FORMULA_START

Rows = list[list[Any]]
_MAX_COLUMN_WIDTH, _EXCEL_ROWS = 60, 1_048_576


def write_table(path: Path, rows: Iterable[Sequence[Any]], name: str) -> None:
    """Write a CSV file, or a workbook with the sheet `name` if the path ends in .xlsx."""
    if path.suffix.lower() == ".xlsx":
        return write_workbook(path, {name: rows})
    with writing(path) as scratch:
        with scratch.open("w", encoding="utf-8", errors="replace", newline="") as stream:
            csv.writer(stream, lineterminator="\n").writerows(map(_csv_cells, rows))
        # Excel needs a byte order mark to read UTF-8, but some other programs fail on the mark.
        if not (content := scratch.read_bytes()).isascii():
            scratch.write_bytes("\ufeff".encode() + content)


def _finite_or_none(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _csv_cells(row: Sequence[Any]) -> Iterator[Any]:
    for value in map(_finite_or_none, row):
        if isinstance(value, str):
            yield f"'{value}" if FORMULA_START.match(value) else value
        elif isinstance(value, float):
            yield f"{value + 0.0:.15g}"
        else:
            yield ("yes" if value else "no") if isinstance(value, bool) else value


def write_workbook(path: Path, sheets: Mapping[str, Iterable[Sequence[Any]]]) -> None:
    """Write each table as a sheet, with a bold and frozen header row."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font, PatternFill

    from hullcollapse.files.tables.sheets.workbook_bytes import workbook_bytes

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet, widths = book.create_sheet(name), dict[str, int]()
        for number, row in enumerate(rows, 1):
            if number > _EXCEL_ROWS:
                raise InputError(
                    f"{path}: a sheet is limited to {_EXCEL_ROWS:,} rows; write a .csv file"
                )
            for column, value in enumerate(map(_finite_or_none, row), 1):
                if value is None:
                    continue
                is_text = isinstance(value, str)
                cell = sheet.cell(
                    number, column, ILLEGAL_CHARACTERS_RE.sub("", value) if is_text else value
                )
                if is_text:
                    cell.data_type, cell.quotePrefix = "s", bool(FORMULA_START.match(value))
                if number == 1:
                    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DCE6F0")
                width = len(value) + 2 if is_text else 12
                widths[cell.column_letter] = max(widths.get(cell.column_letter, 10), width)
        for letter, width in widths.items():
            sheet.column_dimensions[letter].width = min(width, _MAX_COLUMN_WIDTH)
        sheet.freeze_panes = "A2"
    write_bytes(path, workbook_bytes(book))
