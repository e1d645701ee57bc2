"""Read the cells of a CSV file."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import compress, count, tee
from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.files.source import Source
from hullcollapse.files.tables.sheets.cells import InputSheet, SheetCells

_DELIMITERS = ",;\t|"
# A spreadsheet treats text that starts like this as a formula.
FORMULA_START = re.compile(r"'*[=+\-@]")


def read_csv(path: Path, source: Source) -> list[InputSheet]:
    """Return the file split at each possible delimiter. The header later shows which is right."""
    text = source.read_text(path)
    declared = re.match(r'"?sep=([^\w\n"])"?.*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    delimiters = [declared[1]] if declared else [d for d in _DELIMITERS if d in text] or [","]
    likeliest, *others = (
        _CsvSheet(str(path), text, delimiter)
        for delimiter in sorted(delimiters, key=text.count, reverse=True)
    )
    if not likeliest.head:
        return [likeliest]
    sheets: list[InputSheet] = [likeliest]
    for other in others:
        with suppress(InputError):
            if other.head:
                sheets.append(other)
    return sheets


class _CsvSheet(InputSheet):
    """A CSV text, split at one delimiter."""

    delimiter: str

    def __init__(self, place: str, text: str, delimiter: str) -> None:
        self.place, self.delimiter, self._widths = place, delimiter, dict[int, int]()
        self._text = text if text.strip(f" \n{delimiter}") else ""

    def _raw(self) -> Iterator[tuple[int, list[str]]]:
        stream, number = io.StringIO(self._text), 0
        rows, copies = tee(csv.reader(stream, delimiter=self.delimiter, skipinitialspace=True))
        try:
            # Empty rows are skipped in C, since a file may end in a million of them.
            for number, row in compress(zip(count(1), rows), map(any, copies)):
                # A quote that is never closed would swallow the rows after it.
                if "\n" in "".join(row) and any(
                    "\n" in cell and cell.count(self.delimiter) >= 2 * len(row) for cell in row
                ):
                    raise csv.Error("a quote is not closed")
                yield number, row
        except csv.Error as error:
            raise InputError(
                f"{self.place}, near row {max(number, 1)}: cannot read it as CSV: {error}"
            ) from None

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        for number, row in self._raw():
            self._widths[number] = len(row)
            yield number, [unescaped(cell) if cell[:1] in "'=" else cell for cell in row]

    def count(self, limit: int) -> int:
        return sum(1 for _ in zip(range(limit + 1), self._raw(), strict=False))

    def cells(self) -> SheetCells:
        rows = list(self._filled(self._rows()))
        return SheetCells(rows, widths=self._widths if self.delimiter == "," else {})


def unescaped(cell: str) -> str:
    """Remove the leading apostrophe, or the `="..."`, that marks a cell as text."""
    if cell[:1] == "'" and FORMULA_START.match(cell):
        return cell[1:]
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell
