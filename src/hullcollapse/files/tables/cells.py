"""A table's cells, from a CSV file or a worksheet, before any meaning is given to them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hullcollapse import limits
from hullcollapse.errors import InputError
from hullcollapse.files.source import Source

_DELIMITERS = ",;\t|"
# A spreadsheet takes text that starts like this for a formula.
FORMULA_START = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value."""

    cause: str


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, each with its number. An empty cell is None."""

    place: str
    rows: list[tuple[int, list[Any]]]
    delimiter: str | None = None
    # Between commas, how many cells each row has, with the empty ones at its end.
    widths: dict[int, int] = field(default_factory=dict)


def filled_rows(
    rows: Iterable[tuple[int, Sequence[Any]]], place: str
) -> list[tuple[int, list[Any]]]:
    kept = []
    for number, row in rows:
        cells = [_trimmed(cell) for cell in row]
        while cells and cells[-1] is None:
            cells.pop()
        if len(cells) > limits.TABLE_COLUMNS:
            raise InputError(
                f"{place}, row {number}: over the limit of {limits.TABLE_COLUMNS} columns"
            )
        if cells:
            kept.append((number, cells))
        if len(kept) > limits.TABLE_ROWS:
            raise InputError(f"{place}: over the limit of {limits.TABLE_ROWS:,} rows")
    return kept


def _trimmed(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    return " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split()) or None


def read_csv(path: Path, source: Source) -> list[Sheet]:
    """The file cut at each delimiter that it may use; its header will show which is right."""
    text = source.read_text(path)
    declared = re.match(r'"?sep=([^\w\n"])"?.*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    delimiters = [declared[1]] if declared else [d for d in _DELIMITERS if d in text] or [","]
    likeliest, *others = sorted(delimiters, key=text.count, reverse=True)

    def cut(delimiter: str) -> Sheet:
        widths: dict[int, int] = {}
        rows = filled_rows(_rows(text, delimiter, path, widths), str(path))
        return Sheet(str(path), rows, delimiter, widths if delimiter == "," else {})

    sheets = [cut(likeliest)]
    for delimiter in others:
        with suppress(InputError):
            sheets.append(cut(delimiter))
    return sheets


def _rows(
    text: str, delimiter: str, path: Path, widths: dict[int, int]
) -> Iterable[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if not any(row):
                continue
            # A quote that is never closed would swallow the rows after it.
            if any(cell.count("\n") and cell.count(delimiter) >= 2 * len(row) for cell in row):
                raise csv.Error("a quote is not closed")
            widths[number] = len(row)
            yield number, [_unescaped(cell) for cell in row]
    except csv.Error as error:
        raise InputError(
            f"{path}, near row {max(number, 1)}: cannot read it as CSV: {error}"
        ) from None


def _unescaped(cell: str) -> str:
    if cell[:1] == "'" and FORMULA_START.match(cell):
        return cell[1:]
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell
