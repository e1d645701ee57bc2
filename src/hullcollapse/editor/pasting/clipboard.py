"""The clipboard's text as a table, in the form that the workbook reader takes."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.tables.sheets.cells import InputSheet, SheetCells
from hullcollapse.files.tables.sheets.csv_file import unescaped
from hullcollapse.utilities import limits

Texts = list[list[str]]


def texts_of(text: str, delimiter: str) -> Texts:
    """Split the text into rows of equal length. An empty cell is an empty string."""
    try:
        reader = csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter=delimiter)
        rows = [[unescaped(" ".join(cell.split())) for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"the clipboard cannot be read as a table: {error}") from None
    if delimiter == ",":
        _refuse_cut_numbers([row for row in rows if any(row)])
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=1)
    if width > limits.TABLE_COLUMNS:
        raise InputError(f"the pasted cells exceed the limit of {limits.TABLE_COLUMNS} columns")
    # Whole rows of a spreadsheet end in thousands of empty cells.
    width = max(width, min(limits.TABLE_COLUMNS, *map(len, rows or [[]])))
    return [(row + [""] * width)[:width] for row in rows or [[]]]


def _refuse_cut_numbers(rows: Texts) -> None:
    for row in rows:
        if any(row[len(rows[0]) :]):
            raise InputError(
                f"the pasted row {','.join(row)[:60]!r} has more values than there are headings; "
                "if it has decimal commas, copy the cells from a spreadsheet instead"
            )


class Clipboard(InputSheet):
    """The pasted cells as a workbook sheet. Rows and columns count from the first cell."""

    place = "the clipboard"

    def __init__(self, texts: Sequence[Sequence[str]]) -> None:
        self._texts = texts

    def _rows(self) -> Iterable[tuple[int, Sequence[Any]]]:
        return enumerate(self._texts, 1)

    def count(self, limit: int) -> int:
        return sum(map(any, self._texts))

    def cells(self) -> SheetCells:
        return SheetCells(list(self._filled(self._rows())))
